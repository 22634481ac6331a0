"""A study's table and its report."""

from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from planner.compare.table import to_csv
from planner.explain.words import job_noun
from planner.files.export import report
from planner.files.export.map_chart import map_figure
from planner.files.export.markup import page
from planner.files.export.tables import inert
from planner.model import InputError
from planner.model.plural import counted
from planner.modes import mode_of
from planner.study import words
from planner.study.assumptions import assumed
from planner.study.charts import charts
from planner.study.option_table import option_table, table_note
from planner.study.question import Study
from planner.study.results import Key, Result
from planner.study.verdict import Verdict

PAGE_PX = 700
"""Fits A4 and US Letter. The charts have fixed sizes, as a browser doesn't redraw them to print."""
MAP_PX = 430
MOST_OPTIONS_PRINTED = 12
_FIRST = ("day", "drones", "trucks", "aircraft", "depot", "option", "jobs", "wind_kmh", "too_windy")


def table_csv(study: Study, results: Mapping[Key, Result]) -> bytes:
    """A row for each day and option, in their order. Times are minutes after the start."""
    lines = [_line(study, *key, results[key]) for key in sorted(results)]
    given = dict.fromkeys(column for line in lines for column in line)
    first = [*(it for it in _FIRST if it in given), "money", "jobs_served", "jobs_unserved"]
    return to_csv([*first, *(it for it in given if it != "note"), "note"], lines)


def report_html(verdict: Verdict) -> bytes:
    """Needs a verdict with at least one whole day."""
    study, scenario = verdict.study, verdict.study.days[0].scenario
    drawn = list(charts(verdict).items())
    widths = [PAGE_PX, PAGE_PX // 2, PAGE_PX // 2] if len(drawn) == 3 else [PAGE_PX] * len(drawn)
    best = [verdict.leader, *verdict.tied]
    kept = [verdict.baseline, *best, *sorted(verdict.accounts, key=lambda it: it.yearly_cost.mean)]
    kept = list(dict.fromkeys(kept))[:MOST_OPTIONS_PRINTED]
    rows = zip(verdict.accounts, option_table(verdict), strict=True)
    day = "sampled day" if all(it.sampled for it in study.days) else "day"
    return page(
        "study.html",
        title=study.name,
        operation=mode_of(scenario).title,
        scope=f"{counted(len(verdict.accounts), 'option')} on {counted(len(verdict.days), day)}",
        advice=words.advice(verdict),
        rows=[(row, account in best) for account, row in rows if account in kept],
        left_out=len(verdict.accounts) - len(kept),
        note=table_note(verdict),
        plotly=get_plotlyjs(),
        charts=[
            (title, width, _embedded(chart, f"chart-{number}", width))
            for number, ((title, chart), width) in enumerate(zip(drawn, widths, strict=True))
        ],
        day=_typical_day(verdict),
        assumed=assumed(verdict),
    )


def _line(study: Study, day: int, number: int, result: Result) -> dict[str, Any]:
    option = study.options[number]
    sweep = study.sweep(0, option.aircraft, option.site)
    line: dict[str, Any] = {
        "day": inert(study.days[day].name),
        "drones": sweep.counted_drones.own() if option.cell.drones is None else option.cell.drones,
        "option": inert(study.names[number]),
        "jobs": study.days[day].jobs,
        "wind_kmh": study.days[day].wind_kmh,
        "too_windy": str(result.too_windy).lower(),
    }
    if option.cell.trucks is not None:
        line["trucks"] = option.cell.trucks
    if any(aircraft.keys for aircraft in study.aircraft):
        line["aircraft"] = inert(study.aircraft[option.aircraft].name) if result.drones else ""
    if study.sites:
        line["depot"] = inert(study.sites[option.site - 1].name) if option.site else "present"
    if result.refusal:
        return line | {"status": result.status, "note": f"No plan. {result.refusal}"}
    ownership = {"drones_in_all": result.drones, "write_off": float(result.write_off)}
    return line | result.figures | ownership | {"status": result.status}


def _typical_day(verdict: Verdict) -> dict[str, Any] | None:
    study, account = verdict.study, verdict.featured
    day = study.typical_day
    if day not in verdict.days or not (plan := account.results[verdict.days.index(day)].plan):
        return None
    scenario = study.scenario_for(day, study.options[account.number])
    try:
        city, figures = report.city_of(scenario), mode_of(scenario).figures(scenario, plan)
        chart = map_figure(scenario, plan, city).update_layout(height=MAP_PX)
    except InputError:  # Its city has been removed since. The verdict needs no streets.
        return None
    chart.update_traces(marker_size=6, selector={"legendgroup": "Customer"})
    jobs = counted(study.days[day].jobs, job_noun(scenario))
    return {
        "title": f"{study.days[day].name}, {jobs}, with “{account.name}”",
        "figures": {figure.label: figure.text(scenario) for figure in figures},
        "map": _embedded(chart, "map", PAGE_PX),
        "credit": report.credit(scenario, city),
    }


def _embedded(chart: go.Figure, name: str, width: int) -> str:
    style = {} if name == "map" else {"template": "plotly_white"}
    return report.embedded(chart.update_layout(width=width, font_size=11, **style), name)
