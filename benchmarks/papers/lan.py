"""Lan's Tables 3 to 5, 7, 8 and 10 to 12: his figures, our run of his methods, and `auto`.

    python -m benchmarks.papers.lan [--only small|large] [--full] [--days N] [--losses FOLDER]

His instances are unpublished. Ours follow his description, so compare gaps and trends. `auto` gets
the seconds that the paper's method took on the same day.
"""

import argparse
import functools
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

import planner
from benchmarks.markdown import row, table
from benchmarks.papers import lan_published as published
from benchmarks.papers.comparison import Comparison, percent_above, searched
from benchmarks.papers.lan_setting import large_day, small_day

SOME_SETTINGS = [(60, 1.5), (80, 5), (100, 8)]
GOOD_TOUR_SECONDS = 1.0


@functools.cache
def optimum(customers: int, seed: int, halts: int, drones: int) -> tuple[float, float]:
    """Minutes, and the seconds that the proof took."""
    plan, seconds = searched(small_day(customers, seed, halts, drones), "exact")
    if plan.bound != plan.objective:
        raise SystemExit(f"No proof for {customers} customers with seed {seed}.")
    return plan.objective, seconds


@functools.cache
def truck_alone(customers: int, miles: float, seed: int) -> tuple[float, float]:
    """The minutes of his savings tour, and of a good tour."""
    day = large_day(customers, miles, seed, drones=0)
    good = planner.solve(day, seconds=GOOD_TOUR_SECONDS)
    return planner.solve(day, "savings").objective, good.objective


def saved(minutes: Sequence[float], bases: Sequence[float]) -> str:
    return f"{0.0 - mean(map(percent_above, minutes, bases)):.1f}"


def optima(seeds: range) -> None:
    table(
        "Table 3: optimal minutes (percent saved)",
        *("customers", "plan", "paper", "our `exact`", "`auto` in its time"),
    )
    plans = ("truck alone", 0, 0), ("with a drone", 0, 1), ("and a halt per leg", 1, 1)
    for customers, his in published.OPTIMA.items():
        alone = [optimum(customers, seed, 0, 0)[0] for seed in seeds]
        for minutes, (name, halts, drones) in zip(his, plans, strict=True):
            exact, seconds = zip(
                *(optimum(customers, s, halts, drones) for s in seeds), strict=True
            )
            auto = [
                planner.solve(small_day(customers, seed, halts, drones), seconds=limit).objective
                for seed, limit in zip(seeds, seconds, strict=True)
            ]
            results = ([minutes], his[:1]), (exact, alone), (auto, alone)
            row(customers, name, *(f"{mean(r):.2f} ({saved(r, base)})" for r, base in results))


def model_heuristics(comparison: Comparison, sizes: range, seeds: range) -> None:
    table(
        "Tables 4 and 5: percent above the optimum, where a method found a plan, and seconds",
        *("customers", "method", "paper", "ours", "`auto`", "found", "paper, s", "ours, s"),
    )
    for customers in sizes:
        best, seconds = zip(*(optimum(customers, seed, 1, 1) for seed in seeds), strict=True)
        row(customers, "`exact`", *"––––", published.OPTIMUM_SECONDS[customers], mean(seconds))
        for method, figures in published.MODEL_HEURISTICS.items():
            runs = [comparison.run(small_day(customers, seed), method) for seed in seeds]
            pairs = list(zip(runs, best, strict=True))
            gaps = [percent_above(r.paper.objective, b) for r, b in pairs if r.paper_succeeded]
            auto = mean(percent_above(run.auto.objective, b) for run, b in pairs)
            his_gap, his_seconds = figures.get(customers, ("–", "–"))
            ours = mean(gaps) if gaps else "–", auto, f"{len(gaps)} of {len(runs)}"
            row(
                customers, f"`{method}`", his_gap, *ours, his_seconds, mean(r.seconds for r in runs)
            )


def heuristics(comparison: Comparison, settings: list[tuple[int, float]], seeds: range) -> None:
    table(
        "Tables 7 and 10, with one drone and 3 halts: minutes, the savings tour's being 100",
        *("method", "paper", "ours", "`auto`", "paper, % feasible", "ours", "seconds"),
    )
    days = [large_day(*setting, seed, halts=3) for setting in settings for seed in seeds]
    for method, (feasible, minutes) in published.HEURISTICS.items():
        runs = [comparison.run(day, method) for day in days]
        bases = [comparison.run(day, "savings").paper.objective for day in days]
        good = [(run, base) for run, base in zip(runs, bases, strict=True) if run.paper_succeeded]
        ours = sum(run.paper.objective for run, _ in good), sum(base for _, base in good)
        row(
            f"`{method}`",
            100 * minutes / published.HEURISTICS["savings"][1],
            100 * ours[0] / ours[1] if good else "–",
            100 * sum(run.auto.objective for run in runs) / sum(bases),
            f"{feasible:.0f}",
            f"{100 * len(good) / len(runs):.0f}",
            mean(run.seconds for run in runs),
        )


def baselines(settings: list[tuple[int, float]], seeds: range) -> None:
    table(
        "Appendix C: minutes by truck alone",
        *("customers", "miles", "paper", "our `savings`", f"`auto` in {GOOD_TOUR_SECONDS:g} s"),
    )
    for customers, miles in settings:
        tours = zip(*(truck_alone(customers, miles, seed) for seed in seeds), strict=True)
        row(customers, f"{miles:g}", published.TRUCK_ALONE[customers, miles], *map(mean, tours))


def savings(
    comparison: Comparison,
    name: str,
    method: str,
    his: published.Savings,
    halts: range,
    seeds: range,
) -> None:
    table(
        f"{name}: percent saved against the savings tour (against a good tour)",
        *("customers", "miles", "drones", "halts", "paper", f"our `{method}`", "`auto`"),
    )
    for (customers, miles, drones), figures in his.items():
        weak, good = zip(*(truck_alone(customers, miles, seed) for seed in seeds), strict=True)
        for count in halts:
            runs = [
                comparison.run(large_day(customers, miles, s, count, drones), method) for s in seeds
            ]
            results = [r.paper.objective for r in runs], [r.auto.objective for r in runs]
            ours = (f"{saved(minutes, weak)} ({saved(minutes, good)})" for minutes in results)
            row(customers, f"{miles:g}", drones, count, f"{figures[count]:.1f}", *ours)


def large_days(comparison: Comparison, full: bool, seeds: range) -> None:
    settings = list(published.TRUCK_ALONE) if full else SOME_SETTINGS
    baselines(settings, seeds)
    heuristics(comparison, settings, seeds)
    for name, method, figures in (
        ("Table 8", "sa1", published.TABLE_8),
        ("Table 11", "sa3", published.TABLE_11),
        ("Table 12", "sa3", published.TABLE_12),
    ):
        chosen = {key: value for key, value in figures.items() if key[:2] in settings}
        savings(comparison, name, method, chosen, range(0, 4, 1 if full else 3), seeds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["small", "large"], help="Tables 3 to 5, or the rest")
    parser.add_argument("--full", action="store_true", help="all his settings; takes hours")
    parser.add_argument("--days", type=int, help="for each setting (1; with --full 10 or 5)")
    parser.add_argument("--losses", type=Path, help="a folder for the days on which auto loses")
    arguments = parser.parse_args()
    full = arguments.full
    comparison = Comparison(arguments.losses, most_seconds=3600 if full else 20)
    optimum(3, 0, 1, 1)  # Compiles.
    if arguments.only != "large":
        optima(range(1, 11))
        days = arguments.days or (10 if full else 1)
        model_heuristics(comparison, range(3, 7 if full else 6), range(1, days + 1))
    if arguments.only != "small":
        large_days(comparison, full, range(1, (arguments.days or (5 if full else 1)) + 1))
    comparison.print_score()


if __name__ == "__main__":
    main()
