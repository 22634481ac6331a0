"""What wind adds to the CPU time of planning, for the same number of search steps.

python -m benchmarks.wind

Each figure is the least of a few runs. In wind the search takes other turns, so a few percent
either way are chance.
"""

import time
from collections.abc import Iterator

from benchmarks.city_days import square_day
from planner import Scenario, solve
from planner.examples import example
from planner.modes import MODES
from planner.ui.extent import extent

WIND = {"speed_kmh": 15, "from_deg": 60}
REPEATS = 3


def days() -> Iterator[tuple[str, Scenario, int]]:
    for customers, iterations in ((250, 10_000), (3000, 10_000)):
        day = square_day(customers, 1, trucks=customers // 60, drones=2, zones=4)
        yield f"trucks with drones, {customers:,} stops", day, iterations
    for name, size, iterations in (
        ("fixed_route", 1000, 20),
        ("rooftop", 2000, 200),
        ("air_taxi", 1000, 20),
    ):
        mode, base = MODES[name], example(name)
        day = mode.generate(base, extent(base), size, 1)
        yield f"{mode.title.lower()}, {size:,} jobs", day, iterations


def cpu_s(scenario: Scenario, iterations: int) -> float:
    began = time.process_time()
    solve(scenario, iterations=iterations)
    return time.process_time() - began


def main() -> None:
    print(f"| day | steps | still air | {WIND['speed_kmh']} km/h | added |\n{'| --- ' * 5}|")
    for title, day, iterations in days():
        pair = day.changed(wind=None), day.changed(wind=WIND)
        runs = [[cpu_s(it, iterations) for it in pair] for _ in range(REPEATS)]
        still, windy = map(min, zip(*runs, strict=True))
        cells = f"{iterations:,} | {still:.2f} s | {windy:.2f} s | {windy / still - 1:+.0%}"
        print(f"| {title} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
