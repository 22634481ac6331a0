from typing import Annotated, Literal

import typer

from planner.cli.arguments import OutputFile
from planner.cli.console import tell
from planner.runtime.disk import write_bytes


def register(app: typer.Typer) -> None:
    app.command()(template)


def template(
    name: Annotated[
        Literal["customers", "routes", "roofs", "trips"], typer.Argument(help="What it lists.")
    ],
    output: OutputFile,
) -> None:
    """Writes a table to fill in and import: a workbook if FILE ends in .xlsx, otherwise CSV."""
    from planner.files.intake.templates import template_csv, template_xlsx

    write = template_xlsx if output.suffix.lower() == ".xlsx" else template_csv
    write_bytes(output, write(name))
    tell(f"Wrote {output}")
