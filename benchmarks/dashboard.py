"""How soon the dashboard answers, measured in Chromium, and how much memory its server takes.

Each time is a median, from the release of the mouse to the new routes on screen, while the quiet
search is at work. Beside it is the same repair of the same plan through `planner.solve` alone.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import psutil
from playwright.sync_api import Locator, sync_playwright

import planner
from benchmarks.browser import PAINTED, Pixel, Screen, Server, choose, launch_chromium
from benchmarks.command import random_day
from benchmarks.markdown import row
from benchmarks.real_days import every_rule_day
from planner import Plan, Scenario
from planner.examples import example, names
from planner.explain.words import vehicle_name
from planner.ui.workspace.search import Request, answer

DRAG_PX = 6
PAUSE_MS = 1500
FIRST_PLAN_S = 3.0

# Each step leaves the mouse pressed, so that its release makes one edit.
Gestures = Callable[[Screen, Scenario, Plan], Iterator[None]]


class Case(NamedTuple):
    title: str
    scenario: Scenario
    gestures: Gestures


def drags(screen: Screen, scenario: Scenario, _: Plan) -> Iterator[None]:
    for site in scenario.sites_of("customer", "rooftop", "pad")[:7]:
        screen.carry(screen.pixel_of(site.id), DRAG_PX, 0)
        yield


def moves_to_another_van(screen: Screen, scenario: Scenario, plan: Plan) -> Iterator[None]:
    first, second = [it.id for it in plan.vehicles if it.kind == "truck" and it.activities][:2]
    stops = screen.map.locator(f'section[data-section="{first}"] .row.stop.movable')
    for _ in range(5):
        x, y = _middle(stops.nth(2))
        to_x, to_y = _middle(screen.map.locator(f'.chip[data-section="{second}"]'))
        screen.carry((x, y), to_x - x, to_y - y)
        yield


def replans(screen: Screen, scenario: Scenario, plan: Plan) -> Iterator[None]:
    screen.press("Re-plan")
    truck = next(it for it in plan.vehicles if it.kind == "truck" and it.activities)
    for share in (0.2, 0.4, 0.6):
        now = truck.activities[int(share * len(truck.activities))].start
        screen.field("The time now").fill(scenario.clock(now))
        choose(screen.page, "Running late", vehicle_name(scenario, truck.id))
        screen.page.mouse.move(*_middle(screen.page.get_by_text("Plan the rest of the day")))
        screen.page.mouse.down()
        yield


def _middle(locator: Locator) -> Pixel:
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    assert box is not None
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def cases() -> list[Case]:
    vans = random_day(250, 4)
    return [
        Case("a drag, 100 customers on streets", random_day(100, 1), drags),
        Case("a stop moved to another van, 250 stops", vans, moves_to_another_van),
        Case("a re-plan with a late van, 250 stops", vans, replans),
        Case("a drag, 250 stops with every rule", every_rule_day(), drags),
        *(Case(f"a drag, the {name} example", example(name), drags) for name in names()),
        Case("a drag, 1,000 customers, 5 trucks", random_day(1000, 5), drags),
    ]


def measure(screen: Screen, case: Case, plan: Plan) -> tuple[float, float, int]:
    """The seconds with the screen and without, and the most parcels that changed route."""
    screen.open(case.scenario, plan=plan).page.wait_for_timeout(PAUSE_MS)
    saved_id, frame = screen.page.url.split("scenario=")[1], screen.map
    with_screen, edits = [], []
    for _ in case.gestures(screen, case.scenario, plan):
        count = frame.evaluate("skyhaul.scene.edits")
        started = time.perf_counter()
        screen.page.mouse.up()
        frame.wait_for_function(
            f"skyhaul.scene.edits > {count} && skyhaul.scene.state === 'current'"
        )
        frame.evaluate(PAINTED)
        with_screen.append(time.perf_counter() - started)
        screen.wait_for_plan()
        screen.page.wait_for_timeout(PAUSE_MS)
        edits.append(screen.server.library.load(saved_id))
    screen.close()  # Which ends its quiet search.
    time.sleep(PAUSE_MS / 1000)
    without, moved = [], 0
    for edit in edits:
        now = edit.under_way.now if edit.under_way else None
        started = time.perf_counter()
        repaired = answer(Request(edit.scenario, "auto", 0.25, plan, now, repair=True))
        without.append(time.perf_counter() - started)
        before, after = _routes(plan), _routes(repaired)
        moved = max(moved, sum(before[job] != after[job] for job in before.keys() & after.keys()))
        plan = repaired
    return statistics.median(with_screen), statistics.median(without), moved


def _routes(plan: Plan) -> dict[str | None, str]:
    steps = ((it, activity) for it in plan.vehicles for activity in it.activities)
    return {step.job: it.truck or it.id for it, step in steps if step.type == "serve"}


def megabytes(pid: int | None = None) -> str:
    return f"{psutil.Process(pid).memory_info().rss / 1e6:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="measure the cases with this in their title")
    only = parser.parse_args().only
    row("what", "dashboard", "`planner.solve` alone", "most parcels that change route")
    row(*["---"] * 4)
    with (
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as home,
        Server(Path(home)) as server,
    ):
        browser = launch_chromium(playwright)
        for number, case in enumerate(it for it in cases() if only in it.title):
            plan = planner.solve(case.scenario, seconds=FIRST_PLAN_S)
            with_screen, without, moved = measure(Screen(browser, server), case, plan)
            row(case.title, f"{with_screen:.2f} s", f"{without:.2f} s", str(moved))
            if number == 0:
                row("memory after that", megabytes(server.process.pid), megabytes(), "")
        row("memory after all of these", megabytes(server.process.pid), megabytes(), "")


if __name__ == "__main__":
    main()
