"""QGroundControl missions for one autopilot, with their index and the pilot's sheet."""

import json
from collections import defaultdict
from collections.abc import Sequence

from planner.explain.words import missing_jobs, vehicle_name
from planner.files.export import records
from planner.files.export.archive import to_zip
from planner.files.export.autopilots import AUTOPILOTS, AutopilotName
from planner.files.export.markup import page
from planner.files.export.missions.briefing import Mission, missions_of
from planner.files.export.tables import Table, to_csv
from planner.model import Plan, Scenario
from planner.model.errors import some_of
from planner.model.plural import counted
from planner.modes import mode_of

INDEX, SHEET = "missions.csv", "pilot-sheet.html"


def write(scenario: Scenario, plan: Plan, autopilot: AutopilotName = "px4") -> bytes:
    return to_zip(Missions(scenario, plan, autopilot).files())


def fence_warnings(scenario: Scenario, plan: Plan, autopilot: AutopilotName) -> list[str]:
    """A line for each kind of gap in the fences. The pilot's sheet has the details."""
    if not scenario.zones or scenario.coordinates == "plane":
        return []
    chosen, lines = AUTOPILOTS[autopilot], []
    fences = [mission.fence for mission in missions_of(scenario, plan, chosen)]
    if near := [fence for fence in fences if fence.too_near]:
        zones = list(dict.fromkeys(zone.label for fence in near for zone in fence.too_near))
        lines.append(
            f"In {counted(len(near), 'mission')} the path leaves no room for a fence round "
            f"{some_of(zones, 3)}. Set the drones' clearance to "
            f"{max(fence.clearance_m for fence in near):g} m and plan again."
        )
    if full := sum(bool(fence.no_room) for fence in fences):
        lines.append(
            f"In {counted(full, 'mission')} not all zones fit into {chosen.title}'s fence. "
            "The pilot's sheet names those left out."
        )
    return lines


class Missions:
    def __init__(self, scenario: Scenario, plan: Plan, autopilot: AutopilotName) -> None:
        self._scenario, self._plan, self._autopilot = scenario, plan, AUTOPILOTS[autopilot]
        self._missions = missions_of(scenario, plan, self._autopilot)
        self._labels = {site.id: site.label for site in scenario.sites}

    def files(self, prefix: str = "", only_name: str | None = None) -> dict[str, bytes]:
        """Each name begins with `prefix`. If there is just one mission, it takes `only_name`."""
        names = [prefix + mission.file for mission in self._missions]
        names = [only_name] if only_name and len(names) == 1 else names
        named = list(zip(names, self._missions, strict=True))
        rows = [self._row(name, mission) for name, mission in named]
        return {name: json.dumps(it.document, indent=2).encode() for name, it in named} | {
            prefix + INDEX: to_csv(Table(list(rows[0]) if rows else ["file"], rows)),
            prefix + SHEET: self._sheet(named),
        }

    def _row(self, name: str, mission: Mission) -> records.Record:
        fence, flights = mission.fence, mission.flights
        unfenced = (*fence.crossed, *fence.too_near, *fence.no_room)
        return {
            "file": name,
            "drone": mission.drone.id,
            "start": self._clock(flights[0].take_off),
            "end": self._clock(flights[-1].landing),
            "jobs": "; ".join(flight.activity.job for flight in flights if flight.activity.job),
            "unfenced_zones": "; ".join(zone.label for zone in unfenced),
            "earliest_start": self._clock(mission.earliest),
            "latest_start": self._clock(mission.latest),
            "parameters": "; ".join(f"{it.name}: {it.value}" for it in mission.parameters),
            "warnings": " ".join(mission.warnings),
            "heights_m": "; ".join(f"{flight.height_m:g}" for flight in flights),
        }

    def _clock(self, minutes: float | None) -> str:
        return "" if minutes is None else self._scenario.clock(minutes, seconds=True)

    def _sheet(self, named: Sequence[tuple[str, Mission]]) -> bytes:
        by_drone = defaultdict(list)
        for name, mission in named:
            stops = [
                self._labels.get(it.activity.site or "", "the truck") for it in mission.flights
            ]
            by_drone[mission.drone.id].append(
                (self._row(name, mission), " → ".join(stops), mission)
            )
        sheets = [
            {
                "drone": vehicle_name(self._scenario, drone),
                "missions": missions,
                "heights": sorted({it.height_m for *_, each in missions for it in each.flights}),
                "parameters": dict.fromkeys(it for *_, each in missions for it in each.parameters),
            }
            for drone, missions in by_drone.items()
        ]
        return page(
            "pilot_sheet.html",
            title=records.title_of(self._scenario),
            scenario=self._scenario,
            plan=self._plan,
            missing=missing_jobs(self._scenario, self._plan),
            autopilot=self._autopilot,
            swaps_batteries=mode_of(self._scenario).swaps_on_landing,
            sheets=sheets,
        )
