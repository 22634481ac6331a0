"""The tab that replays the plan with varying times, and its marks on the map."""

from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from planner.drawing.selection import Selection
from planner.explain.words import capital, job_noun, jobs_by_id, vehicle_name
from planner.model import InputError, Plan, Scenario
from planner.model.plural import counted
from planner.model.units import duration, time_of_day
from planner.simulation import RUNS, SPREAD, wording
from planner.simulation.margins import UNDER_WAY, Trial, try_margins
from planner.simulation.replay import simulate
from planner.simulation.result import FRAGILE_SHARE, Result
from planner.ui.edits import day
from planner.ui.operations import operation_of
from planner.ui.plan import figures
from planner.ui.plan.forms import Form
from planner.ui.plan.shown import Shown
from planner.ui.text import plain
from planner.ui.workspace import Workspace

TITLE = "Will it hold?"
MARGINS = (0.0, 0.05, 0.1, 0.2)
SECONDS_EACH = 3.0
_SPREAD_KEY = "replay-spread"
_BAR, _LINE = "#4477aa", "#7b8694"

Row = tuple[Selection | None, dict[str, str]]


@dataclass
class _Memory:
    """It outlasts a look at another tab, which a widget's own state would not."""

    spread: float = SPREAD
    replayed: tuple[Scenario, Plan, Result] | None = None
    trials: list[Trial] = field(default_factory=list)
    tried_on: tuple[Scenario, float] | None = None

    def result(self, scenario: Scenario, plan: Plan) -> Result:
        if known := self.replayed:
            was_for, was_of, result = known
            if was_for is scenario and was_of is plan and result.spread == self.spread:
                return result
        self.replayed = scenario, plan, simulate(scenario, plan, spread=self.spread)
        return self.replayed[2]


def _memory() -> _Memory:
    memory: _Memory = st.session_state.setdefault("replays", _Memory())
    return memory


def tabs_key(scenario: Scenario) -> str:
    return f"tabs-{operation_of(scenario).jobs}"


def varying_times(scenario: Scenario) -> str:
    return "every drive and service" if scenario.has_trucks else "every service on the ground"


def margin_help(scenario: Scenario) -> str:
    return f"Allows so much more time for {varying_times(scenario)}, as slack against delays."


def marks(shown: Shown) -> dict[str, list[Any]] | None:
    """The fragile places and flights, while the tab is open."""
    scenario, plan = shown.scenario, shown.plan
    if (
        plan is None
        or shown.state != "current"
        or st.session_state.get(tabs_key(scenario)) != TITLE
    ):
        return None
    result = _memory().result(scenario, plan)
    days = {vehicle.id: vehicle.activities for vehicle in plan.vehicles}
    places = [it.place for it in result.jobs if it.is_fragile]
    sorties = [it for it in result.sorties if it.is_fragile]
    flights = [days[it.vehicle][index].path for it in sorties for index in it.flights]
    return (
        {"places": list(dict.fromkeys(places)), "flights": flights} if places or flights else None
    )


def show(workspace: Workspace, shown: Shown) -> None:
    scenario, plan, memory = shown.scenario, shown.plan, _memory()
    _ask(workspace, shown, memory)
    if plan is None or shown.state != "current":
        st.caption("The replays appear when the search has a finished plan.")
        return
    result = memory.result(scenario, plan)
    tiles = [figures.Tile(*line) for line in wording.headlines(scenario, result).items()]
    st.html(figures.strip(tiles, provisional=shown.improving))
    left, right = st.columns([2, 3], gap="large")
    left.plotly_chart(_finishes(scenario, result), config={"displayModeBar": False})
    with right:
        _show_risks(workspace, scenario, result)
    if plan.kept_until is None:
        _compare_margins(workspace, plan, result, memory)


def _ask(workspace: Workspace, shown: Shown, memory: _Memory) -> None:
    def take_spread() -> None:
        memory.spread = st.session_state[_SPREAD_KEY] / 100

    spread, margin, words = st.columns([1, 1, 3], vertical_alignment="bottom")
    spread.number_input(
        "Times vary by (%)",
        min_value=0,
        max_value=100,
        value=round(100 * memory.spread),
        step=5,
        key=_SPREAD_KEY,
        on_change=take_spread,
        help="The standard deviation of each such time. Take it from your records.",
    )
    values = {"safety_margin": shown.scenario.safety_margin}
    is_fixed = shown.under_way is not None
    with margin:
        Form(workspace, "replays", "the day", values, day.change).percent(
            "safety_margin",
            "Plan with a margin of (%)",
            disabled=is_fixed,
            help=UNDER_WAY if is_fixed else margin_help(shown.scenario),
        )
    left_out = len(shown.plan.unserved) if shown.plan else 0
    unserved = counted(left_out, f"unserved {job_noun(shown.scenario)}")
    words.caption(
        f"The plan is replayed {RUNS:,} times, with {varying_times(shown.scenario)} taking more "
        "or less time than expected. Flights keep their planned times"
        + (", in the wind that you set." if shown.scenario.is_windy else ".")
        + (f" Not counted: {unserved}." if left_out else "")
    )


def _finishes(scenario: Scenario, result: Result) -> go.Figure:
    planned = result.finish_min.planned
    first, last = min(planned, result.finishes.min()), max(planned, result.finishes.max())
    step = next((it for it in (1, 2, 5, 10, 15, 30, 60) if last - first <= 6 * it), None)
    step = step or 60 * round((last - first) / 300)
    ticks = list(range(int(first // step) * step, int(last) + 2 * step, step))
    figure = go.Figure(
        go.Histogram(
            x=result.finishes.round(2),
            xbins={"start": ticks[0], "size": step / 5},
            histnorm="percent",
            marker_color=_BAR,
            hovertemplate="%{y:.1f}% of the runs<extra></extra>",
        )
    )
    label = {"annotation_text": "Planned", "annotation_position": "top"}
    figure.add_vline(planned, line_dash="dash", line_color=_LINE, **label)
    return figure.update_layout(
        height=260,
        bargap=0.05,
        margin={"l": 0, "r": 0, "t": 22, "b": 0},
        xaxis={
            "title": "Finish",
            "tickvals": ticks,
            "ticktext": [time_of_day(scenario, tick) for tick in ticks],
            "range": [ticks[0], ticks[-1]],
            "fixedrange": True,
        },
        yaxis={"title": "Share of the runs", "ticksuffix": "%", "fixedrange": True},
    )


def _show_risks(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    rows = _risks(scenario, result)
    if not rows:
        st.caption("In no run is anybody late, or any battery or timed zone at risk.")
        return
    key = f"risks-{hash(tuple(target for target, _ in rows))}"  # A ticked row is a number.

    def on_select() -> None:
        for row in st.session_state[key]["selection"]["rows"]:
            workspace.selection = rows[row][0]

    st.dataframe(
        [cells for _, cells in rows],
        key=key,
        height="content" if len(rows) < 8 else 260,
        hide_index=True,
        on_select=on_select,
        selection_mode="single-row",
    )
    st.caption(
        f"Places and flights with a chance over {FRAGILE_SHARE:.0%} are fragile, and are marked on "
        "the map. Tick a row to find it. What is not listed went well in every run."
    )


def _risks(scenario: Scenario, result: Result) -> list[Row]:
    """All that fails in any run, the likeliest first."""
    jobs, found = jobs_by_id(scenario), list[tuple[float, Selection | None, str, float, str]]()
    for job in result.jobs:
        if share := 1 - job.on_time_share:
            risk = f"late, by {duration(job.mean_late_min / share)} on average"
            target = Selection.of_job(scenario, job.job)
            found.append((share, target, jobs[job.job].label, job.start_min.planned, risk))
    for sortie in result.sorties:
        name, start = vehicle_name(scenario, sortie.vehicle), sortie.planned_start_min
        flight = Selection("flight", sortie.vehicle, sortie.flights[0]) if sortie.flights else None
        dangers = wording.dangers(scenario, sortie).items()
        found += [(share, flight, name, start, risk) for risk, share in dangers]
    for vehicle in result.vehicles:
        if share := vehicle.overtime_share:
            name, route = (
                vehicle_name(scenario, vehicle.vehicle),
                Selection("route", vehicle.vehicle),
            )
            found.append((share, route, name, vehicle.finish_min.planned, "works overtime"))
    who = f"{capital(job_noun(scenario))} or vehicle"
    return [
        (
            target,
            {
                "Chance": wording.chance(share),
                who: name,
                "Planned": time_of_day(scenario, minute),
                "Risk": capital(risk),
            },
        )
        for share, target, name, minute, risk in sorted(found, key=lambda it: -it[0])
    ]


def _compare_margins(workspace: Workspace, plan: Plan, result: Result, memory: _Memory) -> None:
    scenario = workspace.scenario
    # Taking one of the margins leaves the table standing.
    asked = scenario.model_copy(update={"safety_margin": 0.0}), memory.spread
    hint = f"Plans the day with each of several margins, for {SECONDS_EACH:g} seconds each."
    if st.button("See what a margin costs and buys", help=hint, icon=":material/balance:"):
        workspace.planning.pause()  # Its search would take time from these.
        bar = st.empty()
        try:
            trials = try_margins(
                scenario,
                plan,
                result,
                (*MARGINS, scenario.safety_margin),
                seconds=SECONDS_EACH,
                on_progress=lambda done: bar.progress(done, "Planning with each margin…"),
            )
        except InputError as error:
            bar.error(plain(str(error)))
            return
        bar.empty()
        memory.trials, memory.tried_on = trials, asked
    if memory.tried_on != asked:
        return
    st.dataframe([wording.trial_row(scenario, it) for it in memory.trials], hide_index=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Take the plan with a margin of", width="content")
        for trial in memory.trials:
            margin = f"{100 * trial.scenario.safety_margin:g}%"
            taken = trial.scenario, trial.plan, f"Took the plan with a margin of {margin}"
            st.button(margin, on_click=workspace.adopt, args=taken)
        st.caption("Each comes from a short search, so small differences may be chance.")
