"""What it costs to keep the flights away from crowded ground."""

import streamlit as st

from planner.files.export import risk as written
from planner.model import InputError, Plan, Scenario
from planner.modes import mode_of
from planner.risk.footprints import footprints_of
from planner.risk.keep_away import keep_away, without_crowded_zones
from planner.solve import solve
from planner.ui.compare.pair import Side, show_figures, show_plans, show_what_moved
from planner.ui.risk.choices import Choices, ask_limit, current_choices
from planner.ui.text import plain, sentences
from planner.ui.workspace import Workspace
from planner.ui.workspace.effort import search_seconds

_RESULT = "crowds-compared"


def compare_crowds(workspace: Workspace) -> None:
    st.caption(
        "What does it cost to fly round crowded areas? This plans the open day with and without a "
        "limit, and changes nothing in it."
    )
    choices = current_choices()
    with workspace.planning.lock:
        scenario, plan = workspace.scenario, workspace.plan
    if need := choices.need(scenario, plan):
        st.info(f"Start on the Risk page. {need}")
        st.page_link("pages/risk.py", label="Open the Risk page")
        return
    assert plan is not None
    with st.container(horizontal=True, vertical_alignment="bottom", width=480):
        asked = (ask_limit(choices), choices.content, choices.smooth, choices.descent, scenario)
        pressed = st.button("Compare", type="primary", width=130)
    if pressed:
        try:
            with st.spinner("Planning the day with and without the limit…"):
                st.session_state[_RESULT] = asked, _compared(choices, scenario, plan)
        except InputError as error:
            st.error(plain(" ".join(sentences(error.problems)[:5])))
    answered, result = st.session_state.get(_RESULT, ((), []))
    if answered != asked:
        return
    (left, _), (right, _) = result
    show_figures(left, right)
    for side, risk in result:
        st.markdown(f"**{side.title}:** {risk}")
    show_what_moved(left, right)
    st.caption(
        f"Both are quick searches, so a small difference may be chance. {written.DISCLAIMER}"
    )
    show_plans([left, right], "crowds")


def _compared(choices: Choices, scenario: Scenario, plan: Plan) -> list[tuple[Side, str]]:
    grid = choices.assessed(scenario, plan).grid
    free = without_crowded_zones(scenario)
    limited = keep_away(scenario, grid, choices.limit, choices.descent)
    if limited.zones == free.zones:
        message = f"No ground here has over {choices.limit:,} people per km², so it costs nothing."
        raise InputError.at("", message)
    seconds = search_seconds(scenario, "auto", fresh=True)
    kept_away = solve(limited, seconds=seconds, start_from=plan)
    # What keeps away can be flown without the limit too, so the limit never shows as a gain.
    start = min(plan, kept_away, key=lambda it: mode_of(free).rank(free, it))
    sides = [
        Side("No limit", free, solve(free, seconds=seconds, start_from=start)),
        Side(f"Up to {choices.limit:,} people per km²", limited, kept_away),
    ]
    return [
        (it, written.summary(footprints_of(it.scenario, it.plan, grid, choices.descent)))
        for it in sides
    ]
