"""The CPU time of `planner.check`, beside reading the same plan from its file."""

import tempfile
import time
import timeit
from collections.abc import Callable, Iterator
from pathlib import Path

import planner
from benchmarks.fleets import fleet_day
from planner.examples import example
from planner.modes.scatter import scatter_customers

LA_SERENA = (-71.262, -29.935, -71.235, -29.885)
REPEATS = 3


def cases() -> Iterator[tuple[str, planner.Scenario]]:
    streets = example("truck_drone")
    straight = streets.changed(truck={"speed_kmh": 25})
    for size, trucks in ((100, 1), (1000, 5), (5000, 25)):
        for travel, base in (("streets", streets), ("straight lines", straight)):
            sites = [site.model_copy(update={"windows": ()}) for site in base.sites_of("depot")]
            day = scatter_customers(base.changed(sites=sites), LA_SERENA, size, seed=1)
            yield f"{size:,} customers, {travel}", day.with_counts(trucks=trucks)
        yield f"{size:,} customers, a plane with zones and windows", fleet_day(size)


def milliseconds(work: Callable[[], object]) -> float:
    return 1000 * min(timeit.repeat(work, timer=time.process_time, number=1, repeat=REPEATS))


def row(name: str, scenario: planner.Scenario, path: Path) -> str:
    plan = planner.solve(scenario, iterations=1)
    planner.save(plan, path)
    checking = milliseconds(lambda: planner.check(scenario, plan))
    reading = milliseconds(lambda: planner.load_plan(path))
    activities = sum(len(vehicle.activities) for vehicle in plan.vehicles)
    return f"| {name} | {activities:,} | {checking:,.0f} | {reading:,.0f} |"


def main() -> None:
    print("| day | activities | check, ms | read the plan's file, ms |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for name, scenario in cases():
            print(row(name, scenario, Path(folder) / "plan.json"), flush=True)


if __name__ == "__main__":
    main()
