"""Roof-to-roof jobs with times, beside PyVRP in the same time. Needs the `benchmarks` extra.

PyVRP gets the day in two forms: as shipments with a capacity of one parcel, and with each job
drawn together into one client, which is the easier form for it. Each run has one core.
"""

import argparse
import warnings
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import planner
from benchmarks.rooftop_days import SERVICE_MIN, SWAP_MIN, flight_min, known_day
from planner import Scenario

TICKS_PER_MIN, TICKS_PER_COST = 1000, 1000
PRIZE = 100 * TICKS_PER_COST
# The choices of the known routes, and the drones that the day then gets of their 10.
CASES = ((1, 10), (20, 10), (20, 8))


def pyvrp_result(
    scenario: Scenario, stop: Any, *, as_shipments: bool, prize: int = 0
) -> tuple[int, float]:
    """(jobs served, cost). Without a prize every job is required."""
    sites, jobs = scenario.sites, scenario.jobs
    number = {site.id: index for index, site in enumerate(sites)}
    xy, depots = np.array([site.point for site in sites]), len(scenario.sites_of("depot"))
    metres = np.linalg.norm(xy[:, None] - xy, axis=2)
    minutes = np.vectorize(flight_min, otypes=[float])(metres) + SWAP_MIN * (metres > 0)
    origins = [number[str(job.origin)] for job in jobs]
    targets = [number[str(job.destination)] for job in jobs]
    carrying = minutes[origins, targets]
    # A load may start so that the flight leaves at `ready`.
    earliest = _ticks([max((job.ready or 0) - SERVICE_MIN - SWAP_MIN, 0) for job in jobs])
    dues, service = np.array([job.due for job in jobs]), round(SERVICE_MIN * TICKS_PER_MIN)
    costs = scenario.cost_per_km * metres / 1000
    costs[:depots] += scenario.cost_per_sortie * (metres[:depots] > 0)
    minutes[:depots] -= SWAP_MIN * (metres[:depots] > 0)  # The first battery is full.
    optional: dict[str, Any] = {"prize": prize, "required": not prize}
    if as_shipments:
        visits: dict[str, Any] = {"clients": [], "shipments": []}
        for origin, target, early, due in zip(
            origins, targets, earliest, _ticks(dues), strict=True
        ):
            times = {"pickup_tw_early": early, "delivery_tw_late": due}
            times |= {"pickup_service_duration": service, "delivery_service_duration": service}
            visits["shipments"].append(
                pyvrp.Shipment(origin, target, amount=[1], **times, **optional)
            )
    else:
        rows, columns = ([*range(depots), *ends] for ends in (targets, origins))
        loaded = np.append(np.zeros(depots), costs[origins, targets])
        costs, minutes = costs[np.ix_(rows, columns)] + loaded, minutes[np.ix_(rows, columns)]
        for matrix in (costs, minutes):
            np.fill_diagonal(matrix, 0)
        latest, busy = _ticks(dues - carrying - SERVICE_MIN), _ticks(carrying + 2 * SERVICE_MIN)
        xy = xy[columns]
        visits = {
            "clients": [
                pyvrp.Client(
                    depots + k,
                    service_duration=busy[k],
                    tw_early=earliest[k],
                    tw_late=latest[k],
                    **optional,
                )
                for k in range(len(jobs))
            ]
        }
    capacity = [1] if as_shipments else []
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in xy.tolist()],
        depots=[pyvrp.Depot(depot) for depot in range(depots)],
        vehicle_types=[
            pyvrp.VehicleType(scenario.drone.count, capacity, start_depot=depot, end_depot=depot)
            for depot in range(depots)
        ],
        distance_matrices=[np.round(costs * TICKS_PER_COST).astype(np.int64)],
        duration_matrices=[np.round(minutes * TICKS_PER_MIN).astype(np.int64)],
        **visits,
    )
    with warnings.catch_warnings(action="ignore"):  # It warns of days that it finds hard.
        best = pyvrp.solve(data, stop, seed=1, collect_stats=False).best
    if not best.is_feasible():
        return 0, np.inf
    served = len(jobs) - (best.uncollected_prizes() // prize if prize else 0)
    return served, best.distance() / TICKS_PER_COST


def _ticks(minutes: Any) -> Any:
    return np.round(np.asarray(minutes) * TICKS_PER_MIN).astype(np.int64).tolist()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    planner.solve(known_day(20, 2, 1, 0)[0], iterations=10)  # Compiles.
    print("Of 200 jobs, those served, and the cost.\n")
    print("| known routes | drones | day | Skyhaul | PyVRP, shipments | PyVRP, clients |")
    print("| --- " * 6 + "|")
    for choices, drones in CASES:
        for seed in range(options.days):
            scenario = known_day(200, 10, 2, seed, choices=choices)[0].with_counts(
                drones=drones // 2
            )
            plan = planner.solve(scenario, seconds=options.seconds)
            results = [(200 - len(plan.unserved), plan.objective)]
            prize = PRIZE if drones < 10 else 0
            for form in (True, False):
                stop = MaxRuntime(options.seconds)
                results.append(pyvrp_result(scenario, stop, as_shipments=form, prize=prize))
            cells = (f"{served}, {cost:.1f}" if served else "no plan" for served, cost in results)
            routes = "random" if choices == 1 else "tight"
            print(f"| {routes} | {drones} | {seed} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
