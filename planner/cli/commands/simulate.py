from typing import TYPE_CHECKING, Annotated

import typer

from planner.cli.arguments import OutputFile, PlanFile, ScenarioFile
from planner.cli.console import say, tell, warn
from planner.files.export import require_checked
from planner.files.native import json_bytes, load, load_plan
from planner.model import InputError, Scenario
from planner.model.plural import counted
from planner.runtime.disk import require_writable, write_bytes
from planner.simulation import RUNS, SPREAD

if TYPE_CHECKING:
    from planner.simulation.result import Result, SortieResult

FRAGILE_SHOWN = 5
MOST_MARGINS = 20


def register(app: typer.Typer) -> None:
    app.command()(simulate)


def simulate(
    scenario_file: ScenarioFile,
    plan_file: PlanFile,
    output: OutputFile,
    runs: Annotated[int, typer.Option(help="How often the plan is replayed.")] = RUNS,
    seed: Annotated[int, typer.Option(help="The seed of the random times.")] = 1,
    spread: Annotated[
        float,
        typer.Option(help="The standard deviation of each drive and service, as a share of it."),
    ] = SPREAD,
    margins: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Also plans and replays these margins, as 0,0.1,0.2."),
    ] = None,
    seconds: Annotated[float | None, typer.Option(help="The search for each margin.")] = None,
    iterations: Annotated[int | None, typer.Option(help="Or its steps, to be repeatable.")] = None,
) -> None:
    """Replays a plan with drives and services that vary, to see whether it will hold."""
    from planner.simulation import replay, wording
    from planner.simulation.margins import try_margins

    if margins is None and (seconds, iterations) != (None, None):
        raise InputError.at("", "--seconds and --iterations are for --margins. Add that.")
    tried = None if margins is None else _margins(margins)
    scenario, plan = load(scenario_file), load_plan(plan_file)
    require_writable(output, keep=(scenario_file, plan_file))
    require_checked(scenario, plan, "replay it")
    result = replay.simulate(scenario, plan, runs=runs, seed=seed, spread=spread)
    say(f"{counted(runs, 'run')}, with a spread of {100 * spread:g}%")
    _print_columns([wording.headlines(scenario, result)])
    _tell_fragile(scenario, result)
    if plan.unserved:
        warn(f"The figures leave out the plan's {counted(len(plan.unserved), 'unserved job')}.")
    content = result.to_dict()
    if tried:
        trials = try_margins(scenario, plan, result, tried, seconds=seconds, iterations=iterations)
        say("Planned again with each margin")
        _print_columns([wording.trial_row(scenario, trial) for trial in trials])
        content["margins"] = [trial.to_dict() for trial in trials]
    write_bytes(output, json_bytes(content))
    tell(f"Wrote {output}")


def _margins(text: str) -> list[float]:
    try:
        margins = [float(part) for part in text.split(",")]
    except ValueError:
        margins = []
    if not margins or not all(0 <= margin <= 1 for margin in margins):
        cure = "Give numbers from 0 to 1, such as 0,0.1,0.2 for none, 10% and 20%."
        raise InputError.at("--margins", f'is "{text[:60]}". {cure}')
    if len(margins) > MOST_MARGINS:
        message = f"has {len(margins):,} margins; the limit is {MOST_MARGINS}. Give fewer."
        raise InputError.at("--margins", message)
    return margins


def _print_columns(columns: list[dict[str, str]]) -> None:
    labels = list(dict.fromkeys(label for column in columns for label in column))
    rows = [[label, *(column.get(label, "") for column in columns)] for label in labels]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        say(f"  {'  '.join(map(str.ljust, row, widths))}".rstrip())


def _tell_fragile(scenario: Scenario, result: "Result") -> None:
    from planner.simulation.wording import chance, dangers

    def dangers_of(sortie: "SortieResult") -> str:
        shares = dangers(scenario, sortie).items()
        return "; ".join(f"{danger} in {chance(share)} of the runs" for danger, share in shares)

    jobs = [
        f"{it.job} is on time in {chance(it.on_time_share)} of the runs."
        for it in sorted(result.jobs, key=lambda it: it.on_time_share)
        if it.is_fragile
    ]
    sorties = [
        f"{it.vehicle} at {scenario.clock(it.planned_start_min)} {dangers_of(it)}."
        for it in sorted(result.sorties, key=lambda it: -it.risk)
        if it.is_fragile
    ]
    vehicles = [
        f"{it.vehicle} works overtime in {chance(it.overtime_share)} of the runs."
        for it in sorted(result.vehicles, key=lambda it: -it.overtime_share)
        if it.is_fragile
    ]
    for noun, lines in (("jobs", jobs), ("sorties", sorties), ("shifts", vehicles)):
        if lines:
            say(f"Fragile {noun}: {len(lines):,}")
        for line in lines[:FRAGILE_SHOWN]:
            say(f"  {line}")
