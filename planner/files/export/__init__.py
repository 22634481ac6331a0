"""Plans, written for other programs and for the crew."""

from pathlib import PurePath
from typing import TYPE_CHECKING

from planner.check import check
from planner.files.export.autopilots import AutopilotName
from planner.files.export.formats import FORMATS, Format
from planner.model import InputError, Plan, Problem, Scenario
from planner.model.messages import nearest

if TYPE_CHECKING:
    from planner.files.export.saving import TrucksAlone

__all__ = ["FORMATS", "export", "format_of", "require_checked", "require_exportable"]

_EXTENSIONS = ("geojson", "csv", "xlsx", "kml", "gpx", "plan", "html", "zip")


def export(
    scenario: Scenario,
    plan: Plan,
    format: str,
    autopilot: AutopilotName = "px4",
    trucks_alone: "TrucksAlone | None" = None,
) -> bytes:
    """The plan in one of `FORMATS`. A plan that breaks a rule is refused."""
    chosen = require_exportable(scenario, plan, format)
    return chosen.write(plan.fleet_of(scenario), plan, autopilot, trucks_alone)


def require_exportable(scenario: Scenario, plan: Plan, format: str) -> Format:
    chosen = FORMATS.get(format.lower())
    if chosen is None:
        cure = f"{nearest(format, list(FORMATS))} Choose from: {', '.join(FORMATS)}."
        raise InputError.at("format", f'"{format[:40]}" is not known.{cure}')
    require_checked(scenario, plan, "export")
    if obstacle := chosen.obstacle(scenario, plan):
        raise InputError.at(chosen.title, f"{obstacle} Choose another format.")
    return chosen


def require_checked(scenario: Scenario, plan: Plan, verb: str) -> None:
    if violations := check(scenario, plan):
        raise InputError(
            [Problem("", violation.text(scenario)) for violation in violations],
            f"The plan breaks this scenario's rules, so plan it again before you {verb}",
        )


def format_of(path: PurePath) -> str:
    extension = path.suffix.lower().removeprefix(".")
    if extension not in _EXTENSIONS:
        endings = ", ".join(f".{known}" for known in _EXTENSIONS)
        message = f"has no extension that names a format. End it in {endings}, or give --format."
        raise InputError.at("", message, str(path))
    return extension
