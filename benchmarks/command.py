"""How long `skyhaul solve` takes beyond its --seconds, at 100 customers on streets."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import planner
from planner.examples import example
from planner.modes import mode_of
from planner.ui.extent import extent

SKYHAUL = (sys.executable, "-c", "from _skyhaul import main; main()")
SEARCH_S = 1
RUNS = 5


def random_day(jobs: int, trucks: int | None = None, mode: str = "truck_drone") -> planner.Scenario:
    """The example's streets, zones and drones, with other jobs."""
    scenario = example(mode).with_counts(trucks=trucks)
    return mode_of(scenario).generate(scenario, extent(scenario), jobs, 1)


def median_seconds(*arguments: str | Path) -> float:
    times = []
    for _ in range(RUNS):
        started = time.perf_counter()
        subprocess.run([*SKYHAUL, *arguments], check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scenario, plan = Path(folder, "scenario.json"), Path(folder, "plan.json")
        planner.save(random_day(100), scenario)
        solving = median_seconds("solve", scenario, "-o", plan, "--seconds", str(SEARCH_S))
    print("| what | seconds |\n| --- | --- |")
    print(f"| `solve`, beyond its search | {solving - SEARCH_S:.2f} |")
    print(f"| `--version`, for comparison | {median_seconds('--version'):.2f} |")


if __name__ == "__main__":
    main()
