"""The public truck-and-drone instances, grouped as their authors report them."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.agatz import read_agatz, read_bogyrbayeva
from benchmarks.cost_sets import read_pdstsp, read_pdsvrp, read_sacramento
from benchmarks.murray_raj import read_murray_raj
from planner import Scenario

Case = tuple[Scenario, float | None]
"""An instance, with its published value if it has one of its own."""


@dataclass(frozen=True)
class PublicSet:
    name: str
    seconds: float
    cases: Callable[[Path, int], Iterator[Case]]
    """(data folder, n): every n-th instance."""
    group: str | None = None
    """Its name in published_averages.csv, where only means are published."""


def published_means(data: Path, group: str) -> dict[str, float]:
    rows = rows_of(data / "published_averages.csv")
    return {row["method"]: float(row["mean_cost"]) for row in rows[::-1] if row["group"] == group}


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def _references(data: Path, name: str) -> list[dict[str, str]]:
    return [row for row in rows_of(data / "references.csv") if row["set"] == name]


def _agatz_optima(data: Path, every: int) -> Iterator[Case]:
    for row in [row for row in _references(data, "agatz") if row["kind"] == "optimal"][::every]:
        path = data / "agatz" / row["instance"].split("-")[0] / f"{row['instance']}.txt"
        yield read_agatz(path), float(row["value"])


def _agatz(layout: str, nodes: int, data: Path, every: int) -> Iterator[Case]:
    for path in sorted((data / "agatz" / layout).glob(f"{layout}-[0-9]*-n{nodes}.txt"))[::every]:
        yield read_agatz(path), None


def _bogyrbayeva(name: str, data: Path, every: int) -> Iterator[Case]:
    for scenario in read_bogyrbayeva(data / "bogyrbayeva" / f"{name}.txt")[::every]:
        yield scenario, None


def _murray_raj(wanted: str, data: Path, every: int) -> Iterator[Case]:
    rows = [row for row in _references(data, "mfstsp") if wanted in row["kind"] + row["source"]]
    for row in rows[::every]:
        problem, vehicle = row["instance"].split("/")
        folder = data / "mfstsp" / "Problems" / problem
        yield read_murray_raj(folder, int(vehicle), int(row["drones"])), float(row["value"]) / 60


def _with_best(
    folder: str, read: Callable[[Path], Scenario], sizes: range, data: Path, every: int
) -> Iterator[Case]:
    rows = [
        row for row in rows_of(data / folder / "references.csv") if int(row["customers"]) in sizes
    ]
    for row in rows[::every]:
        yield read(data / folder / "instances" / f"{row['instance']}.txt"), float(row["best"])


_sacramento = partial(_with_best, "sacramento", read_sacramento)
_pdsvrp = partial(_with_best, "pdsvrp_mincost", read_pdsvrp)

SETS = [
    PublicSet("agatz-optima", 1, _agatz_optima),
    *(
        PublicSet(
            f"{layout}-{nodes}", seconds, partial(_agatz, layout, nodes), f"{layout}-n{nodes}"
        )
        for layout, nodes, seconds in [
            ("uniform", 50, 0.6),
            ("uniform", 100, 1.4),
            ("uniform", 250, 4.3),
            ("uniform", 500, 14),
            ("singlecenter", 100, 1.4),
            ("singlecenter", 500, 12),
        ]
    ),
    *(
        PublicSet(name, seconds, partial(_bogyrbayeva, group), group)
        for name, group, seconds in [
            ("random-50", "Random-n50", 0.59),
            ("amsterdam-50", "AmsterdamScaled-n50", 0.47),
            ("random-100", "Random-n100", 1.45),
        ]
    ),
    PublicSet("murray-raj-optima", 1, partial(_murray_raj, "optimal")),
    PublicSet("murray-raj-100", 3, partial(_murray_raj, " 100 customers")),
    PublicSet("sacramento-20", 2, partial(_sacramento, range(21))),
    *(
        PublicSet(f"sacramento-{n}", 30, partial(_sacramento, range(n, n + 1)))
        for n in (50, 100, 150, 200)
    ),
    *(PublicSet(f"pdsvrp-{n}", 10, partial(_pdsvrp, range(n, n + 1))) for n in (100, 200)),
    PublicSet("pdstsp", 5, partial(_with_best, "pdstsp", read_pdstsp, range(230))),
]
