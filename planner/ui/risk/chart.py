"""The population as a layer under the flights and their footprints."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
import shapely

from planner.risk.footprints import Footprint
from planner.risk.grid import Grid
from planner.risk.sora import DENSITY_STEPS

_SHADES = ("#fffbd9", "#fee391", "#fec44f", "#fe9929", "#cc4c02", "#662506")
_BANDS = (*(f"Under {step:,}" for step in DENSITY_STEPS), f"{DENSITY_STEPS[-1]:,} or more")
_FLIGHT, _UNKNOWN = "#0072b2", "#d9d9d9"
_MARGIN = 0.25


def risk_figure(grid: Grid, footprints: Sequence[Footprint]) -> go.Figure:
    west, south, east, north = shapely.total_bounds([it.area for it in footprints])
    margin = _MARGIN * max(east - west, north - south)
    window = shapely.box(west, south, east, north).buffer(4 * margin, join_style="mitre")
    bands = np.searchsorted(DENSITY_STEPS, grid.people_per_km2, side="right")
    bands[~shapely.intersects(window, grid.cells)] = -1
    traces = [
        _areas(grid.union(np.flatnonzero(bands == band)), _BANDS[band], _SHADES[band], 0)
        for band in np.unique(bands[bands >= 0])
    ]
    swatch = {"symbol": "square", "size": 14, "color": _UNKNOWN}
    traces.append(go.Scatter(x=[None], y=[None], mode="markers", marker=swatch, name="Not known"))
    at_risk = shapely.union_all([it.area for it in footprints])
    traces.append(_areas(at_risk, "Ground at risk", "rgba(0, 114, 178, 0.2)", 1))
    paths = [it.flight.path for it in footprints]
    traces.append(_lines(paths, name="Flight", line={"color": _FLIGHT, "width": 1.5}))
    stretch = 1.0 if grid.on_plane else 1 / math.cos(math.radians((south + north) / 2))
    return go.Figure(traces).update_layout(
        height=560,
        margin=dict.fromkeys("lrtb", 0),
        plot_bgcolor=_UNKNOWN,
        legend={"title": "People per km²", "traceorder": "normal"},
        dragmode="pan",
        xaxis={"visible": False, "range": [west - margin, east + margin]},
        yaxis={"visible": False, "range": [south - margin / 5, north + margin / 5]}
        | {"scaleanchor": "x", "scaleratio": stretch},
    )


def _areas(area: shapely.Geometry, name: str, colour: str, outline_width: float) -> go.Scatter:
    """Holes are wound against their outlines, which leaves them unfilled."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
    line = {"color": _FLIGHT, "width": outline_width}
    corners = [shapely.get_coordinates(ring).tolist() for ring in rings]
    return _lines(corners, name=name, fill="toself", fillcolor=colour, line=line)


def _lines(lines: Sequence[Sequence[Sequence[float]]], **style: Any) -> go.Scatter:
    points = [point for line in lines for point in (*line, (None, None))]
    x, y = zip(*points, strict=True)
    return go.Scatter(x=x, y=y, mode="lines", hoverinfo="skip", **style)
