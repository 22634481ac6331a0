"""Each method's best plan against the time that it has searched."""

import plotly.graph_objects as go

from planner.drawing.colours import PALETTE
from planner.ui.compare.charts import tie_range
from planner.ui.methods.standings import Standings

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star", "cross")
_GREY = "#888888"


def convergence_chart(standings: Standings) -> go.Figure:
    mode, chart = standings.mode, go.Figure()
    for outcome in standings.outcomes:
        if not (curve := list(outcome.curve)):
            continue
        curve.append((max(outcome.seconds, curve[-1][0]), curve[-1][1]))
        number = list(mode.methods).index(outcome.method)
        short = outcome.plan is not None and standings.serves_fewer(outcome.plan)
        colour = PALETTE[number % len(PALETTE)]
        chart.add_scatter(
            x=[seconds for seconds, _ in curve],
            y=[objective for _, objective in curve],
            text=[standings.text(objective) for _, objective in curve],
            name=outcome.title + (" (serves fewer)" if short else ""),
            mode="lines+markers",
            line={"shape": "hv", "color": colour, "dash": "dot" if short else "solid"},
            marker={
                "size": [0] * (len(curve) - 1) + [11],
                "symbol": _SYMBOLS[number % len(_SYMBOLS)],
                "opacity": 1,
            },
            cliponaxis=False,
            hovertemplate="%{text} after %{x:.2f} s",
        )
    if standings.bound is not None:
        chart.add_scatter(
            x=[0, max(outcome.seconds for outcome in standings.outcomes)],
            y=[standings.bound] * 2,
            name=f"Proven limit, {standings.text(standings.bound)}",
            mode="lines",
            line={"color": _GREY, "dash": "dash", "width": 1.5},
            hoverinfo="skip",
            zorder=-1,
        )
    better = "higher" if mode.maximise else "lower"
    chart.update_layout(
        title={"text": f"Best plan so far ({better} is better)", "font": {"size": 15}},
        height=380,
        margin={"l": 10, "r": 10, "t": 40, "b": 10},
        showlegend=True,
    )
    chart.update_xaxes(title="Search time", ticksuffix=" s", rangemode="tozero")
    values = [objective for trace in chart.data for objective in trace.y]
    chart.update_yaxes(title=_axis_title(standings), **tie_range(values))
    return chart


def _axis_title(standings: Standings) -> str:
    units = {"clock": f" (min after {standings.scenario.start})", "min": " (min)", "cost": ""}
    return standings.measure.label + units[standings.measure.unit]
