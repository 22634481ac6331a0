"""Jeong's Tables 2, 4 and E.1: the paper's figures, our run of TPCSA, and `auto` in no more time.

    python -m benchmarks.papers.jeong [--full] [--losses FOLDER]

The instances are unpublished, the battery is assumed, and the paper's minutes don't fit the area
that it states. So compare gaps and trends, never the minutes.
"""

import argparse
from pathlib import Path
from statistics import mean

import planner
from benchmarks.markdown import row, table
from benchmarks.papers.comparison import Comparison, percent_above
from benchmarks.papers.jeong_setting import even_day, mixed_day
from planner import Scenario

# Table 2, by kg: the optimum's rise in percent with 0 to 3 zones.
RISES = {
    0: (0.0, 0.0, 7.75, 17.22),
    2: (0.0, 0.0, 9.19, 17.22),
    3: (0.0, 1.05, 10.81, 20.80),
    4: (1.05, 1.05, 12.25, 22.46),
}
# Table 4.
MEAN_GAP, LARGEST_GAP, OPTIMAL_DAYS, DAYS, SECONDS = 1.64, 9.17, 9, 30, 2.75
# Table E.1, by customers: TPCSA's mean minutes and seconds.
BY_SIZE = {
    10: (77.34, 2.98),
    20: (109.80, 5.40),
    30: (146.66, 6.00),
    40: (168.48, 6.51),
    50: (194.31, 9.27),
}


def optimum(scenario: Scenario) -> float:
    plan = planner.solve(scenario, "exact")
    if plan.bound != plan.objective:
        raise SystemExit(f"No proof for {scenario.name}.")
    return plan.objective


def weights_and_zones(comparison: Comparison, seeds: range) -> None:
    table(
        "Table 2: percent above the optimum for no weight and no zones",
        *("kg", "zones", "paper's optimum", "our `exact`", "our `tpcsa`", "`auto`"),
    )
    bases = [optimum(even_day(0, 0, seed)) for seed in seeds]
    for kg, rises in RISES.items():
        for zones, rise in enumerate(rises):
            days = [even_day(kg, zones, seed) for seed in seeds]
            runs = [comparison.run(day, "tpcsa") for day in days]
            results = (
                [optimum(day) for day in days],
                [run.paper.objective for run in runs],
                [run.auto.objective for run in runs],
            )
            row(kg, zones, rise, *(mean(map(percent_above, result, bases)) for result in results))


def gaps(comparison: Comparison) -> None:
    table(
        "Table 4: 10 customers, against the optimum",
        *("method", "mean gap, %", "largest gap, %", "optimal", "seconds"),
    )
    row("paper's TPCSA", MEAN_GAP, LARGEST_GAP, f"{OPTIMAL_DAYS} of {DAYS}", SECONDS)
    days = [mixed_day(10, seed) for seed in range(1, DAYS + 1)]
    optima, runs = [optimum(day) for day in days], [comparison.run(day, "tpcsa") for day in days]
    papers, autos, seconds = zip(*runs, strict=True)
    for name, plans in ("our `tpcsa`", papers), ("`auto`", autos):
        above = list(map(percent_above, (plan.objective for plan in plans), optima))
        optimal = sum(gap < 1e-3 for gap in above)
        row(name, mean(above), max(above), f"{optimal} of {DAYS}", mean(seconds))


def sizes(comparison: Comparison) -> None:
    table(
        "Table E.1: mean minutes of 10 days (as a multiple of those for 10 customers)",
        *("customers", "paper", "our `tpcsa`", "`auto`", "`auto` saves, %", "paper, s", "ours, s"),
    )
    smallest: tuple[float, ...] = ()
    for customers, (his, his_seconds) in BY_SIZE.items():
        runs = [comparison.run(mixed_day(customers, seed), "tpcsa") for seed in range(1, 11)]
        ours, auto = mean(r.paper.objective for r in runs), mean(r.auto.objective for r in runs)
        smallest = smallest or (his, ours, auto)
        pairs = zip((his, ours, auto), smallest, strict=True)
        cells = (f"{minutes:.1f} ({minutes / base:.2f})" for minutes, base in pairs)
        seconds = mean(run.seconds for run in runs)
        row(customers, *cells, 100 * (1 - auto / ours), his_seconds, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="20 layouts for Table 2 instead of 3")
    parser.add_argument("--losses", type=Path, help="a folder for the days on which auto loses")
    arguments = parser.parse_args()
    comparison = Comparison(arguments.losses)
    weights_and_zones(comparison, range(1, 21 if arguments.full else 4))
    gaps(comparison)
    sizes(comparison)
    comparison.print_score()


if __name__ == "__main__":
    main()
