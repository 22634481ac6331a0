"""The timeline's bars, marks and lines, as Plotly's plain dictionaries."""

import functools
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import cycle
from typing import Any, NamedTuple

from planner.drawing.colours import ZONE_COLOUR
from planner.drawing.selection import Selection
from planner.drawing.timeline.sheet import GREY, Entry, Sheet
from planner.explain import battery_levels
from planner.model import Site
from planner.model.errors import some_of
from planner.model.units import time_of_day

Trace = dict[str, Any]

MS_PER_MIN = 60_000
WINDOW_LANES = (0.28, 0.38, 0.48)
ROOMY_MARKS = 120
BATTERY_EMPTY, BATTERY_HEIGHT = 0.52, 0.42
GLOW = {"fillcolor": "rgba(255,213,61,0.45)", "line": {"color": "#d9a400", "width": 1.5}}
_NEVER_DIMMED = {"unselected": {"marker": {"opacity": 1}}, "hoverinfo": "text", "showlegend": False}


class Look(NamedTuple):
    thickness: float
    strength: float = 1.0
    pattern: str = ""


BARS = {
    "Driving": Look(0.26, 0.5),
    "Flying loaded": Look(0.26, 0.6),
    "Flying empty": Look(0.26, 0.25),
    "Waiting": Look(0.26, 1.0, "/"),
    "Charging": Look(0.26, 1.0, "x"),
    "On the ground": Look(0.26, 1.0, "-"),
    "Parking": Look(0.26, 1.0, "|"),
    "Break": Look(0.42, 1.0, "."),
    "Reloading": Look(0.42, 1.0, "+"),
    "Serving": Look(0.42),
}
_BAR_OF = {
    "drive": "Driving",
    "wait": "Waiting",
    "charge": "Charging",
    "serve": "Serving",
    "load": "Serving",
    "park": "Parking",
    "break": "Break",
    "reload": "Reloading",
}
MARKS = {"launch": ("Launch", "triangle-up"), "recover": ("Recovery", "triangle-down")}


def bars(sheet: Sheet) -> Iterator[Trace]:
    groups = defaultdict(list)
    for entry in sheet.entries:
        if entry.activity.type == "fly":
            groups["Flying loaded" if entry.activity.job else "Flying empty"].append(entry)
        elif entry.activity.on_ground:
            groups["On the ground"].append(entry)
        elif entry.activity.type in _BAR_OF:
            groups[_BAR_OF[entry.activity.type]].append(entry)
    for name, look in BARS.items():
        if entries := groups[name]:
            colours = [sheet.colours[entry.vehicle.id] for entry in entries]
            yield {
                **_points(sheet, entries),
                **_spans(sheet, [(entry.activity.start, entry.activity.end) for entry in entries]),
                "width": look.thickness * (0.75 if sheet.shows_battery else 1),
                "marker": _bar_marker(look, colours),
                "opacity": look.strength,
            }
            yield {
                **{"type": "bar", "name": name, "x": [None], "y": [None], "orientation": "h"},
                "marker": _bar_marker(look, GREY),
                "opacity": look.strength,
            }


def marks(sheet: Sheet) -> Iterator[Trace]:
    """Launches and recoveries have the drone's colour in the truck's row too."""
    marked = [entry for entry in sheet.entries if entry.activity.type in MARKS]
    crowded = max(Counter(entry.row for entry in marked).values(), default=0) > ROOMY_MARKS
    if crowded:  # The drones' rows show the flights themselves.
        marked = [entry for entry in marked if entry.vehicle.kind == "truck"]
    for kind, (name, symbol) in MARKS.items():
        if entries := [entry for entry in marked if entry.activity.type == kind]:
            colours = [sheet.colours[each.activity.drone or each.vehicle.id] for each in entries]
            middles = [(entry.activity.start + entry.activity.end) / 2 for entry in entries]
            marker = {"symbol": symbol, "size": 5 if crowded else 7}
            yield {
                **_points(sheet, entries),
                **{"type": "scatter", "mode": "markers", "marker": {**marker, "color": colours}},
                "x": [sheet.moment(middle) for middle in middles],
                "y": [entry.row - 0.29 for entry in entries],
            }
            yield {
                **{"type": "scatter", "mode": "markers", "name": name, "x": [None], "y": [None]},
                "marker": {**marker, "color": GREY},
            }


def late_marks(sheet: Sheet) -> Iterator[Trace]:
    serves = (entry for entry in sheet.entries if entry.activity.type == "serve")
    if entries := [entry for entry in serves if entry.activity.job in sheet.late]:
        marker = {"symbol": "star", "size": 11, "color": ZONE_COLOUR}
        look = {"type": "scatter", "mode": "markers", "marker": marker}
        yield {
            **_points(sheet, entries),
            **look,
            "x": [sheet.moment(entry.activity.start) for entry in entries],
            "y": [entry.row - 0.29 for entry in entries],
        }
        yield {**look, "name": "Late", "x": [None], "y": [None]}


def windows(sheet: Sheet) -> Iterator[Trace]:
    """A hairline under the row of the vehicle that serves the customers who have that window."""
    customers = defaultdict(list)
    for entry in sheet.entries:
        job = sheet.jobs.get(entry.activity.job or "")
        if entry.activity.type == "serve" and isinstance(job, Site):
            for window in job.windows:
                customers[entry.row, window].append(job.label)
    if lines := sorted(customers):
        yield {
            **_NEVER_DIMMED,
            **_spans(sheet, [window for _, window in lines]),
            "y": [row + lane for (row, _), lane in zip(lines, cycle(WINDOW_LANES))],
            "hovertext": [
                sheet.hover(f"Window of {some_of(customers[row, window])}", *window)
                for row, window in lines
            ],
            **{"width": 0.03, "opacity": 0.8, "marker": {"color": GREY, "line": {"width": 0}}},
        }
        yield {
            **{"type": "scatter", "mode": "lines", "name": "Delivery window"},
            **{"x": [None], "y": [None], "line": {"color": GREY, "width": 1}},
        }


def zone_hours(sheet: Sheet) -> Iterator[Trace]:
    spans = [(zone, span) for zone in sheet.timed_zones for span in zone.active or ()]
    if spans:
        yield {
            **_NEVER_DIMMED,
            **_spans(sheet, [span for _, span in spans]),
            "y": [len(sheet.vehicles)] * len(spans),
            "hovertext": [sheet.hover(zone.label, *span) for zone, span in spans],
            "customdata": [list(Selection("zone", zone.id)) for zone, _ in spans],
            **{"width": 0.3, "opacity": 0.35, "marker": {"color": ZONE_COLOUR}},
        }


def batteries(sheet: Sheet) -> Iterator[Trace]:
    """Under each row, an area as high as the battery is full."""
    if not sheet.shows_battery:
        return
    clock = functools.partial(time_of_day, sheet.scenario)
    for row, vehicle in enumerate(sheet.vehicles):
        if levels := battery_levels(sheet.scenario, vehicle):
            outline = [(levels[0][0], 0.0), *levels, (levels[-1][0], 0.0)]
            yield {
                **{"type": "scatter", "mode": "lines", "fill": "toself", "hoveron": "points"},
                **{"hoverinfo": "text", "showlegend": False, "opacity": 0.55},
                "x": [sheet.moment(minute) for minute, _ in outline],
                "y": [row + BATTERY_EMPTY - BATTERY_HEIGHT * share for _, share in outline],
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


def highlights(sheet: Sheet, selection: Selection) -> Iterator[Trace]:
    """Frames round the selection's activities, and shade over its windows or hours."""
    jobs = selection.jobs(sheet.scenario)
    # A frame for each of the drones' launches there would bury the rows, and is slow to draw.
    is_base = any(
        Selection("site", site.id) == selection for site in sheet.scenario.sites_of("depot", "stop")
    )

    def box(row: float, begin: float, end: float, look: Trace) -> Trace:
        across = {"x0": sheet.moment(begin), "x1": sheet.moment(end)}
        return {
            "type": "rect",
            "layer": "below",
            "y0": row - 0.46,
            "y1": row + 0.46,
            **across,
            **look,
        }

    for entry in sheet.entries:
        activity = entry.activity
        stays_there = activity.type != "drive" and sheet.target(entry) == selection
        if (stays_there and (entry.vehicle.kind == "truck" or not is_base)) or activity.job in jobs:
            yield box(entry.row, activity.start, activity.end, GLOW)
        job = sheet.jobs.get(activity.job or "")
        if activity.type == "serve" and activity.job in jobs and isinstance(job, Site):
            shade = {"fillcolor": "rgba(255,213,61,0.16)", "line": {"width": 0}}
            yield from (box(entry.row, *window, shade) for window in job.windows)
    for zone in sheet.timed_zones:
        if selection == Selection("zone", zone.id):
            yield from (box(len(sheet.vehicles), *span, GLOW) for span in zone.active or ())


def _points(sheet: Sheet, entries: list[Entry]) -> Trace:
    raised = 0.14 if sheet.shows_battery else 0.0
    return {
        **_NEVER_DIMMED,
        "y": [entry.row - raised for entry in entries],
        "hovertext": [sheet.describe(entry) for entry in entries],
        "customdata": [list(sheet.target(entry) or ()) for entry in entries],
    }


def _spans(sheet: Sheet, spans: list[tuple[float, float]]) -> Trace:
    return {
        **{"type": "bar", "orientation": "h"},
        "base": [sheet.moment(begin) for begin, _ in spans],
        "x": [max(round((end - begin) * MS_PER_MIN), 1) for begin, end in spans],
    }


def _bar_marker(look: Look, colour: list[str] | str) -> Trace:
    """The rim keeps an activity that takes no time in sight."""
    marker: Trace = {"color": colour, "line": {"color": colour, "width": 0.6}}
    if look.pattern:
        marker["pattern"] = {"shape": look.pattern, "size": 4, "solidity": 0.3}
    return marker
