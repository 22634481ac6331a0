"""Turns a day and its past into the rest of that day: each route starts where its truck is."""

import dataclasses
import math

import numpy as np
from numpy.typing import NDArray

from planner.model import Plan, Vehicle
from planner.modes.truck_drone import warm_start
from planner.modes.truck_drone.day import CrewStart, Day, Start
from planner.modes.truck_drone.search.duty import CLEAR_OF_BREAK_MIN
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Worker
from planner.modes.truck_drone.steps import JOB, KIND, SERVE, TRUCK, as_steps
from planner.modes.truck_drone.tables import ALOFT, EPSILON, NONE
from planner.modes.truck_drone.under_way.crew import Crew
from planner.modes.truck_drone.under_way.following import follow_until_routable
from planner.modes.truck_drone.under_way.jobs import Jobs
from planner.modes.truck_drone.under_way.returns import settle_returns
from planner.modes.truck_drone.under_way.track import Track
from planner.modes.under_way import SAME_MIN, Past
from planner.runtime.records import Records


def resumed(day: Day, past: Past) -> tuple[Day, Plan]:
    """The rest of the day, and the rest of the earlier plan. It overwrites the day's records."""
    places = {site.id: place for place, site in enumerate(day.sites)}
    crews = [Crew(day, past, number, places) for number in range(len(day.fleet.vehicles))]
    for crew in crews:
        settle_returns(crew)
        follow_until_routable(crew)
    tracks = [_tracks(crew) for crew in crews]
    done = {
        places[str(it.job)]
        for crew in tracks
        for own in crew.values()
        for it in own.of_type("serve")
    }
    jobs, trucks, starts, aloft = Jobs(day, done), day.instance.trucks, [], []
    charged_at = np.zeros((len(crews), max(len(crew.drones) for crew in crews)))
    for number, crew in enumerate(crews):
        loaded = [places[name] for name in sorted(_parcels_loaded(crew, past)) if name in places]
        parcels = [job for job in loaded if job < len(day.customers) and job not in done]
        jobs.load(number, parcels)
        _start_route(day, past, crew, trucks[number], parcels)
        if not crew.vehicle.type.truck.revisit and not crew.is_stationary:
            _forbid_second_visits(day, crew, jobs, places)
        out = {}
        for name, (sortie, place, _) in zip(crew.aloft, crew.recoveries(), strict=True):
            job = places[str(sortie.jobs[0])]
            jobs.mark_aloft(job)
            aloft.append((sortie.track.time, crew.recover_by(sortie, place), number, job, place))
            out[job] = name, sortie.on_ground
        ready = _when_charged(crew)
        charged_at[number, : len(ready)] = list(ready.values())
        activities = {name: track.activities for name, track in tracks[number].items()}
        aboard = [day.sites[job].id for job in parcels]
        starts.append(CrewStart(activities, list(ready), out, aboard))
    jobs.go_on_with_locks(crews)

    tables = [
        it._replace(
            rules=it.rules._replace(has_trips=True, by_the_clock=True),
            aloft=np.array(aloft, ALOFT),
            charged_at=charged_at,
        )
        for it in day.instance.tables
    ]
    start = Start(past, starts, done, jobs.reasons)
    day = dataclasses.replace(day, instance=day.instance._replace(tables=tables), start=start)
    rest = past.plan.model_copy(update={"vehicles": [it for crew in crews for it in _rest(crew)]})
    _allow_forced_overruns(day, crews, rest, warm_start.owners(day, past.plan), jobs)
    return day, rest


def _tracks(crew: Crew) -> dict[str, Track]:
    aloft = {name: sortie.track for name, sortie in crew.aloft.items()}
    return {crew.vehicle.id: crew.truck} | crew.drones | aloft


def _parcels_loaded(crew: Crew, past: Past) -> set[str]:
    if not crew.has_left or past.has_finished(crew.vehicle.id):
        return set()
    return past.parcels(crew.vehicle.id, trip=len(crew.truck.of_type("reload")))


def _start_route(day: Day, past: Past, crew: Crew, record: Records, parcels: list[int]) -> None:
    track, kind = crew.truck, crew.vehicle.type
    record.opens = max(record.opens, track.time)
    if not track.activities:
        return
    record.group = len(day.fleet.types) + record.first_step  # No other can stand in for it now.
    record.on_duty_since = track.activities[0].start
    record.closes = min(record.closes, record.on_duty_since + record.max_duty_min)
    record.max_duty_min = math.inf
    misses_break = _take_breaks(day, crew, record)
    if all(it.type == "delay" for it in track.activities):
        return
    record.opens, record.start, record.under_way = track.time, crew.place, True
    record.has_left, record.last_served = crew.has_left, (crew.served or [NONE])[-1]
    has_driven = any(it.type == "drive" for it in track.since("reload"))
    record.is_back = has_driven and day.sites[crew.place].kind == "depot"
    serves = {it.job for it in track.since("reload") if it.type == "serve"}
    record.aboard_kg = sum(day.sites[job].weight_kg for job in parcels)
    record.aboard_kg += sum(it.pickup_kg for it in day.customers if it.id in serves)
    is_spent = record.opens > record.closes or misses_break
    cannot_reload = kind.reload_min is None and not crew.is_stationary
    if past.has_finished(crew.vehicle.id) and (is_spent or cannot_reload):
        record.under_way, record.closes = False, -math.inf


def _take_breaks(day: Day, crew: Crew, record: Records) -> bool:
    """Strikes off those that are taken. True if another can no longer start in its window."""
    tables = day.instance.tables[record.type]
    rules = dict(enumerate(tables.breaks))
    owed = {
        it for it, rule in rules.items() if record.on_duty_since <= rule.opens + CLEAR_OF_BREAK_MIN
    }
    for taken in crew.truck.of_type("break"):
        fitting = [
            (taken.start > rule.closes + SAME_MIN, number not in owed, rule.closes, number)
            for number, rule in rules.items()
            if abs(taken.minutes - rule.minutes) < SAME_MIN and taken.start >= rule.opens - SAME_MIN
        ]
        if fitting:
            del rules[number := min(fitting)[-1]]
            record.breaks_taken |= 1 << number
    recovered = [time + tables.rules.recover_min for *_, time in crew.recoveries()]
    free, overdue = max(recovered, default=max(crew.truck.time, record.opens)), -math.inf
    for rule in (rule for number, rule in rules.items() if number in owed):
        overdue = free if free > rule.closes + EPSILON else overdue
        free = max(free, rule.opens) + rule.minutes
    if _is_delayed(crew):
        record.break_by = overdue
    return overdue > -math.inf


def _is_delayed(crew: Crew) -> bool:
    return any(track.of_type("delay") for track in _tracks(crew).values())


def _forbid_second_visits(day: Day, crew: Crew, jobs: Jobs, places: dict[str, int]) -> None:
    """Without `revisit`, the truck serves the customer that it has come to now, or never."""
    for drive in crew.truck.of_type("drive"):
        if (place := places.get(drive.site or "", len(day.sites))) < len(day.customers):
            jobs.only_by_truck(place) if place == crew.place else jobs.only_by_drone(place)


def _when_charged(crew: Crew) -> dict[str, float]:
    """For the drones aboard, in the order of their launches."""
    times = {}
    for name, track in crew.drones.items():
        if name not in crew.aloft:
            recovered = [it.end for it in track.of_type("recover")]
            is_flat = recovered and all(it.type != "charge" for it in track.since("recover"))
            charge_min = crew.vehicle.type.drone.battery.charge_min if is_flat else 0.0
            times[name] = track.time + charge_min, max(recovered, default=-math.inf)
    return {name: times[name][0] for name in sorted(times, key=times.__getitem__)}


def _rest(crew: Crew) -> list[Vehicle]:
    """With only the sorties that have yet to be launched."""
    kind, own = crew.vehicle.type, crew.vehicle.id
    truck = Vehicle(id=own, kind="truck", depot=kind.depot.id, group=kind.group)
    vehicles = (
        [] if crew.is_stationary else [truck.model_copy(update={"activities": tuple(crew.rest)})]
    )
    for name, track in crew.drones.items():
        count = sum(it.type == "launch" and it.drone in (name, None) for it in crew.rest)
        launches = [index for index, it in enumerate(track.planned) if it.type == "launch"]
        later = tuple(track.planned[launches[-count] :] if count else ())
        fields = {"id": name, "kind": "drone", "truck": None if name == own else own}
        vehicles.append(truck.model_copy(update=fields | {"activities": later}))
    return vehicles


def _allow_forced_overruns(
    day: Day, crews: list[Crew], rest: Plan, owners: NDArray[np.int64], jobs: Jobs
) -> None:
    """A delayed vehicle may overrun its shift or a break for its own jobs, but takes no others."""
    trucks, worker = day.instance.trucks, Worker(day.instance, Tuning())
    is_delayed = [_is_delayed(crew) for crew in crews]
    closes = trucks["closes"].copy()
    trucks["closes"][(closes > -np.inf) & (trucks["under_way"] | is_delayed)] = np.inf
    steps = warm_start.steps_from(day, rest)
    is_new = (steps[:, KIND] == SERVE) & (owners[steps[:, JOB]] != steps[:, TRUCK])
    planned, bare = worker.evaluate(steps[~is_new]), worker.evaluate(as_steps([]))
    needed = np.where(is_delayed, planned.finishes, np.minimum(planned.finishes, bare.finishes))
    overruns = (needed > closes + EPSILON) & (needed > 0)
    trucks["closes"] = np.where(overruns, np.maximum(needed, bare.finishes), closes)
    trucks["overruns"] = overruns | (trucks["break_by"] > -np.inf) & (closes > -np.inf)
    for truck in np.flatnonzero(trucks["overruns"]).tolist():
        reason = f"{crews[truck].vehicle.id} is running late, and takes no further order."
        for job in np.flatnonzero((day.instance.jobs["truck"] == truck) & (owners != truck)):
            jobs.rule_out(int(job), reason)
        jobs.pin(truck, np.flatnonzero(owners == truck).tolist())
