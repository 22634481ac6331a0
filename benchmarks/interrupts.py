"""Presses Ctrl-C during `skyhaul solve`, in every mode, and times the plan that must follow.

Run it twice on a fresh machine: the first run includes compiling.
"""

import argparse
import os
import pty
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import planner
from benchmarks.command import SKYHAUL, random_day
from planner.modes import MODES, mode_of

PAPERS = {"truck_drone": "sa1", "fixed_route": "ga", "rooftop": "sato-ivnd", "air_taxi": "brkga"}
SEARCH_S = 0.3
PATIENCE_S = 120


def long_day(mode: str) -> planner.Scenario:
    """Too large for a quick proof, and within the reach of `exact` and the paper's method."""
    if not MODES[mode].has_truck:
        return random_day(600, mode=mode).with_counts(drones=8)
    day = random_day(12 if mode == "truck_drone" else 100, mode=mode)
    return day.changed(truck={"travel": "euclidean", "speed_kmh": 30})


def interrupt(day: Path, method: str) -> str:
    """Just after the progress bar first names an objective."""
    scenario, output = planner.load(day), day.with_name(f"{day.stem}-{method}.json")
    sign = f"{mode_of(scenario).objective_label}: ".encode()
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*SKYHAUL, "solve", day, "-o", output, "--method", method, "--seconds", "9999"],
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
    ) as process:
        os.close(terminal)
        try:
            shown = b""
            while sign not in shown and (news := _read(screen)):
                shown += news
            time.sleep(SEARCH_S)
            if output.exists():
                return "it had ended"
            if process.poll() is not None:
                return f"**failed**, status {process.returncode}"
            process.send_signal(signal.SIGINT)
            started = time.perf_counter()
            while _read(screen):
                if time.perf_counter() - started > PATIENCE_S:
                    return "**no answer**"
            status, seconds = process.wait(), time.perf_counter() - started
        finally:
            process.kill()
            os.close(screen)
    if status or not output.exists() or planner.check(scenario, planner.load_plan(output)):
        return f"**no plan**, status {status}"
    return f"{seconds:.1f} s"


def _read(screen: int) -> bytes:
    try:
        return os.read(screen, 4096)
    except OSError:  # The command has ended.
        return b""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modes", nargs="*", default=list(MODES))
    print("| mode | method | from Ctrl-C to a checked plan |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for mode in parser.parse_args().modes:
            day = Path(folder, f"{mode}.json")
            planner.save(long_day(mode), day)
            for method in ("auto", "exact", PAPERS[mode]):
                print(f"| {mode} | {method} | {interrupt(day, method)} |", flush=True)


if __name__ == "__main__":
    main()
