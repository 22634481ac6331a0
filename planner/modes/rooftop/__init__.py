"""Drones that drop and pick up parcels at roofs, from several depots (Hong et al. 2023)."""

from planner.model import Plan, Scenario
from planner.model.optional_rules import ROOFTOP_RULES, WIND
from planner.modes.figures import Figure, activities, activity_km, end_of_day
from planner.modes.mode import Method, Mode, Presentation
from planner.modes.rooftop.generate import generate
from planner.modes.rooftop.needs import needs
from planner.modes.rooftop.reading import count_sorties, timeliness


def _figures(scenario: Scenario, plan: Plan) -> list[Figure]:
    flights = [
        (flight, activity_km(scenario, flight)) for flight in activities(plan, "drone", "fly")
    ]
    flown_km = sum(km for _, km in flights)
    empty_km = sum(km for flight, km in flights if flight.job is None)
    return [
        Figure("cost", "Flight score", plan.objective, "cost"),
        *timeliness(scenario, plan),
        Figure("drone_km", "Flown", flown_km, "km"),
        Figure("sorties", "Sorties", count_sorties(scenario, plan), "count"),
        Figure("empty_percent", "Flown empty", 100 * empty_km / (flown_km or 1.0), "%"),
        Figure("finish_min", "End of day", end_of_day(plan), "clock"),
    ]


MODE = Mode(
    name="rooftop",
    title="Rooftop delivery",
    presentation=Presentation(
        "Drones carry parcels to, from and between roofs, on time and with few "
        "kilometres and sorties. What each counts is under Day.",
        "parcels",
        frozenset({"cost_per_km"}),
        day_of="roofs",
    ),
    site_kinds=("depot", "rooftop"),
    objective_label="Flight score",
    objective_unit="cost",
    methods={
        "auto": Method(
            "Skyhaul's search", "planner.modes.rooftop.auto:solve", optional_rules=ROOFTOP_RULES
        ),
        "exact": Method(
            "Exact", "planner.modes.rooftop.exact:solve", default_seconds=60.0, optional_rules=WIND
        ),
        "sato-ivnd": Method(
            "Hong's two-phase annealing",
            "planner.modes.rooftop.papers.sato_ivnd:solve",
            default_seconds=60.0,
            optional_rules=WIND,
        ),
    },
    needs=needs,
    figures=_figures,
    generate=generate,
    swaps_on_landing=True,
)
