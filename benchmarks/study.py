"""The business case at 150 stops: a study, the same on a cluster, and the depot's place.

Each is held against doing more: ten times the effort, a second worker, every site in full.
`--quick` leaves out the first and the last of those, and gives the cluster fewer days. With
`--iterations`, the winners and the sites' costs are the same on any machine, however busy.
"""

import argparse
import contextlib
import functools
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import planner
from planner.examples import example
from planner.store import Library
from planner.study import siting, words
from planner.study.depots import DepotSite
from planner.study.files import table_csv
from planner.study.option_table import option_table
from planner.study.question import DEFAULT_SECONDS, Study
from planner.study.run import StudyRun
from planner.study.samples import sample_days
from planner.study.verdict import Verdict
from planner.ui.extent import extent

STOPS, DAYS, SITES = 150, 20, 100
DRONES = tuple(range(6))
CLUSTER_ITERATIONS, QUICK_CLUSTER_DAYS = 4000, 6
_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def open_day(trucks: int = 1) -> planner.Scenario:
    """The carrier example's addresses and weights, for the first example's van and drones."""
    day = example("truck_drone")
    customers = example("carrier").sites_of("customer")[:STOPS]
    plain = [it.model_dump(include={"id", "kind", "lon", "lat", "weight_kg"}) for it in customers]
    day = day.changed(sites=[*day.sites_of("depot"), *plain])
    return day.changed(objective="cost") if trucks == 1 else day.with_counts(trucks=trucks)


def question(days: int, **effort: Any) -> Study:
    sampled = sample_days(open_day(), days, (STOPS - 30, STOPS + 30))
    return Study(name="Benchmark", days=tuple(sampled), drones=DRONES, **effort)


def run(
    study: Study, scheduler: str | None = None, on_row: Callable[[int], object] = lambda _: None
) -> tuple[StudyRun, float]:
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        running = StudyRun.start(Library(Path(folder) / "library.sqlite3"), study)
        for number, _ in enumerate(running.rows(scheduler)):
            on_row(number)
        return running, time.perf_counter() - started


def effort(days: int, iterations: int | None, quick: bool) -> None:
    print(f"{days} days × {len(DRONES)} options.\n")
    print("| effort | time | verdict | tied | savings a year, for 1 to 5 drones |")
    print("| --- " * 5 + "|")
    for factor in (1,) if quick else (1, 10):
        limit = {"seconds": factor * DEFAULT_SECONDS}
        limit = limit if iterations is None else {"iterations": factor * iterations}
        done, seconds = run(question(days, **limit))
        verdict = Verdict(done.study, done.purchase, done.results)
        tied = ", ".join(it.name for it in (verdict.leader, *verdict.tied) if verdict.tied)
        savings = "; ".join(row["Saving a year"] for row in option_table(verdict)[1:])
        headline = words.advice(verdict).headline
        print(f"| × {factor} | {seconds:.0f} s | {headline} | {tied} | {savings} |", flush=True)


@contextlib.contextmanager
def dask(*arguments: str, core: int | None = None) -> Iterator[subprocess.Popen[bytes]]:
    pin = None if core is None else functools.partial(os.sched_setaffinity, 0, {core})
    command = [sys.executable, "-m", "dask", *arguments, *_LOOPBACK]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, preexec_fn=pin)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def cluster(days: int, iterations: int) -> None:
    from distributed import Client

    print(f"{days} days on Dask workers with a core each.\n")
    print("| workers | time | speed | rows | the same table as on one |\n" + "| --- " * 5 + "|")
    study = question(days, iterations=iterations)
    found: list[tuple[float, bytes]] = []

    def measure(name: str, on_row: Callable[[int], object] = lambda _: None) -> None:
        done, seconds = run(study, address, on_row)
        found.append((seconds, table_csv(study, done.results)))
        rows, same = f"{len(done.results)} of {study.rows}", found[-1][1] == found[0][1]
        speed = found[0][0] / seconds
        print(f"| {name} | {seconds:.1f} s | {speed:.2f} | {rows} | {same} |", flush=True)

    with contextlib.ExitStack() as stack:
        file = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "scheduler.json"
        stack.enter_context(dask("scheduler", "--port", "0", "--scheduler-file", str(file)))
        client = stack.enter_context(Client(scheduler_file=str(file), set_as_default=False))
        address = json.loads(file.read_text())["address"]
        for count, core in enumerate(sorted(os.sched_getaffinity(0))[:2], 1):
            options = "--nthreads", "1", "--no-nanny"
            worker = stack.enter_context(dask("worker", address, *options, core=core))
            client.wait_for_workers(count)
            client.run(functools.partial(planner.solve, open_day(), iterations=10))
            measure(str(count))
        measure("2, one killed halfway", lambda row: worker.kill() if row == study.rows // 2 else 0)


def sites(count: int, iterations: int | None, quick: bool) -> None:
    print(f"A grid of {count} sites.\n")
    print("| day | time | present depot | best found | best of all in full | gap |")
    print("| --- " * 6 + "|")
    limit: dict[str, Any] = {"seconds": None, "iterations": iterations} if iterations else {}
    for name, day in (("1 van, cost", open_day()), ("3 vans, finish in min", open_day(3))):
        points = siting.grid_over(day, extent(day), count)
        grid = [DepotSite(name=str(number), point=point) for number, point in enumerate(points)]
        cells: list[float] = []
        for finalists in (siting.FINALISTS,) if quick else (siting.FINALISTS, count):
            search, started = (
                siting.SiteSearch(day, grid, finalists=finalists, **limit),
                time.time(),
            )
            present, *_ = search.rows()
            best = search.ranked()[0][1].figures[search.measure].value
            cells = [*cells, best] if cells else [time.time() - started, best]
        seconds, found, *all_in_full = cells
        full = "".join(f"{it:.1f} | {found / it - 1:.2%}" for it in all_in_full) or "– | –"
        now = present.figures[search.measure].value
        print(f"| {name} | {seconds:.0f} s | {now:.1f} | {found:.1f} | {full} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("effort", "cluster", "sites"))
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--iterations", type=int, help="for each row, in place of its seconds")
    parser.add_argument("--days", type=int, default=DAYS)
    parser.add_argument("--sites", type=int, default=SITES)
    given = parser.parse_args()
    planner.solve(open_day(), iterations=10)  # Compiles, and loads the city.
    days = min(given.days, QUICK_CLUSTER_DAYS) if given.quick else given.days
    parts = {
        "effort": lambda: effort(given.days, given.iterations, given.quick),
        "cluster": lambda: cluster(days, given.iterations or CLUSTER_ITERATIONS),
        "sites": lambda: sites(given.sites, given.iterations, given.quick),
    }
    for name in [given.only] if given.only else parts:
        parts[name]()
        print()


if __name__ == "__main__":
    main()
