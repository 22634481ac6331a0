"""The tab of money and carbon: where the money goes, and the rates behind it."""

from html import escape

import streamlit as st

from planner.costs import RunningCost, cost_figures, running_cost
from planner.explain.words import vehicle_name
from planner.model import Plan, Scenario
from planner.ui.compare.rates import rates_form
from planner.ui.plan import figures
from planner.ui.plan.shown import Shown, remembered
from planner.ui.workspace import Workspace

MOST_VEHICLES = 12
_CENT = 0.005


def show(workspace: Workspace, shown: Shown) -> None:
    scenario, plan = shown.scenario, shown.plan
    with st.container():  # Always there, so that the rates keep their place and focus.
        if plan is not None:
            tiles = [figures.Tile.of(scenario, each) for each in cost_figures(scenario, plan)]
            provisional = shown.state != "current" or shown.improving
            st.html(figures.strip(tiles, provisional=provisional))
            cost = remembered(running_cost, scenario, plan)
            left, right = st.columns(2, gap="large")
            left.html(_bars("Where the money goes", spent_on(cost), cost.total))
            if len(vehicles := spent_by(scenario, plan, cost)) > 1:
                right.html(_bars("By vehicle", vehicles, cost.total))
    if changed := rates_form(scenario, "plan-rates"):
        workspace.edit(changed, "Changed the rates")
        st.rerun()


def spent_on(cost: RunningCost) -> dict[str, float]:
    parts = sorted(cost.parts.items(), key=lambda part: -part[1])
    return {label: money for label, money in parts if money >= _CENT}


def spent_by(scenario: Scenario, plan: Plan, cost: RunningCost) -> dict[str, float]:
    """A truck counts with its drones. The sum is the running cost."""
    sums: dict[str, float] = {}
    for vehicle in plan.vehicles:
        leader = vehicle.truck or vehicle.id
        sums[leader] = sums.get(leader, 0.0) + cost.by_vehicle[vehicle.id].total
    carriers = {vehicle.truck for vehicle in plan.vehicles}
    idle = {vehicle.id for vehicle in plan.vehicles if not vehicle.activities}
    bars = {
        vehicle_name(scenario, leader)
        + (" with its drones" if leader in carriers else "")
        + (", at the depot" if leader in idle else ""): money
        for leader, money in sorted(sums.items(), key=lambda each: -each[1])[:MOST_VEHICLES]
    }
    rest = {"Other vehicles": cost.total - cost.skipped - sum(bars.values())}
    rest["Skipped orders"] = cost.skipped
    return bars | {label: money for label, money in rest.items() if money >= _CENT}


def _bars(title: str, amounts: dict[str, float], total: float) -> str:
    largest = max(amounts.values(), default=0.0) or 1.0
    rows = "".join(
        f'<tr><th scope="row">{escape(label)}</th>'
        f'<td><div style="width: {money / largest:.1%}"></div></td>'
        f"<td>{money:,.2f}</td><td>{money / (total or 1.0):.0%}</td></tr>"
        for label, money in amounts.items()
    )
    return f'<table class="bars"><caption>{title}</caption>{rows}</table>'
