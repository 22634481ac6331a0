"""A verdict's charts, for the page and the report."""

import html
import itertools
import math
import textwrap
from collections.abc import Sequence

import plotly.graph_objects as go

from planner.drawing.colours import PALETTE
from planner.explain.words import capital, job_noun
from planner.study.verdict import Account, Verdict

MOST_BARS = 12
_BLUE, _ORANGE, _GREY = PALETTE[0], PALETTE[5], "#9aa3ad"
_LINE = "#7b8694"  # It shows in both themes.
_BAND = {"fill": "toself", "fillcolor": "rgba(0,114,178,0.2)", "mode": "none"}
_HEIGHT = 270
_LABEL_CHARACTERS = 34


def charts(verdict: Verdict) -> dict[str, go.Figure]:
    """By their titles. Where the options serve unlike, cost and service replace the savings."""
    baseline, account = verdict.baseline, verdict.featured
    currency = verdict.study.days[0].scenario.rates.currency
    unit = f" ({currency})" if currency else ""
    best = sorted(verdict.accounts, key=lambda it: (it is not verdict.leader, it.yearly_cost.mean))
    drawn = [it for it in verdict.accounts if it in best[:MOST_BARS]]
    if len(drawn) < 2:
        return {}
    if not all(verdict.serves_alike(it, baseline) for it in drawn):
        costs = [it.yearly_cost for it in drawn]
        served = [(100 * verdict.served_share(it), 0.0) for it in drawn]
        return {
            f"Cost a year{unit}": _bars(verdict, drawn, costs),
            "Share served (%)": _bars(verdict, drawn, served),
        }
    others = [it for it in drawn if it is not baseline]
    savings = [it.saving_on(baseline) for it in others]
    found = {f"Saving a year against “{baseline.name}”{unit}": _bars(verdict, others, savings)}
    if account is not baseline:
        found[f"Saving on each day with “{account.name}”{unit}"] = _by_volume(verdict, account)
        if verdict.payback(account):
            found[f"Cash since the purchase{unit}"] = _cash(verdict, account)
    return found


def _bars(
    verdict: Verdict, accounts: list[Account], values: Sequence[tuple[float, float]]
) -> go.Figure:
    best = [verdict.leader, *verdict.tied]
    labels = [
        "<br>".join(map(html.escape, textwrap.wrap(it.name, _LABEL_CHARACTERS))) for it in accounts
    ]
    margins = [0.0 if math.isinf(margin) else margin for _, margin in values]
    chart = go.Figure(
        go.Bar(
            x=[mean for mean, _ in values],
            y=labels,
            orientation="h",
            marker_color=[_BLUE if it in best else _GREY for it in accounts],
            error_x={"array": margins, "color": _ORANGE, "visible": any(margins)},
            hovertemplate="%{y}: %{x:,.0f}<extra></extra>",
        )
    )
    _frame(chart, max(_HEIGHT * min(len(accounts), 4) // 4, 30 * len(accounts) + 50, 130))
    chart.update_yaxes(autorange="reversed", type="category", showgrid=False)
    return chart.update_xaxes(zeroline=True, zerolinecolor=_LINE, tickformat=",")


def _by_volume(verdict: Verdict, account: Account) -> go.Figure:
    study, days = verdict.study, verdict.purchase.working_days
    # As its trend, it is that of the drones alone, unless the option buys none.
    before = verdict.before_purchase(account)
    before = before if account.drones > before.drones else verdict.baseline
    savings, chart = (before.cost - account.cost) / days, go.Figure()
    if trend := verdict.trend(account):
        volumes, line, margins = trend.volumes, trend.savings / days, trend.margins / days
        chart.add_scatter(
            x=[*volumes, *volumes[::-1]],
            y=[*(line + margins), *(line - margins)[::-1]],
            **_BAND,
            **{"hoverinfo": "skip", "showlegend": False},
        )
        chart.add_scatter(
            x=volumes, y=line, mode="lines", line_color=_BLUE, hoverinfo="skip", showlegend=False
        )
    for windy, marker in ((False, {"color": _BLUE}), (True, {"color": _ORANGE, "symbol": "x"})):
        chosen = [it.too_windy == windy for it in account.results]
        chart.add_scatter(
            x=verdict.jobs[chosen],
            y=savings[chosen],
            text=[
                html.escape(study.days[it].name) for it in itertools.compress(verdict.days, chosen)
            ],
            **{"mode": "markers", "marker": marker | {"size": 8}},
            **{"name": "Too windy to fly", "showlegend": windy and any(chosen)},
            hovertemplate="%{text}: %{y:,.2f}<extra></extra>",
        )
    _frame(chart, _HEIGHT)
    chart.update_yaxes(zeroline=True, zerolinecolor=_LINE, rangemode="tozero")
    return chart.update_xaxes(title=f"{capital(job_noun(study.days[0].scenario))}s on the day")


def _cash(verdict: Verdict, account: Account) -> go.Figure:
    baseline, life = verdict.before_purchase(account), verdict.purchase.life_years
    outlay, cash = account.outlay - baseline.outlay, account.cash_saved_on(baseline)
    chart = go.Figure()
    if not math.isinf(cash.margin):
        chart.add_scatter(
            x=[0, life, life],
            y=[-outlay, life * cash.high - outlay, life * cash.low - outlay],
            **_BAND,
        )
    ends = [-outlay, life * cash.mean - outlay]
    chart.add_scatter(x=[0, life], y=ends, mode="lines", line_color=_BLUE)
    _frame(chart, _HEIGHT)
    chart.update_traces(hoverinfo="skip", showlegend=False)
    chart.update_yaxes(zeroline=True, zerolinecolor=_LINE, rangemode="tozero", tickformat=",")
    return chart.update_xaxes(title="Years, to the end of their life")


def _frame(chart: go.Figure, height: int) -> None:
    chart.update_layout(
        height=height,
        margin={"l": 8, "r": 12, "t": 8, "b": 8},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    )
    chart.update_xaxes(automargin=True, fixedrange=True)
    chart.update_yaxes(automargin=True, fixedrange=True)
