"""Against a real scheduler and real workers, each in a process of its own, on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from planner.compare import cluster
from planner.compare.grid import Sweep
from planner.compare.run import run_sweep
from planner.compare.table import table_csv
from planner.model import InputError
from planner.store import Library
from planner.study import files
from planner.study.purchase import Purchase
from planner.study.question import Study
from planner.study.run import StudyRun
from planner.study.samples import sample_days
from tests.compare.cases import random_day

distributed = pytest.importorskip("distributed")

# Dask opens a web port even with no dashboard: it is held to loopback, and closed at once.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
NO_WEB_PORT = "def dask_setup(node):\n    node.http_server.stop()\n"


@pytest.fixture
def dask(tmp_path):
    processes, preload = [], tmp_path / "no_web_port.py"
    preload.write_text(NO_WEB_PORT)

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--preload", str(preload)]
        with (tmp_path / f"dask-{len(processes)}.log").open("w") as log:
            processes.append(subprocess.Popen(command, cwd=tmp_path, stdout=log, stderr=log))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


def until(condition):
    deadline = time.monotonic() + 180
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


@pytest.fixture
def scheduler(dask, tmp_path):
    file = tmp_path / "scheduler.json"
    process = dask("scheduler", "--port", "0", "--scheduler-file", str(file))
    until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
    return json.loads(file.read_text())["address"], process


def start_worker(dask, address, *options):
    return dask("worker", address, "--nthreads", "1", "--no-nanny", *options)


def test_a_cluster_gives_the_same_table_though_it_loses_a_worker(dask, scheduler):
    address, scheduler_process = scheduler
    sweep = Sweep(random_day("truck_drone", 30), tuple(range(6)), iterations=4000, seed=7)
    local = table_csv(sweep, run_sweep(sweep))
    workers = {process.pid: process for process in (start_worker(dask, address) for _ in "ab")}
    rows = []
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=180)
        pids = client.run(os.getpid)

        def kill_a_busy_worker():
            busy = until(lambda: [name for name, tasks in client.processing().items() if tasks])
            workers[pids[busy[0]]].kill()

        with ThreadPoolExecutor(1) as saboteur:
            for row in run_sweep(sweep, address):
                if not rows:
                    killed = saboteur.submit(kill_a_busy_worker)
                rows.append(row)
            killed.result()
        assert len(client.nthreads()) == 1
    assert table_csv(sweep, rows) == local

    with pytest.raises(InputError, match="was lost"):
        for _ in run_sweep(sweep, address):
            scheduler_process.kill()


def test_a_study_that_loses_a_worker_and_then_its_scheduler_loses_no_row(dask, scheduler):
    address, scheduler_process = scheduler
    days = sample_days(random_day("rooftop"), 6, (10, 20))
    study = Study(name="Roofs", days=days, drones=(1, 2, 3), iterations=50)
    local = StudyRun(study, Purchase())
    list(local.rows())
    workers = [start_worker(dask, address) for _ in "ab"]
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=180)
    losses = {4: workers[0], 12: scheduler_process}
    with pytest.raises(InputError, match="was lost"):
        for count, _ in enumerate(StudyRun.start(Library(), study).rows(address), 1):
            if count in losses:
                losses[count].kill()
    resumed = StudyRun.start(Library(), study)
    assert 12 <= len(resumed.results) < study.rows
    list(resumed.rows())
    assert files.table_csv(study, resumed.results) == files.table_csv(study, local.results)


def test_a_scheduler_without_workers(scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_WAIT_S", 0.2)
    with pytest.raises(InputError, match="has no workers"):
        next(run_sweep(Sweep(random_day("rooftop"), (1,)), scheduler[0]))


def test_a_worker_without_skyhaul(dask, scheduler):
    start_worker(dask, scheduler[0], "--preload", "import sys; sys.modules['planner'] = None")
    with pytest.raises(InputError, match="can't load Skyhaul"):
        next(run_sweep(Sweep(random_day("rooftop"), (1,)), scheduler[0]))


def test_an_address_where_nothing_listens(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_S", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match="can't be reached"):
            next(run_sweep(Sweep(random_day("rooftop"), (1,)), address))
