"""From routes to a plan."""

from collections.abc import Iterator

import numpy as np

from planner.geo.projection import Floats
from planner.model import Job, Plan, Unserved
from planner.model.plan import Status
from planner.model.units import duration, time_of_day
from planner.modes.depot_fleet import Way, truck_settings_note, vehicles
from planner.modes.figures import lateness, total_km
from planner.modes.rooftop.day import Ints, bound_on_objective
from planner.modes.rooftop.reading import count_sorties
from planner.modes.rooftop.routing.day import Day
from planner.modes.rooftop.routing.reasons import Reasons
from planner.modes.rooftop.routing.routes import empty_routes, route_of, set_route, trace
from planner.modes.rooftop.routing.timing import APPROACH, DEPARTURE, HOMEWARD, LENGTH, LOADED
from planner.modes.rooftop.routing.writer import JobWriter, ends_of
from planner.modes.rooftop.schedule import PROOF_TOLERANCE

MOST_LATE_NOTES = 10


def write_plan(day: Day, following: Ints, bound: float | None) -> Plan:
    """`following` has the nodes' `next`. `bound`, by the instance's weights, is for all jobs."""
    scenario, instance = day.scenario, day.instance
    nodes, writers = empty_routes(instance), [writer.copy() for writer in day.beginnings]
    for drone, writer in enumerate(writers):
        route = route_of(instance, following, drone)
        logs = np.zeros((len(route) + 1, 3, 3))
        set_route(instance, nodes, drone, route, logs[0])
        trace(instance, nodes, drone, logs)
        writer.time = nodes[len(day.jobs) + 2 * drone].time
        for job, log in zip(route, logs, strict=False):
            _write_job(day, writer, day.jobs[job], log)
        writer.fly(instance.flights, writer.home, _way(logs[-1, APPROACH]))
    drones = vehicles(scenario, [writer.activities for writer in writers])
    plan = Plan(mode="rooftop", status="feasible", objective=0.0, vehicles=drones)
    objective = scenario.cost_per_km * total_km(scenario, plan, "drone")
    objective += scenario.cost_per_sortie * count_sorties(scenario, plan)

    reasons, late = Reasons(day), lateness(scenario, plan)
    left_out = np.flatnonzero(nodes["drone"][: len(day.jobs)] < 0).tolist()
    unserved = [Unserved(job=day.jobs[job].id, reason=reasons.unserved(job)) for job in left_out]
    status: Status = "partial" if unserved else "feasible"
    if bound is not None:
        bound = None if unserved else min(bound_on_objective(scenario, bound), objective)
    if bound is not None and not late and objective <= bound * (1 + PROOF_TOLERANCE):
        status, bound = "optimal", objective
    latest = sorted((it for it in scenario.jobs if it.id in late), key=lambda it: -late[it.id])
    notes = (
        *(note for writer in writers for note in writer.notes),
        *_overruns(day, writers),
        *(
            f"{it.label} is {duration(max(late[it.id], 1 / 60))} late. {reasons.late(it)}"
            for it in latest[:MOST_LATE_NOTES]
        ),
        *truck_settings_note(scenario),
    )
    update = {"status": status, "objective": objective, "bound": bound}
    return plan.model_copy(update=update | {"unserved": tuple(unserved), "notes": notes})


def _write_job(day: Day, writer: JobWriter, job: Job, log: Floats) -> None:
    table = day.instance.flights
    origin, target, _ = ends_of(job, writer.home, writer.sites)
    if log[HOMEWARD, LENGTH] > 0:
        writer.fly(table, writer.home, _way(log[HOMEWARD]))
    writer.fly(table, origin, _way(log[APPROACH]))
    writer.load(job, target, log[LOADED, DEPARTURE] if log[LOADED, LENGTH] else job.ready or 0.0)
    writer.fly(table, target, _way(log[LOADED]), job)
    writer.serve(job)


def _way(entry: Floats) -> Way:
    departure, length_m, option = entry.tolist()
    return Way(departure, length_m, int(option))


def _overruns(day: Day, writers: list[JobWriter]) -> Iterator[str]:
    """Only a drone that was under way can have one."""
    for drone, own in zip(day.fleet.vehicles, writers, strict=True):
        if not any(it.type == "fly" for it in own.activities):
            continue
        if (home := own.activities[-1].end) > own.closes + 1e-3:
            yield (
                f"{drone.id} is home at {time_of_day(day.scenario, home)}, "
                f"{duration(home - own.closes)} after its working time ends."
            )
