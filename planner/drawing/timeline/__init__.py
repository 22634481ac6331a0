"""A plan as a chart with a lane for each vehicle. Among several trucks, drones are folded."""

import plotly.graph_objects as go

from planner.drawing.itinerary import Itinerary, itineraries
from planner.drawing.selection import Selection
from planner.drawing.timeline import traces
from planner.drawing.timeline.bars import bars_of
from planner.drawing.timeline.sheet import GREY, GRID, Sheet
from planner.drawing.timeline.traces import CLEAR
from planner.model import Plan, Scenario
from planner.modes.figures import end_of_day

TOP_PX, BOTTOM_PX = 24, 34


def timeline_figure(
    scenario: Scenario,
    plan: Plan,
    selection: Selection | None = None,
    until: float | None = None,
    only: list[Itinerary] | None = None,
) -> go.Figure:
    """Whatever can be selected has a `Selection`'s fields as its `customdata`.

    With `until`, the axis runs from the day's start to that minute, for plans side by side.
    """
    first = min((v.activities[0].start for v in plan.vehicles if v.activities), default=0.0)
    first, last = (first, end_of_day(plan)) if until is None else (0.0, until)
    routes = only or itineraries(plan)
    sheet = Sheet(plan.fleet_of(scenario), plan, routes, (first, last), selection)
    bars = [bar for lane in sheet.lanes for bar in bars_of(sheet, lane)]
    data = [
        *traces.zone_hours(sheet),
        *traces.windows(sheet, bars),
        *traces.job_spans(sheet, bars),
        *traces.labels(sheet, bars),
        *traces.blocks(sheet, bars),
        *traces.late_marks(sheet, bars),
        *traces.batteries(sheet),
    ]
    names = sheet.row_names()
    margin = max(last - first, 10.0) * 0.01
    layout = {
        "template": {},
        "height": TOP_PX + round(sheet.height) + BOTTOM_PX,
        "margin": {"l": 8, "r": 28, "t": TOP_PX, "b": BOTTOM_PX},
        "uniformtext": {"mode": "hide", "minsize": 10},
        "uirevision": f"{first} to {last}",  # A zoom lasts while the day's hours are the same.
        "barmode": "overlay",
        "hovermode": "closest",
        "dragmode": "zoom",
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "modebar": {"bgcolor": CLEAR, "color": GREY, "activecolor": GREY},
        "legend": {
            **{"orientation": "h", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom"},
            **{"itemclick": False, "itemdoubleclick": False},
        },
        "xaxis": {
            **{"type": "date", "tickformat": "%H:%M", "side": "top"},
            **{"showgrid": True, "gridcolor": GRID},
            "range": [sheet.moment(first - margin), sheet.moment(first + 101 * margin)],
        },
        "yaxis": {
            **{"fixedrange": True, "showgrid": False, "zeroline": False, "automargin": True},
            **{
                "tickvals": list(names),
                "ticktext": list(names.values()),
                "range": [sheet.height, 0],
            },
        },
        "shapes": [*traces.highlights(sheet, bars), *traces.now_line(sheet)],
    }
    # Validation would take longer than the search does.
    return go.Figure({"data": data, "layout": layout}, _validate=False)
