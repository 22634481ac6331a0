"""Users' files and saved scenarios as days: their orders, with one scenario's depots and fleet."""

import dataclasses
import datetime as dt
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import PurePath

from planner.files.intake.cures import cures_of
from planner.files.intake.entry import Entry, Options
from planner.files.intake.merge import merge, without_orders
from planner.files.intake.review import review
from planner.files.intake.source import Source
from planner.model import InputError, Problem, Scenario, Site
from planner.model.errors import naming
from planner.model.groups import given_keys
from planner.modes import mode_of
from planner.study.dated_lists import DayList, split_into_days
from planner.study.question import MOST_DAYS, Day, require_at_most

_MATRICES = ("matrix_min", "matrix_km")
_NO_SETTINGS = (
    "A study has no settings for reading a list. Correct the file, or import each day first and "
    "give the study those scenarios."
)


def read_days(
    scenario: Scenario, sources: Sequence[Source], *, are_files: bool = True
) -> tuple[list[Day], list[Problem]]:
    """The days in order, and what the user should know about them. Raises `InputError`."""
    bare = without_orders(_without_matrices(scenario).changed(locks=[], delays=[]))
    days: list[Day] = []
    remarks: list[Problem] = []
    for source in sources:
        with naming(source.name):
            if source.scenario is not None:
                parts = [_own_day(source, source.scenario, bare)]
            else:
                parts = split_into_days(source, bare)
            require_at_most(len(days) + len(parts), MOST_DAYS, "days")  # Each is slow to read.
        remarks += [Problem(source.name, remark) for remark in source.remarks]
        for part in parts:
            day = _planned_with(bare, part, remarks)
            matrices = [it for it in (source.scenario, scenario) if it and it.truck.matrix_min]
            if scenario.truck.matrix_min is not None:
                with naming(source.name):
                    day = with_sites(day, day.sites, matrices)
            stem = PurePath(source.name).stem if are_files else source.name
            days.append(Day(name=part.name or stem, scenario=day))
    return _named_apart(days), list(dict.fromkeys(remarks))


def with_sites(scenario: Scenario, sites: Sequence[Site], tables: Sequence[Scenario]) -> Scenario:
    """Where driving times are a fixed table, the first of `tables` that has all places gives it."""
    tables = [it for it in tables if it.truck.matrix_min is not None]
    if not tables:
        return scenario.changed(sites=sites)
    for table in tables:
        by_place = {site.point: at for at, site in enumerate(table.sites)}
        by_id = {(site.id, site.point): at for at, site in enumerate(table.sites)}
        if all(site.point in by_place for site in sites):
            order = [by_id.get((site.id, site.point), by_place[site.point]) for site in sites]
            matrices = {
                name: [[matrix[origin][target] for target in order] for origin in order]
                for name in _MATRICES
                if (matrix := getattr(table.truck, name)) is not None
            }
            truck = given_keys(_without_matrices(scenario).truck) | matrices | {"travel": "matrix"}
            return scenario.changed(sites=sites, truck=truck)
    message = (
        "The scenario's driving times are a fixed table, which lacks places of this day. Give the "
        "day as a scenario with a table of its own, or set the trucks to another way of travel."
    )
    raise InputError.at("", message)


def _without_matrices(scenario: Scenario) -> Scenario:
    if scenario.truck.matrix_min is None:
        return scenario
    kept = {key: it for key, it in given_keys(scenario.truck).items() if key not in _MATRICES}
    return scenario.changed(truck=kept | {"travel": "euclidean"})


def _own_day(source: Source, own: Scenario, bare: Scenario) -> DayList:
    """A scenario gives its orders, their places, its date and its wind. No wind is a calm."""
    mode = mode_of(bare)
    kinds = {*mode.site_kinds} - {"depot", *(["stop"] if bare.sites_of("stop") else [])}
    jobs = () if mode.has_truck else own.jobs
    ends = {end for job in jobs for end in (job.origin, job.destination)}
    sites = tuple(site for site in own.sites if site.kind in kinds or site.id in ends)
    orders = Scenario(coordinates=own.coordinates, start=own.start, sites=sites, jobs=jobs)
    return DayList("", Source(source.name, scenario=orders), own.date, own.wind)


def _planned_with(bare: Scenario, part: DayList, remarks: list[Problem]) -> Scenario:
    name, is_list = part.source.name, part.source.scenario is None
    date: dt.date | None = part.date or bare.date
    day = bare.changed(date=date, wind=part.wind or (bare.wind if is_list else None))
    options = Options(decimal=part.decimal, duplicates="replace", keep_other_days=True)
    found = review([part.source], day, options)
    if is_list and any(_is_not_an_order(entry) for entry in found.entries):
        remarks.append(Problem(name, "Its depots and zones are left out: the scenario's hold."))
    found = dataclasses.replace(
        found, entries=[entry for entry in found.entries if not _is_not_an_order(entry)]
    )
    kept = {site.id: site.kind for site in bare.sites}
    for entry in found.good:
        if entry.group == "sites" and kept.get(entry.fields["id"], entry.kind) != entry.kind:
            entry.faults.append(f"A {kept[entry.fields['id']]} has this id too. Rename one.")
    if problems := found.problems():
        if any(cures_of(problem.message) for problem in problems):
            problems = [*problems, Problem(name, _NO_SETTINGS)]
        raise InputError(problems)
    if is_list:
        remarks += [*found.remarks, *found.doubts()]
    with naming(name):
        day = merge(found)
    if not mode_of(day).jobs(day):
        where = f" on {part.name}" if part.name else ""
        message = f"has no orders{where} for this operation ({mode_of(day).title}). Leave it out."
        raise InputError.at("", message, name)
    return day


def _is_not_an_order(entry: Entry) -> bool:
    return entry.group == "zones" or entry.kind == "depot"


def _named_apart(days: Iterable[Day]) -> list[Day]:
    uses: Counter[str] = Counter()
    named = []
    for day in days:
        uses[day.name] += 1
        name = day.name if uses[day.name] == 1 else f"{day.name} ({uses[day.name]})"
        named.append(day.model_copy(update={"name": name}))
    return named
