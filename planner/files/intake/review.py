"""Holds what some files contain against a scenario, and says what an import would do."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from planner.files.intake import cities, other_days
from planner.files.intake.addresses.placing import place_by_address
from planner.files.intake.airspace.zones import ZoneMaker
from planner.files.intake.coordinates import Converter
from planner.files.intake.cures import Cure, Message
from planner.files.intake.entry import Entry, Options, noun_for
from planner.files.intake.ids import MODELS, Register, link_jobs, share_landing_places
from planner.files.intake.limits import require_room
from planner.files.intake.lists.columns import FIELDS
from planner.files.intake.lists.outliers import point_out
from planner.files.intake.lists.rows import TableReader
from planner.files.intake.routes import Route, routes_in
from planner.files.intake.source import Source
from planner.files.intake.visits import label_visits, possible_visits
from planner.geo.projection import middle
from planner.model import InputError, Point, Problem, Scenario
from planner.model.clock import DAY_MIN, parse_clock
from planner.model.errors import naming, some_of
from planner.model.messages import describe
from planner.model.plural import counted
from planner.modes import mode_of

_NOT_ONE_SITE_A_ROW = {"from", "to", "from_lat", "radius_m", "polygon", "item", "order", "date"}


@dataclass
class Review:
    scenario: Scenario
    """As it is before the import."""
    entries: list[Entry] = field(default_factory=list)
    remarks: list[Problem] = field(default_factory=list)
    """What the user should know, though it stops nothing."""
    days: Counter[dt.date] = field(default_factory=Counter)
    """How many orders the lists give for each day, with those that are left out for it."""
    visits: list[list[Entry]] = field(default_factory=list)
    """The orders that share an address and their windows, joined or not."""
    routes: list[Route] = field(default_factory=list)
    """That the lists give, locked or not."""
    locks_routes: bool = False
    city: str | None = None
    """Where addresses were looked up."""

    @property
    def good(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.problems and not entry.known]

    @property
    def bad(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.problems]

    @property
    def addresses_wanted(self) -> list[str]:
        """Those that an address server might place."""
        unplaced = (entry for entry in self.entries if entry.wants_address)
        return list(dict.fromkeys(entry.fields["address"] for entry in unplaced))

    @property
    def points(self) -> list[Point]:
        """Of the scenario's sites, and of the new ones that have a position."""
        new = (entry.point for entry in self.entries if entry.group == "sites" and entry.point)
        return [*(site.point for site in self.scenario.sites), *new]

    def whereabouts(self, city: str | None) -> Point | None:
        """Near where an address server should look."""
        city = city or self.city or self.scenario.truck.city
        return cities.middle_of(city) if city else middle(self.points) if self.points else None

    def problems(self) -> list[Problem]:
        return [Problem(f"{e.source}, {e.title}", text) for e in self.bad for text in e.problems]

    def doubts(self) -> list[Problem]:
        doubts = ((e, text) for e in self.good for text in (e.doubt, *e.warnings) if text)
        return [Problem(f"{entry.source}, {entry.title}", text) for entry, text in doubts]

    def summary(self) -> str:
        """Such as "1 depot, 40 customers, 3 zones"."""
        kinds = Counter(entry.kind for entry in self.good)
        if self.locks_routes:
            kinds["locked route"] = len(self.routes)
        return ", ".join(counted(n, noun_for(kind)) for kind, n in kinds.items()) or "nothing"

    def note(self, place: str, sentences: Sequence[str]) -> None:
        self.remarks += [Problem(place, sentence) for sentence in sentences]


def review(sources: Sequence[Source], scenario: Scenario, options: Options) -> Review:
    """Raises `InputError` only where a whole table can't be read; a row's faults stay with it."""
    result = Review(scenario)
    _require_modest(sources)
    converters = [_converter(source, scenario, options) for source in sources]
    for source, converter in zip(sources, converters, strict=True):
        result.note(source.name, source.remarks)
        for table in source.tables:
            with naming(source.name):
                entries, remarks = TableReader(
                    source.name, table, scenario, converter, options
                ).read()
            result.entries += entries
            result.note(source.name, remarks)
    result.days = other_days.days_in(result.entries)
    result.entries, remarks = other_days.sort_out(
        result.entries, scenario.date, options.keep_other_days
    )
    result.note("", remarks)
    _settle_positions(result, options)
    result.entries = share_landing_places(result.entries, scenario)
    for source in sources:
        if source.scenario is not None:
            result.entries += _own_entries(source.name, source.scenario, scenario)
    zones = ZoneMaker(scenario, result.points, options.ground_m)
    for source, converter in zip(sources, converters, strict=True):
        with naming(source.name):
            entries, remarks = zones.read(source, converter)
        result.entries += entries
        result.note(source.name, remarks)
    _settle_ids(result, options)
    _validate(result)
    result.routes, remarks = routes_in([it for it in result.entries if not it.problems])
    result.locks_routes = options.lock_routes and bool(result.routes)
    result.note("", remarks if result.locks_routes else ())
    result.visits = possible_visits(result.good, scenario, result.locks_routes)
    if options.join_visits:
        labels = [entry.fields.get("visit") for entry in result.entries]
        label_visits(result.visits, {*labels, *(site.visit for site in scenario.sites)})
    result.note("", [*_unplanned(result), *_too_early(result)])
    return result


def _require_modest(sources: Sequence[Source]) -> None:
    """Tells before the rows are read that they can't all fit."""
    tables = [table for source in sources for table in source.tables]
    of_sites = [t for t in tables if not _NOT_ONE_SITE_A_ROW & {*t.fields}]
    require_room("sites", sum(len(table.rows) for table in of_sites))


def _converter(source: Source, scenario: Scenario, options: Options) -> Converter:
    on_plane = scenario.coordinates == "plane"
    own = source.scenario and source.scenario.coordinates
    if (on_plane and source.epsg) or (own and own != scenario.coordinates):
        message = (
            "Places on the globe and places on a plane don't mix. Import it into a new scenario."
        )
        raise InputError.at("", message, source.name)
    return Converter(source.epsg or options.epsg, on_plane)


def _settle_positions(result: Review, options: Options) -> None:
    scenario, by_hand = result.scenario, options.placed
    for entry in result.entries:
        if entry.where in by_hand:
            entry.point, entry.misplaced = by_hand[entry.where], ""
    sites = [entry for entry in result.entries if entry.group == "sites"]
    if scenario.coordinates != "plane" and sites:
        present = [site.point for site in scenario.sites]
        written = [entry for entry in sites if entry.where not in by_hand]
        result.note("", point_out(written, present, cities.middles(), options.swap is None))
        result.city, remarks = place_by_address(sites, scenario, options)
        result.note("", remarks)
    for entry in sites:
        if entry.point is None and not entry.misplaced and entry.fields:
            entry.misplaced = "It has no position. Give its coordinates or its address."


def _own_entries(source: str, own: Scenario, scenario: Scenario) -> list[Entry]:
    """Its times keep their place on the clock, if the two days start at different times."""
    shift = parse_clock(own.start) - parse_clock(scenario.start)
    entries = []
    for group in MODELS:
        for number, thing in enumerate(getattr(own, group), 1):
            fields: dict[str, Any] = thing.model_dump(exclude_unset=True, exclude_none=True)
            for name in fields.keys() & {"windows", "active"}:
                fields[name] = [(max(a + shift, -DAY_MIN), b + shift) for a, b in fields[name]]
            for name in fields.keys() & {"pickup", "ready", "due"}:
                fields[name] += shift
            point = thing.point if fields.keys() & {"lon", "x"} else None
            entries.append(Entry(source, f"{group[:-1]} {number}", group, fields, point))
    return entries


def _settle_ids(result: Review, options: Options) -> None:
    link_jobs(result.entries, result.scenario)
    for group in MODELS:
        entries = [entry for entry in result.entries if entry.group == group and entry.fields]
        register = Register(result.scenario, group, entries)
        for entry in entries:
            title = f"{entry.source}, {entry.title}"
            if remark := register.enter(entry, options.duplicates):
                result.note(title, [remark])
    if known := [entry.title for entry in result.entries if entry.known]:
        result.note(
            "", [f"Left out {len(known):,} that the scenario has already: {some_of(known, 3)}."]
        )


def _validate(result: Review) -> None:
    """The scenario's own rules, told by row."""
    on_plane = result.scenario.coordinates == "plane"
    for entry in result.good:
        if any(end.problems for end in entry.ends.values()):
            continue
        model, fields = MODELS[entry.group], entry.complete(on_plane)
        try:
            model.model_validate(fields)
        except ValidationError as error:
            entry.faults += [_labelled(problem) for problem in describe(error, model, fields)]
        if entry.kind == "depot" and len(fields.get("windows", ())) > 1:
            entry.faults.append("A depot has one window, its shift. Keep one.")
    while stranded := [
        (job, end) for job in result.good for end in job.ends.values() if end.problems
    ]:
        for job, end in stranded:
            job.faults.append(f"It needs {end.title}, which can't be imported. Mend that first.")


def _labelled(problem: Problem) -> str:
    """Such as "Weight is 1e+12, …"."""
    column = FIELDS.get(problem.place.partition("[")[0])
    if column is None:
        return str(problem)
    goes_on = problem.message.startswith(("is ", "has ", "must "))
    return f"{column.label}{' ' if goes_on else ': '}{problem.message}"


def _unplanned(result: Review) -> Iterator[str]:
    mode = mode_of(result.scenario)
    planned = {*mode.site_kinds, "zone", *(() if mode.has_truck else ("job",))}
    kinds = sorted({entry.kind for entry in result.good} - planned)
    if kinds:
        nouns = " or ".join(f"{noun_for(kind)}s" for kind in kinds)
        yield f'"{mode.title}" plans no {nouns}. They are kept for when you change the operation.'


def _too_early(result: Review) -> Iterator[str]:
    early = [
        entry.title
        for entry in result.good
        if min(entry.fields.get("pickup", 0), entry.fields.get("due", 0)) < 0
        or max((end for _, end in entry.fields.get("windows", ())), default=0) < 0
    ]
    if early:
        yield Message(
            f"These are due before the day starts at {result.scenario.start}: {some_of(early)}. "
            "Write 25:00 for 01:00 tomorrow, or start earlier.",
            Cure.START,
        )
