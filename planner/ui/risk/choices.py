"""The population map and the assumptions that this tab reckons the ground risk with."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from planner.files.population import BUNDLED, bundled_population, read_population
from planner.geo.city import city_holding
from planner.model import Plan, Scenario, resolve_fleet
from planner.risk.footprints import Footprint, footprints_of, surroundings
from planner.risk.grid import Grid
from planner.risk.sora import Descent


class Assessment(NamedTuple):
    grid: Grid
    footprints: list[Footprint]


@dataclass
class Choices:
    """They outlast a visit to another page, which a widget's own state would not."""

    name: str = ""
    content: bytes = b""
    smooth: bool = False
    descent: Descent = field(default_factory=Descent)
    limit: int = 5_000
    _asked: tuple[Any, ...] = ()
    _found: Assessment | None = None

    def need(self, scenario: Scenario, plan: Plan | None) -> str:
        """What keeps the risk from being known, if anything."""
        if not (self.name or lies_in_bundled(scenario)):
            return "Upload a population map."
        if any(it.drones and it.drone.size_m is None for it in resolve_fleet(scenario).types):
            return "The risk depends on the drone's size. Give its largest dimension, with rotors."
        return "The risk appears here when the day has a plan." if plan is None else ""

    def assessed(self, scenario: Scenario, plan: Plan) -> Assessment:
        asked = (self.content, self.smooth, self.descent, scenario, plan)
        if self._found is None or asked != self._asked:
            bounds = surroundings(scenario, plan, self.descent)
            on_plane = scenario.coordinates == "plane"
            if self.name:
                grid = read_population(self.name, self.content, bounds, on_plane=on_plane)
            else:
                grid = bundled_population()
            grid = grid.smoothed() if self.smooth else grid
            footprints = footprints_of(scenario, plan, grid, self.descent)
            self._asked, self._found = asked, Assessment(grid, footprints)
        return self._found


def current_choices() -> Choices:
    choices: Choices = st.session_state.setdefault("risk", Choices())
    return choices


def lies_in_bundled(scenario: Scenario) -> bool:
    points = [site.point for site in scenario.sites]
    return scenario.coordinates != "plane" and bool(points) and city_holding(points) == BUNDLED


def ask_limit(choices: Choices) -> int:
    def take() -> None:
        choices.limit = st.session_state["crowd-limit"]

    label = "Keep away from densities over (people per km²)"
    st.number_input(label, 0, 1_000_000, choices.limit, 500, key="crowd-limit", on_change=take)
    return choices.limit
