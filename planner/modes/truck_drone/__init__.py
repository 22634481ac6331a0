"""Trucks that launch and recover drones on their way (Lan 2020; Jeong, Song and Lee 2019)."""

from planner.model import Plan, Scenario
from planner.model.optional_rules import TRUCK_RULES
from planner.modes.figures import Figure, end_of_day, lateness, money_figure, total_km
from planner.modes.mode import Method, Mode, Presentation
from planner.modes.scatter import scatter_customers
from planner.modes.truck_drone import papers
from planner.modes.truck_drone.needs import needs


def _figures(scenario: Scenario, plan: Plan) -> list[Figure]:
    by_cost = (plan.planned_for or scenario.objective) == "cost"
    figures = [money_figure(scenario, plan.objective)] if by_cost else []
    finish = end_of_day(plan) if by_cost else plan.objective
    figures.append(Figure("finish_min", "Finish", finish, "clock"))
    if scenario.fleet is not None or by_cost:
        used = sum(each.kind == "truck" and bool(each.activities) for each in plan.vehicles)
        figures.append(Figure("trucks_used", "Trucks used", used, "count"))
    if any(site.late_min for site in scenario.sites):
        figures.append(Figure("late_jobs", "Late", len(lateness(scenario, plan)), "count"))
    drones = [each for each in plan.vehicles if each.kind == "drone"]
    flown = sum(step.type == "serve" for it in drones for step in it.activities)
    return [
        *figures,
        Figure("parcels_by_drone", "Parcels by drone", flown, "count"),
        Figure("truck_km", "Driven", total_km(scenario, plan, "truck"), "km"),
        Figure("drone_km", "Flown", total_km(scenario, plan, "drone"), "km"),
    ]


MODE = Mode(
    name="truck_drone",
    title="Truck with drones",
    presentation=Presentation(
        "Trucks deliver, and launch drones on their way.",
        "customers",
        frozenset(
            {"count", "service_min", "halts_per_leg", "revisit", "same_stop"}
            | {"launch_min", "windows", "serve_by", "no_launch"}
        ),
        truck_can_go_alone=True,
    ),
    site_kinds=("depot", "customer", "stop"),
    objective_label="Finish",
    objective_unit="clock",
    methods={
        "auto": Method(
            "Skyhaul's search",
            "planner.modes.truck_drone.auto:solve",
            uses_all_cores=True,
            optional_rules=TRUCK_RULES,
        ),
        "exact": Method("Exact", "planner.modes.truck_drone.exact:solve", default_seconds=60.0),
        **papers.METHODS,
    },
    needs=needs,
    figures=_figures,
    generate=scatter_customers,
)
