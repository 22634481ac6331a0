"""Gathers a lane's activities into a few kinds of bar, each with its words."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from planner.drawing.itinerary import sorties_of, turns
from planner.drawing.selection import Selection
from planner.drawing.timeline.sheet import Lane, Sheet
from planner.explain.words import capital, late_by, vehicle_name
from planner.model import Activity, Site
from planner.model.errors import some_of
from planner.model.units import weight

Kind = Literal["work", "travel", "wait", "pause", "delay", "sortie"]

_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("break", "reload", "charge"), "pause"),
    **{"drive": "travel", "wait": "wait", "delay": "delay"},
}
_PAUSES = {"break": "Break", "reload": "Reload", "charge": "Charging", "delay": "Delay"}


class Bar(NamedTuple):
    lane: Lane
    kind: Kind
    activities: Sequence[Activity]
    words: str
    target: Selection | None
    """What a click on it selects."""
    label: str = ""

    @property
    def span(self) -> tuple[float, float]:
        return self.activities[0].start, self.activities[-1].end

    @property
    def serves(self) -> list[Activity]:
        return [it for it in self.activities if it.type == "serve"]


def bars_of(sheet: Sheet, lane: Lane) -> Iterator[Bar]:
    if lane.folded_px:
        return _sorties(sheet, lane)
    return _truck(sheet, lane) if lane.vehicle.kind == "truck" else _drone(sheet, lane)


def _truck(sheet: Sheet, lane: Lane) -> Iterator[Bar]:
    """All that the driver does at a stop without a pause is one bar."""
    route, fixed = Selection("route", lane.vehicle.id), turns(sheet.scenario)
    for drive in (it for it in lane.vehicle.activities if it.type == "drive"):
        yield Bar(lane, "travel", [drive], f"Driving{_place(sheet, drive, 'to')}", route)
    for stop in lane.itinerary.stops:
        label = str(stop.number or "")
        for name, group in groupby(
            stop.activities, lambda it: it.type if it.type in _KINDS else ""
        ):
            run = list(group)
            place = Selection("site", run[0].site) if run[0].site else route
            if turn := fixed.get(run[0].site or ""):
                words = f"Stop {turn}: standing{_place(sheet, run[0], 'at')}"
                yield Bar(lane, "work", run, words, place, str(turn))
            elif name:
                words = f"{_PAUSES.get(name, 'Waiting')}{_place(sheet, run[0], 'at')}"
                yield Bar(lane, _KINDS[name], run, words, place, _PAUSES.get(name, ""))
            elif job := next((it.job for it in run if it.type == "serve"), None):
                words = f"Stop {stop.number}: {_deeds(sheet, run)}"
                yield Bar(lane, "work", run, words, Selection("site", job), label)
                label = ""
            else:
                words = capital(_deeds(sheet, run)) + _place(sheet, run[0], "at")
                yield Bar(lane, "travel", run, words, route)


def _drone(sheet: Sheet, lane: Lane) -> Iterator[Bar]:
    """From taking a job aboard to its end is one bar."""
    position, is_aloft = 0, False
    for key, group in groupby(lane.vehicle.activities, lambda it: _carried(it) or id(it)):
        run = list(group)
        first = run[0]
        if isinstance(key, str):
            job = sheet.jobs[key]
            served = next((it for it in run if it.type == "serve"), None)
            words = f"With {_about(sheet, served) if served else job.label}"
            target = Selection.of_job(sheet.scenario, key)
            yield Bar(lane, "work", run, words, target, job.label if served else "")
        elif first.type == "fly":
            flight = Selection("flight", lane.vehicle.id, position)
            yield Bar(lane, "travel", run, f"Flying{_place(sheet, first, 'to')}", flight)
        else:
            is_aloft = {"launch": True, "recover": False}.get(first.type, is_aloft)
            waiting = "Hovering" if is_aloft and not first.on_ground else "Waiting on the ground"
            names = {"wait": waiting, "launch": "Launch", "recover": "Recovery", **_PAUSES}
            words = f"{names.get(first.type, 'Loading')}{_place(sheet, first, 'at')}"
            # A swap of batteries between sorties is too frequent to stand out.
            is_swap = first.type == "charge" and not sheet.shows_battery
            kind = "wait" if is_swap else _KINDS.get(first.type, "travel")
            label = _PAUSES[first.type] if kind in ("pause", "delay") else ""
            yield Bar(lane, kind, run, words, Selection("route", lane.itinerary.vehicle.id), label)
        position += len(run)


def _sorties(sheet: Sheet, lane: Lane) -> Iterator[Bar]:
    name = vehicle_name(sheet.scenario, lane.vehicle.id)
    for sortie in sorties_of(lane.vehicle):
        words = f"{name} with {some_of([_about(sheet, it) for it in sortie.serves])}"
        target = next((Selection("site", it.job) for it in sortie.serves if it.job), None)
        yield Bar(lane, "sortie", sortie.activities, words, target)


def _carried(activity: Activity) -> str | None:
    return activity.job if activity.type in ("load", "fly", "serve") else None


def _deeds(sheet: Sheet, run: list[Activity]) -> str:
    deeds = [f"serving {_about(sheet, it)}" for it in run if it.type == "serve"]
    for kind, verb in (("recover", "recovering"), ("launch", "launching")):
        drones = [vehicle_name(sheet.scenario, it.drone or "") for it in run if it.type == kind]
        deeds += [f"{verb} {some_of(list(dict.fromkeys(drones)))}"] if drones else []
    return "; ".join(deeds) or "parking"


def _about(sheet: Sheet, serve: Activity) -> str:
    job = sheet.jobs[str(serve.job)]
    words = [job.label]
    if isinstance(job, Site) and job.pickup_kg:
        words.append(f"collecting {weight(job.pickup_kg)}")
    if job.id in sheet.late:
        words.append(late_by(sheet.late[job.id]))
    return ", ".join(words)


def _place(sheet: Sheet, activity: Activity, preposition: str) -> str:
    label = sheet.site_labels.get(activity.site or "")
    return f" {preposition} {label}" if label else ""
