import glob
from pathlib import Path
from typing import Annotated

import typer

from planner.cli.arguments import OutputFile, PlanFile, ScenarioFile
from planner.cli.console import tell, warn
from planner.explain import condensed, warnings_of
from planner.explain.words import missing_jobs
from planner.files.export import FORMATS, format_of, require_exportable
from planner.files.export import export as exported
from planner.files.export.autopilots import AutopilotName
from planner.files.native import load, load_plan
from planner.model import Plan, Scenario
from planner.model.errors import some_of
from planner.runtime.disk import require_writable, write_bytes, write_together


def register(app: typer.Typer) -> None:
    app.command()(export)


def export(
    scenario_file: ScenarioFile,
    plan_file: PlanFile,
    output: OutputFile,
    format_name: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="FORMAT",
            help=f"One of {', '.join(FORMATS)}. [default: by the file's extension]",
        ),
    ] = None,
    autopilot: Annotated[
        AutopilotName, typer.Option(help="The autopilot that the missions are for.")
    ] = "px4",
) -> None:
    """Writes a plan for maps, spreadsheets, drivers and pilots."""
    name = (format_name or format_of(output)).lower()
    scenario, plan = load(scenario_file), load_plan(plan_file)
    require_writable(output, keep=(scenario_file, plan_file))
    if name == "plan" and output.suffix.lower() == ".plan":
        _write_missions(scenario, plan, output, autopilot)
    else:
        write_bytes(output, exported(scenario, plan, name, autopilot))
        tell(f"Wrote {output}")
    for line in condensed(warnings_of(scenario, plan)):
        warn(line)
    if FORMATS[name].has_missions:
        from planner.files.export.missions import fence_warnings  # Slow to import.

        for line in fence_warnings(scenario, plan, autopilot):
            warn(line)
    if plan.status == "partial":
        warn(f"The plan is partial. Unserved jobs: {missing_jobs(scenario, plan):,}.")


def _write_missions(scenario: Scenario, plan: Plan, output: Path, autopilot: AutopilotName) -> None:
    """A `.plan` file holds one mission, so several get a file each, named after `output`."""
    from planner.files.export.missions import Missions

    require_exportable(scenario, plan, "plan")
    files = Missions(scenario, plan, autopilot).files(f"{output.stem}-", output.name)
    paths = {output.with_name(name): content for name, content in files.items()}
    write_together(paths)
    for path in paths:
        tell(f"Wrote {path}")
    alike = [output, *output.parent.glob(f"{glob.escape(output.stem)}-*-sortie-*.plan")]
    if stale := sorted(path.name for path in alike if path not in paths and path.exists()):
        warn(f"These missions are from an earlier plan. Don't fly them: {some_of(stale)}.")
