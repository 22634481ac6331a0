"""A plan as a chart with a row for each vehicle."""

import plotly.graph_objects as go

from planner.drawing.selection import Selection
from planner.drawing.timeline import traces
from planner.drawing.timeline.sheet import GREY, GRID, Sheet, by_crew
from planner.model import Plan, Scenario, Vehicle
from planner.modes.figures import end_of_day

MARGIN_PX = 56
CLEAR = "rgba(0,0,0,0)"


def timeline_figure(
    scenario: Scenario,
    plan: Plan,
    selection: Selection | None = None,
    until: float | None = None,
    only: list[Vehicle] | None = None,
) -> go.Figure:
    """Whatever can be selected has a `Selection`'s fields as its `customdata`.

    With `until`, the axis runs from the day's start to that minute, for plans side by side.
    """
    first = min((v.activities[0].start for v in plan.vehicles if v.activities), default=0.0)
    first, last = (first, end_of_day(plan)) if until is None else (0.0, until)
    sheet = Sheet(plan.fleet_of(scenario), plan, only or by_crew(plan), (first, last))
    data = [
        *traces.zone_hours(sheet),
        *traces.windows(sheet),
        *traces.bars(sheet),
        *traces.marks(sheet),
        *traces.late_marks(sheet),
        *traces.batteries(sheet),
    ]
    margin = max(last - first, 10.0) * 0.01
    layout = {
        "template": {},
        "height": MARGIN_PX + round(sheet.row_px * max(len(sheet.row_names), 1)),
        "margin": {"l": 8, "r": 28, "t": 24, "b": 30},
        "barmode": "overlay",
        "hovermode": "closest",
        "dragmode": "zoom",
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "modebar": {"orientation": "v", "bgcolor": CLEAR, "color": GREY, "activecolor": GREY},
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
            "tickvals": list(range(len(sheet.row_names))),
            "ticktext": sheet.row_names,
            "range": [len(sheet.row_names) - 0.4, -0.6],
        },
        "shapes": list(traces.highlights(sheet, selection)) if selection else [],
    }
    # Validation would take longer than the search does.
    return go.Figure({"data": data, "layout": layout}, _validate=False)
