"""Who must be told: how the plan differs from the one that people last heard of."""

from html import escape

import streamlit as st

from planner.explain import who_must_be_told
from planner.explain.notices import Notices
from planner.explain.words import listed, vehicle_name
from planner.files.export import notices as notices_file
from planner.model import Plan, Scenario
from planner.model.plural import counted
from planner.store import Planned, UnderWay
from planner.ui.plan.shown import Shown, remembered
from planner.ui.workspace import Workspace
from planner.ui.workspace.replanning import note_told

TITLE = "Who must be told"
_CLEARED = "notices-cleared"


def show(workspace: Workspace, shown: Shown) -> None:
    """The whole list, as a tab under the map."""
    if (notices := _notices(shown)) is None:
        st.caption("The list appears with the plan.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        show_summary(workspace, shown, "tab")
    if not any(notices):
        return
    crews, customers = st.columns([2, 3])
    for crew in notices.crews:
        changes = "".join(f"<li>{escape(change)}</li>" for change in crew.changes)
        crews.html(f"<strong>{escape(crew.name)}</strong><ul>{changes}</ul>")
    has_phones = any(it.phone for it in notices.customers)
    lines = [
        {
            "Customer": it.name,
            **({"Phone": it.phone} if has_phones else {}),
            "News": it.news,
            "By": vehicle_name(shown.scenario, it.vehicle) if it.vehicle else "",
        }
        for it in notices.customers
    ]
    if lines:
        customers.dataframe(lines, hide_index=True)


def show_summary(workspace: Workspace, shown: Shown, key: str) -> None:
    """How many they are, the download, and the button that clears the list."""
    scenario, plan, day = shown.scenario, shown.finished, shown.under_way
    if plan is None or day is None or (notices := _notices(shown)) is None:
        return
    if not any(notices):
        st.markdown("Nobody needs to be told anything.")
        cleared, earlier = st.session_state.get(_CLEARED, (None, None))
        if cleared is day.told:
            label = "Show the last list again"
            st.button(label, f"again-{key}", on_click=note_told, args=(workspace, earlier))
        return
    crew = "driver" if scenario.has_trucks else "pilot"
    groups = ((notices.crews, crew), (notices.customers, "customer"))
    who = listed([counted(len(group), noun) for group, noun in groups if group])
    st.markdown(f"**{who} must be told.**" + (" See the tab below the map." * (key != "tab")))

    def clear() -> None:
        told = Planned(scenario, plan)
        st.session_state[_CLEARED] = told, day.told
        note_told(workspace, told)

    with st.container(horizontal=True, gap="xsmall", width="content"):
        st.download_button(
            "List",
            lambda: notices_file.write(scenario, notices),
            "who-must-be-told.csv",
            "text/csv",
            key=f"download-{key}",
            icon=":material/download:",
            on_click="ignore",
        )
        hint = "The list starts again from this plan."
        st.button("All are told", f"told-{key}", hint, clear, icon=":material/check:")


def _notices(shown: Shown) -> Notices | None:
    if shown.under_way is None or shown.finished is None:
        return None
    return remembered(still_to_tell, shown.under_way, shown.scenario, shown.finished)


def still_to_tell(day: UnderWay, scenario: Scenario, plan: Plan) -> Notices:
    """A customer who has been served needs no call."""
    crews, customers = who_must_be_told(*day.told, scenario, plan)
    return Notices(crews, [it for it in customers if it.now is None or it.now >= day.now])
