"""The sidebar: the operation and the fleet's main settings, with the rest folded away."""

import functools
import zoneinfo
from collections.abc import Callable
from html import escape

import streamlit as st

from planner.explain.words import capital, vehicle_name
from planner.model import limits
from planner.model.scenario import Objective
from planner.modes import MODES, mode_of
from planner.ui.edits import day
from planner.ui.operations import OBJECTIVES, offers, operation_of
from planner.ui.plan import figures, fleet, fleet_list, group_fields, replays
from planner.ui.plan.forms import Form, attempt
from planner.ui.plan.wiring import wired
from planner.ui.text import plain
from planner.ui.workspace import Workspace

MOST_GENERATED = 5000

# Its title, its icon and key, its fields, and whether it is offered.
Section = tuple[str, str, Callable[[Workspace], None], bool]


def show(workspace: Workspace) -> None:
    scenario = workspace.scenario
    mode = mode_of(scenario)
    _show_operation(workspace)
    st.caption(operation_of(scenario).summary)
    _show_objective(workspace)
    if scenario.fleet is not None:
        fleet_list.show(workspace)
    group, parts = fleet_list.chosen_group(scenario), fleet.parts_of_chosen(scenario)
    if group is not None:
        st.html(f'<h3 class="group">{escape(vehicle_name(scenario, group))}</h3>')
    fleet.show_main(workspace)
    vehicle_sections: list[Section] = [
        ("Depot and hours", "schedule", group_fields.show, group is not None),
        (capital(mode.drone_noun), "drone", fleet.show_drone, "drone" in parts),
        ("Battery", "battery_horiz_075", fleet.show_battery, "drone" in parts),
        ("Truck", "local_shipping", fleet.show_truck, "truck" in parts),
        ("Rates", "payments", fleet.show_rates, group is not None or scenario.objective == "cost"),
    ]
    _show_sections(workspace, vehicle_sections, group)
    if group is not None:
        st.html('<h3 class="group">The whole day</h3>')
    day_sections: list[Section] = [
        ("Day", "calendar_today", _show_day, True),
        ("Generate a day", "casino", _show_generate, True),
        ("Advanced", "tune", _show_advanced, True),
    ]
    _show_sections(workspace, day_sections, None)


def _show_sections(workspace: Workspace, sections: list[Section], group: str | None) -> None:
    for title, icon, show_section, is_offered in sections:
        if not is_offered:
            continue
        # Only open sections are drawn, which keeps every edit quick.
        section = st.expander(title, icon=f":material/{icon}:", key=icon, on_change="rerun")
        if section.open:
            with section:
                if group is not None:  # The list may have scrolled out of sight.
                    st.caption(f"For **{plain(vehicle_name(workspace.scenario, group))}**")
                show_section(workspace)


def _show_operation(workspace: Workspace) -> None:
    def switch(name: str) -> None:
        if workspace.is_example:  # Another operation could not plan it.
            workspace.start_example(name)
        else:
            label = f"Changed to “{MODES[name].title}”"
            attempt(workspace, lambda old: day.change(old, {"mode": name}), label)

    chosen = workspace.scenario.mode
    st.selectbox(
        "Operation",
        list(MODES),
        list(MODES).index(chosen),
        lambda name: MODES[name].title,
        filter_mode=None,
        **wired("operation", chosen, switch),
    )


def _show_objective(workspace: Workspace) -> None:
    scenario = workspace.scenario

    def plan_for(objective: Objective) -> None:
        label = f"Planned for the {OBJECTIVES[objective].lower()}"
        attempt(workspace, lambda old: day.change(old, {"objective": objective}), label)

    if offers(scenario, "objective") or scenario.objective != "finish":
        st.segmented_control(
            "Plan for",
            list(OBJECTIVES),
            default=scenario.objective,
            required=True,
            format_func=OBJECTIVES.__getitem__,
            width="stretch",
            **wired("objective", scenario.objective, plan_for),
        )


def _day_form(workspace: Workspace) -> Form:
    return Form(workspace, "day", "the day", dict(workspace.scenario), day.change)


@functools.cache
def _time_zones() -> dict[str | None, str]:
    return {None: "Not set"} | {name: name for name in sorted(zoneinfo.available_timezones())}


def _show_day(workspace: Workspace) -> None:
    form, settings = _day_form(workspace), operation_of(workspace.scenario).settings
    form.text("name", "Name of the scenario")
    form.clock("start", "Starts at", help="Windows and other times stay at their clock times.")
    if "horizon_min" in settings:
        form.clock("horizon_min", "Last landing by", help="25:00 is 01:00 on the next day.")
    form.percent(
        "safety_margin",
        "Safety margin (%)",
        disabled=workspace.under_way is not None,
        help=f"{replays.margin_help(workspace.scenario)} The tab “{replays.TITLE}” tests it.",
    )
    if "cost_per_km" in settings:
        st.caption(figures.score_in_words(workspace.scenario))
        form.number("cost_per_km", "Score of a kilometre", step=0.1)
        form.number("cost_per_sortie", "Score of a sortie", step=0.1)
    st.caption("For airspace files, which give hours and heights:")
    form.date("date", "Date")
    form.choice("time_zone", "Time zone", _time_zones())
    hint = "Airspace above it was left out at import. Import it again after raising this."
    form.number(
        "cruise_height_m", "Cruising height (m)", optional=True, placeholder="Not set", help=hint
    )


def _show_generate(workspace: Workspace) -> None:
    noun = capital(operation_of(workspace.scenario).day_of)
    st.caption("Replaces this day's work with a random one, over the map in view.")
    with st.form("generate", border=False):
        st.number_input(noun, 1, MOST_GENERATED, 100, step=50, key="generate-size")
        st.number_input(
            "Seed", 0, int(limits.QUANTITY), 1, key="seed", help="The same seed gives the same day."
        )
        st.form_submit_button("Generate", width="stretch", on_click=_generate, args=(workspace,))


def _generate(workspace: Workspace) -> None:
    size, seed = st.session_state["generate-size"], st.session_state["seed"]
    bounds = workspace.view_bounds
    if attempt(workspace, lambda old: day.generate(old, bounds, size, seed), "Generated a day"):
        workspace.selection = None


def _show_advanced(workspace: Workspace) -> None:
    methods, method = mode_of(workspace.scenario).methods, workspace.planning.method
    st.selectbox(
        "Method",
        list(methods),
        list(methods).index(method),
        lambda name: methods[name].title,
        help="Skyhaul's search is the best for daily use.",
        **wired(f"method-{workspace.scenario.mode}", method, workspace.plan_afresh),
    )
    st.page_link("pages/methods.py", label="Compare the methods", icon=":material/science:")
    st.number_input(
        "Improve searches for (s)",
        1.0,
        3600.0,
        workspace.improve_seconds,
        step=10.0,
        format="%g",
        **wired(
            "improve-seconds",
            workspace.improve_seconds,
            functools.partial(setattr, workspace, "improve_seconds"),
        ),
    )
    st.button(
        "Plan afresh",
        help="Forget the present plan and search from nothing.",
        width="stretch",
        on_click=workspace.plan_afresh,
        args=(method,),
    )
