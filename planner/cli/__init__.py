"""The `skyhaul` command. Each module in `commands` adds itself through its `register(app)`."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from planner.cli import commands
from planner.cli.console import say, tell
from planner.model import InputError
from planner.solve import PlanRejected

BAD_INPUT = 2
OWN_FAULT = 3


def main(arguments: Sequence[str] | None = None) -> None:
    # Imports and plans make objects by the million. The collector would keep walking them, and
    # walk them all again on the way out.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        build_app()(arguments, prog_name="skyhaul")
    except InputError as error:
        tell(f"Error: {error}")
        sys.exit(BAD_INPUT)
    except MemoryError:
        tell("Error: There is not enough memory. Split the scenario, or use a larger machine.")
        sys.exit(BAD_INPUT)
    except Exception as error:
        if os.environ.get("SKYHAUL_DEBUG"):
            raise
        tell(f"Error: {error}" if isinstance(error, PlanRejected) else f"Error: {error!r}")
        tell(
            "This is a fault in Skyhaul, not in your files. "
            "Please report it; SKYHAUL_DEBUG=1 shows the details."
        )
        sys.exit(OWN_FAULT)


def build_app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True)(_dashboard)
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def _dashboard(
    context: typer.Context,
    port: Annotated[
        int | None,
        typer.Option(
            min=1, max=65535, help="The dashboard's port. [default: a free one from 8501]"
        ),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Don't open a browser.")] = False,
    address: Annotated[
        str, typer.Option(help="The address to listen on. The dashboard has no login of its own.")
    ] = "127.0.0.1",
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Plans drone logistics. With no command, opens the dashboard."""
    if version:
        from importlib import metadata

        say(f"skyhaul {metadata.version('skyhaul')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        from planner.ui.launch import launch

        launch(port, not no_browser, address)
