"""Air taxis that choose passenger trips and recharge at depots (Tangpattanakul and Quenel 2021)."""

from planner.model import Plan, Scenario
from planner.model.optional_rules import WIND
from planner.modes.air_taxi.generate import generate
from planner.modes.air_taxi.needs import needs
from planner.modes.figures import Figure, activities, end_of_day, total_km
from planner.modes.mode import Method, Mode, Presentation


def _figures(scenario: Scenario, plan: Plan) -> list[Figure]:
    flying_min = sum(flight.minutes for flight in activities(plan, "drone", "fly"))
    fleet_min = len(plan.vehicles) * max(scenario.horizon_min, end_of_day(plan))
    return [
        Figure("passenger_min", "Flown with passengers", plan.objective, "min"),
        Figure(
            "requests_served", "Requests served", len(activities(plan, "drone", "serve")), "count"
        ),
        Figure(
            "in_use_percent",
            "Day spent in the air",
            100 * flying_min / (fleet_min or 1.0),
            "%",
        ),
        Figure("drone_km", "Flown", total_km(scenario, plan, "drone"), "km"),
    ]


MODE = Mode(
    name="air_taxi",
    title="Air taxis",
    presentation=Presentation(
        "Air taxis take the requests that give the most minutes with passengers.",
        "trips",
        frozenset({"horizon_min"}),
        day_of="requests",
    ),
    site_kinds=("depot", "pad"),
    objective_label="Flown with passengers",
    objective_unit="min",
    methods={
        "auto": Method(
            "Skyhaul's search", "planner.modes.air_taxi.auto:solve", optional_rules=WIND
        ),
        "exact": Method(
            "Exact", "planner.modes.air_taxi.exact:solve", default_seconds=60.0, optional_rules=WIND
        ),
        "brkga": Method(
            "Tangpattanakul's genetic algorithm",
            "planner.modes.air_taxi.papers.brkga:solve",
            default_seconds=60.0,
            optional_rules=WIND,
        ),
        "sa": Method(
            "Tangpattanakul's annealing",
            "planner.modes.air_taxi.papers.sa:solve",
            default_seconds=60.0,
            optional_rules=WIND,
        ),
    },
    needs=needs,
    figures=_figures,
    generate=generate,
    maximise=True,
    may_decline=True,
    drone_noun="taxi",
)
