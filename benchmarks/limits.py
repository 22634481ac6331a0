"""CPU time and peak memory of whole commands, each under a cap of 2 GB of address space.

    python -m benchmarks.limits refusals [WORD]   # files past a limit; only those with WORD
    python -m benchmarks.limits large [MODE]      # ten times the usual day: 1,000 sites, 100 zones

Without arguments it runs both. It needs Linux.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

import planner
from benchmarks.oversized import CASES
from planner.examples import example
from planner.modes import MODES
from planner.ui.extent import extent

CAP_BYTES = 2 * 2**30
REFUSAL_S = 2.0
SITES, ZONES = 1_000, 100
SEARCH_S = 1

# A small process in between, as a child's peak memory starts from that of its parent.
_METER = f"""
import resource, subprocess, sys
resource.setrlimit(resource.RLIMIT_AS, ({CAP_BYTES}, {CAP_BYTES}))
status = subprocess.call([sys.executable, "-c", *sys.argv[1:]], stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(status, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""
_SKYHAUL = "from planner.cli import main; main()"
_LOAD = "import sys, planner; planner.load(sys.argv[1])"


class Cost(NamedTuple):
    status: int
    seconds: float
    megabytes: float
    told: str

    def __str__(self) -> str:
        failure = f", FAILED: {self.told[-200:]!r}" if self.status else ""
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB{failure}"


def cost_of(*arguments: str | Path, program: str = _SKYHAUL) -> Cost:
    command = [sys.executable, "-c", _METER, program, *arguments]
    ended = subprocess.run(command, check=True, capture_output=True, text=True)
    status, seconds, megabytes = ended.stdout.split()
    return Cost(int(status), float(seconds), float(megabytes), ended.stderr)


def refusals(folder: Path, word: str = "") -> None:
    file, day, output = folder / "oversized", folder / "day.json", folder / "output.json"
    planner.save(example("rooftop"), day)
    print("| command | file | CPU s | MB | |\n| --- | --- | ---: | ---: | --- |")
    for case in (case for case in CASES if word in f"{case.command} {case.title}"):
        content = case.content()
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        files = (day, file) if case.command == "check" else (file, "-o", output)
        cost = cost_of(case.command, *files)
        verdict = "slow" if cost.seconds > REFUSAL_S else ""
        if cost.status != 2 or case.told not in cost.told:
            verdict = f"WRONG: status {cost.status}, {cost.told[-200:]!r}"
        figures = f"{cost.seconds:.2f} | {cost.megabytes:.0f}"
        print(f"| `{case.command}` | {case.title} | {figures} | {verdict} |", flush=True)


def large_day(mode: str) -> planner.Scenario:
    """The example's fleet and streets. A third of the zones are active for two hours only."""
    usual, rng = example(mode), np.random.default_rng(1)
    bounds = extent(usual)
    zones = [
        {"id": f"zone-{number}", "lon": lon, "lat": lat, "radius_m": rng.uniform(40, 150)}
        | ({} if number % 3 else {"active": [[5 * number, 5 * number + 120]]})
        for number, (lon, lat) in enumerate(rng.uniform(bounds[:2], bounds[2:], (ZONES, 2)))
    ]
    return MODES[mode].generate(usual, bounds, SITES, 1).changed(zones=zones)


def large(folder: Path, only: str = "") -> None:
    day, plan, book = folder / "day.json", folder / "plan.json", folder / "plan.xlsx"
    print("| mode | load | solve | check | export | import |\n| --- |" + " ---: |" * 5)
    for mode in [only] if only else MODES:
        planner.solve(example(mode), iterations=1)  # Compiles, if that is still to do.
        planner.save(large_day(mode), day)
        costs = [
            cost_of(day, program=_LOAD),
            cost_of("solve", day, "-o", plan, "--seconds", str(SEARCH_S)),
            cost_of("check", day, plan),
            cost_of("export", day, plan, "-o", book),
            cost_of("import", book, "-o", folder / "imported.json"),
        ]
        print(f"| `{mode}` | {' | '.join(map(str, costs))} |", flush=True)


def main(part: str = "", *choice: str) -> None:
    parts = {"refusals": refusals, "large": large}
    with tempfile.TemporaryDirectory() as folder:
        for run in [parts[part]] if part else parts.values():
            run(Path(folder), *choice)
            print()


if __name__ == "__main__":
    main(*sys.argv[1:])
