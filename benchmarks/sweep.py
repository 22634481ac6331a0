"""A comparison of 0 to 5 drones at 100 customers: the time to its first row, and to all.

The baseline plans each count on its own for the same time, as six `skyhaul solve` would.
"""

import itertools
import statistics
import time
from functools import partial

import planner
from planner.compare.grid import DEFAULT_SECONDS, Sweep
from planner.compare.run import run_sweep
from planner.examples import example
from planner.modes import mode_of

CUSTOMERS = 100
DRONES = tuple(range(6))
SEEDS = (1, 2, 3)

Result = tuple[list[float], list[planner.Plan]]


def random_day(seed: int) -> planner.Scenario:
    """The bundled example's streets, zones and fleet, with other customers."""
    scenario = example("truck_drone")
    lon, lat = zip(*(site.point for site in scenario.sites), strict=True)
    bounds = (min(lon), min(lat), max(lon), max(lat))
    return mode_of(scenario).generate(scenario, bounds, CUSTOMERS, seed)


def sweep(scenario: planner.Scenario) -> Result:
    started = time.perf_counter()
    timed = [(time.perf_counter() - started, row) for row in run_sweep(Sweep(scenario, DRONES))]
    rows = sorted((row for _, row in timed), key=lambda row: row.cell.drones or 0)
    return [seconds for seconds, _ in timed], [row.plan for row in rows if row.plan]


def one_by_one(scenario: planner.Scenario) -> Result:
    started, times, plans = time.perf_counter(), [], []
    for count in DRONES:
        plans.append(planner.solve(scenario.with_counts(drones=count), seconds=DEFAULT_SECONDS))
        times.append(time.perf_counter() - started)
    return times, plans


def main() -> None:
    planner.solve(random_day(0), iterations=100)  # Compiles, and loads the city.
    days = [random_day(seed) for seed in SEEDS]
    rank = partial(mode_of(days[0]).rank, days[0])
    counts = " | ".join(f"drones: {count}" for count in DRONES)
    print(f"Means of {len(days)} days of {CUSTOMERS} customers; finish in minutes.\n")
    print(f"| | first row | all rows | rows worse than the one before | {counts} |")
    print("| --- " * (4 + len(DRONES)) + "|")
    for name, method in (("sweep", sweep), ("each count on its own", one_by_one)):
        times, plans = zip(*(method(day) for day in days), strict=True)
        first, last = (statistics.mean(each[end] for each in times) for end in (0, -1))
        worse = sum(rank(b) > rank(a) for each in plans for a, b in itertools.pairwise(each))
        finishes = " | ".join(
            f"{statistics.mean(plan.objective for plan in column):.1f}"
            for column in zip(*plans, strict=True)
        )
        print(f"| {name} | {first:.1f} s | {last:.1f} s | {worse} | {finishes} |")


if __name__ == "__main__":
    main()
