"""The settings that some files need."""

import functools
import zoneinfo
from dataclasses import replace
from typing import Any

import streamlit as st

from planner.files.intake.entry import Duplicates, Options
from planner.geo.city import city_names
from planner.model import Scenario
from planner.ui.import_data.state import Pending

_SWAPS = {None: "Tell me if they look swapped", True: "Swap them", False: "Take them as written"}
_MARKS = {None: "Detect it", ".": "Point: 1,250.5", ",": "Comma: 1.250,5"}
_DUPLICATES: dict[Duplicates, str] = {
    "refuse": "Tell me",
    "rename": "Give the new one another id",
    "replace": "Replace the scenario's",
}


def ask_day(state: Pending, scenario: Scenario) -> tuple[Scenario, float | None]:
    """The scenario with its date, time zone and cruising height; and the height of the ground."""
    st.caption("Zones that can't matter on this day, or at this height, are left out.")
    left, right = st.columns(2)
    zones = _time_zones(scenario.time_zone)
    day: dict[str, Any] = {
        "date": left.date_input("Day of the flights", scenario.date, key=state.key("date")),
        "time_zone": right.selectbox(
            "Time zone",
            zones,
            index=zones.index(scenario.time_zone) if scenario.time_zone else None,
            key=state.key("time-zone"),
        ),
        "cruise_height_m": left.number_input(
            "Cruising height over the ground (m)",
            min_value=0.0,
            value=scenario.cruise_height_m,
            step=10.0,
            format="%g",
            key=state.key("height"),
        ),
    }
    ground_m = right.number_input(
        "Highest ground, above the sea (m)", -500.0, 9000.0, None, 10.0, "%g", state.key("ground")
    )
    changes = {name: value for name, value in day.items() if value != getattr(scenario, name)}
    return scenario.changed(**changes) if changes else scenario, ground_m


@functools.lru_cache(maxsize=4)
def _time_zones(own: str | None) -> list[str]:
    return sorted(zoneinfo.available_timezones() | ({own} if own else set()))


def ask_options(state: Pending, ground_m: float | None) -> Options:
    with st.expander("Coordinates, numbers, ids and addresses"):
        left, right = st.columns(2)
        options = Options(
            epsg=left.number_input(
                "EPSG code, if not in degrees", 1, 999_999, None, key=state.key("epsg")
            ),
            swap=_ask(right, "Latitude and longitude", _SWAPS, state.key("swap")),
            decimal=_ask(left, "Decimal mark", _MARKS, state.key("decimal")),
            duplicates=_ask(right, "If an id is in use", _DUPLICATES, state.key("duplicates")),
        )
        cities = {name: name or "The scenario's" for name in (None, *city_names())}
        city = _ask(left, "City of the addresses", cities, state.key("city"))
    return replace(options, city=city, ground_m=ground_m, found=state.found, placed=state.placed)


def _ask(column: Any, label: str, choices: dict[Any, str], key: str) -> Any:
    texts = list(choices.values())
    return list(choices)[texts.index(column.selectbox(label, texts, key=key))]
