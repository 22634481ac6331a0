"""Cells of a user's own matrix that can't be real drives."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from planner.explain.warnings.caution import Caution
from planner.geo.projection import Floats, Projection
from planner.model import Scenario
from planner.model.clock import DAY_MIN
from planner.model.units import amount
from planner.modes import mode_of
from planner.modes.needs import named

_NO_ROAD = "If that stands for no road, write null in its place."
# What people write for "no road", where it is not simply huge.
_NINES = 999
_LONGEST_KM = 5_000
_TOO_FAR_FOR_NO_TIME_M = 1_000
_SAMPLED_SITES = 200
# As the crow flies. Minutes that are really seconds give a sixtieth of a truck's speed.
_CRAWL_KMH = (0.05, 1.5)


def doubtful_matrices(scenario: Scenario) -> Iterator[Caution]:
    truck = scenario.truck
    if truck.travel != "matrix" or not mode_of(scenario).has_truck or len(scenario.sites) < 2:
        return
    for matrix, unit, longest in (
        (truck.matrix_min, "min", DAY_MIN),
        (truck.matrix_km, "km", _LONGEST_KM),
    ):
        if matrix is None:
            continue
        cells = np.array(matrix, dtype=np.float64)
        np.fill_diagonal(cells, np.nan)
        if (
            unit == "min"
            and scenario.coordinates != "plane"
            and _look_like_seconds(scenario, cells)
        ):
            text = "The driving times look like seconds. Give minutes: divide them by 60."
            yield Caution("matrix", text, "the driving times")
            continue
        nines = (cells == _NINES) & ~((cells > _NINES / 2) & (cells < _NINES)).any()
        yield from _by_site(scenario, cells, (cells >= longest) | nines, unit)
        yield from _by_site(scenario, cells, _instant(scenario, cells), unit)


def _metres(scenario: Scenario, origins: NDArray[np.intp], targets: NDArray[np.intp]) -> Floats:
    projection = Projection.of(scenario)
    space = projection.to_space(projection.to_xy([site.point for site in scenario.sites]))
    return projection.metres(space[origins], space[targets])


def _look_like_seconds(scenario: Scenario, minutes: Floats) -> bool:
    origins, targets = np.nonzero(minutes[:_SAMPLED_SITES, :_SAMPLED_SITES] > 0)
    kmh = 0.06 * _metres(scenario, origins, targets) / minutes[origins, targets]
    slowest, fastest = _CRAWL_KMH
    return bool(len(kmh) and slowest < np.median(kmh) and np.quantile(kmh, 0.9) < fastest)


def _instant(scenario: Scenario, cells: Floats) -> NDArray[np.bool_]:
    instant = cells == 0
    instant[instant] = _metres(scenario, *np.nonzero(instant)) > _TOO_FAR_FOR_NO_TIME_M
    return instant


def _by_site(
    scenario: Scenario, cells: Floats, doubted: NDArray[np.bool_], unit: str
) -> Iterator[Caution]:
    """Each cell is laid to that of its two sites which has more of them, and seldom to a depot."""
    if not doubted.any():
        return
    sites, pairs = scenario.sites, doubted | doubted.T
    blame = pairs.sum(axis=1) - 0.5 * np.array([site.kind == "depot" for site in sites])
    for index in np.argsort(-blame, kind="stable").tolist():
        others = np.flatnonzero(pairs[index]).tolist()
        if not others:
            continue
        pairs[:, index] = False
        origin, target = (others[0], index) if doubted[others[0], index] else (index, others[0])
        more = f" {sites[index].label} has such cells with {len(others):,} sites."
        yield Caution(
            "matrix",
            f"The matrix gives {amount(cells[origin, target], unit)} from {named(sites[origin])} "
            f"to {named(sites[target])}. {_NO_ROAD}{more if len(others) > 1 else ''}",
            sites[index].label,
            site=sites[index].id,
        )
