"""How soon the dashboard answers, measured in Chromium, and how much memory its server takes.

The baseline beside each figure is the same work through `planner.solve` alone, with no screen.
`--cold` measures instead the first start of a fresh machine, which waits for the compiler.
"""

import argparse
import compileall
import statistics
import tempfile
import time
from pathlib import Path

import psutil
from playwright.sync_api import Browser, sync_playwright

import planner
from benchmarks.browser import Screen, Server, launch_chromium
from benchmarks.command import random_day
from planner.examples import example, names
from planner.ui.edits import sites
from planner.ui.workspace.effort import search_seconds

DRAG_PX = 6
PAUSE_MS = 900
_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def movable(scenario: planner.Scenario, count: int) -> list[str]:
    return [site.id for site in scenario.sites_of("customer", "rooftop", "pad")[:count]]


def start_seconds(browser: Browser, server: Server) -> float:
    """From the command to the example's routes on screen. The server is left running."""
    screen = Screen(browser, server)
    started = time.perf_counter()
    server.start()
    screen.open().map.evaluate(_PAINTED)
    seconds = time.perf_counter() - started
    screen.close()
    return seconds


def drag_seconds(screen: Screen, scenario: planner.Scenario, drags: int) -> float:
    """The median from the drop of a point to its new routes on screen."""
    screen.open(scenario)
    times = []
    for site_id in movable(scenario, drags):
        screen.page.wait_for_timeout(PAUSE_MS)
        screen.carry(screen.pixel_of(site_id), DRAG_PX, 0)
        frame, edits = screen.map, screen.map.evaluate("skyhaul.scene.edits")
        started = time.perf_counter()
        screen.page.mouse.up()
        frame.wait_for_function(
            f"skyhaul.scene.edits > {edits} && skyhaul.scene.state === 'current'"
        )
        frame.evaluate(_PAINTED)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def solve_seconds(scenario: planner.Scenario) -> float:
    """One such edit without the dashboard."""
    seconds = search_seconds(scenario, "auto", fresh=False)
    plan = planner.solve(scenario, seconds=seconds)
    [site_id] = movable(scenario, 1)
    lon = next(site.point[0] for site in scenario.sites if site.id == site_id)
    moved = sites.change(scenario, site_id, {"lon": lon + 0.001})
    started = time.perf_counter()
    planner.solve(moved, seconds=seconds, start_from=plan)
    return time.perf_counter() - started


def megabytes(pid: int | None = None) -> str:
    return f"{psutil.Process(pid).memory_info().rss / 1e6:.0f} MB"


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def measure(browser: Browser, home: Path) -> None:
    cases = [("100 customers on streets", random_day(100, 1), 9, "1 s")]
    cases += [(f"the {name} example", example(name), 3, "1 s") for name in names()]
    cases += [("1,000 customers, 5 trucks", random_day(1000, 5), 3, "3 s")]
    baselines = [solve_seconds(cases[0][1])]
    own_memory = megabytes()
    baselines += [solve_seconds(scenario) for _, scenario, _, _ in cases[1:]]  # Compiles too.
    server = Server(home)
    try:
        row("start to the first plan", f"{start_seconds(browser, server):.1f} s", "", "6 s")
        for (title, scenario, drags, target), baseline in zip(cases, baselines, strict=True):
            screen = Screen(browser, server)
            seconds = drag_seconds(screen, scenario, drags)
            row(f"drop to routes, {title}", f"{seconds:.2f} s", f"{baseline:.2f} s", target)
            if scenario is cases[0][1]:
                row(f"memory, {title}", megabytes(server.process.pid), own_memory, "700 MB")
            screen.close()
        row("memory after all of these", megabytes(server.process.pid), megabytes(), "1 GB")
    finally:
        server.kill()


def measure_cold(browser: Browser, home: Path) -> None:
    server = Server(home, {"SKYHAUL_CACHE": str(home / "empty-cache")})
    try:
        row("the very first start", f"{start_seconds(browser, server):.0f} s", "", "60 s")
        row("memory after compiling", megabytes(server.process.pid), "", "700 MB")
    finally:
        server.kill()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cold", action="store_true", help="measure only the very first start")
    arguments = parser.parse_args()
    # As installing does. Where Python is told to keep no bytecode, each start would make it anew.
    compileall.compile_dir(Path(planner.__file__).parent, quiet=1)
    row("what", "dashboard", "`planner.solve` alone", "target")
    row(*["---"] * 4)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
        (measure_cold if arguments.cold else measure)(launch_chromium(playwright), Path(home))


if __name__ == "__main__":
    main()
