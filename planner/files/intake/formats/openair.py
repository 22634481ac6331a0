"""OpenAir, the text format of airspace for gliders."""

import datetime as dt
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import shapely

from planner.files.intake import limits
from planner.files.intake.airspace.area import Area, Circle, Polygon, Shape
from planner.files.intake.airspace.classes import classify
from planner.files.intake.airspace.heights import parse_floor
from planner.files.intake.airspace.schedule import add_notam_times, add_period
from planner.files.intake.source import DEGREES, Source
from planner.files.intake.values.angles import parse_pair
from planner.files.intake.values.numbers import METRES, parse_decimal
from planner.files.intake.values.words import quoted, tidy
from planner.geo.projection import WGS84, Projection
from planner.model import Point

_ARC_STEP_DEGREES = 2.0
_OPENING = re.compile(r"\n[ \t]{0,20}(AC|TO|TC)\b", re.IGNORECASE)
_FIGURES = r"[0-9][0-9:., °'\"′″]{0,30}"
_PLACE = re.compile(rf"({_FIGURES}[NS][ ,]{{0,5}}{_FIGURES}[EW])", re.IGNORECASE)
_PART_OF_A_PLACE = re.compile(r"[0-9]|[-−]$")
_ANGLE = r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?)|(\.[0-9]+))? ?"
_USUAL_PLACE = re.compile(rf"{_ANGLE}([NS]) ?{_ANGLE}([EW])")
_DRAWING_ONLY = {"AT", "SP", "SB"}
_DESCRIBING = {"AY": "Type", "AH": "Up to", "AF": "Frequency", "AG": "Station", "AX": "Squawk"}


def is_openair(text: str) -> bool:
    return all(
        re.search(rf"(?mi)^[ \t]{{0,20}}{record}", text[:1_000_000])
        for record in (r"AC[ \t]+\w+[ \t]*(\*.*)?$", r"(D[PCABY]|A[NLH])[ \t]")
    )


@dataclass
class _Pen:
    """The state of the drawing. Files rely on the centre lasting from one area to the next."""

    centre: Point | None = None
    clockwise: bool = True
    width_m: float = 0.0
    outline: list[Point] = field(default_factory=list)
    airway: list[Point] = field(default_factory=list)
    circles: list[Shape] = field(default_factory=list)

    def draw(self, record: str, value: str) -> None:
        if record == "V":
            self._set(*(part.strip() for part in value.partition("=")[::2]))
        elif record in ("DP", "DY"):
            (self.outline if record == "DP" else self.airway).extend(_places(value, 1))
        elif self.centre is None:
            raise ValueError("no centre is set")
        elif record == "DC":
            self.circles.append(Circle(self.centre, _miles(value)))
        elif record == "DA":
            radius, first, last = value.split(",")
            bearings = (parse_decimal(first.strip()), parse_decimal(last.strip()))
            self.outline += self._arc(self.centre, bearings, (_miles(radius),) * 2)
        else:
            begin, end = _places(value, 2)
            (out, _, near), (back, _, far) = (WGS84.inv(*self.centre, *p) for p in (begin, end))
            self.outline += [begin, *self._arc(self.centre, (out, back), (near, far))[1:-1], end]

    def _set(self, name: str, value: str) -> None:
        if name.upper() == "X":
            self.centre = None  # A centre that can't be read must not leave the last one standing.
            [self.centre] = _places(value, 1)
        elif name.upper() == "D":
            self.clockwise = not value.startswith("-")
        elif name.upper() == "W":
            self.width_m = _miles(value)

    def _arc(
        self, centre: Point, bearings: tuple[float, float], radii: tuple[float, ...]
    ) -> list[Point]:
        sign = 1 if self.clockwise else -1
        sweep = (sign * (bearings[1] - bearings[0])) % 360 or 360
        steps = math.ceil(sweep / _ARC_STEP_DEGREES)
        shares = [step / steps for step in range(steps + 1)]
        lon, lat, _ = WGS84.fwd(
            [centre[0]] * len(shares),
            [centre[1]] * len(shares),
            [bearings[0] + sign * sweep * share for share in shares],
            [radii[0] + (radii[1] - radii[0]) * share for share in shares],
        )
        return list(zip(lon, lat, strict=True))

    def shapes(self) -> list[Shape]:
        shapes = [*self.circles, *([Polygon([self.outline])] if self.outline else [])]
        if len(self.airway) > 1 and self.width_m:
            plane = Projection(self.airway[0])
            strip = shapely.LineString(plane.to_xy(self.airway)).buffer(self.width_m / 2)
            shapes.append(Polygon([plane.to_points(shapely.get_coordinates(strip.exterior))]))
        return shapes


@dataclass(frozen=True)
class _Areas:
    """Read as they are asked for, so that a file of too many zones is refused at the limit."""

    text: str = field(repr=False)

    def __iter__(self) -> Iterator[Area]:
        for area, pen in _drawings(self.text):
            area.shapes = pen.shapes()
            yield area


def read_openair(text: str) -> Source:
    limits.require(text.count("\n"), limits.CORNERS, "lines")
    openings = Counter(map(str.upper, _OPENING.findall(f"\n{text}")))
    limits.require(openings["AC"], limits.FEATURES, "areas")
    terrain = Counter({"terrain outline": openings["TO"] + openings["TC"]})
    return Source(areas=_Areas(text), epsg=DEGREES, passed_over=terrain)


def _drawings(text: str) -> Iterator[tuple[Area, _Pen]]:
    area, pen, is_airspace, corners = Area(""), _Pen(), False, 0
    kinds: dict[str, str] = {}
    for number, line in enumerate(text.split("\n"), 1):
        record, _, value = " ".join(tidy(line).partition("*")[0].split()).partition(" ")
        record = record.upper()
        if record in ("AC", "TO", "TC"):
            if is_airspace:
                yield _classified(area, kinds), pen
            area, pen = Area(f"line {number}", notes=[f"Class {value}"]), _Pen(pen.centre)
            is_airspace = record == "AC"
        elif record in ("V", "DP", "DC", "DA", "DB", "DY"):
            corners -= len(pen.outline)
            try:
                pen.draw(record, value)
            except ValueError:
                area.fault = area.fault or _unreadable(number, line)
            corners += len(pen.outline)
            limits.require(corners, limits.CORNERS, "corners")
        elif record and record not in _DRAWING_ONLY and not _describe(area, record, value):
            if re.search("[0-9]:[0-9]", line):  # It may be a corner, so the shape is in doubt.
                area.fault = area.fault or _unreadable(number, line)
            area.notes.append(line.strip())
        if record in ("AC", "AY"):
            kinds = {record: value} if record == "AC" else kinds | {record: value}
    if is_airspace:
        yield _classified(area, kinds), pen


def _classified(area: Area, kinds: dict[str, str]) -> Area:
    classify(area, kinds["AC"], kinds.get("AY", ""))
    return area


def _unreadable(number: int, line: str) -> str:
    return f"Line {number}, {quoted(line)}, is not understood. Correct it."


def _describe(area: Area, record: str, value: str) -> bool:
    if record == "AN":
        area.name = value
    elif record == "AI":
        area.id = value
    elif record == "AL":
        # The format's default is feet above the sea.
        height = re.sub(r"(?i)^([0-9]+) ?(?=$|a?msl|agl|gnd|sfc)", r"\1 ft ", value)
        area.floor = parse_floor(re.sub(r"(?i)([0-9] ?(?:ft|f|m)) ?$", r"\1 MSL", height))
        area.notes.append(f"From: {value}")
    elif record == "AA" and value.upper() in ("NONE", "NONE/NONE"):
        add_notam_times(area)
    elif record == "AA":
        begin, slash, end = value.upper().replace("NONE", "").partition("/")
        add_period(area, begin, end if slash else "?", dt.UTC)
    elif record in _DESCRIBING:
        area.notes.append(f"{_DESCRIBING[record]}: {value}")
    else:
        return False
    return True


def _places(text: str, count: int) -> list[Point]:
    parts = _PLACE.split(text[:200])
    if any(map(_PART_OF_A_PLACE.search, parts[:-1:2])):
        raise ValueError("only the end of a place is understood")
    places = [_place(found) for found in parts[1::2]]
    if len(places) != count or any(abs(lon) > 180 or abs(lat) > 90 for lon, lat in places):
        raise ValueError("not a place")
    return places


def _place(text: str) -> Point:
    """The format's own notation is read here, in a tenth of the time that guessing one takes."""
    if usual := _USUAL_PLACE.fullmatch(text):
        parts = usual.groups("")
        return _degrees(*parts[5:]), _degrees(*parts[:5])
    lat, lon = parse_pair(text)
    return lon.value, lat.value


def _degrees(whole: str, minutes: str, seconds: str, decimals: str, hemisphere: str) -> float:
    degrees = int(whole) + float(minutes + decimals) / 60 + float(seconds or 0) / 3600
    return -degrees if hemisphere in "SW" else degrees


def _miles(text: str) -> float:
    miles = parse_decimal(text.strip().lower().removesuffix("nm").strip())
    if not 0 < miles < 2000:
        raise ValueError("not a distance")
    return miles * METRES["nm"]
