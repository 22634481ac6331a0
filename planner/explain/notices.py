"""Who must be told of a new plan: each crew its changes, and each customer its new time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.explain.rounds import sorties, trips
from planner.explain.words import jobs_by_id, late_by, vehicle_name
from planner.model import Activity, Job, Plan, Scenario, Site, Vehicle
from planner.model.clock import parse_clock
from planner.model.units import duration, listed, time_of_day

_NOTICEABLE_MIN = 1.0


class CrewNotice(NamedTuple):
    """For a truck's driver, or the pilot of a drone that flies from a depot."""

    vehicle: str
    name: str
    changes: list[str]


class CustomerNotice(NamedTuple):
    """The times are minutes after the present scenario's start. Unserved, it has none."""

    job: str
    name: str
    phone: str
    was: float | None
    now: float | None
    vehicle: str | None
    news: str


class Notices(NamedTuple):
    crews: list[CrewNotice]
    customers: list[CustomerNotice]
    """Whoever expects a vehicle soonest comes first."""


def who_must_be_told(
    old_scenario: Scenario, old: Plan, new_scenario: Scenario, new: Plan
) -> Notices:
    """Whoever cancelled an order knows. Its driver is told."""
    shift = parse_clock(old_scenario.start) - parse_clock(new_scenario.start)
    news = _News(old_scenario, new_scenario, _Day(old, shift), _Day(new, 0.0))
    crews = [
        CrewNotice(name, vehicle_name(new_scenario, name), changes)
        for name in news.new.leaders | news.old.leaders
        if (changes := list(news.for_crew(name)))
    ]
    customers = sorted(
        news.for_customers(), key=lambda it: min(t for t in (it.was, it.now) if t is not None)
    )
    return Notices(crews, customers)


class _Task(NamedTuple):
    """A job as its crew knows it."""

    leader: str
    time: float
    loaded: float | None
    """When it is picked up at a roof."""
    launch: Activity | None = None
    recovery: Activity | None = None


class _Day:
    def __init__(self, plan: Plan, shift: float) -> None:
        self.plan, self.shift = plan, shift
        self.leaders = {it.id: it for it in plan.vehicles if it.truck is None}
        self.drones: dict[str, list[Vehicle]] = defaultdict(list)
        self.tasks: dict[str, _Task] = {}
        for vehicle in plan.vehicles:
            leader, loaded = vehicle.truck or vehicle.id, None
            for it in vehicle.activities:
                if loaded is None and (it.type == "load" or (it.type == "fly" and it.job)):
                    loaded = it.start + shift
                elif it.type == "serve":
                    self.tasks[str(it.job)] = _Task(leader, it.start + shift, loaded)
                    loaded = None
            if vehicle.truck is None:
                continue
            self.drones[leader].append(vehicle)
            for launch, serves, recovery, _ in sorties(vehicle):
                for job in (str(it.job) for it in serves):
                    self.tasks[job] = self.tasks[job]._replace(launch=launch, recovery=recovery)

    def of(self, leader: str, *types: str) -> list[Activity]:
        own = self.leaders[leader].activities if leader in self.leaders else ()
        return [it for it in own if it.type in types]

    def jobs(self, leader: str) -> list[str]:
        own = (job for job, task in self.tasks.items() if task.leader == leader)
        return sorted(own, key=lambda job: self.tasks[job].time)

    def ends(self, leader: str) -> float | None:
        work = self.of(leader, "drive", "fly", "serve", "recover")
        return work[-1].end + self.shift if work else None


class _News:
    def __init__(self, before: Scenario, scenario: Scenario, old: _Day, new: _Day) -> None:
        self.scenario, self.old, self.new = scenario, old, new
        self.jobs = jobs_by_id(scenario)
        self.known = jobs_by_id(before) | self.jobs
        self.sites = {it.id: it for it in (*before.sites, *scenario.sites)}

    def for_crew(self, leader: str) -> Iterator[str]:
        yield from self._delays(leader)
        yield from self._lost(leader)
        yield from self._loads(leader)
        for job in self.new.jobs(leader):
            yield from self._task(job)
        yield from self._order(leader)
        earlier = [it.start + self.old.shift for it in self.old.of(leader, "break")]
        for it in self.new.of(leader, "break"):
            if all(abs(it.start - start) >= _NOTICEABLE_MIN for start in earlier):
                yield f"Take your break at {self._clock(it.start)}."
        was, now = self.old.ends(leader), self.new.ends(leader)
        if now is None and was is not None:
            yield "There is nothing to do any more."
        elif now is not None and (was is None or abs(now - was) >= _NOTICEABLE_MIN):
            yield f"The day ends at {self._moved(was, now)}."

    def _delays(self, leader: str) -> Iterator[str]:
        known = {round(it.start + self.old.shift, 3) for it in self.old.of(leader, "delay")}
        for it in self.new.of(leader, "delay"):
            if round(it.start, 3) in known:
                continue
            yield f"Held up for {duration(it.minutes)}, until {self._clock(it.end)}."
            for drone in self.new.drones[leader]:
                for sortie in sorties(drone):
                    steps = (drone.activities[index] for index in sortie.indices)
                    is_out = sortie.launch.start <= it.start < sortie.recovery.start
                    if is_out and any(step.on_ground for step in steps):
                        where = self._handover(sortie.recovery)
                        yield f"{self._vehicle(drone.id)} waits on the ground. Recover it {where}."

    def _lost(self, leader: str) -> Iterator[str]:
        fates = defaultdict(list)
        for job in self.old.jobs(leader):
            if job not in self.jobs:
                fates["cancelled"].append(job)
            elif (task := self.new.tasks.get(job)) is None:
                fates["no longer in the plan"].append(job)
            elif task.leader != leader:
                fates[f"now with {self._vehicle(task.leader)}"].append(job)
        for fate, jobs in fates.items():
            yield f"Leave out {listed(self._labels(jobs))}: {fate}."

    def _loads(self, leader: str) -> Iterator[str]:
        if not self.new.of(leader, "reload"):
            return
        before = self.old.leaders.get(leader)
        planned = trips(before, self.old.drones[leader]) if before else []
        loads = [set(trip.jobs) for trip in planned if trip.reload]
        truck = self.new.leaders[leader]
        for reload, on_trip in trips(truck, self.new.drones[leader]):
            jobs = [job for job in on_trip if job not in (truck.aboard or ())]
            if reload and jobs and not any(load.issuperset(jobs) for load in loads):
                parcels = listed(self._labels(jobs))
                yield f"Reload at the depot at {self._clock(reload.start)}, for {parcels}."

    def _task(self, job: str) -> Iterator[str]:
        was, now, [label] = self.old.tasks.get(job), self.new.tasks[job], self._labels([job])
        how = f"at {self._clock(now.time)}"
        if now.launch and now.recovery:
            how = (
                f"by drone: launch {self._handover(now.launch)}, "
                f"recover {self._handover(now.recovery)}"
            )
        if was is None or was.leader != now.leader:
            source = f", from {self._vehicle(was.leader)}" if was else ""
            yield f"New{source}: {label} {how}."
        elif was.launch and not now.launch:
            yield f"Drive to {label} {how}, in place of its flight."
        elif _places(was) != _places(now):
            yield f"Serve {label} {how}."

    def _order(self, leader: str) -> Iterator[str]:
        """Only the stretch that has changed."""
        was, now = ([str(it.job) for it in day.of(leader, "serve")] for day in (self.old, self.new))
        both = set(was) & set(now)
        pairs = zip(*([job for job in jobs if job in both] for jobs in (was, now)), strict=True)
        if moved := [new for old, new in pairs if old != new]:
            stretch = now[now.index(moved[0]) : now.index(moved[-1]) + 1]
            start = self._clock(self.new.tasks[stretch[0]].time)
            yield f"From {start}, go in this order: {', '.join(self._labels(stretch))}."

    def for_customers(self) -> Iterator[CustomerNotice]:
        reasons = {entry.job: entry.reason for entry in self.new.plan.unserved}
        for job in self.jobs.values():
            old, new = self.old.tasks.get(job.id), self.new.tasks.get(job.id)
            for site, is_pickup in self._doors(job):
                was, now = (it and (it.loaded if is_pickup else it.time) for it in (old, new))
                if was is None and now is None:
                    continue
                if now is None:
                    news = f"No longer served. {reasons.get(job.id, '')}".strip()
                elif was is None or abs(now - was) >= _NOTICEABLE_MIN:
                    lead = ("Pickup at", "Pickup now at") if is_pickup else ("At", "Now at")
                    news = f"{lead[was is not None]} {self._moved(was, now)}."
                    if site is job and site.late_min and (late := site.lateness(now)):
                        news += f" That is {late_by(late)} for the window."
                else:
                    continue
                name = job.label if job.label == site.label else f"{job.label} ({site.label})"
                yield CustomerNotice(
                    job.id, name, site.phone or "", was, now, new and new.leader, news
                )

    def _doors(self, job: Site | Job) -> Iterator[tuple[Site, bool]]:
        """Where somebody expects a vehicle, and whether to pick the job up."""
        if isinstance(job, Site):
            yield job, False
            return
        for name, is_pickup in ((job.origin, True), (job.destination, False)):
            if name is not None and self.sites[name].kind != "depot":
                yield self.sites[name], is_pickup

    def _moved(self, was: float | None, now: float) -> str:
        if was is None:
            return self._clock(now)
        way = "later" if now > was else "earlier"
        return f"{self._clock(now)}, {duration(round(abs(now - was)))} {way}"

    def _handover(self, activity: Activity) -> str:
        site = self.sites.get(activity.site or "")
        return f"at {site.label if site else 'a halt'} at {self._clock(activity.start)}"

    def _labels(self, jobs: Sequence[str]) -> list[str]:
        return [self.known[job].label if job in self.known else job for job in jobs]

    def _vehicle(self, name: str) -> str:
        return vehicle_name(self.scenario, name)

    def _clock(self, minutes: float) -> str:
        return time_of_day(self.scenario, minutes)


def _places(task: _Task) -> list[object]:
    return [it and it.path[-1] for it in (task.launch, task.recovery)]
