"""Time and peak memory of the whole `skyhaul solve --seconds 5` on the largest days.

    python -m benchmarks.large_days [--day SCENARIO EXTRACT] [--beside CHECKOUT]

It plans 10,000 sites in La Serena, without and with the example's two zones. `--day` adds a
scenario, with the OpenStreetMap extract of its city. `--beside` also runs the code in another
checkout, such as one made by `git worktree add ../released 1ca5f9a`. It needs Linux.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import planner
from benchmarks.command import SKYHAUL, random_day
from planner.model import limits

HERE = Path(__file__).resolve().parent.parent
SEARCH_S = 5
TRUCKS = 100


def run(checkout: Path, home: Path, *arguments: str | Path) -> str:
    """The command's wall time, CPU time and peak memory, as cells of a table."""
    settings = os.environ | {"PYTHONPATH": str(checkout), "SKYHAUL_HOME": str(home)}
    began = time.perf_counter()
    with subprocess.Popen(
        [*SKYHAUL, *arguments], cwd=checkout, env=settings, stdout=subprocess.DEVNULL
    ) as command:
        _, status, used = os.wait4(command.pid, 0)
    if status:
        sys.exit(f"skyhaul {arguments[0]} failed in {checkout}.")
    wall_s, cpu_s = time.perf_counter() - began, used.ru_utime + used.ru_stime
    return f"{wall_s:.1f} s | {cpu_s:.1f} s | {used.ru_maxrss * 1024 / 1e9:.2f} GB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--day", nargs=2, type=Path, metavar=("SCENARIO", "EXTRACT"))
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    options = parser.parse_args()
    checkouts = [HERE, *([options.beside.resolve()] if options.beside else [])]
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        small, plan = home / "small.json", home / "plan.json"
        planner.save(random_day(200, 4), small)
        largest = random_day(limits.SITES - 1, TRUCKS)
        days = {"La Serena": home / "open.json", "La Serena, 2 zones": home / "zones.json"}
        for day, path in zip((largest.changed(zones=[]), largest), days.values(), strict=True):
            planner.save(day, path)
        if options.day:
            scenario, extract = (path.resolve() for path in options.day)
            run(HERE, home, "city", "add", planner.load(scenario).truck.city or "", extract)
            days[scenario.name] = scenario
        for checkout in checkouts:
            run(checkout, home, "solve", small, "-o", plan, "--seconds", "1")  # Compiles.

        print("| day | code | time | CPU | memory |\n| --- | --- | ---: | ---: | ---: |")
        for title, path in days.items():
            for checkout in checkouts:
                cells = run(checkout, home, "solve", path, "-o", plan, "--seconds", str(SEARCH_S))
                print(f"| {title} | {checkout.name} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
