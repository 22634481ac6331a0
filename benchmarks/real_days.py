"""Days that are awkward to search, and a carrier's day with every rule at once."""

import argparse
import time
from pathlib import Path

import numpy as np

import planner
from benchmarks.city_days import clustered_day
from benchmarks.markdown import row
from data import make_carrier_example as carrier
from planner import Plan, Scenario
from planner.examples import example
from planner.model import resolve_fleet
from planner.modes.battery_use import BatteryUse
from planner.modes.odometer import Odometer

AWKWARD = Path(__file__).parents[1] / "tests/truck_drone/awkward"
STOPS = 250
SHORT_FLIGHT_KM, LONG_HOVER_MIN, LOW_BATTERY = 0.1, 10.0, 0.1


def awkward_days(_: argparse.Namespace) -> None:
    for name in ("full-trucks-12", "full-trucks-30", "tight-windows-40", "outliers-50"):
        plan = planner.solve(planner.load(AWKWARD / f"{name}.json"))
        row(name, f"{len(plan.unserved)} unserved, {plan.objective:.1f} min")
    for name in ("two-depots-50", "third-drone"):
        day = planner.load(AWKWARD / f"{name}.json")
        plans = [planner.solve(day.with_counts(drones=count)) for count in range(5)]
        row(f"{name}, 0 to 4 drones", ", ".join(f"{plan.objective:.1f}" for plan in plans))


def seeds(_: argparse.Namespace) -> None:
    spreads = []
    for number in range(8):
        day = clustered_day(number)
        finishes = [planner.solve(day, seconds=1, seed=seed).objective for seed in range(1, 6)]
        spreads.append(f"{max(finishes) / min(finishes) - 1:.1%}")
    row("clustered days: the spread of five seeds", ", ".join(spreads))


def doubtful_sorties(scenario: Scenario, plan: Plan) -> str:
    """Counts those that a pilot would question: very short, hovering long, or nearly empty."""
    fleet, odometer, battery = resolve_fleet(scenario), Odometer(scenario), BatteryUse(scenario)
    shortest_km, hovers, lowest = [], [], []
    for drone in (vehicle for vehicle in plan.vehicles if vehicle.kind == "drone"):
        lengths = odometer.km(drone)
        uses = battery.of(drone, fleet.type_of(drone).drone, lengths)
        for activity, use, km in zip(drone.activities, uses, lengths, strict=True):
            if activity.type == "launch":
                flights: list[float] = []
                hovers.append(0.0)
                lowest.append(1.0)
            elif activity.type == "fly":
                flights.append(km)
            elif activity.type == "wait" and not activity.on_ground:
                hovers[-1] += activity.minutes
            elif activity.type == "recover":
                shortest_km.append(min(flights[0], flights[-1]) if len(flights) > 1 else 0.0)
            lowest[-1] -= use.share
    return (
        f"{len(hovers)} sorties; {sum(km < SHORT_FLIGHT_KM for km in shortest_km)} begin or end "
        f"within 100 m of a door; {sum(it > LONG_HOVER_MIN for it in hovers)} hover over 10 min "
        f"(at most {max(hovers, default=0):.1f}); {sum(it < LOW_BATTERY for it in lowest)} land "
        f"with under 10% (at least {min(lowest, default=1):.0%})"
    )


def flights(_: argparse.Namespace) -> None:
    realistic = example("carrier")
    battery = {"model": "endurance", "minutes": 25}
    ideal = realistic.changed(drone=carrier.DRONE | {"min_flight_m": 0, "battery": battery})
    for name, day in (("as bundled", realistic), ("with no least flight or reserve", ideal)):
        row(f"the carrier's day {name}", doubtful_sorties(day, planner.solve(day)))


def every_rule_day() -> Scenario:
    """The carrier's day with more orders, a second carrier and two depot drones."""
    orders = [it for seed in (1, 2) for it in carrier.orders(np.random.default_rng(seed))]
    for number, order in enumerate(orders):
        order["id"] = f"c{number}"
        if "visit" in order:
            order["visit"] = f"{order['lon']} {order['lat']}"
    vans, carriers = carrier.FLEET
    express = {"id": "express", "kind": "drone", "depot": carrier.DEPOT["id"], "count": 2}
    return example("carrier").changed(
        sites=[carrier.DEPOT, *orders[-STOPS:]], fleet=[vans, carriers | {"count": 2}, express]
    )


def every_rule(options: argparse.Namespace) -> None:
    day = every_rule_day()
    plan = planner.solve(day, seconds=10)
    sites = list(day.sites)
    sites[7] = sites[7].model_copy(update={"lon": -71.25, "lat": -29.91})
    began = time.monotonic()
    planner.solve(day.changed(sites=sites), seconds=0.5, start_from=plan)
    row("a drag, with 0.5 s of search and no screen", f"{time.monotonic() - began:.2f} s")
    longer = planner.solve(day, seconds=options.long)
    for seconds, each in ((10, plan), (options.long, longer)):
        row(f"{STOPS} stops, {seconds:g} s", f"{each.objective:.2f}, {each.status}")


PARTS = {part.__name__: part for part in (awkward_days, seeds, flights, every_rule)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(PARTS), default=list(PARTS))
    parser.add_argument("--long", type=float, default=300, help="seconds of the long search")
    options = parser.parse_args()
    planner.solve(example("truck_drone"), iterations=10)
    print("| case | measured |\n| --- | --- |")
    for name in options.only:
        PARTS[name](options)


if __name__ == "__main__":
    main()
