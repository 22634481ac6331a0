import math
from pathlib import Path
from typing import Annotated

import typer

from planner.cli.arguments import ObjectiveOption, OutputFile, ScenarioFile
from planner.cli.console import tell, warn
from planner.cli.interrupts import stop_on_interrupt
from planner.cli.progress import progress_display
from planner.cli.summary import list_notices, summarise
from planner.explain import condensed, warnings_of, who_must_be_told
from planner.files.native import load, load_plan, save
from planner.model import InputError, Scenario, limits
from planner.modes import mode_of
from planner.runtime.disk import require_writable, write_bytes
from planner.solve import solve as solved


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
        list[str] | None,
        typer.Option(
            metavar="[GROUP=]N",
            help="Drones on each truck, or at each depot. With GROUP, on that group's trucks, or "
            "in that group of depot drones. May be repeated.",
        ),
    ] = None,
    objective: ObjectiveOption = None,
    start_from: Annotated[
        Path | None, typer.Option(metavar="PLAN", help="An earlier plan to improve on.")
    ] = None,
    keep_until: Annotated[
        str | None,
        typer.Option(
            metavar="TIME",
            help="Keep what that plan has begun by this time, such as 10:30 or minutes after the "
            "start, and plan the rest of the day.",
        ),
    ] = None,
    repair: Annotated[
        bool, typer.Option("--repair", help="Change that plan as little as the scenario allows.")
    ] = False,
    notices: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="List who must be told of the changes to that plan."),
    ] = None,
) -> None:
    """Plans a scenario. Ctrl-C ends the search and writes the best plan so far."""
    scenario = load(scenario_file)
    everywhere, by_group = _drone_counts(drones or [])
    scenario = scenario.with_counts(drones=everywhere, group_drones=by_group)
    if objective is not None:
        scenario = scenario.changed(objective=objective)
    recorded = {"drones": everywhere, "group_drones": by_group or None, "planned_for": objective}
    asked = {"--keep-until": keep_until is not None, "--repair": repair, "--notices": notices}
    if start_from is None and (flags := [flag for flag, given in asked.items() if given]):
        raise InputError.at(flags[0], "needs an earlier plan. Give one with --start-from.")
    earlier = None if start_from is None else load_plan(start_from)
    require_writable(output, keep=(scenario_file,))
    if notices is not None and start_from is not None:
        require_writable(notices, keep=(scenario_file, start_from, output))
    of_scenario = warnings_of(scenario)
    for line in condensed(of_scenario):  # Before the search, which they may make pointless.
        warn(line)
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
                keep_until=None if keep_until is None else _time(keep_until),
                repair=repair,
            )
        save(plan.model_copy(update=recorded), output)
    summarise(scenario, plan)
    for line in condensed(warnings_of(scenario, plan)[len(of_scenario) :]):
        warn(line)
    tell(f"Wrote {output}")
    if earlier is not None and any(asked.values()):
        told = who_must_be_told(scenario, earlier, scenario, plan)
        list_notices(told, is_saved=notices is not None)
        if notices is not None:
            from planner.files.export.notices import write  # The exports are slow to import.

            write_bytes(notices, write(scenario, told))
            tell(f"Wrote {notices}")


def _time(text: str) -> float | str:
    """Minutes after the start, or a clock time."""
    try:
        return float(text)
    except ValueError:
        return text


def _best_so_far(scenario: Scenario, objective: float) -> str:
    if not math.isfinite(objective):
        return "Searching"
    best = mode_of(scenario).objective_figure(scenario, objective)
    return f"{best.label}: {best.text(scenario)}"


def _drone_counts(given: list[str]) -> tuple[int | None, dict[str, int]]:
    """The count for every truck, and those for single groups. Of repeats, the last counts."""
    everywhere, by_group = None, {}
    for text in given:
        group, _, digits = text.rpartition("=")
        try:
            count = int(digits)
        except ValueError:
            count = -1
        if not 0 <= count <= limits.DRONES or ("=" in text and not group):
            raise InputError.at(
                "--drones",
                f'"{text[:60]}" is no count of drones. Give a whole number from 0 to '
                f"{limits.DRONES}, or a group and a number, such as van=2.",
            )
        if group:
            by_group[group] = count
        else:
            everywhere = count
    return everywhere, by_group
