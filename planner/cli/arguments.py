"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated, Any

import typer

from planner.model.scenario import Objective

ScenarioFile = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")]
PlanFile = Annotated[Path, typer.Argument(metavar="PLAN", help="A plan for that scenario.")]
OutputFile = Annotated[
    Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
]
ObjectiveOption = Annotated[
    Objective | None,
    typer.Option(help="Plan for the earliest finish or the lowest cost, whatever SCENARIO says."),
]


def option(help: str, metavar: str | None = None, *names: str, **limits: Any) -> Any:
    """A shorter spelling, for the commands with many flags."""
    return typer.Option(*names, help=help, metavar=metavar, show_default=False, **limits)
