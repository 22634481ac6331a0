import math
from pathlib import Path
from typing import Annotated

import typer

from planner.cli.arguments import OutputFile, ScenarioFile
from planner.cli.console import say, tell, warn
from planner.cli.interrupts import stop_on_interrupt
from planner.cli.progress import progress_display
from planner.files.disk import require_writable
from planner.files.native import load, load_plan, save
from planner.model import Plan, Scenario, limits
from planner.modes import mode_of
from planner.modes.figures import Figure
from planner.solve import solve as solved

REASONS_SHOWN = 10


def register(app: typer.Typer) -> None:
    app.command()(solve)


def solve(
    scenario_file: ScenarioFile,
    output: OutputFile,
    method: Annotated[str, typer.Option(help="auto, exact, or a paper's method.")] = "auto",
    seconds: Annotated[float | None, typer.Option(help="The longest time to search.")] = None,
    iterations: Annotated[
        int | None, typer.Option(help="Steps to search. Alone, it makes the plan repeatable.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The seed of the search's random choices.")] = 1,
    drones: Annotated[
        int | None,
        typer.Option(min=0, max=limits.DRONES, help="Drones on each truck, or at each depot."),
    ] = None,
    start_from: Annotated[
        Path | None, typer.Option(metavar="PLAN", help="An earlier plan to improve on.")
    ] = None,
) -> None:
    """Plans a scenario. Ctrl-C ends the search and writes the best plan so far."""
    scenario = load(scenario_file).with_counts(drones=drones)
    earlier = None if start_from is None else load_plan(start_from)
    require_writable(output, keep=(scenario_file,))
    with stop_on_interrupt() as stop:
        with progress_display(lambda best: _best_so_far(scenario, best)) as show:
            plan = solved(
                scenario,
                method,
                seconds=seconds,
                iterations=iterations,
                seed=seed,
                start_from=earlier,
                on_progress=show,
                stop=stop,
            )
        save(plan.model_copy(update={"drones": drones}), output)
    _summarise(scenario, plan)
    tell(f"Wrote {output}")


def _best_so_far(scenario: Scenario, objective: float) -> str:
    if not math.isfinite(objective):
        return "Searching"
    mode = mode_of(scenario)
    best = Figure("objective", mode.objective_label, objective, mode.objective_unit)
    return f"{best.label}: {best.text(scenario)}"


def _summarise(scenario: Scenario, plan: Plan) -> None:
    mode = mode_of(scenario)
    jobs = len(mode.job_ids(scenario))
    bound = "" if plan.bound is None or plan.status == "optimal" else f", bound {plan.bound:.3f}"
    say(
        f"{plan.status.capitalize()} plan: {jobs - len(plan.unserved):,} of {jobs:,} jobs served, "
        f"objective {plan.objective:.3f}{bound}"
    )
    figures = mode.figures(scenario, plan)
    width = max((len(figure.label) for figure in figures), default=0)
    for figure in figures:
        say(f"  {figure.label:<{width}}  {figure.text(scenario)}")
    for note in plan.notes:
        warn(note)
    if plan.status == "partial":
        warn(f"The plan is partial. Unserved jobs: {len(plan.unserved):,}.")
        for entry in plan.unserved[:REASONS_SHOWN]:
            tell(f"  {entry.job}: {entry.reason}")
        if len(plan.unserved) > REASONS_SHOWN:
            tell("  The plan file lists the others.")
