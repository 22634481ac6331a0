"""What the two compiling processes leave in the cache is what a real day asks for."""

import subprocess
import sys

from numba.core import event

from planner import precompile, solve
from planner.examples import example


def test_after_both_halves_a_search_compiles_nothing():
    for half in precompile._HALVES.values():
        half()
    with event.install_recorder("numba:compile") as recorder:
        solve(example("truck_drone"), iterations=50)
    assert [it.data["dispatcher"].py_func.__name__ for _, it in recorder.buffer] == []


def test_only_an_empty_cache_starts_the_compilers(tmp_path, monkeypatch):
    code = """
import subprocess, sys
from planner import precompile
precompile._spawn = lambda halves: print(*halves) or subprocess.Popen([sys.executable, "-c", ""])
precompile.precompile()
"""

    def started():
        ended = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
        return ended.stdout.decode().split()

    solve(example("truck_drone"), iterations=0)
    assert started() == []
    monkeypatch.setenv("SKYHAUL_CACHE", str(tmp_path))
    assert started() == ["annealing", "insertion"]
