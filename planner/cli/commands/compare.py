import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from planner.cli.arguments import OutputFile, ScenarioFile
from planner.cli.console import say, tell, warn
from planner.cli.interrupts import stop_on_interrupt
from planner.cli.progress import tell_of_compiling
from planner.files.disk import require_writable, write_bytes, write_together
from planner.files.native import load
from planner.model import InputError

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
            help="Such as 0-5 or 0,2,4. [default: 0-5; with --trucks, the scenario's count]",
        ),
    ] = None,
    trucks: Annotated[
        str | None, typer.Option(metavar="COUNTS", help="Trucks at each depot, such as 1-3.")
    ] = None,
    vary: Annotated[
        str | None,
        typer.Option(
            metavar="AXIS",
            help="A second axis: battery=20,30 (in its own unit), speed=40,60, payload=1,2.5, "
            "or zones.",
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
    from planner.compare.axes import axis_for, parse_counts
    from planner.compare.grid import Sweep

    scenario = load(scenario_file)
    if drones is None:
        drones = USUAL_DRONES if trucks is None else str(scenario.drone.count)
    sweep = Sweep(
        scenario,
        parse_counts(drones, "drones"),
        () if trucks is None else parse_counts(trucks, "trucks"),
        None if vary is None else axis_for(scenario, *vary.split("=", 1)),
        seconds,
        iterations,
        seed,
    )
    if plans is not None:
        _make_folder(plans)
    require_writable(output, keep=(scenario_file,))
    _conclude(sweep, _run(sweep, output, plans, scheduler))
    tell(f"Wrote {output}")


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
                say(f"[{len(rows)}/{len(sweep.cells)}] {sweep.name(row.cell)}: {_summary(row)}")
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
    shown = (row.figures[key] for key in ("jobs_served", "objective", "money"))
    return "; ".join(f"{figure.label} {figure.text(row.scenario)}" for figure in shown)


def _conclude(sweep: "Sweep", rows: list["Row"]) -> None:
    from planner.compare.reading import read

    for case, series in sweep.series(rows).items():
        reading = read(sweep, series)
        if sentences := " ".join([reading.caution, *reading.sentences]).strip():
            say(f"\nWith {case}: {sentences}" if case else f"\n{sentences}")
    for note in dict.fromkeys(note for row in rows if row.plan for note in row.plan.notes):
        warn(note)
    for row in rows:
        if row.plan is None:
            warn(f"No plan for {sweep.name(row.cell)}. {row.refusal}")
    if partial := sum(row.plan is not None and row.plan.status == "partial" for row in rows):
        warn(f"Partial plans, which leave jobs unserved: {partial} of {len(rows)}.")
    if len(rows) < len(sweep.cells):
        warn(f"Stopped early: the table has {len(rows)} of {len(sweep.cells)} rows.")
