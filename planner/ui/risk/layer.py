"""The population and the ground at risk, as a layer of the map's scene."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from planner.model import Plan, Scenario
from planner.risk.footprints import Footprint
from planner.risk.grid import Grid
from planner.risk.sora import DENSITY_STEPS
from planner.ui.map.scene import DECIMALS, build_scene

# They are half transparent, so that the streets show through.
_SHADES = ("#a1d99b40", "#f7f06a40", "#fec44f4d", "#fe7d1950", "#a81c0266", "#4a0a5a77")
_BANDS = (
    *(f"{low:,}–{high:,}" for low, high in pairwise((0, *DENSITY_STEPS))),
    f"{DENSITY_STEPS[-1]:,} or more",
)
_AT_RISK = {"fill": "#0072b226", "rim": "#0072b2"}


def risk_scene(
    scenario: Scenario, plan: Plan, grid: Grid, footprints: Sequence[Footprint]
) -> dict[str, Any]:
    scene = build_scene(scenario, plan)
    bands = np.searchsorted(DENSITY_STEPS, grid.people_per_km2, side="right")
    layers = [
        (
            {"label": f"{_BANDS[band]} per km²", "fill": _SHADES[band]},
            grid.union(np.flatnonzero(bands == band)),
        )
        for band in np.unique(bands)
    ]
    keys = [key for key, _ in layers]
    keys.append({"label": "People not known", "fill": "#00000000", "rim": "#7b8694"})
    if footprints:
        keys.append({"label": "Ground at risk", **_AT_RISK})
        layers.append((keys[-1], shapely.union_all([it.area for it in footprints])))
    lines = [entry for entry in scene["legend"] if "timed" in entry]
    areas = [key | {"rings": _rings(area)} for key, area in layers]
    return scene | {"areas": areas, "conflicts": [], "legend": [*keys, *lines]}


def _rings(area: shapely.Geometry) -> list[Any]:
    rings = shapely.get_rings(shapely.get_parts(area))
    return [shapely.get_coordinates(ring).round(DECIMALS).tolist() for ring in rings]
