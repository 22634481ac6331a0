import contextlib
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from planner.cli.arguments import ObjectiveOption, OutputFile, ScenarioFile
from planner.cli.console import say, tell, warn
from planner.cli.interrupts import stop_on_interrupt
from planner.cli.progress import tell_of_compiling
from planner.files.native import load
from planner.model import InputError
from planner.runtime.disk import require_writable, write_bytes, write_together

if TYPE_CHECKING:
    from planner.compare.grid import Row, Sweep

USUAL_DRONES = "0-5"


def register(app: typer.Typer) -> None:
    app.command()(compare)


def compare(
    scenario_file: ScenarioFile,
    output: OutputFile,
    drones: Annotated[
        str | None,
        typer.Option(
            metavar="COUNTS",
            help="On each truck, or at each depot: 0-5 or 0,2,4. GROUP=0-5 counts those of one "
            "group. [default: 0-5; with --trucks, the scenario's counts]",
        ),
    ] = None,
    trucks: Annotated[
        str | None,
        typer.Option(
            metavar="COUNTS",
            help="At each depot, or in each group: 1-3. GROUP=0-3 counts those of one group.",
        ),
    ] = None,
    objective: ObjectiveOption = None,
    vary: Annotated[
        str | None,
        typer.Option(
            metavar="AXIS",
            help="A second axis: battery=20,30 (in its own unit), speed=40,60, payload=1,2.5, "
            "wind=0,30, or zones.",
        ),
    ] = None,
    seconds: Annotated[
        float | None, typer.Option(help="The time to search, for each row. [default: 1]")
    ] = None,
    iterations: Annotated[
        int | None, typer.Option(help="Steps for each row. Alone, it makes the table repeatable.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The seed of the searches' random choices.")] = 1,
    plans: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Also write each row's plan there.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Search on this Dask cluster.")
    ] = None,
) -> None:
    """Plans for each count of drones, and writes a CSV table. Ctrl-C keeps the finished rows."""
    from planner.compare.axes import axis_for
    from planner.compare.counts import Counts, parse_counts, usual_drone_group
    from planner.compare.grid import Sweep

    scenario = load(scenario_file)
    if drones is None and trucks is None:
        drones = USUAL_DRONES
    drone_counts = Counts((), None) if drones is None else parse_counts(drones, "drones")
    truck_counts = Counts((), None) if trucks is None else parse_counts(trucks, "trucks")
    group = drone_counts.group or usual_drone_group(scenario)
    name, _, values = (vary or "").partition("=")
    sweep = Sweep(
        scenario,
        drone_counts.values,
        truck_counts.values,
        None if vary is None else axis_for(scenario, name, _as_numbers(values), group),
        seconds,
        iterations,
        seed,
        drone_group=group,
        truck_group=truck_counts.group,
        objective=objective,
    )
    if plans is not None:
        _make_folder(plans)
    require_writable(output, keep=(scenario_file,))
    _conclude(sweep, _run(sweep, output, plans, scheduler))
    tell(f"Wrote {output}")


def _as_numbers(values: str) -> str | list[float]:
    """On the command line a comma separates values: payload=1,5 is 1 and 5, not 1.5."""
    if values and " " not in values:
        with contextlib.suppress(ValueError):
            return [float(part) for part in values.strip(",").split(",")]
    return values


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = f"can't be made a folder ({error.strerror}). Choose another place."
        raise InputError.at("", message, str(folder)) from None


def _run(sweep: "Sweep", output: Path, plans: Path | None, scheduler: str | None) -> list["Row"]:
    from planner.compare.run import run_sweep
    from planner.compare.table import plan_files, table_csv

    rows: list[Row] = []
    with stop_on_interrupt() as stop:
        try:
            for row in run_sweep(sweep, scheduler, stop, on_compiling=tell_of_compiling):
                rows.append(row)
                say(f"[{len(rows)}/{len(sweep.cells)}] {sweep.name(row)}: {_summary(row)}")
                sys.stdout.flush()
                if plans is not None:
                    write_together({plans / name: file for name, file in plan_files(sweep, row)})
        finally:
            if rows:  # Also when a cluster is lost on the way.
                write_bytes(output, table_csv(sweep, rows))
    if not rows:
        warn("Stopped before the first row. Nothing was written.")
        raise typer.Exit
    return rows


def _summary(row: "Row") -> str:
    if row.plan is None:
        return "no plan"
    beside = "finish_min" if row.scenario.objective == "cost" else "money"
    shown = (row.figures[key] for key in ("jobs_served", "objective", beside))
    return "; ".join(f"{figure.label} {figure.text(row.scenario)}" for figure in shown)


def _conclude(sweep: "Sweep", rows: list["Row"]) -> None:
    from planner.compare.reading import cheapest_fleets, notes, read
    from planner.explain import condensed, warnings_of

    for case, series in sweep.series(rows).items():
        reading = read(sweep, series)
        if sentences := " ".join([reading.caution, *reading.sentences]).strip():
            say(f"\nWith {case}: {sentences}" if case else f"\n{sentences}")
    if cheapest := " ".join(cheapest_fleets(sweep, rows)):
        say(f"\n{cheapest}")
    for doubt in condensed(warnings_of(sweep.scenario)):
        warn(doubt)
    for note in notes(sweep, rows):
        warn(note)
    for row in rows:
        if row.plan is None:
            warn(f"No plan for {sweep.name(row)}. {row.refusal}")
    if partial := sum(row.plan is not None and row.plan.status == "partial" for row in rows):
        warn(f"Partial plans, which leave jobs unserved: {partial} of {len(rows)}.")
    if len(rows) < len(sweep.cells):
        warn(f"Stopped early: the table has {len(rows)} of {len(sweep.cells)} rows.")
