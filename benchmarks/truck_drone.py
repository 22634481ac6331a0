"""`auto` on the public truck-and-drone sets, beside the published results."""

import argparse
import dataclasses
import os
from contextlib import nullcontext
from pathlib import Path
from statistics import fmean

import planner
from benchmarks.other_checkout import Solver, solver_of
from benchmarks.public_sets import SETS, PublicSet, published_means
from planner import Scenario

REACHED = 1e-5
"""Some published values have only five decimals."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that docs/benchmarks.md describes")
    parser.add_argument("--sets", nargs="+", choices=[entry.name for entry in SETS])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--every", type=int, default=1, help="run only every n-th instance")
    parser.add_argument("--seconds", type=float, help="in place of each set's own time")
    parser.add_argument("--core", type=int, help="run on this one core (Linux)")
    parser.add_argument("--strict", action="store_true", help="revisit and same_stop false")
    parser.add_argument("--beside", type=Path, help="another checkout, to take turns with")
    options = parser.parse_args()
    if options.core is not None:
        os.sched_setaffinity(0, {options.core})
    print("| set | runs | seconds each | ours | published | over the other checkout |")
    print("| --- " * 6 + "|")
    with solver_of(options.beside) if options.beside else nullcontext() as other:
        for entry in SETS:
            if options.sets is None or entry.name in options.sets:
                timed = dataclasses.replace(entry, seconds=options.seconds or entry.seconds)
                print(_row(timed, options, other), flush=True)


def _row(entry: PublicSet, options: argparse.Namespace, other: Solver | None) -> str:
    results, ratios = [], []
    for scenario, known in entry.cases(options.data, options.every):
        for seed in range(1, options.seeds + 1):
            run = _strict(scenario) if options.strict else scenario, entry.seconds, seed
            results.append((_objective(*run), known))
            ratios += [results[-1][0] / other(*run)] if other else []
    beside = f"{fmean(ratios) - 1:+.2%}" if ratios else ""
    if entry.group is None:
        gaps = [objective / known - 1 for objective, known in results if known]
        reached, near = (sum(gap <= most for gap in gaps) for most in (REACHED, 0.003))
        ours = f"mean {fmean(gaps):+.2%}, worst {max(gaps):+.2%}"
        ours += f"; {reached} reached, {near} within 0.3%"
        published = f"mean {fmean(known or 0 for _, known in results):.3f}"
        ours = f"mean {fmean(objective for objective, _ in results):.3f}; gaps: {ours}"
    else:
        means = published_means(options.data, entry.group)
        best = min(means, key=means.__getitem__)
        mean = fmean(objective for objective, _ in results)
        ours = f"{mean:.{2 if mean > 10 else 3}f}"
        published = f"{means[best]:.2f} ({best})"
        if options.every == 1:  # A published mean is over the whole set.
            ours += f" ({mean / means[best] - 1:+.1%})"
    return (
        f"| {entry.name} | {len(results)} | {entry.seconds:g} | {ours} | {published} | {beside} |"
    )


def _objective(scenario: Scenario, seconds: float, seed: int) -> float:
    plan = planner.solve(scenario, seconds=seconds, seed=seed)
    if plan.unserved or planner.check(scenario, plan):
        raise SystemExit("A plan is partial or breaks a rule.")
    return plan.objective


def _strict(scenario: Scenario) -> Scenario:
    return scenario.changed(
        truck=scenario.truck.model_copy(update={"revisit": False}),
        drone=scenario.drone.model_copy(update={"same_stop": False}),
    )


if __name__ == "__main__":
    main()
