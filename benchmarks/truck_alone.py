"""The truck without drones, beside PyVRP in the same time. Needs the `benchmarks` extra."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import planner
from benchmarks.city_days import square_day
from planner import Plan, Scenario
from planner.compare.grid import Sweep
from planner.compare.run import run_sweep

TICKS_PER_MIN = 1000
CASES = [(100, 0.0, 2), (100, 0.3, 2), (100, 1.0, 2), (1000, 0.0, 30), (1000, 0.3, 30)]


def _finish(plan: Plan | None) -> float:
    return np.inf if plan is None or plan.unserved else plan.objective


def our_finish(scenario: Scenario, seconds: float) -> float:
    return _finish(planner.solve(scenario, seconds=seconds))


def compared_finish(scenario: Scenario, seconds: float) -> float:
    """The row without drones in a comparison, whose time is split over two searches."""
    [row] = run_sweep(Sweep(scenario, (0,), seconds=seconds))
    return _finish(row.plan)


def pyvrp_finish(scenario: Scenario, seconds: float) -> float:
    """The better of two runs, one on each core. Minimising the driving converges far sooner, but
    only the route's duration counts the waiting for windows."""
    with ProcessPoolExecutor(2) as pool:
        return min(pool.map(partial(_pyvrp_run, scenario, seconds), (False, True)))


def _pyvrp_run(scenario: Scenario, seconds: float, by_duration: bool) -> float:
    """With the start fixed at 0, the route's duration is the finish."""
    xy = np.array([site.point for site in scenario.sites])
    minutes = np.abs(xy[:, None] - xy).sum(axis=2) * 0.06 / (scenario.truck.speed_kmh or 1)
    ticks = np.round(minutes * TICKS_PER_MIN).astype(np.int64)
    clients = []
    for place, site in enumerate(scenario.sites[1:], 1):
        opens, closes = site.windows[0] if site.windows else (0, 1e6)
        clients.append(
            pyvrp.Client(
                place,
                service_duration=round(scenario.truck.service_min * TICKS_PER_MIN),
                tw_early=round(opens * TICKS_PER_MIN),
                tw_late=round(closes * TICKS_PER_MIN),
            )
        )
    truck = pyvrp.VehicleType(
        start_late=0, unit_distance_cost=int(not by_duration), unit_duration_cost=int(by_duration)
    )
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in xy.tolist()],
        clients=clients,
        depots=[pyvrp.Depot(0)],
        vehicle_types=[truck],
        distance_matrices=[ticks],
        duration_matrices=[ticks],
    )
    result = pyvrp.solve(data, MaxRuntime(seconds), seed=1, collect_stats=False)
    return result.best.duration() / TICKS_PER_MIN if result.is_feasible() else np.inf


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=8, help="of 100 customers; an eighth of 1,000")
    parser.add_argument("--customers", type=int, choices=[100, 1000])
    options = parser.parse_args()
    print("| customers | with windows | days | seconds | PyVRP, min | `solve` | `compare` |")
    print("| --- " * 7 + "|")
    for customers, share, seconds in CASES:
        if options.customers not in (None, customers):
            continue
        count = options.days if customers == 100 else max(options.days // 8, 1)
        window_min = 120 if customers == 100 else 900  # One truck needs two days for 1,000.
        days = [
            square_day(customers, seed, window_share=share, window_min=window_min)
            for seed in range(count)
        ]
        theirs, *ours = (
            fmean(finish(day, seconds) for day in days)
            for finish in (pyvrp_finish, our_finish, compared_finish)
        )
        gaps = " | ".join(f"{minutes / theirs - 1:+.2%}" for minutes in ours)
        print(
            f"| {customers:,} | {share:.0%} | {count} | {seconds} | {theirs:.1f} | {gaps} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
