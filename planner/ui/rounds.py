"""What the vehicles of a depot do all day."""

import bisect
from collections import defaultdict
from collections.abc import Iterator

from planner.explain.words import job_noun, jobs_by_id, vehicle_name
from planner.model import Plan, Scenario
from planner.model.plural import counted
from planner.model.units import span
from planner.model.vehicles import resolve_fleet


def rounds_from(scenario: Scenario, plan: Plan, depot_id: str) -> Iterator[str]:
    """A sentence for each vehicle. What its drones deliver counts for a truck."""
    jobs, fleet = jobs_by_id(scenario), resolve_fleet(scenario)
    for leader in plan.vehicles:
        if leader.depot != depot_id or leader.truck is not None:
            continue
        name = vehicle_name(scenario, leader.id)
        crew = [each for each in plan.vehicles if leader.id in (each.id, each.truck)]
        done = [activity for each in crew for activity in each.activities]
        served = [
            (each.start, jobs[each.job]) for each in done if each.type == "serve" and each.job
        ]
        if not served:
            yield f"{name} {'has nothing to do' if done else 'stays at the depot'}."
            continue
        hours = min(each.start for each in done), max(each.end for each in done)
        facts = [span(scenario, *hours), counted(len(served), job_noun(scenario))]
        reloads = [each.start for each in leader.activities if each.type == "reload"]
        if reloads:
            facts.append(counted(len(reloads) + 1, "trip"))
        loads_kg: defaultdict[int, float] = defaultdict(float)
        for start, job in served:
            loads_kg[bisect.bisect_left(reloads, start)] += job.weight_kg
        if leader.kind == "truck" and (load_kg := max(loads_kg.values())):
            capacity = fleet.type_of(leader).truck.capacity_kg
            limit = "" if capacity is None else f" of {capacity:,g}"
            load = f"{round(load_kg, 1):,g}{limit} kg".replace(" ", "\N{NO-BREAK SPACE}")
            facts.append(f"{load} on the fullest" if reloads else load)
        yield f"{name}: {', '.join(facts)}."
