"""The sites of a search for a depot's place, as a layer of the map's scene."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from planner.drawing.colours import PALETTE
from planner.model import Point, Scenario
from planner.study.siting import SiteSearch
from planner.study.siting_words import site_figures
from planner.ui.map.scene import build_scene

_BEST, _PLANNED = PALETTE[5], PALETTE[0]
# By the share of the sites whose estimate is at least as good.
_SHADES = {
    0.1: {"label": "Estimate: best tenth", "fill": "#009e7380"},
    0.25: {"label": "Best quarter", "fill": "#009e734d"},
    0.5: {"label": "Better half", "fill": "#009e7326"},
    1.0: {"label": "Worse half", "fill": "#7b869414"},
}
_CELL_FILLED = 0.47


def site_scene(
    scenario: Scenario, search: SiteSearch | None, marks: Sequence[Point], *, is_grid: bool
) -> dict[str, Any]:
    scene, ranked = build_scene(scenario, None), search.ranked() if search else []
    sites, legend = [], []
    for rank, (at, row) in enumerate(ranked, 1):
        assert search is not None
        site, colour = search.sites[at], _BEST if rank == 1 else _PLANNED
        tip = [f"{rank}. {site.name}", site_figures(search, row)]
        sites.append(_mark(site.point, tip) | {"mark": str(rank), "colour": colour})
    if ranked:
        legend.append({"label": "Best site", "kind": "depot", "colour": _BEST})
        legend.append({"label": "Planned in full, by rank", "kind": "depot", "colour": _PLANNED})
    planned = {site["at"] for site in sites}
    for number, point in enumerate(marks, 1):
        if point not in planned:
            name = f"Site {number}"
            sites.append(_mark(point, [name]) | {"state": "unused", "caption": name})
    areas = list(_cells(search)) if search and is_grid else []
    legend += [{"label": area["label"], "fill": area["fill"]} for area in areas]
    return scene | {
        "sites": [*scene["sites"], *sites[::-1]],
        "areas": areas,
        "requests": [],
        "legend": [*legend, *(entry for entry in scene["legend"] if "line" not in entry)],
    }


def _mark(point: Point, tip: list[str]) -> dict[str, Any]:
    return {"id": f"candidate {point}", "kind": "depot", "at": point, "tip": tip}


def _cells(search: SiteSearch) -> Iterator[dict[str, Any]]:
    """A site that no truck gets to has no cell."""
    if (estimates := search.estimates) is None:
        return
    points = np.array([site.point for site in search.sites])
    steps = [np.diff(np.unique(axis)) for axis in points.T]
    if not all(map(len, steps)):
        return
    half = _CELL_FILLED * np.array([step.min() for step in steps])
    corners = half * [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    order = np.argsort(estimates, kind="stable")[: np.isfinite(estimates).sum()]
    ends = [round(share * len(order)) for share in _SHADES]
    for shade, chosen in zip(_SHADES.values(), np.split(order, ends[:-1]), strict=True):
        if len(chosen):
            yield shade | {"rings": (points[chosen][:, None] + corners).tolist()}
