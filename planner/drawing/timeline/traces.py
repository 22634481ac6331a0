"""The timeline's bars, marks and lines, as Plotly's plain dictionaries."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle, groupby
from typing import Any, NamedTuple

from planner.drawing.colours import ZONE_COLOUR
from planner.drawing.itinerary import has_begun
from planner.drawing.selection import Selection
from planner.drawing.timeline.bars import Bar, Kind
from planner.drawing.timeline.sheet import BATTERY_PX, GREY, Sheet, escaped
from planner.drawing.windows import window_text, windows_of
from planner.explain import battery_levels
from planner.model.clock import DAY_MIN
from planner.model.errors import some_of
from planner.model.units import time_of_day

Trace = dict[str, Any]

MS_PER_MIN = 60_000
BLOCK_PX = 14
LABEL_PX = 28
WINDOW_LANES_PX = (9, 11.5, 14)
CLEAR = "rgba(0,0,0,0)"
DONE = "rgba(138,148,161,0.5)"
WINDOW = "#d9a400"
GLOW = {"fillcolor": "rgba(255,213,61,0.6)", "line": {"color": "#d9a400", "width": 2}}
_NEVER_DIMMED = {"unselected": {"marker": {"opacity": 1}}, "hoverinfo": "text", "showlegend": False}
_KEY = {"x": [None], "y": [None], "type": "scatter"}


class Look(NamedTuple):
    name: str
    thickness: float
    strength: float = 1.0
    colour: str | None = None
    """In place of the vehicle's."""


LOOKS: dict[Kind, Look] = {
    "travel": Look("On the way", 5, 0.45),
    "wait": Look("Waiting", 1, 0.8, GREY),
    "work": Look("Serving", BLOCK_PX),
    "sortie": Look("Drone out", 3, 0.9),
    "pause": Look("Break, reload or charge", BLOCK_PX, 0.45, GREY),
    "delay": Look("Delay", BLOCK_PX, 0.55, ZONE_COLOUR),
}


def blocks(sheet: Sheet, bars: list[Bar]) -> Iterator[Trace]:
    def colour_of(bar: Bar) -> str:
        is_done = has_begun(sheet.plan, bar.span[0])
        return DONE if is_done else sheet.colours[bar.lane.vehicle.id]

    for kind, look in LOOKS.items():
        if alike := [bar for bar in bars if bar.kind == kind]:
            colours = look.colour or [colour_of(bar) for bar in alike]
            yield {
                **_points(sheet, alike),
                **_spans(sheet, [bar.span for bar in alike]),
                **{"width": look.thickness, "opacity": look.strength},
                # The rim keeps what takes no time in sight.
                "marker": {"color": colours, "line": {"color": colours, "width": 0.6}},
            }
            line = {"color": look.colour or GREY, "width": look.thickness}
            key = {"name": look.name, "mode": "lines", "line": line, "opacity": look.strength}
            if look.thickness == BLOCK_PX:
                marker = {"symbol": "square", "size": 12, "color": line["color"]}
                key |= {"mode": "markers", "marker": marker}
            yield {**_KEY, **key}


def labels(sheet: Sheet, bars: list[Bar]) -> Iterator[Trace]:
    """Each is the text of a clear bar that reaches to the next, so Plotly hides it if crowded."""
    named = [bar for bar in bars if bar.label]
    spans: list[tuple[float, float]] = []
    for _, group in groupby(named, lambda bar: bar.lane.y):
        starts = [bar.span[0] for bar in group]
        spans += zip(starts, [*starts[1:], sheet.hours[1]], strict=True)
    if named:
        yield {
            **_spans(sheet, spans),
            "y": [bar.lane.y - BLOCK_PX for bar in named],
            "text": [f"{escaped(bar.label)}\N{NO-BREAK SPACE}" for bar in named],
            **{"textposition": "inside", "insidetextanchor": "start", "textangle": 0},
            **{"textfont": {"size": 11, "color": GREY}, "width": LABEL_PX},
            "unselected": {"textfont": {"color": GREY}},
            **{"marker": {"color": CLEAR, "line": {"width": 0}}},
            **{"hoverinfo": "skip", "showlegend": False},
        }


def late_marks(sheet: Sheet, bars: list[Bar]) -> Iterator[Trace]:
    if late := [(bar, it) for bar in bars for it in bar.serves if it.job in sheet.late]:
        marker = {"symbol": "circle-open", "size": 16, "color": ZONE_COLOUR, "line": {"width": 2}}
        look = {"type": "scatter", "mode": "markers", "marker": marker}
        yield {
            **_points(sheet, [bar for bar, _ in late]),
            **look,
            "x": [sheet.moment((serve.start + serve.end) / 2) for _, serve in late],
        }
        yield {**_KEY, **look, "name": "Late"}


def windows(sheet: Sheet, bars: list[Bar]) -> Iterator[Trace]:
    """A band behind a selected job, or a line for each window of a selected route."""
    jobs = defaultdict(list)
    is_route = sheet.selection is not None and sheet.selection.kind == "route"
    for bar in bars if sheet.selection else ():
        is_on_route = sheet.selection == Selection("route", bar.lane.itinerary.vehicle.id)
        for job in (sheet.jobs[str(serve.job)] for serve in bar.serves):
            for opens, closes in windows_of(job):
                if is_on_route or job.id in sheet.selected_jobs:
                    jobs[bar.lane.y, opens, closes].append(job.label)
    if not (lines := sorted(jobs)) or (is_route and sheet.span_px):
        return
    drops = cycle(WINDOW_LANES_PX if is_route else (0,))
    strength = 0.9 if is_route else 0.3
    spans = [
        (opens, min(closes, max(opens, sheet.hours[1]) + DAY_MIN)) for _, opens, closes in lines
    ]
    yield {
        **_NEVER_DIMMED,
        **_spans(sheet, spans),
        "y": [y + drop for (y, _, _), drop in zip(lines, drops, strict=False)],
        "hovertext": [
            f"Window of {escaped(some_of(jobs[line]))}<br>{window_text(sheet.scenario, line[1:])}"
            for line in lines
        ],
        "width": 1.2 if is_route else BLOCK_PX + 8,
        "marker": {"color": WINDOW, "line": {"width": 0}},
        "opacity": strength,
    }
    marker = {"symbol": "square", "size": 12, "color": WINDOW, "opacity": strength}
    yield {**_KEY, "mode": "markers", "name": "Window", "marker": marker}


def job_spans(sheet: Sheet, bars: list[Bar]) -> Iterator[Trace]:
    """Under its drone, a line from each job's ready to its due time, with a dot at its arrival."""
    x: list[str | None] = []
    y, sizes, texts = [], [], []
    for bar in bars:
        for serve in (it for it in bar.serves if it.job in sheet.span_px):
            job = sheet.jobs[str(serve.job)]
            [(ready, due)] = windows_of(job)
            times = ready, serve.start, min(due, max(serve.start, sheet.hours[1]))
            x += [*map(sheet.moment, times), None]
            y += [bar.lane.y + sheet.span_px[job.id]] * 4
            sizes += [0, 5, 0, 0]
            texts += [f"{escaped(job.label)}<br>{window_text(sheet.scenario, (ready, due))}"] * 4
    if x:
        yield {
            **_NEVER_DIMMED,
            **{"type": "scatter", "mode": "lines+markers", "name": "Ready to due", "x": x, "y": y},
            **{"hovertext": texts, "showlegend": True, "line": {"color": GREY, "width": 1.2}},
            "marker": {"size": sizes, "color": GREY, "opacity": 1, "line": {"width": 0}},
        }


def zone_hours(sheet: Sheet) -> Iterator[Trace]:
    spans = [(zone, span) for zone in sheet.timed_zones for span in zone.active or ()]
    if spans:
        yield {
            **_NEVER_DIMMED,
            **_spans(sheet, [span for _, span in spans]),
            "y": [sheet.zones_y] * len(spans),
            "hovertext": [sheet.hover(zone.label, *span) for zone, span in spans],
            "customdata": [list(Selection("zone", zone.id)) for zone, _ in spans],
            **{"width": 8, "opacity": 0.35, "marker": {"color": ZONE_COLOUR}},
        }


def batteries(sheet: Sheet) -> Iterator[Trace]:
    """Under each lane, an area as high as the battery is full."""
    if not sheet.shows_battery:
        return
    clock = functools.partial(time_of_day, sheet.scenario)
    for vehicle, _, y, _ in sheet.lanes:
        if levels := battery_levels(sheet.scenario, vehicle):
            outline = [(levels[0][0], 0.0), *levels, (levels[-1][0], 0.0)]
            yield {
                **{"type": "scatter", "mode": "lines", "fill": "toself", "hoveron": "points"},
                **{"hoverinfo": "text", "showlegend": False, "opacity": 0.4},
                "x": [sheet.moment(minute) for minute, _ in outline],
                "y": [y + BLOCK_PX / 2 + 2 + BATTERY_PX * (1 - share) for _, share in outline],
                "hovertext": [
                    "",
                    *(f"Battery {left:.0%} at {clock(at)}" for at, left in levels),
                    "",
                ],
                "line": {"color": sheet.colours[vehicle.id], "width": 1},
            }
    yield {
        **{"type": "scatter", "mode": "lines", "name": "Battery level", "fill": "toself"},
        **{"x": [None], "y": [None], "line": {"color": GREY, "width": 1}},
    }


def highlights(sheet: Sheet, bars: list[Bar]) -> Iterator[Trace]:
    """A frame round what is selected."""

    def frame(y: float, begin: float, end: float) -> Trace:
        across = {"x0": sheet.moment(begin), "x1": sheet.moment(end)}
        return {"type": "rect", "layer": "below", "y0": y - 11, "y1": y + 11, **across, **GLOW}

    selection = sheet.selection
    if selection is None or selection.kind == "route":
        return
    flight = None
    if selection.kind == "flight":
        flown = (lane.vehicle.activities for lane in sheet.lanes if lane.vehicle.id == selection.id)
        flight = next(flown, ())[selection.activity : selection.activity + 1]
    for bar in bars:
        holds = (it.job in sheet.selected_jobs or (it,) == flight for it in bar.activities)
        if bar.target == selection or any(holds):
            yield frame(bar.lane.y, *bar.span)
    for zone in sheet.timed_zones:
        if selection == Selection("zone", zone.id):
            yield from (frame(sheet.zones_y, *span) for span in zone.active or ())


def now_line(sheet: Sheet) -> Iterator[Trace]:
    if (now := sheet.plan.kept_until) is not None:
        words = f"<b> Now, {time_of_day(sheet.scenario, now)}</b>"
        yield {
            **{"type": "line", "x0": sheet.moment(now), "x1": sheet.moment(now)},
            **{"y0": 0, "y1": sheet.height},
            "line": {"color": ZONE_COLOUR, "width": 1.5},
            "label": {
                **{"text": words, "textposition": "end", "textangle": 0},
                **{"xanchor": "left", "yanchor": "bottom", "padding": 0},
                "font": {"size": 11, "color": ZONE_COLOUR},
            },
        }


def _points(sheet: Sheet, bars: list[Bar]) -> Trace:
    return {
        **_NEVER_DIMMED,
        "y": [bar.lane.y for bar in bars],
        "hovertext": [sheet.hover(bar.words, *bar.span) for bar in bars],
        "customdata": [list(bar.target or ()) for bar in bars],
    }


def _spans(sheet: Sheet, spans: Sequence[tuple[float, float]]) -> Trace:
    return {
        **{"type": "bar", "orientation": "h"},
        "base": [sheet.moment(begin) for begin, _ in spans],
        "x": [max(round((end - begin) * MS_PER_MIN), 1) for begin, end in spans],
    }
