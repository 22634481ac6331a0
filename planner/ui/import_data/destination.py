"""Where an import goes: into the open scenario, into its next day, or into a new one."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from planner.explain.words import job_noun
from planner.files.intake.cures import Cure
from planner.files.intake.entry import Options
from planner.files.intake.merge import new_draft, with_parking, without_orders
from planner.files.intake.review import review
from planner.files.intake.source import Source
from planner.geo.cluster import Cluster
from planner.model import InputError, Scenario
from planner.model.plural import counted
from planner.modes import mode_of
from planner.ui.edits.day import require_no_matrix
from planner.ui.import_data.files import PASTED
from planner.ui.import_data.messages import LABELS
from planner.ui.import_data.state import Glance, Pending
from planner.ui.text import plain
from planner.ui.workspace import Workspace


class Destination(NamedTuple):
    scenario: Scenario
    """What the import adds to."""
    choice: str
    replaced: str = ""
    """What goes from the open scenario: "40 customers"."""

    @property
    def is_new(self) -> bool:
        return self.choice in ("next", "new")


def ask_destination(state: Pending, workspace: Workspace, sources: Sequence[Source]) -> Destination:
    present = workspace.scenario
    has_places = any(source.tables or source.scenario for source in sources)
    seen = _glance(state, workspace, sources) if has_places else Glance(False, Counter())
    count = len(mode_of(present).job_ids(present))
    orders = counted(count, "customer" if mode_of(present).has_truck else job_noun(present))
    name = f"“{plain(present.name[:40])}”" if present.name else "the open scenario"
    labels = {"add": f"Add to {name}"}
    if has_places and count:
        labels["replace"] = f"Replace its {orders}"
    if has_places and present.sites:
        labels["next"] = "Next day: a new scenario with the same depots, fleet and zones"
    labels["new"] = "Start a new scenario"
    usual = "add"
    if has_places and (workspace.is_example or seen.lie_elsewhere):
        usual = "new"
    elif count and seen.days and present.date and present.date not in seen.days:
        usual = "next"
    choice = st.radio(
        "Where to",
        labels,
        index=list(labels).index(usual),
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        **state.kept(f"destination-{has_places}-{usual}"),
    )
    if choice in ("next", "replace"):
        require_no_matrix(present)
    if choice == "new":
        draft = _draft(present, sources)
        day = draft.date or min(seen.days, default=None)
        return Destination(_ask_name_and_day(state, choice, draft, draft.name, day), choice)
    if choice == "next":
        file = _stem(sources) if _stem(sources) != present.name else ""
        day = _day_after(present.date, seen.days)
        return Destination(
            _ask_name_and_day(state, choice, without_orders(present), file, day), choice
        )
    scenario = without_orders(present) if choice == "replace" else present
    if choice == "replace":
        kept = " The library keeps this version." if workspace.saved_id else ""
        st.caption(f"This removes {orders} from {name}.{kept}")
    if seen.days or any(source.areas for source in sources):
        scenario = _ask_day(state, f"{workspace.edits}", scenario, scenario.date)
    return Destination(scenario, choice, orders if choice == "replace" else "")


def _ask_name_and_day(
    state: Pending, choice: str, scenario: Scenario, name: str, day: dt.date | None
) -> Scenario:
    left, right = st.columns([3, 2])
    with right:
        scenario = _ask_day(state, choice, scenario, day)
    if not name:
        name = f"{it:%A} {it.day} {it:%B %Y}" if (it := scenario.date) else "Imported"
    typed = left.text_input("Name", placeholder=name, max_chars=200, **state.kept("name"))
    return scenario.changed(name=typed.strip() or name)


def _ask_day(state: Pending, key: str, scenario: Scenario, usual: dt.date | None) -> Scenario:
    day = st.date_input(
        LABELS[Cure.DATE], usual, format="YYYY-MM-DD", **state.kept(f"day-{key}-{usual}")
    )
    return scenario if day == scenario.date else scenario.changed(date=day)


def _day_after(present: dt.date | None, listed: Counter[dt.date]) -> dt.date:
    later = [day for day in listed if present is None or day > present]
    following = min(present or dt.date.today(), dt.date(9000, 1, 1)) + dt.timedelta(days=1)
    return min(later or listed, default=following)


def _glance(state: Pending, workspace: Workspace, sources: Sequence[Source]) -> Glance:
    fields = [tuple(table.fields) for source in sources for table in source.tables]
    asked = (*state.read, *fields, workspace.edits)
    if asked not in state.glances:
        state.glances[asked] = glance(sources, workspace.scenario)
    return state.glances[asked]


def glance(sources: Sequence[Source], scenario: Scenario) -> Glance:
    try:
        dated = scenario if scenario.date else scenario.changed(date=dt.date.today())  # For 04/05.
        found = review(sources, dated, Options(keep_other_days=True))
    except InputError:  # The page tells of it.
        return Glance(False, Counter())
    present, new = found.points[: len(scenario.sites)], found.points[len(scenario.sites) :]
    if not present or not new or scenario.coordinates == "plane":
        return Glance(False, found.days)
    return Glance(not Cluster.of(present).holds(new).any(), found.days)


def _stem(sources: Sequence[Source]) -> str:
    name = sources[0].name
    return "" if name == PASTED else name.rpartition(".")[0] or name


def _draft(present: Scenario, sources: Sequence[Source]) -> Scenario:
    """It stays in the operation that the planner is working in."""
    draft = new_draft(_stem(sources), sources)
    if present.mode == draft.mode:
        return with_parking(draft)
    return draft.changed(mode=present.mode, drone=present.drone, rates=present.rates)
