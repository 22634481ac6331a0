from typing import Annotated

import typer

from planner.cli.arguments import OutputFile
from planner.cli.console import tell
from planner.files.native import save


def register(app: typer.Typer) -> None:
    app.command()(example)


def example(
    name: Annotated[
        str,
        typer.Argument(
            help="truck_drone, fixed_route, rooftop or air_taxi; carrier for a mixed fleet, or "
            "clinics for urgent flights between roofs."
        ),
    ],
    output: OutputFile,
) -> None:
    """Writes a bundled example scenario."""
    from planner import examples

    save(examples.example(name), output)
    tell(f"Wrote {output}")
