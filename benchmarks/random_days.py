"""Plans seeded random days in every mode, and looks for crashes, hangs and false claims.

python -m benchmarks.random_days [--count N] [--first-seed N] [--modes MODE...] [--keep FOLDER]
                                 [--rules [RULE...]] [--quick]

`--count` is for each mode. A third of the days with trucks and drones get one rule for fleets and
orders, and a third get many; `--rules` gives every day just those named. Every other day is also
re-planned twice while under way. `--quick` leaves out the other methods and the explanations,
searches less, and re-plans half as many days.

A day that fails, or on which `auto` serves fewer jobs than `exact`, is kept as MODE-SEED.json, and
`--first-seed SEED --count 1` repeats it. A re-plan that fails also leaves its scenario (.now.json)
and the plan that it started from (.before.json). A hang or a crash in compiled code ends the
process with each thread's stack, and leaves its day in the folder too.
"""

import argparse
import faulthandler
import json
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

from benchmarks.days.drawing import random_day
from benchmarks.days.rules import RULES, rules_of
from benchmarks.days.trials import try_day
from benchmarks.days.under_way import ReplanFault
from planner.modes import MODES


def try_days(
    mode: str,
    seeds: range,
    folder: Path,
    patience_s: float,
    rules: list[str] | None = None,
    quick: bool = False,
) -> Counter[str]:
    tally: Counter[str] = Counter()
    cpu_s = {}
    for seed in seeds:
        drawn = rules_of(mode, seed) if rules is None else rules
        began, scenario = time.process_time(), random_day(mode, seed, rules=drawn)
        kept, fewer = folder / f"{mode}-{seed}.json", tally["auto serves fewer"]
        kept.write_text(json.dumps(scenario.to_dict()), encoding="utf-8")
        # Its timer is a thread in C, so it fires whatever the interpreter is doing.
        faulthandler.dump_traceback_later(patience_s, exit=True)
        try:
            try_day(scenario, seed, tally, quick=quick, under_way=seed % (4 if quick else 2) == 0)
        except Exception as error:
            tally["failed"] += 1
            if isinstance(error, ReplanFault):
                error.save_beside(kept)
            kept.with_suffix(".txt").write_text(traceback.format_exc(), encoding="utf-8")
            print(f"{kept}: {type(error).__name__}: {str(error)[:300]}", flush=True)
        else:
            if tally["auto serves fewer"] > fewer:
                print(f"{kept}: auto serves fewer than exact", flush=True)
            else:
                kept.unlink()
        faulthandler.cancel_dump_traceback_later()
        cpu_s[seed] = time.process_time() - began
    slowest = sorted(cpu_s, key=cpu_s.__getitem__, reverse=True)[:4]
    print(
        f"{mode}: {len(seeds):,} days in {sum(cpu_s.values()):.0f} s of CPU, "
        f"{tally['failed']} failed",
        ", ".join(f"{name} {count:,}" for name, count in sorted(tally.items())),
        "slowest: " + ", ".join(f"seed {seed} {cpu_s[seed]:.1f} s" for seed in slowest),
        sep="\n  ",
        flush=True,
    )
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=250)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--modes", nargs="+", choices=list(MODES), default=list(MODES))
    parser.add_argument("--keep", type=Path, help="the folder for days that fail")
    parser.add_argument("--patience", type=float, default=600, help="seconds that make a hang")
    parser.add_argument("--rules", nargs="*", choices=list(RULES))
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    folder = options.keep or Path(tempfile.mkdtemp(prefix="random-days-"))
    folder.mkdir(parents=True, exist_ok=True)
    print(f"Days that fail are kept in {folder}.", flush=True)
    faulthandler.enable()
    seeds = range(options.first_seed, options.first_seed + options.count)
    tallies = [
        try_days(mode, seeds, folder, options.patience, options.rules, options.quick)
        for mode in options.modes
    ]
    sys.exit(any(tally["failed"] for tally in tallies))


if __name__ == "__main__":
    main()
