"""The importer's messages, fit for the screen."""

from collections.abc import Sequence

from planner.files.intake.cures import Cure, reworded, worded
from planner.model import InputError, Problem
from planner.ui.text import plain, sentence

LINES_SHOWN = 200
SETTINGS = "More settings"
LABELS = {
    Cure.CITY: "City of the addresses",
    Cure.DATE: "Day to plan",
    Cure.DECIMAL: "Decimal mark",
    Cure.DUPLICATES: "If an id is in use",
    Cure.ENCODING: "The language of the file's text",
    Cure.EPSG: "EPSG code",
    Cure.GROUND: "Highest ground",
    Cure.HEIGHT: "Cruising height",
    Cure.SWAP: "Latitude and longitude",
    Cure.TIME_ZONE: "Time zone",
}
"""Of the page's fields, by what they cure."""

_FOLDED = (Cure.DECIMAL, Cure.DUPLICATES, Cure.EPSG, Cure.SWAP)
_CURES = {
    **{cure: f"“{label}”" for cure, label in LABELS.items()},
    **{cure: f"“{LABELS[cure]}”, under {SETTINGS}" for cure in _FOLDED},
    Cure.COLUMN: "in the table of columns below",
    Cure.START: "on the Plan page",
}


def line(problem: Problem) -> str:
    message = plain(worded(problem.message, _CURES))
    return f"**{plain(problem.place)}**: {message}" if problem.place else message


def bullets(problems: Sequence[Problem]) -> str:
    lines = [f"- {line(problem)}" for problem in problems[:LINES_SHOWN]]
    if len(problems) > LINES_SHOWN:
        lines.append(f"- … and {len(problems) - LINES_SHOWN:,} more")
    return "\n".join(lines)


def refusal(error: InputError) -> str:
    """What is wrong with a file goes by its name; anything else is put as the Plan page puts it."""
    problems = [
        Problem(", ".join(filter(None, (error.source, problem.place))), problem.message)
        if error.source
        else Problem("", reworded(problem.message, sentence(problem)))
        for problem in error.problems
    ]
    return line(problems[0]) if len(problems) == 1 else bullets(problems)
