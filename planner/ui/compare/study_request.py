"""The controls that say what to study."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from planner.compare.counts import Counts, parse_counts
from planner.explain.words import capital, job_noun
from planner.files.intake import formats
from planner.files.intake.limits import FILE_BYTES
from planner.files.intake.source import Source
from planner.model import InputError, Problem, Scenario, limits
from planner.model.errors import some_of
from planner.model.plural import counted
from planner.model.wind import MOST_WIND_KMH
from planner.modes import mode_of
from planner.presets import PRESETS
from planner.store import Library, StoreError
from planner.study.days import read_days
from planner.study.depots import DepotSite, whereabouts
from planner.study.question import DEFAULT_SECONDS, MOST_DAYS, OWN_AIRCRAFT, Aircraft, Day
from planner.study.samples import sample_days, usual_volumes
from planner.ui.compare.request import (
    choose_counted,
    choose_objective,
    choose_seconds,
    drone_counts,
    kept,
    of_group,
    trucks_deliver,
)
from planner.ui.library.words import name_of
from planner.ui.text import distinct, plain
from planner.ui.workspace.state import Workspace

Days = Callable[[], tuple[list[Day], list[Problem]]]
"""Reads or draws the days, which takes too long to do on every redrawing."""

USUAL_DAYS = 20
_OWN = "As in the scenario"
_FIELD_PX = 170


def choose_days(workspace: Workspace) -> Days:
    scenario = workspace.scenario
    kinds: dict[str, Callable[[], Days]] = {
        "Days like this one": functools.partial(_samples, scenario),
        "My lists of orders": functools.partial(_uploads, scenario),
        "Saved scenarios": functools.partial(_saved, scenario, workspace.library),
    }
    return kinds[st.radio("**Days**", list(kinds), horizontal=True, **kept("days"))]()


def choose_options(scenario: Scenario, sites: Sequence[DepotSite]) -> Callable[[], dict[str, Any]]:
    """Gives the fields of a `Study`, or raises `InputError`, when called."""
    st.markdown("**Options**")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        drones = choose_counted(scenario, "drones", "study")
        counts, trucks, truck_counts = drone_counts(drones, 3), None, ""
        if trucks_deliver(scenario):
            trucks = choose_counted(scenario, "trucks", "study")
            truck_counts = st.text_input(
                plain(trucks.label),
                placeholder="As now, or such as 1-3",
                **kept("trucks", trucks.label),
            )
        carries_parcels = not mode_of(scenario).may_decline
        presets = [name for name, it in PRESETS.items() if it.delivers == carries_parcels]
        names = st.multiselect(
            "Aircraft", [_OWN, *presets], [_OWN], placeholder=_OWN, **kept("aircraft", presets)
        )
    chosen = []
    if sites:
        chosen = st.multiselect(
            "Other places for the depot",
            sites,
            format_func=lambda site: f"{capital(site.text)}, {whereabouts(scenario, site)}",
            placeholder="None, or the best from Depot sites",
        )
    else:
        st.caption("To weigh other places for the depot too, find them under *Depot sites* first.")

    def fields() -> dict[str, Any]:
        varied = Counts((), None)
        if trucks is not None and truck_counts.strip():
            varied = parse_counts(of_group(trucks, truck_counts), "trucks")
        return {
            "drones": counts,
            "drone_group": drones.group,
            "trucks": varied.values,
            "truck_group": varied.group,
            "aircraft": tuple(
                OWN_AIRCRAFT if name == _OWN else Aircraft(name=name, keys=PRESETS[name].fields)
                for name in names or [_OWN]
            ),
            "sites": tuple(chosen),
        }

    return fields


def choose_search(scenario: Scenario) -> dict[str, Any]:
    objective = choose_objective(scenario, "cost", "study")
    return {"objective": objective, "seconds": choose_seconds(DEFAULT_SECONDS, 3.0, 15.0)}


def _samples(scenario: Scenario) -> Days:
    (least, most), jobs = usual_volumes(scenario), f"{job_noun(scenario)}s"

    def number(label: str, low: int, high: int, usual: int | None, step: int, **more: Any) -> Any:
        state = kept("samples", label, usual)
        return st.number_input(label, low, high, usual, step, width=_FIELD_PX, **state, **more)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        count = number("Number of days", 2, MOST_DAYS, USUAL_DAYS, 1)
        least = number(f"Fewest {jobs} a day", 1, limits.JOBS, min(least, limits.JOBS), 10)
        most = number(f"Most {jobs} a day", 1, limits.JOBS, min(most, limits.JOBS), 10)
        hint = "The days range from calm to this. If it is empty, all have the open day's wind."
        wind = number(
            "Strongest wind (km/h)", 0, MOST_WIND_KMH, None, 10, help=hint, placeholder="As now"
        )
    st.caption(
        f"Each day is drawn at random from the open day's {jobs}, with their places, weights and "
        "times. Your own lists of past days give a truer answer."
    )
    volumes = min(least, most), max(least, most)
    return lambda: (sample_days(scenario, count, volumes, None if wind is None else (0, wind)), [])


def _uploads(scenario: Scenario) -> Days:
    uploads = st.file_uploader(
        "A list for each day, or one list with a column of dates. A column such as "
        "“Wind (km/h)” gives the day's wind. The depots, zones and fleet are the open day's.",
        accept_multiple_files=True,
        max_upload_size=FILE_BYTES // 2**20,
    )
    if uploads:
        names = some_of([upload.name for upload in uploads])
        st.caption(plain(f"{names} {'is' if len(uploads) == 1 else 'are'} ready."))
    return lambda: read_days(scenario, [formats.read(it.name, it.getvalue()) for it in uploads])


def _saved(scenario: Scenario, library: Library) -> Days:
    try:
        entries = [it for it in library.entries() if it.mode == scenario.mode and it.jobs]
    except StoreError as error:
        st.error(plain(str(error)))
        entries = []
    names = distinct({entry.id: name_of(entry) for entry in entries})
    jobs = {entry.id: counted(entry.jobs, job_noun(scenario)) for entry in entries}
    chosen = st.multiselect(
        "Each gives its orders and its wind. The depots, zones and fleet are the open day's.",
        list(names),
        format_func=lambda saved_id: f"{names[saved_id]}, {jobs[saved_id]}",
        placeholder="Choose scenarios" if names else "None is saved for this operation",
        **kept("saved", names),
    )

    def days() -> tuple[list[Day], list[Problem]]:
        try:
            sources = [Source(names[it], scenario=library.load(it).scenario) for it in chosen]
        except StoreError as error:
            raise InputError.at("", str(error)) from None
        return read_days(scenario, sources, are_files=False)

    return days
