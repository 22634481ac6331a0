"""Keeps the areas that can matter to a scenario, as zones, and accounts for the others."""

import datetime as dt
from collections import defaultdict
from zoneinfo import ZoneInfo

from planner.files.intake.airspace import schedule
from planner.files.intake.airspace.area import Area
from planner.files.intake.airspace.heights import lies_above
from planner.files.intake.airspace.shapes import Surroundings, zone_fields
from planner.files.intake.coordinates import Converter
from planner.files.intake.entry import Entry
from planner.files.intake.limits import ZoneCount
from planner.files.intake.source import Source
from planner.files.intake.values.times import TimeReader
from planner.files.intake.values.words import key, quoted, tidy, without_flags
from planner.geo.projection import Projection, middle
from planner.model import Point, Scenario, limits
from planner.model.clock import DAY_MIN, parse_clock
from planner.model.errors import some_of
from planner.model.plural import counted

FAR_M = 25_000

_WIDEST_OFFSET = dt.timedelta(hours=14)
_UNKNOWN_FLOOR = (
    "The lower limit can't be compared with a height above the ground, so the zone is kept. "
    "For limits above the sea, give the height of the ground (--ground)."
)
_NO_DATE = "It has active times, but is taken as always active. Give the day (--date)."
_NO_TIME_ZONE = (
    "Its times are not local ones, so it is taken as always active. Give the time zone "
    "(--time-zone)."
)

Spans = list[tuple[float, float]]


class ZoneMaker:
    def __init__(self, scenario: Scenario, points: list[Point], ground_m: float | None) -> None:
        self._scenario, self._ground_m = scenario, ground_m
        self._on_plane = scenario.coordinates == "plane"
        plane = Projection(None if self._on_plane else middle(points))
        self._near = Surroundings(points, plane) if points else None
        self._count = ZoneCount(scenario)
        self._far_m = FAR_M + scenario.drone.clearance_m
        closings = [end for site in scenario.sites for _, end in site.windows]
        self._day_min = min(max(DAY_MIN, scenario.horizon_min, *closings), 14 * DAY_MIN)

    def read(self, source: Source, converter: Converter) -> tuple[list[Entry], list[str]]:
        """The zones, and remarks that count what is left out and name what is in doubt."""
        entries: list[Entry] = []
        left_out: dict[str, list[str]] = defaultdict(list)
        doubted: dict[str, dict[str, None]] = defaultdict(dict)
        for area in source.areas:
            label, doubts = tidy(area.name or area.id)[:50] or area.place, list(area.doubts)
            zones = self._zones(source.name, area, converter, doubts)
            if isinstance(zones, str):
                left_out[zones].append(label)
                continue
            entries += self._count.add(zones)
            for doubt in doubts:
                doubted[doubt][label] = None
        remarks = [
            f"Left out {counted(len(names), 'zone')} {reason}: {some_of(names, 3)}."
            for reason, names in left_out.items()
        ]
        remarks += [f"{some_of(list(names), 3)}: {why}" for why, names in doubted.items()]
        return entries, remarks

    def _zones(
        self, source: str, area: Area, converter: Converter, doubts: list[str]
    ) -> list[Entry] | str:
        """Its zones, or why it is left out."""
        entry = Entry(source, area.place, "zones", {})
        try:
            if area.fault or not area.shapes:
                raise ValueError(area.fault or "It has no outline. Give its corners or a circle.")
            shapes = [
                fields
                for shape in area.shapes
                for fields in zone_fields(shape, converter.points, self._on_plane, doubts)
            ]
        except ValueError as error:
            entry.faults.append(str(error))
            shapes = [{}]
        if self._near and not entry.faults:
            shapes = [shape for shape in shapes if self._near.distance_m(shape) <= self._far_m]
        if not shapes:
            return f"more than {FAR_M // 1000} km from the sites"
        if self._is_above(area, doubts):
            return f"wholly above the cruising height of {self._scenario.cruise_height_m:g} m"
        active = self._active(area, doubts)
        if active == []:
            return f"not active on {self._scenario.date or 'any day'}"
        notes = " · ".join([*map(without_flags, doubts), *area.notes])
        texts = {
            "id": area.id[:180],
            "name": area.name[:500],
            "notes": notes[: limits.TEXT_CHARACTERS // 2],
        }
        entry.fields = {name: tidy(text) for name, text in texts.items() if tidy(text)}
        if active is not None:
            entry.fields["active"] = active
        return entry.in_parts(shapes)

    def _is_above(self, area: Area, doubts: list[str]) -> bool:
        height_m = self._scenario.cruise_height_m
        if area.floor is None or height_m is None:
            return False
        above = lies_above(area.floor, height_m, self._ground_m)
        if above is None:
            doubts.append(_UNKNOWN_FLOOR)
        return bool(above)

    def _active(self, area: Area, doubts: list[str]) -> Spans | None:
        """None for always."""
        if area.hours:
            return self._hours(area.hours, doubts)
        if not area.periods or not all(any(period) for period in area.periods):
            return None
        if self._scenario.date is None:
            doubts.append(_NO_DATE)
            return None
        date = min(max(self._scenario.date, dt.date(1950, 1, 1)), dt.date(2900, 1, 1))
        midnight = dt.datetime.combine(date, dt.time())
        start = midnight + dt.timedelta(minutes=parse_clock(self._scenario.start))
        end = start + dt.timedelta(minutes=self._day_min)
        if not self._scenario.time_zone and schedule.needs_time_zone(area.periods):
            anywhere = (start - _WIDEST_OFFSET, end + _WIDEST_OFFSET)
            if not schedule.intervals(area.periods, anywhere, dt.UTC):
                return []
            doubts.append(_NO_TIME_ZONE)
            return None
        zone = ZoneInfo(self._scenario.time_zone) if self._scenario.time_zone else dt.UTC
        return self._minutes(
            schedule.intervals(area.periods, (start, end), zone), start.replace(tzinfo=zone)
        )

    def _minutes(self, intervals: list[schedule.Interval], start: dt.datetime) -> Spans | None:
        earliest = -parse_clock(self._scenario.start)
        spans = []
        for interval in intervals:
            begin, end = ((edge - start).total_seconds() / 60 for edge in interval)
            if begin <= 0 and end >= self._day_min:
                return None
            spans.append((max(begin, earliest), min(end, self._day_min + DAY_MIN)))
        return spans if len(spans) <= limits.WINDOWS else [(spans[0][0], spans[-1][1])]

    def _hours(self, text: str, doubts: list[str]) -> Spans | None:
        if key(text) in ("true", "yes", "1"):
            return None
        if key(text) == "never":
            return []
        scenario = self._scenario
        clock = TimeReader(parse_clock(scenario.start), None, scenario.date, scenario.time_zone)
        try:
            spans = clock.spans(text)
        except ValueError:
            doubts.append(f"Its times, {quoted(text)}, are not understood, so it is always active.")
            return None
        doubts += sorted(clock.remarks)
        return spans or None
