"""Plans with the code of another checkout, in a process that stays warm between runs."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from planner import Scenario

Solver = Callable[[Scenario, float, int], float]
"""(scenario, seconds, seed): the objective."""

_SERVER = """
import json, sys, planner
for line in sys.stdin:
    fields, seconds, seed = json.loads(line)
    plan = planner.solve(planner.Scenario.model_validate(fields), seconds=seconds, seed=seed)
    print("inf" if plan.unserved else plan.objective, flush=True)
"""


@contextmanager
def solver_of(checkout: Path) -> Iterator[Solver]:
    with subprocess.Popen(
        [sys.executable, "-c", _SERVER],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout.resolve())},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:

        def solve(scenario: Scenario, seconds: float, seed: int) -> float:
            assert process.stdin and process.stdout
            print(json.dumps([scenario.to_dict(), seconds, seed]), file=process.stdin, flush=True)
            return float(process.stdout.readline())

        yield solve
