"""The formats that a plan can be written in, and what each one needs."""

import pkgutil
from dataclasses import dataclass
from typing import TYPE_CHECKING

from planner.files.export.autopilots import AutopilotName
from planner.model import Plan, Scenario

if TYPE_CHECKING:
    from planner.files.export.saving import TrucksAlone

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class Format:
    title: str
    purpose: str
    file_name: str
    mime: str
    writer: str
    """`module:function` in this package, imported when it is used."""
    needs_globe: bool = False
    needs_busy: str | None = None
    """A kind of vehicle without which the file would be empty."""
    lists: str | None = None
    """The scenario's list that the file repeats, if that is all it does."""
    has_missions: bool = False
    has_report: bool = False

    def has_content(self, scenario: Scenario) -> bool:
        return self.lists is None or bool(getattr(scenario, self.lists))

    def obstacle(self, scenario: Scenario, plan: Plan) -> str | None:
        """Why this plan can't be written in this format, if so."""
        if self.needs_globe and scenario.coordinates == "plane":
            return "It needs places on Earth, and this scenario lies on a plane."
        busy = {vehicle.kind for vehicle in plan.vehicles if vehicle.activities}
        if self.needs_busy is not None and self.needs_busy not in busy:
            return f"No {self.needs_busy} has anything to do in this plan."
        return None

    def write(
        self,
        scenario: Scenario,
        plan: Plan,
        autopilot: AutopilotName = "px4",
        trucks_alone: "TrucksAlone | None" = None,
    ) -> bytes:
        writer = pkgutil.resolve_name(f"{__package__}.{self.writer}")
        extras = [autopilot] * self.has_missions + [trucks_alone] * self.has_report
        content: bytes = writer(scenario, plan, *extras)
        return content


FORMATS = {
    "zip": Format(
        "Everything",
        "One zip with every file that suits this plan.",
        "plan.zip",
        "application/zip",
        "bundle:write",
        has_missions=True,
        has_report=True,
    ),
    "sheets": Format(
        "Run sheets",
        "A page to print for each driver or pilot.",
        "run-sheets.html",
        "text/html",
        "run_sheets:write",
    ),
    "html": Format(
        "Map and timeline",
        "The whole plan and its costs, in one page that opens offline.",
        "plan.html",
        "text/html",
        "report:write",
        has_report=True,
    ),
    "gpx": Format(
        "GPX",
        "Each truck's stops and streets, for a navigation app.",
        "trucks.gpx",
        "application/gpx+xml",
        "gpx:write",
        needs_globe=True,
        needs_busy="truck",
    ),
    "plan": Format(
        "QGroundControl missions",
        "A mission for each sortie, fenced off from the no-fly zones, and the pilot's sheet.",
        "missions.zip",
        "application/zip",
        "missions:write",
        needs_globe=True,
        needs_busy="drone",
        has_missions=True,
    ),
    "xlsx": Format(
        "Excel workbook",
        "The schedule, sites, zones and costs.",
        "plan.xlsx",
        _XLSX,
        "workbook:write",
    ),
    "csv": Format(
        "Schedule as CSV", "A row for each activity.", "schedule.csv", "text/csv", "tables:schedule"
    ),
    "sites": Format(
        "Sites as CSV", "A row for each site.", "sites.csv", "text/csv", "tables:sites"
    ),
    "zones": Format(
        "Zones as CSV",
        "A row for each zone.",
        "zones.csv",
        "text/csv",
        "tables:zones",
        lists="zones",
    ),
    "jobs": Format(
        "Jobs as CSV",
        "A row for each roof parcel or trip.",
        "jobs.csv",
        "text/csv",
        "tables:jobs",
        lists="jobs",
    ),
    "geojson": Format(
        "GeoJSON",
        "Sites, zones and routes, for a GIS.",
        "plan.geojson",
        "application/geo+json",
        "geojson:write",
    ),
    "kml": Format(
        "KML",
        "Sites, zones and routes, for Google Earth.",
        "plan.kml",
        "application/vnd.google-earth.kml+xml",
        "kml:write",
        needs_globe=True,
    ),
}
