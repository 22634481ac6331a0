from pathlib import Path
from typing import Annotated

import typer

from planner.check import check as violations_of
from planner.cli.arguments import PlanFile, ScenarioFile
from planner.cli.console import say, tell, warn
from planner.explain import condensed, warnings_of
from planner.files.native import load, load_plan
from planner.model import InputError

BROKEN_RULE = 1


def register(app: typer.Typer) -> None:
    app.command()(check)


def check(
    scenario_file: ScenarioFile,
    plan_file: PlanFile,
    start_from: Annotated[
        Path | None,
        typer.Option(metavar="PLAN", help="The plan before a re-plan, whose past must be kept."),
    ] = None,
) -> None:
    """Lists every rule that a plan breaks, by name, vehicle and time."""
    scenario, plan = load(scenario_file), load_plan(plan_file)
    earlier = None if start_from is None else load_plan(start_from)
    if earlier is not None and plan.kept_until is None:
        raise InputError.at("--start-from", f"{plan_file} is no re-plan. Leave the flag out.")
    violations = violations_of(scenario, plan, start_from=earlier)
    for violation in violations:
        say(violation.text(scenario))
    if violations:
        tell(f"{plan_file} fails the check. Violations: {len(violations):,}.")
        raise typer.Exit(BROKEN_RULE)
    say(f"{plan_file} keeps every rule.")
    if plan.kept_until is not None and earlier is None:
        warn(
            f"It is a re-plan: what began before {scenario.clock(plan.kept_until)} is taken on "
            "trust, even in a zone or outside a window. To compare that with the plan before, "
            "give --start-from."
        )
    for line in condensed(warnings_of(scenario, plan)):
        warn(line)
