"""A position that was lost or mistyped lies far off. The plan is absurd, but keeps the rules."""

import numpy as np
import pytest

import planner
from planner.examples import example
from planner.geo.ground import ground_for
from planner.geo.projection import Projection
from tests.geo.town import metres, stops

WORLD = [(-71.25, -29.9), (-71.2, -28.0), (0, -29.9), (108.7, 29.9), (180, 0), (15.6, 90)]


@pytest.mark.parametrize("travel", ["euclidean", "manhattan"])
def test_a_long_drive_takes_the_time_of_its_line(travel):
    scenario = stops(WORLD, travel=travel, speed_kmh=60)
    ground = ground_for(scenario, scenario.sites)
    for leg in np.ndindex(ground.minutes.shape):
        assert 1000 * ground.minutes[leg] == pytest.approx(metres(ground.path(*leg)), abs=0.4)


def test_long_flights_are_geodesics():
    projection = Projection.of(stops(WORLD))
    space = projection.to_space(projection.to_xy(WORLD))
    table = projection.metres_between_all(space, space)
    expected = [[metres([one, other]) for other in WORLD] for one in WORLD]
    assert table == pytest.approx(np.array(expected), abs=0.2)
    assert projection.metres(space, space[::-1]) == pytest.approx(np.fliplr(table).diagonal())


@pytest.mark.parametrize("lost", ["lon", "lat"])
@pytest.mark.parametrize("mode", ["truck_drone", "fixed_route", "rooftop", "air_taxi"])
def test_a_depot_far_from_its_zones_and_jobs_is_planned(mode, lost):
    day = example(mode)
    sites = [it.model_copy(update={lost: 0.0}) if it.kind == "depot" else it for it in day.sites]
    jobs = [it.model_copy(update={"pickup": it.pickup and it.pickup + 9000}) for it in day.jobs]
    fleet = {"truck": {"speed_kmh": 40}, "drone": {"count": 2, "speed_kmh": 60}}
    plan = planner.solve(
        day.changed(sites=sites, jobs=jobs, horizon_min=10_000, **fleet), iterations=5
    )
    assert any(vehicle.activities for vehicle in plan.vehicles)
