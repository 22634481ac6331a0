"""What the vehicles of a depot do all day."""

from collections.abc import Iterator

from planner.explain.words import job_noun, jobs_by_id, spans, vehicle_name
from planner.model import Plan, Scenario
from planner.model.plural import counted


def rounds_from(scenario: Scenario, plan: Plan, depot_id: str) -> Iterator[str]:
    """A sentence for each vehicle. What its drones deliver counts for a truck."""
    jobs, capacity = jobs_by_id(scenario), scenario.truck.capacity_kg
    for leader in plan.vehicles:
        if leader.depot != depot_id or leader.truck is not None:
            continue
        name = vehicle_name(scenario, leader.id)
        crew = [each for each in plan.vehicles if leader.id in (each.id, each.truck)]
        done = [activity for each in crew for activity in each.activities]
        served = [jobs[each.job] for each in done if each.type == "serve" and each.job]
        if not served:
            yield f"{name} has nothing to do."
            continue
        hours = min(each.start for each in done), max(each.end for each in done)
        facts = [spans(scenario, [hours]), counted(len(served), job_noun(scenario))]
        if leader.kind == "truck" and (load_kg := sum(job.weight_kg for job in served)):
            limit = "" if capacity is None else f" of {capacity:,g}"
            facts.append(f"{round(load_kg, 1):,g}{limit} kg".replace(" ", "\N{NO-BREAK SPACE}"))
        yield f"{name}: {', '.join(facts)}."
