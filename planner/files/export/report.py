"""The whole plan as one HTML file, with Plotly inside it, so that it opens offline."""

from collections import defaultdict
from collections.abc import Iterator

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from planner.costs import assumptions, cost_figures, running_cost
from planner.drawing.timeline import timeline_figure
from planner.drawing.windows import windows_of
from planner.explain import condensed, warnings_of
from planner.explain.words import fate, jobs_by_id, late_by, vehicle_name
from planner.files.export import records, run_sheets
from planner.files.export.credit import street_credit
from planner.files.export.map_chart import map_figure
from planner.files.export.markup import page
from planner.files.export.saving import TrucksAlone, saving_of
from planner.geo.city import city_holding, load_city
from planner.geo.city.city import OSM_COPYRIGHT, OSM_CREDIT
from planner.model import Plan, Scenario
from planner.model.units import money, spans, time_of_day
from planner.modes import mode_of
from planner.modes.figures import lateness


def write(scenario: Scenario, plan: Plan, trucks_alone: TrucksAlone | None = None) -> bytes:
    mode, city, jobs = mode_of(scenario), city_of(scenario), jobs_by_id(scenario)
    cost, left_out = running_cost(scenario, plan), defaultdict(list)
    figures = [*mode.figures(scenario, plan), *cost_figures(scenario, plan)]
    for entry in plan.unserved:
        left_out[fate(scenario, jobs[entry.job])].append((jobs[entry.job].label, entry.reason))
    return page(
        "report.html",
        title=records.title_of(scenario),
        scenario=scenario,
        plan=plan,
        mode=mode,
        figures={figure.label: figure.text(scenario) for figure in figures},
        warnings=condensed(warnings_of(scenario, plan)),
        plotly=get_plotlyjs(),
        map=embedded(map_figure(scenario, plan, city), "map"),
        credit=credit(scenario, city),
        copyright_page=OSM_COPYRIGHT,
        timeline=embedded(timeline_figure(scenario, plan), "timeline"),
        spending=[
            (label, money(scenario, part), part / cost.total)
            for label, part in sorted(cost.parts.items(), key=lambda pair: -pair[1])
            if part
        ],
        assumptions=assumptions(scenario),
        saving=saving_of(scenario, plan, trucks_alone),
        late=list(_late(scenario, plan)),
        left_out=sorted(left_out.items()),
        missing=len(left_out.get("Not served", ())),
        sheets=run_sheets.sheets(scenario, plan, run_sheets.crewed(scenario, plan)),
    )


def _late(scenario: Scenario, plan: Plan) -> Iterator[tuple[str, str, str, str]]:
    late, jobs = lateness(scenario, plan), jobs_by_id(scenario)
    for vehicle in plan.vehicles:
        for serve in vehicle.activities:
            if serve.type == "serve" and serve.job in late:
                job = jobs[serve.job]
                when = f"{time_of_day(scenario, serve.start)}, {late_by(late[serve.job])}"
                name = vehicle_name(scenario, vehicle.id)
                yield job.label, name, spans(scenario, windows_of(job)), when


def credit(scenario: Scenario, city: str | None) -> str | None:
    if city:
        return load_city(city).credit
    return OSM_CREDIT if street_credit(scenario) else None


def city_of(scenario: Scenario) -> str | None:
    if scenario.coordinates == "plane" or not scenario.sites:
        return None
    if scenario.truck.travel == "roads" and mode_of(scenario).has_truck:
        return scenario.truck.city
    return city_holding([site.point for site in scenario.sites])


def embedded(figure: go.Figure, name: str) -> str:
    buttons = [["zoomIn2d", "zoomOut2d", "resetScale2d"]]
    config = {"displaylogo": False, "modeBarButtons": buttons, "scrollZoom": name == "map"}
    return figure.to_html(
        config, include_plotlyjs=False, full_html=False, div_id=name, validate=False
    )
