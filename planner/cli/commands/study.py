import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from planner.cli.arguments import ObjectiveOption, ScenarioFile, option
from planner.cli.console import say, tell, warn
from planner.cli.interrupts import stop_on_interrupt
from planner.cli.progress import tell_of_compiling
from planner.files.native import load
from planner.model import InputError, Problem, Scenario
from planner.runtime.disk import read_bytes, require_writable, write_together

if TYPE_CHECKING:
    from planner.study.depots import DepotSite
    from planner.study.purchase import Purchase
    from planner.study.question import Aircraft, Day
    from planner.study.run import StudyRun

USUAL_DRONES = "0-3"
FAR_FROM_THE_DAY_KM = 300
REMARKS_TOLD = 20
_REPORTS = (".html", ".htm")
_NUMBER = r"\s*([0-9]{1,9}(?:\.[0-9]+)?)\s*"


def register(app: typer.Typer) -> None:
    app.command()(study)


def study(
    scenario_file: ScenarioFile,
    outputs: Annotated[
        list[Path], option("TABLE.csv or REPORT.html. Repeatable.", "FILE", "--output", "-o")
    ],
    day_files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="DAY...", help="Lists of orders, with dates or not, or scenarios."),
    ] = None,
    sample: Annotated[int | None, option("Adds N days drawn from SCENARIO's orders.", "N")] = None,
    volume: Annotated[
        str | None, option("Their orders, as 100-250. [default: 30% round its own]", "RANGE")
    ] = None,
    wind: Annotated[str | None, option("Their wind in km/h, as 0-40.", "RANGE")] = None,
    drones: Annotated[
        str | None, option("As for compare. [default: 0-3, if nothing else varies]", "COUNTS")
    ] = None,
    trucks: Annotated[str | None, option("As for compare.", "COUNTS")] = None,
    aircraft: Annotated[
        list[str] | None,
        option("own, a preset, or a scenario file with the drone. Repeatable.", "NAME[=PRICE]"),
    ] = None,
    depot: Annotated[
        list[str] | None, option("Another site for the depot. Repeatable.", "NAME=LON,LAT")
    ] = None,
    new_depot: Annotated[
        list[str] | None, option("A site for one more depot. Repeatable.", "NAME=LON,LAT")
    ] = None,
    depot_id: Annotated[
        str | None, option("The depot to move or to copy. [default: the first]", "ID")
    ] = None,
    objective: ObjectiveOption = None,
    price: Annotated[
        float | None, option("Of one drone. [default: its daily rate times 750]")
    ] = None,
    life_years: Annotated[float | None, option("Of a drone. [default: 3]")] = None,
    working_days: Annotated[float | None, option("In a year. [default: 250]")] = None,
    pilots: Annotated[float | None, option("Per drone and year. [default: 2000]")] = None,
    insurance: Annotated[float | None, option("Per drone and year. [default: 1000]")] = None,
    unserved_cost: Annotated[
        float | None, option("Of a job not served. Without it, serving more comes first.")
    ] = None,
    seconds: Annotated[
        float | None, option("The time to search, for each row. [default: 0.6]")
    ] = None,
    iterations: Annotated[
        int | None, option("Steps for each row. Alone, it makes the table repeatable.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The seed of the samples and the searches.")] = 1,
    scheduler: Annotated[str | None, option("Search on this Dask cluster.", "ADDRESS")] = None,
    afresh: Annotated[
        bool, option("Plan all rows, even if the library has them.", None, "--afresh")
    ] = False,
) -> None:
    """Plans each option on each of many days, and says which is worth buying.

    The library keeps every row. After Ctrl-C or a kill, the same command goes on where it was.
    """
    from planner.compare.counts import Counts, parse_counts, usual_drone_group
    from planner.store import Library
    from planner.study.question import OWN_AIRCRAFT, Study
    from planner.study.run import StudyRun

    scenario, day_files = load(scenario_file), day_files or []
    for output in outputs:
        if output.suffix.lower() not in (".csv", *_REPORTS):
            message = "is neither a table nor a report. End its name in .csv or .html."
            raise InputError.at("", message, str(output))
        require_writable(output, keep=(scenario_file, *day_files))
    if drones is None and not (trucks or aircraft or depot or new_depot):
        drones = USUAL_DRONES
    drone_counts = Counts((), None) if drones is None else parse_counts(drones, "drones")
    truck_counts = Counts((), None) if trucks is None else parse_counts(trucks, "trucks")
    priced = [_aircraft(text) for text in aircraft or ()]
    purchase = _purchase(
        price=price,
        life_years=life_years,
        working_days=working_days,
        pilots=pilots,
        insurance=insurance,
        unserved_cost=unserved_cost,
        prices={it.name: own_price for it, own_price in priced if own_price is not None},
    )
    question = Study(
        name=scenario.name or scenario_file.stem,
        days=(*_read(scenario, day_files), *_sampled(scenario, sample, volume, wind, seed)),
        drones=drone_counts.values,
        drone_group=drone_counts.group or usual_drone_group(scenario),
        trucks=truck_counts.values,
        truck_group=truck_counts.group,
        aircraft=tuple(it for it, _ in priced) or (OWN_AIRCRAFT,),
        sites=(
            *(_site(scenario, text, depot_id, added=False) for text in depot or ()),
            *(_site(scenario, text, depot_id, added=True) for text in new_depot or ()),
        ),
        objective=objective,
        seconds=_finite("seconds", seconds),
        iterations=iterations,
        seed=seed,
    )
    if not question.days:
        raise InputError.at("", "There are no days to plan. Name their files, or give --sample 20.")
    _run(StudyRun.start(Library(), question, purchase, afresh=afresh), outputs, scheduler)


def _purchase(**given: Any) -> "Purchase":
    from planner.study.purchase import Purchase

    try:
        return Purchase.of(**given)
    except InputError as error:
        flagged = (Problem(f"--{at.replace('_', '-')}", text) for at, text in error.problems)
        raise InputError(flagged) from None


def _finite(name: str, value: float | None) -> float | None:
    if value is not None and not 0 <= value < float("inf"):
        raise InputError.at(name, f"is {value}. Give a number of 0 or more.")
    return value


def _read(scenario: Scenario, files: list[Path]) -> list["Day"]:
    from planner.files.intake import formats
    from planner.files.intake.limits import FILE_BYTES
    from planner.study.days import read_days

    sources = [formats.read(str(file), read_bytes(file, FILE_BYTES)) for file in files]
    days, remarks = read_days(scenario, sources)
    for remark in remarks[:REMARKS_TOLD]:
        warn(str(remark))
    if len(remarks) > REMARKS_TOLD:
        warn(f"… and {len(remarks) - REMARKS_TOLD:,} more remarks on the days.")
    return days


def _sampled(
    scenario: Scenario, count: int | None, volume: str | None, wind: str | None, seed: int
) -> list["Day"]:
    from planner.study.samples import sample_days, usual_volumes

    if count is None:
        if volume or wind:
            raise InputError.at("", "--volume and --wind are for sampled days. Add --sample 20.")
        return []
    least, most = _range("volume", volume) if volume else usual_volumes(scenario)
    winds = _range("wind", wind) if wind else None
    return sample_days(scenario, count, (round(least), round(most)), winds, seed)


def _range(name: str, text: str) -> tuple[float, float]:
    if (match := re.fullmatch(f"{_NUMBER}(?:[-–]{_NUMBER})?", text)) is None:
        raise InputError.at(name, f'"{text[:40]}" is no range. Write it as 10-40.')
    return float(match[1]), float(match[2] or match[1])


def _aircraft(text: str) -> tuple["Aircraft", float | None]:
    from planner.presets import PRESETS
    from planner.study.question import OWN_AIRCRAFT, Aircraft

    name, price = text, None
    if priced := re.fullmatch(f"(.+)={_NUMBER}", text):
        name, price = priced[1].strip(), float(priced[2])
    presets = [Aircraft(name=title, keys=it.fields) for title, it in PRESETS.items()]
    known = {it.name.casefold(): it for it in (OWN_AIRCRAFT, *presets)}
    if name.casefold() in known:
        return known[name.casefold()], price
    if not name.lower().endswith(".json"):
        names = ", ".join(it.name for it in known.values())
        message = f'"{text[:60]}" is not known. Give a scenario file, or one of: {names}.'
        raise InputError.at("aircraft", f"{message} A price follows as =12000.")
    keys = load(name).to_dict().get("drone", {})
    if not keys.keys() - {"count"}:
        raise InputError.at("drone", "has no figures. Give the aircraft's.", name)
    keys.pop("count", None)
    return Aircraft(name=Path(name).stem, keys=keys), price


def _site(scenario: Scenario, text: str, depot: str | None, *, added: bool) -> "DepotSite":
    import numpy as np

    from planner.geo.projection import geodesic_m
    from planner.study.depots import DepotSite, depot_of

    flag, (name, _, place) = "new-depot" if added else "depot", text.rpartition("=")
    try:
        first, second = map(float, place.split(","))
        site = DepotSite(name=name or place, point=(first, second), depot=depot, added=added)
    except ValueError:
        message = f'"{text[:60]}" is no site. Write it as North=-71.25,-29.88.'
        raise InputError.at(flag, message) from None
    present = depot_of(scenario, site).point
    if scenario.coordinates != "plane":
        [metres] = geodesic_m(np.array([present]), np.array([site.point]))
        if not metres < 1000 * FAR_FROM_THE_DAY_KM:
            message = f"{site.name} is over {FAR_FROM_THE_DAY_KM} km from the depot."
            raise InputError.at(flag, f"{message} Write the longitude first.")
    return site


def _run(run: "StudyRun", outputs: list[Path], scheduler: str | None) -> None:
    study = run.study
    for damage in run.damage:
        warn(damage)
    if run.results:
        tell(
            f"The library has {len(run.results):,} of this study's {study.rows:,} rows. "
            "--afresh plans them again."
        )
    with stop_on_interrupt() as stop:
        try:
            for day, choice in run.rows(scheduler, stop, tell_of_compiling):
                result = run.results[day, choice]
                outcome = "no plan"
                if not result.refusal:
                    money, missed = result.figures["money"], result.figures["jobs_unserved"]
                    outcome = f"running cost {money:,.2f}; not served {missed:,.0f}"
                row = f"{study.days[day].name}, {study.names[choice]}"
                say(f"[{len(run.results)}/{study.rows}] {row}: {outcome}")
                sys.stdout.flush()
        finally:  # Also when a cluster is lost on the way.
            if any(not result.refusal for result in run.results.values()):
                _conclude(run, outputs)
    if run.unsaved:
        warn(f"The study is not kept. {run.unsaved}")
    if not run.finished:
        goes_on = "" if run.unsaved else " The same command goes on from there."
        warn(f"Stopped after {len(run.results):,} of {study.rows:,} rows.{goes_on}")


def _conclude(run: "StudyRun", outputs: list[Path]) -> None:
    from planner.study import files, words
    from planner.study.assumptions import assumed
    from planner.study.option_table import option_table, table_note
    from planner.study.verdict import Verdict

    verdict = Verdict(run.study, run.purchase, run.results)
    advice = words.advice(verdict)
    if verdict.accounts:
        rows = option_table(verdict)
        lines = [list(rows[0]), *(list(row.values()) for row in rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        say("")
        for name, *cells in lines:
            say("  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]))
        say(table_note(verdict))
        say("\n".join(["", advice.headline, *advice.reasons, ""]))
        say(" ".join(text for about, text in assumed(verdict) if about in ("Days", "Purchase")))
    for caution in advice.cautions:
        warn(caution)
    contents = {}
    for output in outputs:
        if output.suffix.lower() not in _REPORTS:
            contents[output] = files.table_csv(run.study, run.results)
        elif verdict.accounts:
            contents[output] = files.report_html(verdict)
        else:
            warn(f"{output} is not written: a report needs a day with every option planned.")
    write_together(contents)
    for output in contents:
        tell(f"Wrote {output}")
