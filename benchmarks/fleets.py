"""Large days with zones and windows: time to a plan, its quality, memory, and the search's pace."""

import argparse
import resource
import threading
import time

import planner
from benchmarks.city_days import square_day
from benchmarks.markdown import row
from planner import Plan, Progress, Scenario


def fleet_day(customers: int) -> Scenario:
    trucks = max(customers // 200, 1)
    return square_day(customers, 1, trucks=trucks, drones=2, window_share=0.2, zones=6)


def describe(plan: Plan) -> str:
    ends = [v.activities[-1].end for v in plan.vehicles if v.kind == "truck" and v.activities]
    return (
        f"finish {plan.objective:.1f} min, {len(plan.unserved)} unserved, "
        f"trucks within {1 - min(ends) / max(ends):.1%}"
    )


def timed_search(scenario: Scenario, seconds: float) -> Plan:
    called = time.monotonic()
    first: list[str] = []

    def watch(progress: Progress) -> None:
        if not first and (plan := progress.plan()) and not plan.unserved:
            first.append(f"{time.monotonic() - called:.1f} s ({describe(plan)})")

    plan = planner.solve(scenario, seconds=seconds, on_progress=watch)
    late = time.monotonic() - called - seconds
    row("first whole plan", first[0] if first else "none")
    row(
        f"after {seconds:g} s",
        f"{describe(plan)}; the whole call took {late:+.2f} s beyond the limit",
    )
    return plan


def drag(scenario: Scenario, plan: Plan) -> None:
    sites = list(scenario.sites)
    sites[7] = sites[7].model_copy(update={"x": 900.0, "y": -1200.0})
    began = time.monotonic()
    moved = planner.solve(scenario.changed(sites=sites), seconds=1, start_from=plan)
    row("a drag, with 1 s of search", f"{time.monotonic() - began:.1f} s ({describe(moved)})")


def stop(scenario: Scenario, plan: Plan) -> None:
    request = threading.Event()
    asked: list[float] = []

    def watch(progress: Progress) -> None:
        if progress.seconds > 1 and not asked:
            asked.append(time.monotonic())
            request.set()

    planner.solve(scenario, seconds=60, start_from=plan, on_progress=watch, stop=request)
    row("from Stop to the checked plan", f"{time.monotonic() - asked[0]:.2f} s")


def pace(customers: int, steps: int = 200_000) -> None:
    reports: list[Progress] = []
    planner.solve(fleet_day(customers), iterations=steps, on_progress=reports.append)
    last = reports[-1]
    row(f"steps a second, {customers:,} customers", f"{last.fraction * steps / last.seconds:,.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--customers", type=int, default=1000, help="200 to a truck")
    parser.add_argument("--seconds", type=float, default=30)
    options = parser.parse_args()
    planner.solve(fleet_day(20), iterations=10)
    print(f"| {options.customers:,} customers | measured |\n| --- | --- |")
    scenario = fleet_day(options.customers)
    plan = timed_search(scenario, options.seconds)
    drag(scenario, plan)
    stop(scenario, plan)
    row("peak memory", f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:,.0f} MB")
    pace(100)
    pace(options.customers)


if __name__ == "__main__":
    main()
