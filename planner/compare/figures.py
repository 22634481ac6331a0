"""All the figures by which plans are compared."""

from planner.costs.figures import cost_figures, duty_min, jobs_served
from planner.model import Plan, Scenario
from planner.modes import mode_of
from planner.modes.figures import Figure, end_of_day, lateness


def all_figures(scenario: Scenario, plan: Plan) -> dict[str, Figure]:
    """The jobs come first, then the objective under that key, then the rest under their own."""
    mode = mode_of(scenario)
    own, costs = mode.figures(scenario, plan), cost_figures(scenario, plan)
    left_out = "Declined" if mode.may_decline else "Unserved"
    figures = [
        Figure("jobs_served", "Jobs served", jobs_served(scenario, plan), "count"),
        Figure("jobs_unserved", left_out, len(plan.unserved), "count"),
        own[0]._replace(key="objective"),
        *(figure for figure in own[1:] if not figure.key.endswith("_served")),
    ]
    if all(figure.unit != "clock" for figure in own):
        figures.append(Figure("finish_min", "End of day", end_of_day(plan), "clock"))
    if mode.has_truck:
        figures.append(Figure("duty_min", "Time on duty", duty_min(plan), "min"))
        used = sum(
            vehicle.kind == "truck" and bool(vehicle.activities) for vehicle in plan.vehicles
        )
        figures.append(Figure("trucks_used", "Trucks used", used, "count"))
    if any(job.late_min for job in mode.jobs(scenario)):
        late_min = sum(lateness(scenario, plan).values(), 0.0)
        figures.append(Figure("late_min", "Lateness", late_min, "min"))
    return {figure.key: figure for figure in [*figures, *costs]}
