"""A truck on a fixed route, whose drones fly out and back at each stop (Hazama et al. 2021)."""

from planner.model import Plan, Scenario
from planner.model.optional_rules import WIND
from planner.modes.figures import Figure, activities, end_of_day, total_km
from planner.modes.fixed_route.generate import generate
from planner.modes.fixed_route.needs import needs
from planner.modes.mode import Method, Mode, Presentation


def _figures(scenario: Scenario, plan: Plan) -> list[Figure]:
    launches = activities(plan, "drone", "launch")
    unused = {site.id for site in scenario.sites_of("stop")} - {each.site for each in launches}
    return [
        Figure("standing_min", "Standing at stops", plan.objective, "min"),
        Figure("finish_min", "Finish", end_of_day(plan), "clock"),
        Figure("parcels_by_drone", "Parcels by drone", len(launches), "count"),
        Figure("unused_stops", "Unused stops", len(unused), "count"),
        Figure("truck_km", "Driven", total_km(scenario, plan, "truck"), "km"),
        Figure("drone_km", "Flown", total_km(scenario, plan, "drone"), "km"),
    ]


MODE = Mode(
    name="fixed_route",
    title="Fixed route",
    presentation=Presentation(
        "The truck drives through your stops in order, and its drones deliver from them.",
        "customers",
        frozenset({"launch_min", "round_min"}),
    ),
    site_kinds=("depot", "stop", "customer"),
    objective_label="Standing at stops",
    objective_unit="min",
    methods={
        "auto": Method(
            "Skyhaul's search", "planner.modes.fixed_route.auto:solve", optional_rules=WIND
        ),
        "exact": Method(
            "Exact",
            "planner.modes.fixed_route.exact:solve",
            default_seconds=60.0,
            optional_rules=WIND,
        ),
        "ga": Method(
            "Hazama's genetic algorithm",
            "planner.modes.fixed_route.papers.ga:solve",
            default_seconds=60.0,
            optional_rules=WIND,
        ),
    },
    needs=needs,
    figures=_figures,
    generate=generate,
    fixed_stops=True,
)
