"""Keeps the areas that can matter to a scenario, as zones, and accounts for the others."""

from collections import defaultdict
from typing import Any

from planner.files.intake.airspace.area import Area
from planner.files.intake.airspace.heights import lies_above
from planner.files.intake.airspace.shapes import NoArea, Surroundings, zone_fields
from planner.files.intake.coordinates import Converter
from planner.files.intake.cures import Cure, Message, reworded
from planner.files.intake.entry import Entry
from planner.files.intake.limits import ZoneCount
from planner.files.intake.source import Source
from planner.files.intake.values.times import TimeReader
from planner.files.intake.values.words import key, quoted, tidy
from planner.geo.projection import Projection, middle
from planner.model import Point, Scenario, limits
from planner.model.calendar import MOST_PERIODS, Calendar
from planner.model.clock import parse_clock
from planner.model.errors import some_of
from planner.model.heights import highest_m
from planner.model.plural import counted
from planner.model.scenario import planned_day

FAR_M = 25_000

_UNKNOWN_FLOOR = Message(
    "The lower limit can't be compared with a height above the ground, so the zone is kept.",
    Cure.GROUND,
)
_NO_HEIGHT = Message(
    "It begins above the ground, but is kept: the drones have no cruising height above 0 m.",
    Cure.HEIGHT,
)
_LACKING = {
    "date": Message("It has active times, but is taken as always active.", Cure.DATE),
    "time_zone": Message(
        "Its times are not local ones, so it is taken as always active.", Cure.TIME_ZONE
    ),
}
_COVERS_ALL = "It covers all the sites, so no drone flies while it is active."

Fields = dict[str, Any]


class ZoneMaker:
    def __init__(self, scenario: Scenario, points: list[Point], ground_m: float | None) -> None:
        self._scenario, self._ground_m = scenario, ground_m
        self._highest_m = highest_m(scenario)
        self._on_plane = scenario.coordinates == "plane"
        self._middle = middle(points) if points and not self._on_plane else None
        self._near = Surroundings(points, Projection(self._middle)) if points else None
        self._count = ZoneCount(scenario)
        self._far_m = FAR_M + scenario.drone.clearance_m
        self._day = planned_day(scenario)

    def read(self, source: Source, converter: Converter) -> tuple[list[Entry], list[str]]:
        """The zones, and remarks that count what is left out and name what is in doubt."""
        entries: list[Entry] = []
        left_out: dict[str, list[str]] = defaultdict(list)
        doubted: dict[str, dict[str, None]] = defaultdict(dict)
        idle: dict[str, None] = {}
        for area in source.areas:
            label, doubts = tidy(area.name or area.id)[:50] or area.place, list(area.doubts)
            zones = self._zones(source.name, area, converter, doubts)
            if isinstance(zones, str):
                left_out[zones].append(label)
                continue
            entries += self._count.add(zones)
            if zones[0].fields.get("active") == ():
                idle[label] = None
            for doubt in doubts:
                doubted[doubt][label] = None
        remarks = [
            f"Left out {counted(len(names), 'zone')} {reason}: {some_of(names, 3)}."
            for reason, names in left_out.items()
        ]
        if idle:
            remarks.append(
                f"Kept for other days {counted(len(idle), 'zone')} not active on "
                f"{self._scenario.date}: {some_of(list(idle), 3)}."
            )
        remarks += [reworded(why, f"{some_of(list(it), 3)}: {why}") for why, it in doubted.items()]
        return entries, remarks

    def _zones(
        self, source: str, area: Area, converter: Converter, doubts: list[str]
    ) -> list[Entry] | str:
        """Its zones, or why it is left out."""
        if area.is_information:
            return "of flight information or control sectors, which restrict nothing"
        entry = Entry(source, area.place, "zones", {})
        try:
            shapes = self._shapes(area, converter, doubts)
        except ValueError as error:
            entry.faults.append(error.args[0])
            shapes = [{}]
        near = None if entry.faults else self._near
        if near:
            shapes = [shape for shape in shapes if near.distance_m(shape) <= self._far_m]
        if not shapes:
            return f"more than {FAR_M // 1000} km from the sites"
        if key(area.hours) == "never":
            return "not active on any day"
        if self._is_above(area, doubts):
            return f"wholly above the cruising height of {self._highest_m:g} m"
        times = self._hours(area.hours, doubts) if area.hours else self._calendar(area, doubts)
        # What depends on the day's settings would go stale in the notes.
        lasting = [it for it in doubts if it not in (_NO_HEIGHT, *_LACKING.values())]
        texts = {
            "id": area.id[:180],
            "name": area.name[:500],
            "notes": " · ".join([*lasting, *area.notes])[: limits.TEXT_CHARACTERS // 2],
        }
        entry.fields = {name: tidy(text) for name, text in texts.items() if tidy(text)} | times
        if near and times.get("active") != () and any(map(near.lie_within, shapes)):
            doubts.append(_COVERS_ALL)
        return entry.in_parts(shapes)

    def _shapes(self, area: Area, converter: Converter, doubts: list[str]) -> list[Fields]:
        """A zone that is drawn as a solid has walls, and its outline twice."""
        if area.fault or not area.shapes:
            raise ValueError(area.fault or "It has no outline. Give its corners or a circle.")
        shapes: dict[Any, Fields] = {}
        walls = []
        for shape in area.shapes:
            try:
                parts = zone_fields(shape, converter.points, self._on_plane, doubts, self._middle)
            except NoArea as error:
                walls.append(error)
                continue
            for part in parts:
                is_plain_polygon = part.keys() == {"polygon"}
                shapes.setdefault(
                    frozenset(part["polygon"]) if is_plain_polygon else id(part), part
                )
        if not shapes:
            raise walls[0]
        return list(shapes.values())

    def _is_above(self, area: Area, doubts: list[str]) -> bool:
        if area.floor is None:
            return False
        # A height of 0 counts as none, since the missions then fly at their default height.
        if not (height_m := self._highest_m):
            doubts += [_NO_HEIGHT] if area.floor.metres else []
            return False
        above = lies_above(area.floor, height_m, self._ground_m)
        if above is None:
            doubts.append(_UNKNOWN_FLOOR)
        return bool(above)

    def _calendar(self, area: Area, doubts: list[str]) -> Fields:
        if not area.periods or any(period.is_always for period in area.periods):
            return {}
        if len(area.periods) > MOST_PERIODS:
            doubts.append(f"It has over {MOST_PERIODS:,} periods, so it is always active.")
            return {}
        calendar = Calendar(periods=tuple(area.periods), applied_to=str(self._day))
        active = calendar.active_on(self._day)
        if active is None and (lacking := calendar.lacks(self._day)):
            doubts.append(_LACKING[lacking])
        return {"calendar": calendar} | ({} if active is None else {"active": active})

    def _hours(self, text: str, doubts: list[str]) -> Fields:
        if key(text) in ("true", "yes", "1"):
            return {}
        scenario = self._scenario
        clock = TimeReader(parse_clock(scenario.start), None, scenario.date, scenario.time_zone)
        try:
            spans = clock.closures(text)
        except ValueError:
            doubts.append(f"Its times, {quoted(text)}, are not understood, so it is always active.")
            return {}
        doubts += sorted(clock.remarks)
        return {"active": spans} if spans else {}
