"""What each drone has done by the time of a re-plan, and what it must do before it is free."""

import math
from collections.abc import Iterator, Mapping, Sequence

from planner.geo.airspace import Airspace
from planner.geo.flights import FlightTable, earliest_flight
from planner.model import Activity, Fleet, InputError, Job, Scenario, Site, VehicleType
from planner.modes.battery import metres_per_min, updown_min
from planner.modes.depot_fleet import Way, reach_m
from planner.modes.rooftop.routing.writer import JobWriter, ends_of
from planner.modes.under_way import SAME_MIN, Past


def beginnings(
    scenario: Scenario, fleet: Fleet, airspaces: Mapping[VehicleType, Airspace], past: Past | None
) -> list[JobWriter]:
    """One for each drone of the fleet."""
    sites = {site.id: site for site in scenario.sites}
    writers = [JobWriter(it.type, airspaces[it.type], sites) for it in fleet.vehicles]
    if past is not None:
        sorties = _SortiesUnderWay(scenario, past)
        return [
            sorties.resumed(it.id, own) for it, own in zip(fleet.vehicles, writers, strict=True)
        ]
    return writers


class _SortiesUnderWay:
    def __init__(self, scenario: Scenario, past: Past) -> None:
        self._scenario, self._past = scenario, past
        self._jobs = {job.id: job for job in scenario.jobs}
        self._partners = {job.id: job.partner for job in scenario.jobs if job.partner}
        self._partners |= {other: name for name, other in self._partners.items()}
        self._has_transfers = any(job.is_transfer for job in scenario.jobs)

    def resumed(self, name: str, unused: JobWriter) -> JobWriter:
        """Only a delay excuses overtime. A wait for a zone to open, or a detour, does not."""
        careful = self._resume(name, unused.copy(), hurries=False)
        closes = careful.closes
        is_excused = any(it.type == "delay" and it.start <= closes for it in careful.activities)
        if is_excused or self._home_at(careful) <= closes + SAME_MIN:
            return careful
        hurried = self._resume(name, unused.copy(), hurries=True)
        return hurried if self._home_at(hurried) <= closes + SAME_MIN else careful

    def _home_at(self, writer: JobWriter) -> float:
        if writer.place.point != writer.home.point and (
            way := self._way(writer, writer.home, None)
        ):
            return _arrival(writer, way[1])
        return writer.activities[-1].end if writer.activities else -math.inf

    def _resume(self, name: str, writer: JobWriter, *, hurries: bool) -> JobWriter:
        past, kept = self._past, self._past.kept(name)
        writer.activities = list(kept)
        for it in kept:
            writer.place = self._site_of(it, writer)
            writer.is_charged = it.type == "charge" or (writer.is_charged and it.type != "fly")
            if it.type in ("fly", "serve"):
                carried = self._jobs.get(it.job or "")
                writer.is_after_drop = carried is not None and carried.origin is None
        writer.time = max(past.until, kept[-1].end if kept else 0.0)
        for minutes in self._delays(name):
            writer.stay("delay", minutes)
        rest = past.vehicles[name].activities[len(kept) :] if kept else ()
        for job in self._set_out_for(kept, rest, writer):
            if job not in self._jobs:
                cure = "Put it back, or plan from an earlier time."
                raise InputError.at("jobs", f"{job} is gone, but {name} has set out for it. {cure}")
            is_begun = any(it.job == job for it in kept)
            self._finish(name, writer, self._jobs[job], is_begun, hurries)
        is_out = writer.place is not writer.home
        if is_out and (hurries or self._way(writer, writer.home, None) is None):
            self._fly(name, writer, writer.home, None, hurries)
        return writer

    def _delays(self, name: str) -> list[float]:
        """The minutes that it has yet to stand. Once it has worked and finished, it owes none."""
        past, known_by = self._past, self._past.plan.kept_until
        planned, reported = past.planned(name), past.delays_reported(name)
        if past.has_finished(name) and any(it.type != "delay" for it in planned):
            return []
        is_planned = any(it.type == "delay" for it in planned[len(past.kept(name)) :])
        if past.first_until < math.inf and known_by is not None and not is_planned:
            # The stage before knew of these and ignored them, as the drone had finished then.
            reported = [(at, minutes) for at, minutes in reported if at > known_by]
        return [minutes for _, minutes in reported]

    def _site_of(self, activity: Activity, writer: JobWriter) -> Site:
        """Another program's plan need not name the site."""
        if activity.site is not None and activity.site in writer.sites:
            return writer.sites[activity.site]
        sites = writer.home, writer.place, *writer.sites.values()
        return min(sites, key=lambda site: math.dist(site.point, activity.path[-1]))

    def _set_out_for(
        self, kept: Sequence[Activity], rest: Sequence[Activity], writer: JobWriter
    ) -> Iterator[str]:
        """The job that it carries or is fetching, and those that its sortie can't do without.

        On a day with transfers a sortie may last all day, so its later jobs are planned anew.
        """
        work = [it for it in kept if it.type in ("fly", "load", "serve")]
        if not work:
            return
        last, served = work[-1], {it.job for it in kept if it.type == "serve"}
        is_out = self._site_of(last, writer) is not writer.home
        is_bound = last.type != "serve" and (last.job is not None or is_out)
        owed = {self._partners.get(job or "") for job in served} - served
        for it in rest:
            is_bound |= bool(owed - {None}) or (is_out and not self._has_transfers)
            if not is_bound:
                return
            is_out = self._site_of(it, writer) is not writer.home
            if it.type == "fly" and it.job is None and not is_out:
                return
            if it.type == "serve" and it.job is not None:
                yield it.job
                served.add(it.job)
                owed = (owed | {self._partners.get(it.job)}) - served
                is_bound = False

    def _finish(
        self, name: str, writer: JobWriter, job: Job, is_begun: bool, hurries: bool
    ) -> None:
        origin, target, _ = ends_of(job, writer.home, writer.sites)
        if not is_begun:
            self._fly(name, writer, origin, None, hurries)
            found = None if hurries else self._way(writer, target, job)  # A timed zone may hold it.
            leaves = found[1].departure if found and found[1].length_m else job.ready or 0.0
            writer.load(job, target, leaves)
        self._fly(name, writer, target, job, hurries)
        writer.serve(job)

    def _fly(
        self, name: str, writer: JobWriter, target: Site, job: Job | None, hurries: bool
    ) -> None:
        """By the most careful way, or the quickest if it `hurries`."""
        if writer.place.point == target.point:
            writer.place = target
            return
        own, ways = writer.airspace, self._ways(writer, target, job)
        if hurries:
            ways = iter(sorted(ways, key=lambda it: round(_arrival(writer, it[2]), 6)))
        if (chosen := next(ways, None)) is None:
            raise InputError.at(
                "drone",
                f"{name} is under way, and could no longer fly from {writer.place.label} to "
                f"{target.label}. Restore its battery and its load, or plan from an earlier time.",
            )
        writer.airspace, table, way = chosen
        if writer.airspace is not own:
            unless = ", unless its working time is made longer" if hurries else ""
            writer.notes.append(
                f"{name} can't keep out of the no-fly zones on its way from "
                f"{writer.place.label} to {target.label}{unless}."
            )
        writer.fly(table, target, way, job)
        writer.airspace = own

    def _ways(
        self, writer: JobWriter, target: Site, job: Job | None
    ) -> Iterator[tuple[Airspace, FlightTable, Way]]:
        """Round all zones; through those over its ends; and through all."""
        scenario, own, trial = self._scenario, writer.airspace, writer.copy()
        over = [zone for it in (writer.place, target) for zone in own.zones_at(it.point)]
        for zones in (None, tuple(zone for zone in scenario.zones if zone not in over), ()):
            if zones is not None:
                fewer = scenario.model_copy(update={"zones": zones})
                trial.airspace = Airspace(fewer, own.projection, writer.kind.drone)
            if found := self._way(trial, target, job):
                yield trial.airspace, *found

    def _way(
        self, writer: JobWriter, target: Site, job: Job | None
    ) -> tuple[FlightTable, Way] | None:
        drone, airspace = writer.kind.drone, writer.airspace
        table = airspace.table(
            *(airspace.projection.to_xy(it.point) for it in (writer.place, target))
        )
        time = writer.time + (0.0 if writer.is_charged else drone.battery.charge_min)
        time = max(time, job.ready or 0.0) if job else time
        longest_m = reach_m(drone, job.weight_kg if job else 0.0)
        speed, updown = metres_per_min(drone), updown_min(drone)
        way = Way(*earliest_flight(table, 0, 0, float(time), speed, updown, longest_m))
        return (table, way) if math.isfinite(way.length_m) else None


def _arrival(writer: JobWriter, way: Way) -> float:
    drone = writer.kind.drone
    return way.departure + updown_min(drone) + way.length_m / metres_per_min(drone)
