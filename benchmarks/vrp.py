"""Trucks alone at least cost, beside PyVRP on the same two cores. Needs the `benchmarks` extra."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import planner
from benchmarks.public_sets import rows_of
from benchmarks.vrplib_days import DECIMALS, read_vrplib

SECONDS = {
    **dict.fromkeys(("cvrp_x", "solomon", "gh200", "hfvrp", "mdvrptw", "multitrip"), 10),
    "site_dependent": 30,
    "gh1000": 60,
    "prize": 60,
}
MOST_SITE_DEPENDENT_CUSTOMERS = 360


def our_cost(path: Path, rounding: str, seconds: float) -> float:
    plan = planner.solve(read_vrplib(path, rounding), seconds=seconds)
    return np.inf if plan.status == "partial" else plan.objective


def pyvrp_cost(path: Path, rounding: str, seconds: float) -> float:
    """The better of two seeds, one on each core."""
    with ProcessPoolExecutor(2) as pool:
        return min(pool.map(partial(_pyvrp_run, path, rounding, seconds), (1, 2)))


def _pyvrp_run(path: Path, rounding: str, seconds: float, seed: int) -> float:
    result = pyvrp.solve(pyvrp.read(path, rounding), MaxRuntime(seconds), seed, collect_stats=False)
    scale = 10 ** DECIMALS[rounding] * (100 if path.parent.name == "hfvrp" else 1)
    return result.cost() / scale


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that docs/benchmarks.md describes")
    parser.add_argument("--sets", nargs="+", choices=list(SECONDS), default=list(SECONDS))
    parser.add_argument("--every", type=int, default=1, help="run only every n-th instance")
    options = parser.parse_args()
    references = rows_of(options.data / "vrp" / "references.csv")
    print("| over the best known | seconds | Skyhaul | PyVRP |\n| --- | --- | --- | --- |")
    for name in options.sets:
        rows = [row for row in references if row["set"] == name]
        if name == "site_dependent":
            rows = [row for row in rows if int(row["customers"]) <= MOST_SITE_DEPENDENT_CUSTOMERS]
        gaps, seconds = [], SECONDS[name]
        for row in rows[:: options.every]:
            case = options.data / "vrp" / name / f"{row['instance']}.vrp", row["rounding"], seconds
            ours, theirs = (
                cost(*case) / float(row["best_known"]) - 1 for cost in (our_cost, pyvrp_cost)
            )
            gaps.append((ours, theirs))
            print(f"| {row['instance']} | {seconds} | {ours:.2%} | {theirs:.2%} |", flush=True)
        ours, theirs = map(fmean, zip(*gaps, strict=True))
        print(f"| **{name}** | {seconds} | {ours:.2%} | {theirs:.2%} |", flush=True)


if __name__ == "__main__":
    main()
