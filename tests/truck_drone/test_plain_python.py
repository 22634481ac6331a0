"""The compiled code can be run, and stepped through, as plain Python."""

import os
import subprocess
import sys
from pathlib import Path

from planner.runtime.compiled import jit_no_alloc, jit_part

SMALL_DAY = """
from planner import solve
from tests.truck_drone.days import day, site
plan = solve(day(site("a", 10), site("b", -5, windows=[[0, 30]])), iterations=40)
print(plan.objective)
"""


def test_a_small_day_is_planned_without_the_compiler():
    result = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", SMALL_DAY],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert float(result.stdout) == 10


@jit_part
def doubled(number):
    return 2 * number


@jit_no_alloc
def quadrupled(number):
    return doubled(doubled(number))


def test_a_part_can_be_called_from_python_after_it_was_compiled():
    assert (quadrupled(1), doubled(1)) == (4, 2)
