"""The first start of a fresh machine beside a later one, and the wait for the first edit's plan.

The baseline is the compilation in one process, as `skyhaul solve` does it.
"""

import compileall
import os
import subprocess
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import planner
from benchmarks.browser import PAINTED, Screen, Server, launch_chromium
from benchmarks.command import SKYHAUL
from planner.examples import example


def start_and_edit(browser: Browser, home: Path) -> tuple[float, float]:
    """Seconds from the command to the example's routes, and to those after a customer is moved."""
    server = Server(home, {"SKYHAUL_CACHE": str(home / "cache")})
    screen = Screen(browser, server)
    started = time.perf_counter()
    with server:
        screen.open().map.evaluate(PAINTED)
        shown_s = time.perf_counter() - started
        screen.drag(screen.pixel_of("c1"), 6, 0)
        screen.wait_for_plan("scene.state === 'current'")
        edited_s = time.perf_counter() - started
        assert screen.saved() != example("truck_drone")
        assert screen.close() == []
    return shown_s, edited_s


def first_command(home: Path) -> float:
    planner.save(example("truck_drone"), home / "day.json")
    day, plan = str(home / "day.json"), str(home / "plan.json")
    solve = [*SKYHAUL, "solve", day, "-o", plan, "--iterations", "0"]
    settings = os.environ | {"SKYHAUL_CACHE": str(home / "other-cache")}
    started = time.perf_counter()
    subprocess.run(solve, env=settings, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    # As installing does. Where Python is told to keep no bytecode, each start would make it anew.
    compileall.compile_dir(Path(planner.__file__).parent, quiet=1)
    print("| seconds from the command | to the example's routes | to an edit's routes |")
    print("| --- | ---: | ---: |")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser, home = launch_chromium(playwright), Path(folder)
        for title in ("the first start", "a later start"):
            shown_s, edited_s = start_and_edit(browser, home)
            print(f"| {title} | {shown_s:.1f} | {edited_s:.1f} |", flush=True)
        print(f"| the first `skyhaul solve` | {first_command(home):.1f} | |")


if __name__ == "__main__":
    main()
