"""What halts along legs gain with `auto` in the setting of Lan's Table 6, beside his own gains.

    python -m benchmarks.halts [--full] [--days N] [--seconds S | --iterations N] [--handling MIN]

A gain is in points of the percentage saved against his savings tour, as in his Tables 8 and 12.
That tour is weak, so the savings are also given against a good one. Every run has the same limit.
"""

import argparse
from statistics import mean

import planner
from benchmarks.markdown import row, table
from benchmarks.papers.lan import saved, truck_alone
from benchmarks.papers.lan_published import TABLE_8, TABLE_12
from benchmarks.papers.lan_setting import HANDLING_MIN, large_day

SOME_ROWS = [(60, 1.5, 1), (80, 5, 1), (100, 8, 1), (100, 8, 2), (100, 8, 3)]
HALTS = range(4)


def handled_in(minutes: float, day: planner.Scenario) -> planner.Scenario:
    times = {"launch_min": minutes, "recover_min": minutes}
    return day.changed(drone=day.drone.model_copy(update=times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="every row of his two tables")
    parser.add_argument("--days", type=int, default=3, help="for each row; he has 5")
    parser.add_argument("--seconds", type=float, default=1.0, help="for each run")
    parser.add_argument("--iterations", type=int, help="for each run, instead of seconds")
    parser.add_argument(
        "--handling", type=float, default=HANDLING_MIN, help="minutes to launch, and to recover"
    )
    arguments = parser.parse_args()
    seconds, iterations = None if arguments.iterations else arguments.seconds, arguments.iterations
    seeds, worse, runs = range(1, arguments.days + 1), 0, 0
    table(
        "Percent saved with 0, 1, 2 and 3 halts per leg",
        *("customers", "miles", "drones", "against the savings tour", "against a good tour"),
        *("gain of 3 halts", "Lan's Table 8", "Lan's Table 12"),
    )
    for setting in sorted(TABLE_8 | TABLE_12) if arguments.full else SOME_ROWS:
        customers, miles, drones = setting
        weak, good = zip(*(truck_alone(customers, miles, seed) for seed in seeds), strict=True)
        days = [[large_day(customers, miles, s, halts, drones) for s in seeds] for halts in HALTS]
        minutes = [
            [
                planner.solve(
                    handled_in(arguments.handling, day), seconds=seconds, iterations=iterations
                ).objective
                for day in same_halts
            ]
            for same_halts in days
        ]
        gains = [
            [
                100 * (none - some) / base
                for none, some, base in zip(minutes[0], result, weak, strict=True)
            ]
            for result in minutes[1:]
        ]
        worse += sum(gain < -1e-6 for same_halts in gains for gain in same_halts)
        runs += sum(map(len, gains))
        his = (
            f"{t[setting][3] - t[setting][0]:.1f}" if setting in t else "–"
            for t in (TABLE_8, TABLE_12)
        )
        ours = (", ".join(saved(result, bases) for result in minutes) for bases in (weak, good))
        row(customers, f"{miles:g}", drones, *ours, f"{mean(gains[-1]):.1f}", *his)
    print(f"\nRuns with halts that ended later than without: {worse} of {runs}.")


if __name__ == "__main__":
    main()
