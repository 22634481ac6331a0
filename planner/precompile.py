"""Compiles the truck search in two processes at once: python -m planner.precompile

Numba compiles on one core, and under a lock that keeps all other compiled code from loading.
The two processes meet in the cache, where each finds the functions that the other has finished.
"""

import atexit
import contextlib
import os
import subprocess
import sys
from collections.abc import Callable

from planner.examples import example
from planner.model import Scenario
from planner.modes.truck_drone.day import prepare
from planner.modes.truck_drone.search import driver
from planner.runtime import settings
from planner.runtime.compiled import when_compiling
from planner.runtime.cores import cores

NICENESS = 4

_BLANK_DAY = Scenario.model_validate(
    {
        "coordinates": "plane",
        "sites": [
            {"id": "depot", "kind": "depot", "x": 0, "y": 0},
            {"id": "customer", "kind": "customer", "x": 100, "y": 0},
        ],
        "truck": {"travel": "euclidean", "speed_kmh": 30},
        "drone": {"speed_kmh": 50},
    }
)
# The annealing is the longer half. The other also compiles the streets and the airspace.
_HALVES = {
    "annealing": lambda: driver.compile_annealing(prepare(_BLANK_DAY).instance),
    "insertion": lambda: driver.compile_insertion(prepare(example("truck_drone")).instance),
}


class _NotInCache(Exception):
    pass


def precompile(on_compiling: Callable[[], object] = lambda: None) -> None:
    """Fills the cache if it lacks the search. Whatever fails here, the first search compiles."""
    if _loads_from_cache() or not os.access(settings.cache(), os.W_OK):
        return
    on_compiling()
    with contextlib.suppress(OSError):
        shares = [[half] for half in _HALVES] if cores() > 1 else [list(_HALVES)]
        for process in [_spawn(halves) for halves in shares]:
            process.wait()


def _loads_from_cache() -> bool:
    def give_up() -> None:
        raise _NotInCache

    try:
        with when_compiling(give_up):
            driver.compile_search(prepare(_BLANK_DAY).instance)
    except _NotInCache:
        return False
    return True


def _spawn(halves: list[str]) -> subprocess.Popen[bytes]:
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "planner.precompile", *halves],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    atexit.register(process.terminate)
    return process


def _main(halves: list[str]) -> None:
    if not halves:
        precompile(lambda: print("Compiling the truck search.", flush=True))
    elif sys.platform != "win32":
        os.nice(NICENESS)  # The dashboard is drawing its first page meanwhile.
    for half in halves:
        _HALVES[half]()


if __name__ == "__main__":
    _main(sys.argv[1:])
