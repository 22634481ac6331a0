"""The charts of a sweep. Nothing here imports Streamlit."""

import html
import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from planner.compare.gains import gains
from planner.compare.grid import Row, Sweep
from planner.drawing.colours import PALETTE
from planner.modes import mode_of
from planner.modes.figures import Figure

_BLUE, _ORANGE, _GREEN = PALETTE[0], PALETTE[5], PALETTE[2]
_CLOCK_STEPS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 240)
_HEIGHT = 270
_TIE = 0.02
_DECIMALS = 2  # Or an axis would spread out the rounding errors of equal figures.


def figure_chart(sweep: Sweep, rows: Sequence[Row], key: str) -> go.Figure:
    """One figure against the count. Plans that leave more jobs unserved stand apart."""
    rows = [row for row in rows if key in row.figures]
    short = [] if key == "jobs_served" else _serving_fewer(sweep, rows)
    full = [row for row in rows if row.cell not in {each.cell for each in short}]
    chart = go.Figure()
    for name, part, style in (
        ("", full, {"mode": "lines+markers+text", "marker": {"color": _BLUE, "size": 9}}),
        (
            "Serves fewer jobs",
            short,
            {"mode": "markers+text", "marker": {"color": _ORANGE, "size": 11, "symbol": "x"}},
        ),
    ):
        chart.add_scatter(
            x=[sweep.count(row.cell) for row in part],
            y=[round(row.figures[key].value, _DECIMALS) for row in part],
            text=[row.figures[key].text(row.scenario) for row in part],
            name=name,
            showlegend=bool(name),
            textposition=_label_places([row.figures[key].value for row in part]),
            cliponaxis=False,
            hovertemplate="%{text}<extra></extra>",
            **style,
        )
    figure = rows[0].figures[key]
    _frame(chart, sweep, figure.label, room=1.0)
    chart.update_yaxes(**_value_axis(sweep, figure, [row.figures[key].value for row in rows]))
    return chart


def _label_places(values: Sequence[float]) -> list[str]:
    """Each on a side where the line does not pass."""
    places = []
    for at, value in enumerate(values):
        before, after = values[max(at - 1, 0)], values[min(at + 1, len(values) - 1)]
        if min(before, after) > value:
            places.append("bottom center")
        else:
            places.append("top left" if after > before else "top right")
    return places


def gain_chart(sweep: Sweep, rows: Sequence[Row], key: str) -> go.Figure | None:
    if not (steps := gains(sweep, rows, key)):
        return None
    figure = next(row.figures[key] for row in rows if row.plan)
    chart = go.Figure(
        go.Bar(
            x=[sweep.count(cell) for cell in steps],
            y=[round(gain, _DECIMALS) for gain in steps.values()],
            text=[as_gain(figure, gain).text(sweep.scenario) for gain in steps.values()],
            textposition="outside",
            cliponaxis=False,
            marker_color=[_GREEN if gain >= 0 else _ORANGE for gain in steps.values()],
            hovertemplate="%{text}<extra></extra>",
        )
    )
    along = sweep.along
    one_at_a_time = all(along.total(row.scenario) == sweep.count(row.cell) for row in rows)
    where = "" if one_at_a_time else f" {along.where}"
    _frame(chart, sweep, f"Gain from each further {along.noun}{where}")
    values = [0.0, *steps.values()]
    chart.update_yaxes(rangemode="tozero", **_value_axis(sweep, as_gain(figure, 0), values))
    return chart


def as_gain(figure: Figure, gain: float) -> Figure:
    """Between two clock times lie minutes."""
    return figure._replace(value=gain, unit="min" if figure.unit == "clock" else figure.unit)


def heat_map(sweep: Sweep, rows: Sequence[Row], key: str) -> go.Figure:
    """Darker is better. A plan that leaves more jobs unserved gets no colour."""
    refused = [_cell_label(sweep, row, "No plan", _ORANGE) for row in rows if row.plan is None]
    rows = [row for row in rows if key in row.figures]
    short = set() if key == "jobs_served" else {row.cell for row in _serving_fewer(sweep, rows)}
    higher_wins = key == "jobs_served" or (key == "objective" and mode_of(sweep.scenario).maximise)
    cases = list(dict.fromkeys(sweep.case(cell) for cell in sweep.cells))
    values = {
        row.cell: round(row.figures[key].value, _DECIMALS) for row in rows if row.cell not in short
    }
    chart = go.Figure(
        go.Heatmap(
            x=sorted({sweep.count(cell) for cell in sweep.cells}),
            y=cases,
            z=[[values.get(c) for c in sweep.cells if sweep.case(c) == case] for case in cases],
            colorscale=["#f2f8fc", "#5aa9dd"],
            reversescale=not higher_wins,
            showscale=False,
            hoverinfo="skip",
            xgap=3,
            ygap=3,
        )
    )
    labels = [
        _cell_label(sweep, row, _cell_text(row, key), _ORANGE if row.cell in short else "#111")
        for row in rows
    ]
    _frame(chart, sweep, f"{rows[0].figures[key].label}: darker is better")
    chart.update_layout(annotations=labels + refused, height=110 + 48 * len(cases))
    names = [html.escape(case, quote=False) for case in cases]
    chart.update_yaxes(type="category", showgrid=False, tickvals=cases, ticktext=names)
    return chart


def _cell_text(row: Row, key: str) -> str:
    text = row.figures[key].text(row.scenario)
    if row.plan and row.plan.status == "partial":
        text += f"<br>{len(row.plan.unserved):,} unserved"
    return text


def _cell_label(sweep: Sweep, row: Row, text: str, colour: str) -> dict[str, Any]:
    return {
        "x": sweep.count(row.cell),
        "y": sweep.case(row.cell),
        "text": text,
        "showarrow": False,
        "font": {"color": colour},
    }


def _serving_fewer(sweep: Sweep, rows: Sequence[Row]) -> list[Row]:
    fewest = min(row.rank.unserved for row in rows if row.rank)
    return [row for row in rows if row.rank and row.rank.unserved > fewest]


def _frame(chart: go.Figure, sweep: Sweep, title: str, room: float = 0.6) -> None:
    """`room` is left before the first count and after the last, for their labels."""
    counts = sorted({sweep.count(cell) for cell in sweep.cells})
    chart.update_layout(
        title={"text": html.escape(title), "font": {"size": 15}},
        height=_HEIGHT,
        margin={"l": 10, "r": 10, "t": 50, "b": 10},
        legend={"x": 1, "xanchor": "right", "y": 1.04, "yanchor": "bottom"},
        dragmode=False,
    )
    chart.update_xaxes(
        title=html.escape(sweep.along.label, quote=False),
        tickvals=counts,
        range=[counts[0] - room, counts[-1] + room],
        zeroline=False,
    )


def _value_axis(sweep: Sweep, figure: Figure, values: Sequence[float]) -> dict[str, Any]:
    if figure.unit == "count":
        return {"dtick": max(1, round((max(values) - min(values)) / 4))}
    if figure.unit != "clock":
        return {
            "ticksuffix": "" if figure.unit == "cost" else f" {figure.unit}",
            **tie_range(values),
        }
    low, high = min(values), max(values)
    hours = 60 * math.ceil((high - low) / 300)
    step = next((s for s in _CLOCK_STEPS_MIN if (high - low) / s <= 5), hours)
    ticks = list(range(int(low // step) * step, int(high) + 2 * step, step))
    texts = [figure._replace(value=tick).text(sweep.scenario) for tick in ticks]
    return {"tickvals": ticks, "ticktext": texts, **tie_range(values)}


def tie_range(values: Sequence[float]) -> dict[str, Any]:
    """Left to itself, an axis spreads the last digits of figures that tie over its whole height."""
    low, high = min(values, default=0.0), max(values, default=0.0)
    room = max(1.0, _TIE * abs(high))
    if high - low >= _TIE * room:
        return {}
    return {"range": [max(low - room, min(low, 0.0)), high + room]}
