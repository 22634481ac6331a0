import contextlib
import dataclasses
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from planner.cli.arguments import OutputFile, option
from planner.cli.console import say, tell, warn
from planner.files.intake.cures import Cure, worded
from planner.files.intake.entry import Duplicates, Match, Options
from planner.files.intake.limits import FILE_BYTES
from planner.files.native import load, save
from planner.model import InputError, Problem, Scenario
from planner.model.plural import counted
from planner.runtime.disk import read_bytes, require_writable

if TYPE_CHECKING:
    from planner.files.intake.review import Review

FLAGS = {cure: f"--{cure.name.lower().replace('_', '-')}" for cure in Cure} | {
    Cure.COLUMN: "--column lat=HEADER",
    Cure.OTHER_DAYS: "--other-days keep",
}


def register(app: typer.Typer) -> None:
    app.command("import")(import_files)


def import_files(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables and map files.")],
    output: OutputFile,
    into: Annotated[Path | None, option("The scenario to add to.", "SCENARIO")] = None,
    kind: Annotated[
        str | None, option("For rows that don't say: depot, customer, stop, roof or pad.", "WORD")
    ] = None,
    column: Annotated[
        list[str] | None, option("What a column holds: lat=Y, id=1. Repeatable.", "FIELD=HEADER")
    ] = None,
    epsg: Annotated[int | None, option("The system of projected coordinates.", "CODE")] = None,
    plane: Annotated[bool, option("x and y are metres on a plane.", None, "--plane")] = False,
    swap: Annotated[
        bool | None, option("Swap latitude and longitude, or take them as written.")
    ] = None,
    decimal: Annotated[
        Literal["point", "comma"] | None, option("The decimal mark, where 1,250 is unclear.")
    ] = None,
    encoding: Annotated[str | None, option("Of text files, such as cp1250.", "NAME")] = None,
    duplicates: Annotated[
        Duplicates, typer.Option(help="What to do with an id that is in use.")
    ] = "refuse",
    skip_bad_rows: Annotated[
        bool, option("Import the rest, and list what is left out.", None, "--skip-bad-rows")
    ] = False,
    other_days: Annotated[
        Literal["leave", "keep"], typer.Option(help="What to do with orders dated on another day.")
    ] = "leave",
    join_visits: Annotated[
        bool, option("Serve the orders at one address in one visit.", None, "--join-visits")
    ] = False,
    no_locks: Annotated[
        bool, option("Plan freely, though the list gives routes.", None, "--no-locks")
    ] = False,
    city: Annotated[
        str | None, option("Where to look up addresses; a new draft drives there.", "NAME")
    ] = None,
    geocode: Annotated[
        bool, option("Send other addresses to SKYHAUL_NOMINATIM_URL.", None, "--geocode")
    ] = False,
    start: Annotated[str | None, option("When a new draft's day starts.", "HH:MM")] = None,
    date: Annotated[str | None, option("The day being planned.", "YYYY-MM-DD")] = None,
    time_zone: Annotated[str | None, option("Such as America/Santiago.", "NAME")] = None,
    height: Annotated[
        float | None, option("The cruising height above the ground.", "METRES", min=0)
    ] = None,
    ground: Annotated[
        float | None, option("The highest ground, above the sea.", "METRES", min=-500, max=9000)
    ] = None,
) -> None:
    """Adds the sites, jobs and zones in tables and map files to a scenario, or to a new draft.

    Reads CSV, TSV, XLSX, GeoJSON, KML, KMZ, GPX, ED-269, ED-318 and OpenAir.
    """
    from planner.files.intake import formats, merge
    from planner.files.intake.lists.corrections import describe_columns, name_columns, name_kind
    from planner.files.intake.review import review
    from planner.files.intake.routes import describe_routes
    from planner.geo.city import city_summary, city_title

    if into and (start or plane):
        raise InputError.at(
            "--into", "keeps its own start and coordinates. Drop --start and --plane."
        )
    require_writable(output, keep=files)
    with _naming_flags():
        sources = [formats.read(str(it), read_bytes(it, FILE_BYTES), encoding) for it in files]
    name_columns(sources, column or ())
    if kind:
        name_kind(sources, kind)
    scenario = _with_day(
        load(into) if into else merge.new_draft(files[0].stem, sources),
        coordinates="plane" if plane else None,
        start=start,
        date=date,
        time_zone=time_zone,
        cruise_height_m=height,
    )
    mark = {"point": ".", "comma": ",", None: None}[decimal]
    options = Options(
        epsg=epsg,
        swap=swap,
        decimal=mark,
        duplicates=duplicates,
        ground_m=ground,
        city=city and city_summary(city).name,
        keep_other_days=other_days == "keep",
        join_visits=join_visits,
        lock_routes=not no_locks,
    )
    with _naming_flags():
        found = review(sources, scenario, options)
    if geocode and found.addresses_wanted:
        options = dataclasses.replace(options, found=_ask_server(found, options.city))
        found = review(sources, scenario, options)
    for source in sources:
        for table in source.tables:
            say(f"{source.name} {table.title}".strip() + f": {describe_columns(table)}")
    _report(found, skip_bad_rows)
    if found.visits:
        shared = f"{sum(map(len, found.visits)):,} orders share an address and its times"
        visits = counted(len(found.visits), "visit")
        say(
            f"{shared}: {visits}."
            if join_visits
            else f"{shared}. --join-visits makes them {visits}."
        )
    scenario = merge.merge(found)
    if found.locks_routes:
        say(" ".join(describe_routes(scenario, found.routes)))
    if not into and (streets := options.city or merge.city_for(scenario)):
        scenario = merge.on_streets(scenario, streets)
        say(f"The truck drives on the streets of {city_title(streets)}.")
    save(scenario, output)
    say(f"Imported {found.summary()}.")
    if not scenario.sites_of("depot"):
        warn("The scenario has no depot yet. Add one before planning.")
    tell(f"Wrote {output}")


def _with_day(scenario: Scenario, **fields: object) -> Scenario:
    return scenario.changed(**{name: value for name, value in fields.items() if value is not None})


def _ask_server(found: "Review", city: str | None) -> dict[str, Match]:
    from rich.console import Console
    from rich.progress import track

    from planner.files.intake.addresses.nominatim import look_up

    addresses, console = found.addresses_wanted, Console(stderr=True)
    answers = track(
        look_up(addresses, found.whereabouts(city)),
        "Looking up addresses",
        total=len(addresses),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )
    return {address: match for address, match in answers if match}


def _with_flags(problem: Problem) -> Problem:
    return Problem(problem.place, worded(problem.message, FLAGS))


@contextlib.contextmanager
def _naming_flags() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(map(_with_flags, error.problems), error.source) from None


def _report(found: "Review", skip_bad_rows: bool) -> None:
    for remark in (*found.remarks, *found.doubts()):
        warn(str(_with_flags(remark)))
    if found.days and not any(entry.day for entry in found.entries):
        raise InputError.at("", f"No order is for {found.scenario.date}, so nothing is imported.")
    problems = list(map(_with_flags, found.problems()))
    if problems and not (skip_bad_rows and found.good):
        if found.good:
            warn("Some rows can't be imported. To go on without them, add --skip-bad-rows.")
        raise InputError(problems)
    for problem in problems:
        warn(f"Left out {problem}")
