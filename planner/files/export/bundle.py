"""Every export that suits a plan, in one zip."""

from planner.files.export import gpx, missions, run_sheets
from planner.files.export.archive import file_stems, to_zip
from planner.files.export.autopilots import AutopilotName
from planner.files.export.formats import FORMATS
from planner.files.export.saving import TrucksAlone
from planner.files.native import to_bytes
from planner.model import Plan, Scenario


def write(
    scenario: Scenario,
    plan: Plan,
    autopilot: AutopilotName = "px4",
    trucks_alone: TrucksAlone | None = None,
) -> bytes:
    suited = {
        name
        for name, format in FORMATS.items()
        if format.has_content(scenario) and format.obstacle(scenario, plan) is None
    }
    files = {"scenario.json": to_bytes(scenario), "plan.json": to_bytes(plan)}
    for name, format in FORMATS.items():
        if name in suited - {"zip", "gpx", "plan"}:
            files[format.file_name] = format.write(scenario, plan, trucks_alone=trucks_alone)
    stems = file_stems(plan)
    crewed = run_sheets.crewed(scenario, plan)
    for vehicle, sheet in zip(crewed, run_sheets.sheets(scenario, plan, crewed), strict=True):
        files[f"run-sheets/{stems[vehicle.id]}.html"] = run_sheets.to_page(scenario, plan, [sheet])
    for truck in gpx.busy_trucks(plan) if "gpx" in suited else ():
        files[f"gpx/{stems[truck.id]}.gpx"] = gpx.of_trucks(scenario, [truck])
    if "plan" in suited:
        flown = missions.Missions(scenario, plan, autopilot).files()
        files |= {f"missions/{name}": it for name, it in flown.items()}
    return to_zip(files)
