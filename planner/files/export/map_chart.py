"""A plan's map as a Plotly chart in kilometres, which needs no tiles and no network."""

import html
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
import shapely

from planner.drawing.colours import NEUTRAL_COLOUR, ZONE_COLOUR, vehicle_colours
from planner.explain.words import late_by, vehicle_name
from planner.files.export import records, shapes
from planner.geo.city.drawing import geojson
from planner.geo.projection import Projection
from planner.model import Plan, Point, Scenario, Site, Vehicle
from planner.model.clock import parse_clock
from planner.model.units import spans, time_of_day
from planner.modes import mode_of

Trace = dict[str, Any]

_BACKDROP = {"water": ("#b9d7ea", 1.0), "street": ("#e4e4e4", 0.7), "main": ("#cfcfcf", 1.4)}
_LABELLED = ("Depot", "Pad")
_MARKERS = {
    "Depot": ("square", 15),
    "Customer": ("circle", 10),
    "Stop": ("diamond", 11),
    "Rooftop": ("pentagon", 11),
    "Pad": ("hexagon", 10),
    "Late": ("star", 15),
    "Skipped": ("x", 11),
    "Not served": ("x", 14),
}


def map_figure(scenario: Scenario, plan: Plan, city: str | None) -> go.Figure:
    chart = _Chart(scenario, plan)
    data = [
        *(chart.streets(city) if city else ()),
        *chart.zones(),
        *(trace for vehicle in plan.vehicles for trace in chart.route(vehicle)),
        *chart.sites(),
    ]
    across, up = chart.ranges()
    axis = {"ticksuffix": " km", "showgrid": False, "zeroline": False, "color": "#777777"}
    frame = {"showline": True, "mirror": True, "linecolor": "#cfcfcf"}
    layout = {
        "template": {},
        "height": 600,
        "margin": {"l": 56, "r": 8, "t": 8, "b": 28},
        "dragmode": "pan",
        "hovermode": "closest",
        "showlegend": True,
        "legend": {"tracegroupgap": 0, "y": 0.94},
        "xaxis": {**axis, **frame, "range": across},
        "yaxis": {**axis, **frame, "range": up, "scaleanchor": "x"},
    }
    return go.Figure({"data": data, "layout": layout})


class _Chart:
    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self._scenario, self._plan = scenario, plan
        self._projection = Projection.of(scenario)
        self._colours = vehicle_colours(plan)

    def ranges(self) -> list[list[float]]:
        paths = [it.path for vehicle in self._plan.vehicles for it in vehicle.activities]
        points = [*(site.point for site in self._scenario.sites), *(p for it in paths for p in it)]
        km = self._km(points) if points else np.zeros((1, 2))
        margin = 0.06 * np.ptp(km, axis=0).max() or 1.0
        return [[axis.min() - margin, axis.max() + margin] for axis in km.T]

    def streets(self, city: str) -> Iterator[Trace]:
        for feature in geojson(city)["features"]:
            parts = shapely.get_parts(shapely.geometry.shape(feature["geometry"]))
            colour, width = _BACKDROP[feature["properties"]["kind"]]
            trace = {"line": {"color": colour, "width": width}, "showlegend": False}
            if isinstance(parts[0], shapely.Polygon):
                yield self._areas(parts) | trace | {"fillcolor": colour}
            else:
                yield self._lines(map(shapely.get_coordinates, parts)) | trace

    def zones(self) -> Iterator[Trace]:
        for number, zone in enumerate(it for it in self._scenario.zones if it.active != ()):
            hours = spans(self._scenario, zone.active or ())
            style = {"color": ZONE_COLOUR, "width": 1, "dash": "dot" if hours else "solid"}
            yield self._areas(shapes.zone_parts(self._scenario, zone)) | {
                **{"name": "No flying", "legendgroup": "zones", "showlegend": number == 0},
                **{"line": style, "fillcolor": "rgba(204,51,17,0.14)"},
                **{"hoverinfo": "text", "text": _hover(zone.label, hours)},
            }

    def route(self, vehicle: Vehicle) -> Iterator[Trace]:
        if not (paths := [leg.path for leg in records.legs(vehicle)]):
            return
        colour, is_truck = self._colours[vehicle.id], vehicle.kind == "truck"
        line = {"width": 3} if is_truck else {"width": 1.8, "dash": "6px,4px"}
        yield self._lines(paths) | {
            "name": _hover(vehicle_name(self._scenario, vehicle.id)),
            **{"legendgroup": vehicle.id, "line": {"color": colour, **line}},
        }
        x, y, angles = zip(*(_arrow(self._km(path)) for path in paths), strict=True)
        yield {
            **{"type": "scatter", "mode": "markers", "x": x, "y": y, "hoverinfo": "skip"},
            **{"legendgroup": vehicle.id, "showlegend": False},
            "marker": {"symbol": "arrow-wide", "size": 9, "angle": angles, "color": colour},
        }

    def sites(self) -> Iterator[Trace]:
        groups = defaultdict(list)
        outcomes = self._outcomes_by_site()
        for site in self._scenario.sites:
            groups[self._group(site, outcomes[site.id])].append(site)
        for name, (symbol, size) in _MARKERS.items():
            if not (sites := groups[name]):
                continue
            x, y = self._km([site.point for site in sites]).T.tolist()
            usual = ZONE_COLOUR if name == "Not served" else NEUTRAL_COLOUR
            served_by = [{it.get("vehicle", "") for it in outcomes[site.id]} for site in sites]
            colours = [
                self._colours.get(it.pop(), usual) if len(it) == 1 else usual for it in served_by
            ]
            marker = {"symbol": symbol, "size": size, "line": {"color": "white", "width": 1}}
            markers = {"type": "scatter", "mode": "markers", "legendgroup": name}
            yield markers | {
                **{"x": x, "y": y, "marker": marker | {"color": colours}, "showlegend": False},
                **({"mode": "markers+text"} if name in _LABELLED else {}),
                **{"text": [_hover(site.label) for site in sites], "textposition": "top center"},
                "hoverinfo": "text",
                "hovertext": [
                    _hover(site.label, *map(self._told, outcomes[site.id][:8])) for site in sites
                ],
            }
            yield markers | {
                "x": [None],
                "y": [None],
                "name": name,
                "marker": marker | {"color": usual},
            }

    def _outcomes_by_site(self) -> dict[str, list[records.Record]]:
        """A listed job is told at each of its ends but a depot."""
        depots = {site.id for site in self._scenario.sites_of("depot")}
        jobs = () if mode_of(self._scenario).has_truck else self._scenario.jobs
        ends = {job.id: {job.origin, job.destination} - depots for job in jobs}
        found = defaultdict(list)
        for job, outcome in records.outcomes(self._scenario, self._plan).items():
            for site in ends.get(job, {job}):
                found[str(site)].append(outcome)
        return found

    def _group(self, site: Site, outcomes: list[records.Record]) -> str:
        statuses = {outcome["status"] for outcome in outcomes}
        if self._plan.status == "partial" and "unserved" in statuses:
            return "Not served"
        if any("late_by_min" in outcome for outcome in outcomes):
            return "Late"
        return "Skipped" if "skipped" in statuses else site.kind.capitalize()

    def _told(self, outcome: records.Record) -> str:
        if "reason" in outcome:
            fate = "Skipped" if outcome["status"] == "skipped" else "Not served"
            return f"{fate}: {outcome['reason']}"
        minutes = parse_clock(outcome["served_at"]) - parse_clock(self._scenario.start)
        late = f", {late_by(outcome['late_by_min'])}" if "late_by_min" in outcome else ""
        name = vehicle_name(self._scenario, outcome["vehicle"])
        return f"{name} at {time_of_day(self._scenario, minutes)}{late}"

    def _areas(self, polygons: Iterable[shapely.Polygon]) -> Trace:
        """Plotly fills each ring by itself, so a polygon with holes shows its outline alone."""
        rings = [shapes.rings_of(polygon) for polygon in polygons]
        fill = "toself" if all(len(it) == 1 for it in rings) else "none"
        return self._lines(ring for it in rings for ring in it) | {"fill": fill}

    def _lines(self, lines: Iterable[Any]) -> Trace:
        gap = np.full((1, 2), np.nan)
        parts = [part for line in lines for part in (self._km(line), gap)]
        x, y = np.concatenate(parts or [gap]).astype(np.float32).T
        return {"type": "scatter", "mode": "lines", "x": x, "y": y, "hoverinfo": "skip"}

    def _km(self, points: Sequence[Point]) -> np.ndarray:
        return self._projection.to_xy(points) / 1000


def _arrow(line_km: np.ndarray) -> tuple[float, float, float]:
    """The middle of a leg, and its heading there in degrees from north."""
    line = shapely.LineString(line_km)
    middle, ahead = line.interpolate([0.5, 0.51], normalized=True)
    return middle.x, middle.y, math.degrees(math.atan2(ahead.x - middle.x, ahead.y - middle.y))


def _hover(*lines: str) -> str:
    """Plotly reads tags in text."""
    return "<br>".join(html.escape(line, quote=False) for line in lines if line)
