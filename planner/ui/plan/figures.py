"""The strip of headline figures."""

from collections.abc import Iterable
from html import escape
from typing import NamedTuple

import streamlit as st

from planner.costs import cost_figures
from planner.explain.words import duration
from planner.model import Plan, Scenario
from planner.model.plural import counted
from planner.modes import mode_of
from planner.modes.figures import Figure
from planner.ui.operations import operation_of
from planner.ui.plan.shown import Shown, remembered

SAVING = "Saved against truck alone"
NOTICEABLE_MIN = 0.05


class Tile(NamedTuple):
    label: str
    value: str
    aside: str = ""
    alarm: bool = False

    @classmethod
    def of(cls, scenario: Scenario, figure: Figure) -> "Tile":
        value, _, unit = figure.text(scenario).partition(" ")
        return cls(figure.label, value, unit)


def show(shown: Shown) -> None:
    scenario = shown.scenario
    if shown.on_screen is None:
        tiles = [Tile(mode_of(scenario).objective_label, "–", "no plan yet")]
    else:
        tiles = list(remembered(_tiles, *shown.on_screen))
        if operation_of(scenario).truck_can_go_alone and scenario.drone.count:
            tiles.insert(2 if tiles[0].alarm else 1, _saving(shown))
    st.html(strip(tiles, provisional=shown.state != "current"))


def strip(tiles: Iterable[Tile], *, provisional: bool = False) -> str:
    cells = "".join(
        f'<div class="{"alarm" if tile.alarm else ""}"><dt>{escape(tile.label)}</dt>'
        f"<dd>{escape(tile.value)}<small>{escape(tile.aside)}</small></dd></div>"
        for tile in tiles
    )
    return f'<dl class="figures {"provisional" if provisional else ""}">{cells}</dl>'


def saving(plan: Plan, truck_alone: Plan) -> Tile:
    """Finishing times compare only where as many parcels are served."""
    if more := len(truck_alone.unserved) - len(plan.unserved):
        parcels = counted(abs(more), f"{'fewer' if more > 0 else 'more'} parcel")
        return Tile(SAVING, "–", f"alone it serves {parcels}")
    saved_min = truck_alone.objective - plan.objective
    if saved_min < NOTICEABLE_MIN:
        return Tile(SAVING, "Nothing")
    return Tile(SAVING, duration(saved_min), f"{saved_min / truck_alone.objective:.0%}")


def _saving(shown: Shown) -> Tile:
    if shown.plan is None or shown.truck_alone is None:
        return Tile(SAVING, "…" if shown.busy else "–")
    return saving(shown.plan, shown.truck_alone)


def _tiles(scenario: Scenario, plan: Plan) -> list[Tile]:
    mode = mode_of(scenario)
    costs = [figure for figure in cost_figures(scenario, plan) if figure.key in ("money", "co2_kg")]
    tiles = [Tile.of(scenario, figure) for figure in (*mode.figures(scenario, plan), *costs)]
    if plan.unserved and not mode.may_decline:
        total = f"of {len(mode.job_ids(scenario)):,}"
        tiles.insert(0, Tile("Not served", f"{len(plan.unserved):,}", total, alarm=True))
    return tiles
