"""The settings that some files need."""

import functools
import zoneinfo
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from planner.files.intake.cures import Cure
from planner.files.intake.entry import Duplicates, Options
from planner.files.intake.review import Review
from planner.files.intake.source import Source
from planner.geo.city import city_names, city_title
from planner.model import Scenario
from planner.model.heights import highest_m
from planner.model.plural import counted
from planner.ui.import_data.messages import LABELS, SETTINGS
from planner.ui.import_data.state import Pending
from planner.ui.text import distinct

_SWAPS = {None: "Tell me if they look swapped", True: "Swap them", False: "Take them as written"}
_MARKS = {None: "Detect it", ".": "Point: 1,250.5", ",": "Comma: 1.250,5"}
_DUPLICATES: dict[Duplicates, str] = {
    "refuse": "Tell me",
    "rename": "Give the new one another id",
    "replace": "Replace the scenario's",
}


def ask_settings(
    state: Pending, scenario: Scenario, sources: Sequence[Source]
) -> tuple[Scenario, Options]:
    """The scenario with its time zone and cruising height, and how the files are to be read."""
    has_airspace = any(source.areas for source in sources)
    ground_m = None
    with st.container():
        if has_airspace:
            scenario, ground_m = _ask_heights(state, scenario)
    by_address = any(
        "address" in table.fields and not {"lat", "position"} & {*table.fields}
        for source in sources
        for table in source.tables
    )
    beside = st.container(horizontal=True, vertical_alignment="bottom")
    folded = st.expander(SETTINGS)
    with folded:
        options = Options(
            epsg=st.number_input(
                f"{LABELS[Cure.EPSG]}, if not in degrees", 1, 999_999, None, **state.kept("epsg")
            ),
            swap=_ask(folded, state, Cure.SWAP, _SWAPS),
            decimal=_ask(folded, state, Cure.DECIMAL, _MARKS),
            duplicates=_ask(folded, state, Cure.DUPLICATES, _DUPLICATES),
        )
        offered = distinct({name: city_title(name) for name in city_names()})
        city = _ask(
            beside if by_address else folded, state, Cure.CITY, {None: "Detect it", **offered}
        )
        if not has_airspace:
            scenario = _ask_time_zone(folded, state, scenario)
    if by_address:
        beside.page_link("pages/cities.py", label="Add a city", help="This import waits meanwhile.")
    return scenario, replace(
        options,
        city=city,
        ground_m=ground_m,
        found=state.found,
        placed=state.placed,
        keep_other_days=st.session_state.get(state.key("other-days"), False),
        join_visits=st.session_state.get(state.key("visits"), True),
        lock_routes=st.session_state.get(state.key("routes"), True),
    )


def ask_about_orders(state: Pending, found: Review) -> None:
    """The choices that come up only once the rows are read. `ask_settings` takes their values."""
    if (day := found.scenario.date) and (others := found.days.total() - found.days[day]):
        label = f"Keep other days' orders ({others:,})"
        st.checkbox(label, **state.kept("other-days"))
    if found.routes:
        st.checkbox(
            f"Lock the list's {counted(len(found.routes), 'route')}",
            value=True,
            help="Each is driven in the list's order. Unlock them on the Plan page to see what "
            "Skyhaul's own routes would save.",
            **state.kept("routes"),
        )
    if found.visits:
        orders = counted(sum(map(len, found.visits)), "order")
        st.checkbox(
            f"One visit for each shared address: {orders} in {counted(len(found.visits), 'visit')}",
            value=True,
            help="Orders at one address with the same times are brought together, by one vehicle.",
            **state.kept("visits"),
        )


def _ask_heights(state: Pending, scenario: Scenario) -> tuple[Scenario, float | None]:
    with st.container(border=True):
        top_m = highest_m(scenario.changed(cruise_height_m=None))
        above = f"this height and the drones' highest, {top_m:g} m," if top_m else "this height"
        st.caption(f"Zones follow the day's date. Those wholly above {above} are left out.")
        left, right = st.columns(2)
        height_m = left.number_input(
            f"{LABELS[Cure.HEIGHT]} over the ground (m)",
            min_value=0.0,
            value=scenario.cruise_height_m,
            step=10.0,
            format="%g",
            **state.kept(f"height-{scenario.cruise_height_m}"),
        )
        label = f"{LABELS[Cure.GROUND]}, above the sea (m)"
        ground_m = right.number_input(
            label, -500.0, 9000.0, None, 10.0, "%g", **state.kept("ground")
        )
        scenario = _ask_time_zone(left, state, scenario)
        st.caption("A plan is no flight authorisation. Check the official sources too.")
    if height_m != scenario.cruise_height_m:
        scenario = scenario.changed(cruise_height_m=height_m)
    return scenario, ground_m


def _ask_time_zone(column: Any, state: Pending, scenario: Scenario) -> Scenario:
    own = scenario.time_zone
    zones = _time_zones(own)
    index = zones.index(own) if own else None
    chosen = column.selectbox(LABELS[Cure.TIME_ZONE], zones, index, **state.kept(f"zone-{own}"))
    return scenario if chosen == own else scenario.changed(time_zone=chosen)


@functools.lru_cache(maxsize=4)
def _time_zones(own: str | None) -> list[str]:
    return sorted(zoneinfo.available_timezones() | ({own} if own else set()))


def _ask(column: Any, state: Pending, cure: Cure, choices: dict[Any, str]) -> Any:
    texts = list(choices.values())
    chosen = column.selectbox(LABELS[cure], texts, **state.kept(cure.name.lower()))
    return list(choices)[texts.index(chosen)]
