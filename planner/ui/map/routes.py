"""The list of routes, as the data that static/routes.js lays out. No Streamlit in here."""

import bisect
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from planner.costs import running_cost
from planner.drawing.colours import vehicle_colours
from planner.drawing.itinerary import Itinerary, Sortie, Stop, has_begun, itineraries, turns
from planner.drawing.selection import Selection
from planner.drawing.windows import slack_min, window_text, windows_of
from planner.explain.words import fate, job_noun, jobs_by_id, late_by, vehicle_name
from planner.model import Activity, Job, Plan, Scenario, Site, resolve_fleet
from planner.model.plural import counted
from planner.model.units import distance, duration, money, span, time_of_day
from planner.modes import mode_of
from planner.modes.figures import lateness
from planner.modes.under_way import Past
from planner.ui.stops import stop_uses

Json = dict[str, Any]

TIGHT_MIN = 10
_PAUSES = {"break": "Break", "reload": "Reload", "delay": "Delay", "charge": "Recharge"}


def route_list(scenario: Scenario, plan: Plan) -> Json:
    writer = _Writer(plan.fleet_of(scenario), plan)
    routes = [writer.route(itinerary) for itinerary in itineraries(plan)]
    return {
        "routes": sorted(routes, key=lambda route: not route["rows"]),
        "unserved": writer.unserved(),
        "now": plan.kept_until,
    }


class _Load:
    """What a truck carries. Each trip starts with all its deliveries, the drones' too.

    On a day under way it is known only from now on: a cancelled order has taken its weight along.
    """

    def __init__(self, plan: Plan, itinerary: Itinerary, jobs: dict[str, Site | Job]) -> None:
        handovers = [(it.start, it) for stop in itinerary.stops for it in stop.serves]
        sorties = (sortie for stop in itinerary.stops for sortie in stop.sorties)
        handovers += [(sortie.start, it) for sortie in sorties for it in sortie.serves]
        reloads = [it.start for it in itinerary.vehicle.activities if it.type == "reload"]
        # For each trip, the times of its handovers with the change in load since its start.
        self._trips: list[list[tuple[float, float]]] = [[] for _ in range(len(reloads) + 1)]
        self._start_kg = [0.0] * len(self._trips)
        self._reloads, self._now = reloads, Past.kept_by(plan).until
        stranded = {it.job for it in plan.unserved}.intersection(itinerary.vehicle.aboard or ())
        self._under_way = bisect.bisect_left(reloads, self._now)
        self._start_kg[self._under_way] = sum(jobs[job].weight_kg for job in stranded)
        for time, serve in sorted(handovers, key=lambda it: it[0]):
            job, trip = jobs[str(serve.job)], bisect.bisect(reloads, time)
            self._start_kg[trip] += job.weight_kg
            earlier = self._trips[trip][-1][1] if self._trips[trip] else 0.0
            collected = job.pickup_kg if isinstance(job, Site) else 0.0
            self._trips[trip].append((time, earlier + collected - job.weight_kg))

    @cached_property
    def peak_kg(self) -> float:
        ahead = [time for trip in self._trips for time, _ in trip if time >= self._now]
        later_starts = self._start_kg[self._under_way + 1 :]
        return max(*map(self._kg_at, (self._now, *ahead)), *later_starts, 0.0)

    def cell(self, time: float) -> Json:
        """Empty in the past, so that the columns still line up."""
        if not self.peak_kg:
            return {}
        return {"load": f"{_kg(self._kg_at(time))} kg" if time >= self._now else ""}

    def _kg_at(self, time: float) -> float:
        trip = bisect.bisect(self._reloads, time)
        handed = bisect.bisect(self._trips[trip], (time, math.inf))
        return max(self._start_kg[trip] + (self._trips[trip][handed - 1][1] if handed else 0), 0)


class _Writer:
    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self.scenario, self.plan = scenario, plan
        self.fleet, self.jobs = resolve_fleet(scenario), jobs_by_id(scenario)
        self.sites = {site.id: site for site in scenario.sites}
        self.colours, self.cost = vehicle_colours(plan), running_cost(scenario, plan)
        self.late, self.past = lateness(scenario, plan), Past.kept_by(plan)
        self.locks = {job: n for n, lock in enumerate(scenario.locks, 1) for job in lock.customers}
        self.turns = turns(scenario)
        self.uses = stop_uses(plan) if self.turns else {}

    def route(self, itinerary: Itinerary) -> Json:
        vehicle = itinerary.vehicle
        load = _Load(self.plan, itinerary, self.jobs)
        is_truck = vehicle.kind == "truck"
        rows = self._truck_rows(itinerary, load) if is_truck else self._drone_rows(itinerary)
        day = vehicle.activities
        return {
            "id": vehicle.id,
            "name": vehicle_name(self.scenario, vehicle.id),
            "kind": vehicle.kind,
            "colour": self.colours[vehicle.id],
            "hours": span(self.scenario, day[0].start, day[-1].end) if day else "At the depot",
            "facts": list(self._facts(itinerary, load)) if day else [],
            "rows": sorted(rows, key=lambda row: row["minute"]),
        }

    def unserved(self) -> list[Json]:
        """In groups, by what became of them."""
        groups: dict[str, list[Json]] = {}
        for entry in self.plan.unserved:
            job = self.jobs[entry.job]
            row = {**self._about([job]), "kind": "unserved", "reason": entry.reason}
            groups.setdefault(fate(self.scenario, job).lower(), []).append(row)
        return [
            {
                "id": words,
                "name": f"{counted(len(rows), job_noun(self.scenario))} {words}",
                "brief": f"{len(rows):,} {words}",
                "alarm": words == "not served",
                "rows": rows,
            }
            for words, rows in sorted(groups.items())
        ]

    def _facts(self, itinerary: Itinerary, load: _Load) -> Iterator[str]:
        vehicle, kind = itinerary.vehicle, self.fleet.type_of(itinerary.vehicle)
        crew = [vehicle, *itinerary.drones]
        serves = [it for member in crew for it in member.activities if it.type == "serve"]
        flown = sum(len(sortie.serves) for stop in itinerary.stops for sortie in stop.sorties)
        by_air = ", all flown" if flown == len(serves) > 1 else f", {flown:,} flown"
        yield counted(len(serves), job_noun(self.scenario)) + (by_air if flown else "")
        yield distance(self.cost.by_vehicle[vehicle.id].km)
        cost = sum(self.cost.by_vehicle[member.id].total for member in crew)
        yield f"{'' if self.scenario.rates.currency else 'costs '}{money(self.scenario, cost)}"
        if (peak_kg := load.peak_kg) and not self.past.has_finished(vehicle.id):
            limit = kind.truck.capacity_kg
            peak = _kg(peak_kg)
            yield f"up to {peak} kg" if limit is None else f"{peak} of {limit:,g} kg"
        if late := sum(serve.job in self.late for serve in serves):
            yield f"{late:,} late"
        elif not has_begun(self.plan, vehicle.activities[-1].start):
            ahead = [serve for serve in serves if serve.job not in self.past.jobs]
            longest = vehicle.activities[0].start + (kind.max_duty_min or math.inf)
            to_end = min(kind.shift[1], longest) - vehicle.activities[-1].end
            if (least := min(self._slack_min(ahead), to_end)) < math.inf:
                yield f"{_minutes(abs(least))} {'over its hours' if least <= -1 else 'slack'}"
        if len(self.fleet.types) > 1 and kind.group is None:
            yield f"from {kind.depot.label}"

    def _truck_rows(self, itinerary: Itinerary, load: _Load) -> Iterator[Json]:
        for stop in itinerary.stops:
            pauses = [it for it in stop.activities if it.type in _PAUSES]
            if row := self._stop_row(itinerary, stop):
                if all(pause.type != "reload" for pause in pauses):
                    row |= load.cell(stop.departure)
                yield row | {"sorties": [self._sortie_row(it) for it in stop.sorties]}
            for pause in pauses:
                loaded = load.cell(pause.start) if pause.type == "reload" else {}
                yield self._pause_row(pause) | loaded

    def _stop_row(self, itinerary: Itinerary, stop: Stop) -> Json | None:
        """None for a halt at which the driver hands nothing over."""
        site = self.sites.get(stop.site or "")
        if serves := stop.serves:
            parcels = [self._job_row([it]) for it in serves] if len(serves) > 1 else []
            return self._job_row(serves) | {
                "kind": "stop",
                "number": stop.number,
                "parcels": parcels,
            }
        row = {**self._when(stop.arrival), "target": site and Selection("site", site.id)._asdict()}
        if site and site.id in self.turns:
            use = self.uses.get(site.id)
            turn = {"number": self.turns[site.id], "title": site.label, "reason": use and str(use)}
            return row | turn | {"kind": "turn"}
        if site and stop is itinerary.stops[0]:
            return row | {"kind": "depot", "title": f"Starts at {site.label}"}
        if site and stop is itinerary.stops[-1]:
            return row | {"kind": "depot", "title": f"Ends at {site.label}"}
        if not stop.sorties:
            return None
        title = f"Halt at {site.label}" if site else "Halt on the way"
        return row | {"kind": "halt", "title": title, "target": None}

    def _drone_rows(self, itinerary: Itinerary) -> Iterator[Json]:
        number = 0
        collected: dict[str, float] = {}
        recharges = mode_of(self.scenario).may_decline
        for activity in itinerary.vehicle.activities:
            job = self.jobs.get(activity.job or "")
            if activity.type in ("load", "fly") and isinstance(job, Job):
                collected.setdefault(job.id, activity.start)
            if activity.type == "serve" and job:
                number += 1
                row = self._job_row([activity]) | {"kind": "job", "number": number}
                if isinstance(job, Job) and (job.pickup is not None or job.destination is None):
                    row |= self._when(collected.get(job.id, activity.start))
                yield row | ({"load": f"{_kg(job.weight_kg)} kg"} if job.weight_kg else {})
            elif activity.type == "delay" or (activity.type == "charge" and recharges):
                yield self._pause_row(activity)

    def _sortie_row(self, sortie: Sortie) -> Json:
        flights = [n for n, it in enumerate(sortie.activities, sortie.position) if it.type == "fly"]
        name = vehicle_name(self.scenario, sortie.drone)
        return {
            **self._when(sortie.start),
            "kind": "sortie",
            "title": f"Drone {name.rpartition(' ')[2]}" if name[-1].isdigit() else name,
            "note": f"back at {time_of_day(self.scenario, sortie.end)}",
            "colour": self.colours[sortie.drone],
            "target": Selection("flight", sortie.drone, flights[0])._asdict() if flights else None,
            "flights": flights,
            "parcels": [self._job_row([serve]) for serve in sortie.serves],
        }

    def _pause_row(self, pause: Activity) -> Json:
        words = {"title": _PAUSES[pause.type], "note": duration(pause.minutes)}
        return {**self._when(pause.start), "kind": pause.type, **words}

    def _job_row(self, serves: Sequence[Activity]) -> Json:
        jobs = [self.jobs[str(serve.job)] for serve in serves]
        row = {**self._when(serves[0].start), **self._about(jobs), "kind": "parcel"}
        row["done"] = any(job.id in self.past.jobs for job in jobs)
        if late_min := max(self.late.get(job.id, 0.0) for job in jobs):
            row |= {"late": late_by(late_min), "slack": f"{_minutes(max(late_min, 1))} late"}
        elif (slack := self._slack_min(serves)) < math.inf and not row["done"]:
            row |= {"slack": _minutes(max(slack, 0)), "tight": slack < TIGHT_MIN}
        return row

    def _about(self, jobs: Sequence[Site | Job]) -> Json:
        first = jobs[0]
        if isinstance(first, Site):
            note = first.address
        else:
            ends = (first.origin, first.destination)
            note = " → ".join(self.sites[end].label if end else "depot" for end in ends)
        windows = dict.fromkeys(
            window_text(self.scenario, it) for job in jobs for it in windows_of(job)
        )
        pins = (job.truck for job in jobs if isinstance(job, Site) and job.truck)
        needs = {word for job in jobs if isinstance(job, Site) for word in job.needs}
        return {
            "title": first.label,
            "needs": ", ".join(sorted(needs)),
            "note": note,
            "windows": ", ".join(windows),
            "jobs": [job.id for job in jobs],
            "target": Selection.of_job(self.scenario, first.id)._asdict(),
            "lock": next((self.locks[job.id] for job in jobs if job.id in self.locks), None),
            "pin": next((vehicle_name(self.scenario, pin) for pin in pins), None),
        }

    def _when(self, minute: float) -> Json:
        clock, _, day = time_of_day(self.scenario, minute).partition(" ")
        return {"minute": minute, "time": clock, "day": day, "done": has_begun(self.plan, minute)}

    def _slack_min(self, serves: Iterable[Activity]) -> float:
        slacks = (slack_min(self.jobs[str(serve.job)], serve.start) for serve in serves)
        return min((slack for slack in slacks if slack is not None), default=math.inf)


def _kg(kg: float) -> str:
    return f"{round(kg, 1 if kg < 10 else 0):,g}"


def _minutes(minutes: float) -> str:
    """Short enough for a column."""
    return f"{round(minutes)} min" if minutes < 99.5 else f"{round(minutes / 60, 1):g} h"
