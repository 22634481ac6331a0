"""A route starts from a state: a place, a time, a load and drones aloft."""

import numpy as np
import pytest

from planner.modes.truck_drone.day import prepare
from planner.modes.truck_drone.search.annealing import Batch
from planner.modes.truck_drone.search.cost import Weights
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Worker
from planner.modes.truck_drone.steps import JOB, KIND, LAUNCH, RECOVER, SERVE, as_steps
from tests.truck_drone.days import day, site

FAR, NEAR, KERB, HUB = 0, 1, 3, 2
WEIGHTS = Weights(finish=1.0, unserved=1e6)


def under_way(aboard_kg=0.0, battery=None):
    """At minute 30 the truck stands at the kerb, 6 km out."""
    scenario = day(
        site("far", 6, 8, serve_by="drone"),
        site("near", 3, weight_kg=4, serve_by="truck"),
        site("kerb", 6, kind="stop"),
        truck={"capacity_kg": 10},
        drone={"battery": battery or {}},
    )
    instance = prepare(scenario).instance
    truck = instance.trucks[0]
    truck.opens, truck.start, truck.aboard_kg, truck.under_way = 30.0, KERB, aboard_kg, True
    return instance


def with_drone_aloft(instance):
    """It left the hub at minute 28: 5 minutes out, and 4 back to the kerb."""
    job = instance.tables[0].jobs[FAR]
    job.launched_at, job.launched_from = 28.0, HUB
    return as_steps([(0, LAUNCH, FAR, KERB), (0, RECOVER, FAR, KERB)])


def test_a_truck_with_nothing_left_still_drives_home():
    assert Worker(under_way(), Tuning()).evaluate(as_steps([])).score.objective == 36


@pytest.mark.parametrize(("aboard_kg", "dropped"), [(6, 0), (7, 1)])
def test_what_is_aboard_takes_up_room(aboard_kg, dropped):
    steps = as_steps([(0, SERVE, NEAR, NEAR)])
    assert Worker(under_way(aboard_kg), Tuning()).evaluate(steps).dropped == dropped


def test_the_truck_waits_only_for_the_rest_of_a_sortie_and_the_search_keeps_it():
    instance = under_way()
    steps = with_drone_aloft(instance)
    worker = Worker(instance, Tuning())
    start = worker.evaluate(steps)
    assert start.score.objective == pytest.approx(43)

    halt = np.zeros(1, bool)
    batch = Batch(300, 1.0, 0.1, 1, instance.jobs["visit"].copy(), start.score, halt)
    best = worker.search(steps, WEIGHTS, batch).best
    assert best[0, [KIND, JOB]].tolist() == [LAUNCH, FAR]
    assert worker.evaluate(best).score[1:4] == pytest.approx((0, 0, 43))


@pytest.mark.parametrize(("minutes", "fits"), [(9.5, False), (16.5, True)])
def test_the_time_already_aloft_counts_against_the_battery(minutes, fits):
    instance = under_way(battery={"model": "endurance", "minutes": minutes})
    launch, recovery = with_drone_aloft(instance).tolist()
    worker = Worker(instance, Tuning())
    # After the near customer, the recovery would be at minute 42, with 14 minutes aloft.
    instance.tables[0].jobs[NEAR].truck_service_min = 6.0
    solution = worker.evaluate(as_steps([launch, (0, SERVE, NEAR, NEAR), recovery]))
    assert (solution.dropped == 0) == fits
