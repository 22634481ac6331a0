"""The strip of headline figures."""

from collections.abc import Iterable
from html import escape
from typing import NamedTuple

import streamlit as st

from planner.costs import cost_figures
from planner.explain.words import duration
from planner.model import Plan, Scenario, resolve_fleet
from planner.model.plural import counted
from planner.modes import mode_of
from planner.modes.figures import Figure, lateness
from planner.ui.plan.shown import Shown, remembered
from planner.ui.workspace.effort import failed_jobs, has_baseline

SAVING = "Saved against truck alone"
NOTICEABLE_MIN = 0.05
NOTICEABLE_MONEY = 0.005
MOST_TILES = 7
"""With the saving, as many as a laptop shows."""
_FIRST_TO_GO = ("co2_kg", "empty_percent", "drone_km", "truck_km", "sorties")


class Tile(NamedTuple):
    label: str
    value: str
    aside: str = ""
    alarm: bool = False
    provisional: bool = False
    hint: str = ""
    """Shown under the pointer."""

    @classmethod
    def of(cls, scenario: Scenario, figure: Figure) -> "Tile":
        return cls(figure.label, *figure.parts(scenario))


def show(shown: Shown) -> None:
    scenario = shown.scenario
    if shown.on_screen is None:
        tiles = [Tile(mode_of(scenario).objective_figure(scenario, 0.0).label, "–", "no plan yet")]
    else:
        tiles = list(remembered(_tiles, *shown.on_screen))
        if has_baseline(scenario) and shown.under_way is None:
            tiles.insert(2 if tiles[0].alarm else 1, _saving(shown))
    st.html(strip(tiles, provisional=shown.state != "current" or shown.improving))


def strip(tiles: Iterable[Tile], *, provisional: bool = False) -> str:
    cells = "".join(map(_cell, tiles))
    return f'<dl class="figures {"provisional" if provisional else ""}">{cells}</dl>'


def _cell(tile: Tile) -> str:
    look = "alarm" if tile.alarm else "provisional" if tile.provisional else ""
    hint = f' title="{escape(tile.hint)}"' if tile.hint else ""
    return (
        f'<div class="{look}"{hint}><dt>{escape(tile.label)}</dt>'
        f"<dd>{escape(tile.value)}<small>{escape(tile.aside)}</small></dd></div>"
    )


def saving(scenario: Scenario, plan: Plan, truck_alone: Plan, shared: Plan | None = None) -> Tile:
    """Only like work compares. `shared` is the whole fleet's plan for what trucks alone serve."""
    label, rank = _saving_label(scenario), mode_of(scenario).rank
    with_drones, alone, scope = rank(scenario, plan), rank(scenario, truck_alone), ""
    if shared is not None and not rank(scenario, shared).unserved:
        both = len(mode_of(scenario).job_ids(scenario)) - len(failed_jobs(scenario, truck_alone))
        with_drones, scope = rank(scenario, shared), f"on the {both:,} that both serve"
    elif with_drones.unserved != alone.unserved:
        more = len(truck_alone.unserved) - len(plan.unserved)
        parcels = counted(abs(more), f"{'fewer' if more > 0 else 'more'} parcel")
        return Tile(label, "–", f"alone it serves {parcels if more else 'other parcels'}")
    saved, by_cost = alone.objective - with_drones.objective, scenario.objective == "cost"
    if by_cost and saved <= -NOTICEABLE_MONEY:  # Drones are paid for even if they don't fly.
        return Tile(label, "Nothing", f"drones add {-saved:,.2f} {scope}".strip())
    if saved < (NOTICEABLE_MONEY if by_cost else NOTICEABLE_MIN):
        if (late_min := alone.late_min - with_drones.late_min) >= NOTICEABLE_MIN:
            return Tile(label, duration(late_min), f"of lateness {scope}".strip())
        return Tile(label, "Nothing", scope)
    amount = f"{saved:,.2f}" if by_cost else duration(saved)
    return Tile(label, amount, f"{saved / alone.objective:.0%} {scope}".strip())


def score_in_words(scenario: Scenario) -> str:
    return (
        f"The flight score counts {scenario.cost_per_km:g} for each kilometre flown and "
        f"{scenario.cost_per_sortie:g} for each sortie. The plan keeps it low. It is not money."
    )


def _saving_label(scenario: Scenario) -> str:
    several = len(resolve_fleet(scenario).trucks) > 1
    return SAVING.replace("truck", "trucks") if several else SAVING


def _saving(shown: Shown) -> Tile:
    if shown.plan is None or shown.truck_alone is None:
        return Tile(_saving_label(shown.scenario), "…" if shown.busy else "–")
    tile = remembered(saving, shown.scenario, shown.plan, shown.truck_alone, shown.shared_jobs)
    if not shown.busy:
        return tile
    if tile.value == "–":
        return Tile(tile.label, "…")
    hint = "The day without drones is still being planned, so this figure may change."
    return tile._replace(aside=f"{tile.aside} so far".strip(), provisional=True, hint=hint)


def _tiles(scenario: Scenario, plan: Plan) -> list[Tile]:
    mode, fleet = mode_of(scenario), resolve_fleet(scenario)
    costs = [figure for figure in cost_figures(scenario, plan) if figure.key in ("money", "co2_kg")]
    tiles = {it.key: Tile.of(scenario, it) for it in (*mode.figures(scenario, plan), *costs)}
    if used := tiles.get("trucks_used"):
        tiles["trucks_used"] = used._replace(aside=f"of {len(fleet.trucks):,}")
    if score := tiles.get("cost"):
        tiles["cost"] = score._replace(aside="lower is better", hint=score_in_words(scenario))
    for key in tiles.keys() & {"jobs_on_time", "requests_served"}:
        tiles[key] = tiles[key]._replace(aside=f"of {len(scenario.jobs):,}")
    if on_time := tiles.pop("jobs_on_time", None):  # It ranks before the objective.
        tiles = {"jobs_on_time": on_time._replace(alarm=bool(lateness(scenario, plan)))} | tiles
    pointless = {
        "trucks_used": len(fleet.trucks) < 2,
        "truck_km": not fleet.trucks,
        "late_jobs": not lateness(scenario, plan),
        "parcels_by_drone": scenario.fleet is not None and not fleet.drone_count,
        "drone_km": scenario.fleet is not None and not fleet.drone_count,
    }
    tiles = {key: tile for key, tile in tiles.items() if not pointless.get(key)}
    if failed := len(failed_jobs(scenario, plan)):
        total = f"of {len(mode.job_ids(scenario)):,}"
        alarm = {"unserved": Tile("Not served", f"{failed:,}", total, alarm=True)}
        tiles = tiles if mode.may_decline else alarm | tiles
    for key in _FIRST_TO_GO:
        if len(tiles) > MOST_TILES:
            tiles.pop(key, None)
    return list(tiles.values())
