"""Names, lower limits and times among the free-form properties of GeoJSON and KML."""

import contextlib
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from planner.files.intake.airspace import openaip, schedule
from planner.files.intake.airspace.area import Area, Circle, Floor, Shape
from planner.files.intake.airspace.classes import classify
from planner.files.intake.airspace.heights import parse_floor
from planner.files.intake.formats.loose import listed, mapping
from planner.files.intake.values.words import as_text, key
from planner.model.calendar import Calendar

_FLOOR = re.compile(
    r"(?:floor|lower|lowerlimit|lowerval|lowerceiling|loweralt|loweraltitude|minalt|minaltitude"
    r"|minheight|base|bottom)(?:value|min)?(m|ft)?(agl|amsl|msl)?"
)
_UNITS = ("loweruom", "lowerunit", "lowerlimitunit", "uomdimensions", "uom", "unit")
_DATUMS = (
    *("lowercode", "lowerreference", "lowerref", "lowerverticalreference"),
    *("lowerlimitreferencedatum", "reference"),
)
_BEGINS = ("begin", "start", "starttime", "startdatetime", "startdate", "validfrom", "activefrom")
_ENDS = (
    *("end", "endtime", "enddatetime", "enddate"),
    *("validto", "validuntil", "activeto", "activeuntil"),
)
_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?")
_MOMENT = r"([0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9:.]{5,15}(?:Z|[-+][0-9:]{2,5})?)?)"
_DATED = re.compile(rf"{_MOMENT} ?(?:/|-|–|to) ?{_MOMENT}")
_YES = ("true", "yes", "1")


class _Properties:
    """Remembers which were read, so that the others can become notes."""

    def __init__(self, properties: Mapping[str, Any]) -> None:
        self._given = {name: value for name, value in properties.items() if value not in (None, "")}
        self.values = {key(name): value for name, value in self._given.items()}
        self._used = {"kind", "polygon", "holes"}

    def take(self, *names: str) -> Any:
        for name in filter(self.values.__contains__, names):
            self._used.add(name)
            return self.values[name]
        return None

    def text(self, *names: str) -> str:
        return as_text(self.take(*names))

    def rest(self) -> list[str]:
        return [f"{n}: {as_text(it)}" for n, it in self._given.items() if key(n) not in self._used]


def area_from_properties(
    place: str, properties: Mapping[str, Any], shapes: Sequence[Shape]
) -> Area:
    given = _Properties(properties)
    name = given.take("name", "title", "apt1name")
    area = Area(place, given.text("id", "identifier", "ident"), in_english(name), shapes)
    if {"lon", "lat", "radiusm"} <= given.values.keys():  # A circle, drawn as a polygon.
        area.shapes = [Circle((given.text("lon"), given.text("lat")), given.text("radiusm"))]
    area.floor = _floor(given.values)
    _read_class(area, given)
    _read_times(area, given)
    area.notes += filter(None, [given.text("notes", "description")])
    area.notes += given.rest()
    return area


def in_english(value: Any) -> str:
    """Text is a string, or a list of translations."""
    versions = sorted(listed(value), key=lambda v: as_text(mapping(v).get("lang"))[:2] != "en")
    return next((as_text(v.get("text") if isinstance(v, Mapping) else v) for v in versions), "")


def describes_airspace(properties: Mapping[str, Any]) -> bool:
    """Whether they have keys that only airspace has, or call the shape a circle."""
    values = _Properties(properties).values
    shape = _first(values, "shape", "subtype", "layertype").lower()
    return shape == "circle" or bool({"lowerlimit", "upperlimit", "applicability"} & values.keys())


def _read_class(area: Area, given: _Properties) -> None:
    if "icaoclass" in given.values:
        codes = given.text("icaoclass"), given.text("type")
        letter, kind = (
            openaip.CLASSES.get(codes[0], codes[0]),
            openaip.TYPES.get(codes[1], codes[1]),
        )
        area.notes += [f"Class {letter}", *([f"Type: {kind}"] if kind else [])]
    else:
        letter, kind = _first(given.values, "class"), _first(given.values, "restriction", "type")
    classify(area, letter, kind)


def _read_times(area: Area, given: _Properties) -> None:
    area.hours = given.text("active", "activetimes")
    if all(dated := [_DATED.fullmatch(part.strip()) for part in area.hours.split(";")]):
        area.hours = ""
        for span in filter(None, dated):
            schedule.add_period(area, span[1], span[2], None)
    with contextlib.suppress(ValueError):  # Only Skyhaul's own exports have one like this.
        calendar = Calendar.model_validate(_unpacked(given.values.get("calendar")))
        area.hours, area.periods = "", list(calendar.periods)
        given.take("calendar")
    begin, end = given.text(*_BEGINS), given.text(*_ENDS)
    if _CLOCK.fullmatch(begin) and _CLOCK.fullmatch(end):
        area.hours = f"{begin}-{end}"
    elif begin or end:
        schedule.add_period(area, begin, end, None)
    openaip.add_hours(area, _unpacked(given.take("hoursofoperation")))
    for times in map(mapping, listed(_unpacked(given.take("activationtimes")))):
        schedule.add_period(area, times.get("start"), times.get("end"), None)
    if "applicability" in given.values:
        schedule.add_applicability(area, _unpacked(given.take("applicability")))
    elif area.periods and _first(given.values, "permanent").lower() in _YES:
        schedule.add_all_time(area, schedule.PERMANENT_WITH_TIMES)
    if given.text("bynotam").lower() in _YES:
        schedule.add_notam_times(area)


def _floor(values: Mapping[str, Any]) -> Floor | None:
    if "ceiling" in values and ("apt1icao" in values or "apt1faaid" in values):
        # A cell of the FAA's facility maps: flights can be authorised up to its "ceiling".
        return parse_floor(f"{as_text(values['ceiling'])} ft AGL")
    floors = [_limit(values, named) for name in values if (named := _FLOOR.fullmatch(name))]
    understood = [floor for floor in floors if floor.metres is not None]
    return min(understood or floors, key=lambda floor: floor.metres or 0.0, default=None)


def _limit(values: Mapping[str, Any], named: re.Match[str]) -> Floor:
    value = _unpacked(values[named[0]])
    unit, datum = named[1] or _first(values, *_UNITS), named[2] or _first(values, *_DATUMS)
    is_coded = "referenceDatum" in mapping(value) or "lowerlimitreferencedatum" in values
    if isinstance(value, Mapping):
        unit, datum = _first(value, "unit", "uom"), _first(value, "referenceDatum", "reference")
        value = value.get("value")
    if is_coded:
        unit, datum = openaip.UNITS.get(unit, unit), openaip.DATUMS.get(datum, datum)
    text = as_text(value)
    if re.search("[A-Za-z]", text):
        return parse_floor(text)
    return parse_floor(f"{text} {unit} {'' if unit.upper() == 'FL' else datum}")


def _unpacked(value: Any) -> Any:
    """KML and GIS programs keep a nested value as JSON in a text."""
    if isinstance(value, str) and value.lstrip()[:1] in ("[", "{"):
        with contextlib.suppress(ValueError, RecursionError):
            return json.loads(value)
    return value


def _first(values: Mapping[str, Any], *names: str) -> str:
    return next((as_text(values[name]) for name in names if name in values), "")
