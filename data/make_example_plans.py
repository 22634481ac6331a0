"""Writes the plans that the examples open with: python -m data.make_example_plans [NAME ...]"""

import sys
from pathlib import Path

from planner import save, solve
from planner.examples import example, names

ITERATIONS = {"truck_drone": 200_000, "carrier": 100_000}
OTHER_ITERATIONS = 5000

if __name__ == "__main__":
    for name in sys.argv[1:] or names():
        plan = solve(example(name), iterations=ITERATIONS.get(name, OTHER_ITERATIONS))
        save(plan, Path(__file__).parent / f"examples/plans/{name}.json")
