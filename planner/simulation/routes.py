"""Reads the steps of a plan that passed the checker, with its order and its rendezvous."""

import functools
import math
from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import takewhile

from planner.model import Activity, Plan, Scenario, Site, Vehicle, VehicleType, resolve_fleet
from planner.modes.battery import drain, metres_per_min, updown_min, usable_share
from planner.simulation.steps import CLOCK, SLACK_MIN, Hover, Lags, Route, Sortie, Step, hold_launch
from planner.simulation.timed_zones import TimedZones

_VARYING = ("drive", "serve", "load")
_HANDOVERS = ("launch", "recover")
_AT_HOME = ("break", "reload", "delay", "charge")
"""A vehicle is home before any of these that ends its day."""


def routes_of(scenario: Scenario, plan: Plan) -> Iterator[Route]:
    day, fleet, aboard = _Day(scenario, plan), resolve_fleet(scenario), defaultdict(list)
    for vehicle in plan.vehicles:
        aboard[vehicle.truck].append(vehicle)
    for vehicle in aboard[None]:
        crew = [vehicle, *aboard[vehicle.id]]
        starts = [it.start for member in crew for it in member.activities if it.type != "wait"]
        if not starts:
            continue
        route = Route(vehicle, fleet.type_of(vehicle), min(starts))
        if vehicle.kind == "truck":
            _Truck(day, route, crew[1:]).read()
        elif scenario.has_trucks:
            _read_depot_drone(day, route)
        else:
            _read_flights(day, route)
        # A later launch that is held can keep an earlier drone waiting.
        for sortie in sorted(route.sorties, key=lambda it: -it.first):
            hold_launch(route.steps, sortie)
        yield route


class _Day:
    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self.scenario, self.kept_until = scenario, plan.kept_until
        self.sites = {site.id: site for site in scenario.sites}
        self.places = {site.point for site in scenario.sites}
        self.zones = functools.cache(functools.partial(TimedZones, scenario))

    def add(self, route: Route, vehicle: Vehicle, activity: Activity, after: Lags) -> Step:
        step = Step(activity, vehicle.id, max(activity.minutes, 0.0), dict(after))
        route.steps.append(step)
        if self.kept_until is not None and activity.start < self.kept_until:
            step.is_past, step.after = True, {CLOCK: activity.start}
        elif activity.type in _VARYING:
            step.varies, step.minutes = True, step.minutes / (1 + self.scenario.safety_margin)
        _not_before(step, self.kept_until)
        if activity.type == "delay":
            reported = [it.at for it in self.scenario.delays if it.at <= activity.start + SLACK_MIN]
            _not_before(step, max(reported, default=None))
        elif activity.type == "serve" and self.scenario.has_trucks:
            _keep_windows(step, self.sites[str(activity.job)])
        return step

    def keep_out(self, step: Step, kind: VehicleType) -> None:
        """A step that was planned for after a zone's hours still waits for their end."""
        if not step.is_past:
            step.closures = self.zones(kind.drone.clearance_m).closures(step.planned.path)
            over = [it.ends for it in step.closures if it.ends <= step.planned.start + SLACK_MIN]
            _not_before(step, max(over, default=None))


def _not_before(step: Step, time: float | None) -> None:
    if time is not None:
        step.wait_for(CLOCK, min(time, step.planned.start))


def _keep_windows(step: Step, customer: Site) -> None:
    """It is never late for one window where the plan waits for the next."""
    step.job, step.on_time = customer.id, sorted(customer.windows)
    opened = sum(opens <= step.planned.start + SLACK_MIN for opens, _ in step.on_time)
    step.windows = [
        (opens, closes + customer.late_min * (number >= opened))
        for number, (opens, closes) in enumerate(() if step.is_past else step.on_time, 1)
    ]


def _latest(route: Route, minutes: float = 0.0) -> Lags:
    return {len(route.steps) - 1: minutes}


class _Drone:
    """Reads the sorties of a drone in the truck modes, one handover at a time."""

    def __init__(self, day: _Day, route: Route, drone: Vehicle) -> None:
        self._day, self._route, self.vehicle, self._model = day, route, drone, route.type.drone
        self._rest = deque(enumerate(drone.activities))
        self.handovers = deque(it for it in drone.activities if it.type in _HANDOVERS)
        self._free: Lags = {}
        self._sortie: Sortie | None = None
        self._parcels: deque[Site] = deque()
        self._last, self._lands_after_min = CLOCK, math.inf

    def hand_over(self, truck_free: Lags) -> list[Site]:
        """Adds its steps up to the next launch or recovery. Returns the parcels that it takes."""
        handover = self.handovers.popleft()
        while (next_up := self._rest.popleft())[1] is not handover:
            self._add(*next_up)
        if handover.type == "launch":
            return self._launch(handover, truck_free)
        self._recover(handover, truck_free)
        return []

    def _launch(self, launch: Activity, truck_free: Lags) -> list[Site]:
        day, route, model = self._day, self._route, self._model
        round_min = model.round_min if day.scenario.mode == "fixed_route" else 0.0
        self._sortie = Sortie(self.vehicle, len(route.steps), usable_share(model), round_min)
        route.sorties.append(self._sortie)
        flown = takewhile(lambda it: it.type != "recover", (it for _, it in self._rest))
        self._sortie.jobs = [str(it.job) for it in flown if it.type == "serve"]
        self._parcels = deque(day.sites[job] for job in self._sortie.jobs)
        step = day.add(route, self.vehicle, launch, _both(truck_free, self._free))
        step.sortie, self._last, self._free = self._sortie, self._sortie.first, _latest(route)
        day.keep_out(step, route.type)
        return list(self._parcels)

    def _recover(self, recovery: Activity, truck_free: Lags) -> None:
        route, sortie = self._route, self._sortie
        assert sortie is not None
        depots = route.type.depot, route.type.end
        if self._model.land_at_depot and any(it.point == recovery.path[0] for it in depots):
            self._lands_after_min = 0.0
        self._aloft(recovery, _both(truck_free, self._free))
        sortie.last, self._sortie = len(route.steps) - 1, None
        self._free = _latest(route, self._model.battery.charge_min)

    def _add(self, index: int, activity: Activity) -> None:
        route = self._route
        if self._sortie is None:
            if activity.type == "delay":  # It charges meanwhile.
                self._day.add(route, self.vehicle, activity, dict.fromkeys(self._free, 0.0))
                self._free |= _latest(route)
        elif activity.type != "wait":
            self._aloft(activity, self._free)
            if activity.type == "fly":
                self._sortie.flights.append(index)
        elif activity.on_ground:
            hovered = activity.start - route.steps[self._last].planned.end
            self._lands_after_min = min(self._lands_after_min, max(hovered, 0.0))

    def _aloft(self, activity: Activity, after: Lags) -> None:
        day, route, model = self._day, self._route, self._model
        rates = drain(model, sum(it.weight_kg for it in self._parcels))
        step = day.add(route, self.vehicle, activity, after)
        here = day.zones(model.clearance_m).closures(activity.path[:1])
        step.sortie = self._sortie
        step.hover = Hover(
            self._last, rates.per_hover_min, self._lands_after_min, () if step.is_past else here
        )
        if activity.type == "fly" and len(set(activity.path)) > 1:
            air_m = max(activity.minutes - updown_min(model), 0.0) * metres_per_min(model)
            step.share = rates.per_flight + rates.per_m * air_m
        elif activity.type == "serve":
            step.share_per_min = rates.per_serve_min
            self._parcels.popleft()
        if activity.type != "delay":
            day.keep_out(step, route.type)
        self._last, self._free = len(route.steps) - 1, _latest(route)
        self._lands_after_min = math.inf


def _both(first: Lags, second: Lags) -> Lags:
    both = first | second
    return {step: max(lag, first.get(step, lag)) for step, lag in both.items()}


class _Truck:
    def __init__(self, day: _Day, route: Route, drones: list[Vehicle]) -> None:
        self._day, self._route = day, route
        self._drones = [_Drone(day, route, drone) for drone in drones]
        self._free: Lags = {CLOCK: route.departure}
        self._trip_begins: Step | None = None

    def read(self) -> None:
        route, activities = self._route, self._route.vehicle.activities
        owed_min, free_at = 0.0, route.departure  # The idling that a halt along a leg costs.
        for index, activity in enumerate(activities):
            if activity.type != "wait":
                idle_min = min(owed_min, max(activity.start - free_at, 0.0))
                self._free = {step: lag + idle_min for step, lag in self._free.items()}
                self._add(activity)
                owed_min, free_at = owed_min - idle_min, activity.end
                if activity.type == "drive":
                    halts = activity.site is None and activity.path[-1] not in self._day.places
                    owed_min = route.type.truck.halt_min * halts
            elif self._day.scenario.mode == "fixed_route":
                self._stand(activities[index + 1].start if activities[index + 1 :] else math.inf)
            if activity.type not in _AT_HOME:
                route.home = self._free

    def _add(self, activity: Activity) -> None:
        route, parcels = self._route, []
        if activity.type in _HANDOVERS:
            parcels = self._drone_of(activity).hand_over(self._free)
        else:
            self._day.add(route, route.vehicle, activity, self._free)
        step, self._free = route.steps[-1], _latest(route)
        if activity.type == "serve":
            parcels = [self._day.sites[str(activity.job)]]
        elif activity.type == "break":
            self._keep_break(step)
        if activity.type == "reload":
            self._trip_begins = None
        elif activity.type in ("drive", "serve", "launch"):
            self._trip_begins = self._trip_begins or step
            for parcel in parcels:
                _not_before(self._trip_begins, parcel.ready)

    def _drone_of(self, handover: Activity) -> _Drone:
        """Another program's plan may not name it."""
        return min(
            (it for it in self._drones if it.handovers and it.handovers[0].type == handover.type),
            key=lambda it: (
                it.vehicle.id != handover.drone,
                abs(it.handovers[0].start - handover.start),
            ),
        )

    def _keep_break(self, step: Step) -> None:
        opened = [
            rule.window[0]
            for rule in self._route.type.breaks
            if abs(rule.minutes - step.minutes) <= SLACK_MIN
            and rule.window[0] - SLACK_MIN <= step.planned.start <= rule.window[1] + SLACK_MIN
        ]
        _not_before(step, max(opened, default=None))

    def _stand(self, leaves: float) -> None:
        """At a stop of a fixed route the drones work by themselves, and the truck waits for all."""
        arrived = self._free
        for drone in self._drones:
            while drone.handovers and drone.handovers[1].end <= leaves + SLACK_MIN:
                drone.hand_over(arrived)
                drone.hand_over({})
                self._free = self._free | _latest(self._route)


def _read_depot_drone(day: _Day, route: Route) -> None:
    drone = _Drone(day, route, route.vehicle)
    while drone.handovers:
        for parcel in drone.hand_over({} if route.steps else {CLOCK: route.departure}):
            _not_before(route.steps[-1], parcel.ready)
        route.home = _latest(route)


def _read_flights(day: _Day, route: Route) -> None:
    """Without trucks a drone waits on the ground, so no delay costs it any battery."""
    drone, charge_min = route.vehicle, route.type.drone.battery.charge_min
    jobs = {job.id: job for job in day.scenario.jobs}
    depots = {site.point for site in day.scenario.sites_of("depot")}
    is_taxi = day.scenario.mode == "air_taxi"
    free: Lags = {CLOCK: route.departure}
    swapped: Lags = {}
    taken_off = set()
    for index, activity in enumerate(drone.activities):
        if activity.type == "wait":
            continue
        flies = activity.type == "fly" and len(set(activity.path)) > 1
        step = day.add(route, drone, activity, _both(free, swapped) if flies else free)
        free = _latest(route)
        if activity.type not in _AT_HOME:
            route.home = free
        if activity.type == "charge" and not step.is_past:
            step.minutes = min(step.minutes, charge_min)
        if flies:
            if is_taxi or activity.path[0] in depots or not route.sorties:
                route.sorties.append(Sortie(drone, len(route.steps) - 1, math.inf))
            step.sortie = sortie = route.sorties[-1]
            sortie.last = len(route.steps) - 1
            sortie.flights.append(index)
            sortie.jobs += [activity.job] if activity.job else []
            swapped = {} if is_taxi else _latest(route, charge_min)
            day.keep_out(step, route.type)
        if activity.job is None or activity.type not in ("fly", "serve"):
            continue
        job = jobs[activity.job]
        if not is_taxi:
            _not_before(step, job.ready)
            if activity.type == "serve":
                step.job, step.on_time = job.id, [] if job.due is None else [(0.0, job.due)]
        elif job.pickup is not None and job.id not in taken_off:
            taken_off.add(job.id)
            step.job, step.on_time = job.id, [(job.pickup, job.pickup)]
            _not_before(step, job.pickup)
