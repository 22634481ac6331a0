"""The whole plan as one HTML file, with Plotly inside it, so that it opens offline."""

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from planner.drawing.timeline import timeline_figure
from planner.explain.words import jobs_by_id
from planner.files.export import records, run_sheets
from planner.files.export.map_chart import map_figure
from planner.files.export.markup import page
from planner.geo.city import city_holding, load_city
from planner.model import Plan, Scenario
from planner.modes import mode_of


def write(scenario: Scenario, plan: Plan) -> bytes:
    mode, city, jobs = mode_of(scenario), _city_of(scenario), jobs_by_id(scenario)
    return page(
        "report.html",
        title=records.title_of(scenario),
        scenario=scenario,
        plan=plan,
        mode=mode,
        figures=[(figure.label, figure.text(scenario)) for figure in mode.figures(scenario, plan)],
        plotly=get_plotlyjs(),
        map=_embedded(map_figure(scenario, plan, city), "map"),
        credit=city and load_city(city).credit,
        timeline=_embedded(timeline_figure(scenario, plan), "timeline"),
        unserved=[(jobs[entry.job].label, entry.reason) for entry in plan.unserved],
        sheets=run_sheets.sheets(scenario, plan, run_sheets.crewed(scenario, plan)),
    )


def _city_of(scenario: Scenario) -> str | None:
    if scenario.coordinates == "plane" or not scenario.sites:
        return None
    if scenario.truck.travel == "roads" and mode_of(scenario).has_truck:
        return scenario.truck.city
    return city_holding([site.point for site in scenario.sites])


def _embedded(figure: go.Figure, name: str) -> str:
    buttons = [["zoomIn2d", "zoomOut2d", "resetScale2d"]]
    config = {"displaylogo": False, "modeBarButtons": buttons, "scrollZoom": name == "map"}
    return figure.to_html(
        config, include_plotlyjs=False, full_html=False, div_id=name, validate=False
    )
