"""The numbers by which OpenAIP's airspace schema codes units, types and weekdays."""

import datetime as dt
from typing import Any

from planner.files.intake.airspace import schedule
from planner.files.intake.airspace.area import Area
from planner.files.intake.formats.loose import Json, listed, mapping
from planner.files.intake.values.words import as_text
from planner.model.calendar import WEEKDAYS, Period, WeeklyHours

UNITS = {"0": "m", "1": "ft", "6": "FL"}
DATUMS = {"0": "GND", "1": "MSL", "2": "STD"}
CLASSES = {str(code): letter for code, letter in enumerate("ABCDEFG")} | {"8": "unclassified"}
_TYPE_NAMES = (
    "other, restricted, danger, prohibited, CTR, TMZ, RMZ, TMA, TRA, TSA, FIR, UIR, ADIZ, ATZ, "
    "MATZ, airway, MTR, alert, warning, protected, HTZ, gliding sector, TRP, TIZ, TIA, MTA, CTA, "
    "ACC sector, sporting, overflight restriction, MRT, TFR, VFR sector, FIS sector, LTA, UTA, MCTR"
)
TYPES = {str(code): name for code, name in enumerate(_TYPE_NAMES.split(", "))}
_DAYS = {str(code): day for code, day in enumerate(WEEKDAYS)}


def add_hours(area: Area, hours_of_operation: Any) -> None:
    entries = [mapping(it) for it in listed(mapping(hours_of_operation).get("operatingHours"))]
    if not entries:
        return
    area.periods = area.periods or [Period()]
    try:
        # The schema names no time zone, so the zone is closed under both readings.
        schedule.set_weekly(area, [_hours(it, zone) for it in entries for zone in (dt.UTC, None)])
    except (ValueError, KeyError):
        area.doubts.append(
            "Its hours go by the sun or by NOTAM, or are not understood, so it is active all day."
        )
    if area.periods[-1].weekly:
        area.doubts.append("Its hours may be in UTC or in local time, so it is closed for both.")


def _hours(entry: Json, zone: dt.tzinfo | None) -> WeeklyHours:
    if any(entry.get(name) for name in ("sunrise", "sunset", "byNotam")):
        raise ValueError("no clock times")
    begin, end = (
        schedule.time_of_day(as_text(entry.get(n)), zone) for n in ("startTime", "endTime")
    )
    return WeeklyHours(days=(_DAYS[as_text(entry.get("dayOfWeek"))],), begin=begin, end=end)
