"""The panel for a day under way: the time, who is late, cancelled orders, and the way back."""

import streamlit as st

from planner.explain.words import job_noun, jobs_by_id, listed, vehicle_name
from planner.model import Delay, InputError, Plan, Scenario
from planner.model.clock import DAY_MIN, parse_clock
from planner.model.plural import counted
from planner.model.units import duration, time_of_day
from planner.modes import mode_of
from planner.modes.under_way import Past
from planner.store import UnderWay
from planner.ui.edits import jobs, sites
from planner.ui.plan import notices
from planner.ui.plan.forms import attempt
from planner.ui.plan.panel_parts import heading, story
from planner.ui.plan.shown import Shown
from planner.ui.session import finished_later, token
from planner.ui.text import distinct, plain, sentences
from planner.ui.typed import read_clock
from planner.ui.workspace import Workspace
from planner.ui.workspace.replanning import plan_whole_day, replan

USUAL_DELAY_MIN = 15
MOST_PROBLEMS = 5


def show_button(workspace: Workspace, shown: Shown) -> None:
    if "keep_until" in mode_of(shown.scenario).methods["auto"].optional_rules:
        st.button(
            "Re-plan",
            icon=":material/update:",
            help="The day is under way: keep what is done, and plan the rest.",
            disabled=shown.on_screen is None and shown.under_way is None,
            on_click=_unfold,
            args=(workspace, True),
        )


def show(workspace: Workspace, shown: Shown) -> None:
    scenario, day = shown.scenario, shown.under_way
    plan = shown.on_screen.plan if shown.on_screen else day.followed if day else None
    with st.container(horizontal=True, wrap=False):
        heading("Re-plan from now", _progress(scenario, plan, day))
        st.button("Close", type="tertiary", on_click=_unfold, args=(workspace, False))
    story(sentences(shown.problems)[:MOST_PROBLEMS], alarm=True)
    if plan is None:
        return
    _ask_time_and_delay(workspace, plan, day)
    notices.show_summary(workspace, shown, "panel")
    _show_delays(workspace, day)
    if day is None:
        st.caption("Set the time first. Then add or cancel orders, and draw closures.")
        return
    _ask_cancellation(workspace, plan, day)
    st.caption(
        "Add orders and draw closures with the map's tools, or import a list. "
        f"A new order is ready from {time_of_day(scenario, day.now)}."
    )
    _offer_way_back(workspace, day)


def _unfold(workspace: Workspace, is_open: bool) -> None:
    workspace.hold()
    workspace.replanning, workspace.selection = is_open, None


def _progress(scenario: Scenario, plan: Plan | None, day: UnderWay | None) -> str:
    if plan is None or day is None:
        return "What has begun by then stays as it is"
    steps = (activity for vehicle in plan.vehicles for activity in vehicle.activities)
    served = sum(it.type == "serve" and it.start < day.now for it in steps)
    total = counted(len(mode_of(scenario).jobs(scenario)), job_noun(scenario))
    return f"{served:,} of {total} served by {time_of_day(scenario, day.now)}"


def _ask_time_and_delay(workspace: Workspace, plan: Plan, day: UnderWay | None) -> None:
    scenario = workspace.scenario
    names = {it.id: vehicle_name(scenario, it.id) for it in plan.vehicles if it.activities}
    names = distinct({"": "Nobody", **names})
    # New fields after each report, so that a second press doesn't make it twice.
    key = f"replan-{token()}-{day and day.now}-{len(scenario.delays)}"
    delays = scenario.delays

    def on_submit() -> None:
        time, vehicle, minutes = (st.session_state.get(f"{key}-{it}") for it in range(3))
        try:
            if workspace.scenario.delays == delays:
                _submit(workspace, time or "", vehicle, minutes or 0)
        except InputError as error:
            workspace.remark = " ".join(sentences(error.problems))

    with st.form(key, border=False):
        now = scenario.clock(day.now) if day else ""
        st.text_input("The time now", now, key=f"{key}-0", placeholder="10:30")
        who, how_long = st.columns([3, 2], gap="xsmall", wrap=False)
        who.selectbox("Running late", list(names), 0, names.__getitem__, key=f"{key}-1")
        how_long.number_input("By (min)", 1, DAY_MIN, USUAL_DELAY_MIN, 5, key=f"{key}-2")
        st.form_submit_button(
            "Plan the rest of the day",
            type="primary",
            width="stretch",
            on_click=finished_later(on_submit),
        )


def _submit(workspace: Workspace, time: str, vehicle: str | None, minutes: float) -> None:
    scenario, day = workspace.scenario, workspace.under_way
    if not time.strip():
        raise InputError.at("", "Type the time now, such as 10:30.")
    now = parse_clock(read_clock(time, scenario.start)) - parse_clock(scenario.start)
    if day and time == scenario.clock(day.now):  # The field shows no seconds.
        now = day.now
    clock = time_of_day(scenario, now)
    if not vehicle:
        replan(workspace, now, None, f"Re-planned from {clock}")
        return
    name = vehicle_name(scenario, vehicle)
    if workspace.plan and Past(workspace.plan, now).has_finished(vehicle):
        raise InputError.at("", f"By {clock}, {name} has finished, so nothing of its is late.")
    delay = Delay(vehicle=vehicle, at=now, minutes=minutes)
    replan(workspace, now, delay, f"{name} is {duration(minutes)} late at {clock}")


def _show_delays(workspace: Workspace, day: UnderWay | None) -> None:
    scenario = workspace.scenario
    for number, delay in enumerate(scenario.delays):
        name = vehicle_name(scenario, delay.vehicle)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            told = f"{time_of_day(scenario, delay.at)}: {name}, {duration(delay.minutes)} late"
            st.caption(plain(told), width="stretch")
            if day is None or delay.at >= day.now:
                st.button(
                    "Take back",
                    key=f"delay-{number}",
                    type="tertiary",
                    on_click=_take_back,
                    args=(workspace, delay, name),
                )


def _take_back(workspace: Workspace, delay: Delay, name: str) -> None:
    others = [it for it in workspace.scenario.delays if it is not delay]
    attempt(workspace, lambda old: old.changed(delays=others), f"Took back the delay of {name}")


def _ask_cancellation(workspace: Workspace, plan: Plan, day: UnderWay) -> None:
    scenario, done = workspace.scenario, Past(plan, day.now)
    fixed = {*done.jobs, *(done.sites if scenario.has_trucks else ())}
    names = distinct(
        {name: it.label for name, it in jobs_by_id(scenario).items() if name not in fixed}
    )
    key = f"cancel-{token()}-{workspace.edits}"

    def cancel() -> None:
        if (name := st.session_state.get(key)) in jobs_by_id(workspace.scenario):
            delete = sites.delete if scenario.has_trucks else jobs.delete
            attempt(workspace, lambda old: delete(old, name), f"Cancelled {names[name]}")

    st.selectbox(
        "Cancel an order",
        list(names),
        None,
        names.__getitem__,
        key=key,
        placeholder="Choose or type one" if names else "None is left",
        on_change=finished_later(cancel),
    )


def _offer_way_back(workspace: Workspace, day: UnderWay) -> None:
    scenario = workspace.scenario
    lost = [f"what was done by {time_of_day(scenario, day.now)}"]
    lost += [counted(len(scenario.delays), "delay")] if scenario.delays else []
    with st.expander("Plan the whole day again"):
        story(
            [
                f"This discards {listed([*lost, 'the list of who must be told'])}. "
                "The morning's routes may change too.",
                "Orders and closures stay as they are now. Undo brings the rest back.",
            ],
            doubt=True,
        )
        st.button(
            "Discard, and plan again", width="stretch", on_click=plan_whole_day, args=(workspace,)
        )
