"""Two plans side by side."""

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from planner.compare.figures import all_figures
from planner.drawing.timeline import timeline_figure
from planner.explain import what_moved
from planner.explain.words import job_noun
from planner.model import Plan, Scenario
from planner.model.plural import counted
from planner.modes.figures import end_of_day
from planner.ui.compare.results import NO_TOOLBAR
from planner.ui.compare.table import quality
from planner.ui.map import show_map
from planner.ui.map.scene import build_scene
from planner.ui.text import plain, with_telling_bound
from planner.ui.workspace.effort import failed_jobs

MAP_HEIGHT = 400


class Side(NamedTuple):
    title: str
    scenario: Scenario
    plan: Plan


def show_what_moved(left: Side, right: Side) -> None:
    if left.plan.mode == right.plan.mode:
        moved = what_moved(left.scenario, left.plan, right.scenario, right.plan)
        st.markdown(f"**Right against left:** {plain(moved)}")


def show_figures(left: Side, right: Side) -> None:
    texts = [
        {f.label: f.text(side.scenario) for f in all_figures(side.scenario, side.plan).values()}
        | {"Quality": quality(side.plan and with_telling_bound(side.scenario, side.plan))}
        for side in (left, right)
    ]
    served = [each["Jobs served"] for each in texts]
    if served[0] != served[1]:
        st.warning(
            f"The left plan serves {served[0]} jobs and the right one {served[1]}, "
            "so a difference in time or cost is not a saving."
        )
    labels = list(texts[0] | texts[1])
    st.dataframe(
        [
            {"Scenario": side.title} | {label: each.get(label, "–") for label in labels}
            for side, each in zip((left, right), texts, strict=True)
        ],
        hide_index=True,
    )


def show_plans(sides: Sequence[Side], key: str) -> None:
    """Row by row, so that the maps and the timelines stay level."""
    for column, side in zip(st.columns(2), sides, strict=True):
        if side.plan.status == "partial":
            missing = counted(len(failed_jobs(side.scenario, side.plan)), job_noun(side.scenario))
            column.error(f"Incomplete: {missing} not served.")
    for number, (column, side) in enumerate(zip(st.columns(2), sides, strict=True)):
        with column:
            scene = build_scene(side.scenario, side.plan)
            show_map(side.scenario, scene, f"{key}-map-{number}", MAP_HEIGHT)
    latest = max(end_of_day(side.plan) for side in sides)
    for number, (column, side) in enumerate(zip(st.columns(2), sides, strict=True)):
        timeline = timeline_figure(side.scenario, side.plan, until=latest)
        column.plotly_chart(timeline, key=f"{key}-timeline-{number}", config=NO_TOOLBAR)
