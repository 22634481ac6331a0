"""A search as the terminal shows it."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from planner.cli.console import tell
from planner.modes.run import Progress
from planner.runtime import settings


def tell_of_compiling() -> None:
    if os.access(settings.cache(), os.W_OK):
        tell("Compiling the search. This happens only once, and can take a minute.")
    else:
        tell(
            f"Compiling the search, which can take a minute. {settings.cache()} can't be written, "
            "so this happens on every run. Set SKYHAUL_CACHE to another folder."
        )


@contextmanager
def progress_display(describe: Callable[[float], str]) -> Iterator[Callable[[Progress], None]]:
    """Gives an `on_progress`. `describe` puts an objective into words."""
    if not sys.stderr.isatty():
        yield lambda progress: tell_of_compiling() if progress.stage == "compiling" else None
        return

    from rich import progress as bars
    from rich.console import Console

    with bars.Progress(
        bars.BarColumn(bar_width=24),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
    ) as bar:
        task = bar.add_task("Preparing", total=None)

        def show(progress: Progress) -> None:
            if progress.stage == "compiling":
                tell_of_compiling()
                return
            stage, objective = progress.stage.capitalize(), progress.objective
            best = stage if objective is None else describe(objective)
            bar.update(task, description=best, completed=progress.fraction, total=1.0)

        yield show
