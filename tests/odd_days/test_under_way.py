"""Re-planning as a property: the past is untouched, and the whole day passes the checker."""

from collections import Counter

import pytest

from benchmarks.days.drawing import random_day
from benchmarks.days.rules import rules_of
from benchmarks.days.under_way import replan
from planner import solve
from planner.files.export import export


@pytest.mark.parametrize("mode", ["truck_drone", "rooftop"])
def test_random_days_are_planned_again_twice(mode):
    tally = Counter()
    for seed in range(1, 13):
        day = random_day(mode, seed, jobs=6, rules=rules_of(mode, seed))
        day, plan = replan(day, solve(day, iterations=50, seed=seed), seed, 20, tally)
        assert export(day, plan, "sheets") and export(day, plan, "csv")
    assert tally["kept again"] >= 10
