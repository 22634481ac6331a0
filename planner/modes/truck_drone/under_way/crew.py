"""Follows one truck and its drones up to a state from which the search can route them.

That is a site from which the truck can reach each drone that is out. Mostly it is where the last
kept activity ends. Otherwise the truck goes on as it was planned, but launches nothing.
"""

import math
from collections import deque
from collections.abc import Iterator

from planner.model import Activity, InputError
from planner.model.plan import ActivityType
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.search.travel import may_recover, next_window
from planner.modes.truck_drone.tables import ANY_TRUCK, EPSILON, NONE
from planner.modes.truck_drone.under_way.sortie import SortieUnderWay
from planner.modes.truck_drone.under_way.track import Track
from planner.modes.under_way import Past

MEETING_PLACES_TRIED = 20
_WORK = ("drive", "serve", "launch", "recover", "break", "reload")


class Crew:
    def __init__(self, day: Day, past: Past, number: int, places: dict[str, int]) -> None:
        self._day, self._number, self._places = day, number, places
        self.vehicle, self._record = day.fleet.vehicles[number], day.instance.trucks[number]
        self._tables, kind = day.instance.tables[self._record.type], self.vehicle.type
        self.drones = {name: Track(past, name, kind.depot) for name in self.vehicle.drones}
        self.is_stationary = kind.kind == "drone"
        self.truck = Track(past, self.vehicle.id, kind.depot, kind.truck.halt_min)
        """A depot drone's is only a clock: its activities are those in `drones`."""
        work = ("launch", "recover") if self.is_stationary else _WORK
        self.rest = deque(it for it in self.truck.planned if it.type in work)
        """What the earlier plan has left for it to do."""
        self.aloft = self._sorties_under_way()
        """By drone, in the order of their recoveries."""
        if not self.is_stationary:
            self._pull_up()
        self._must_hurry = False
        self._settle_returns()
        while self.rest and not self._can_be_routed():
            self._follow(self.rest.popleft())

    @property
    def place(self) -> int:
        """NONE at a halt."""
        if self.is_stationary:
            return int(self._record.depot)
        return self._places.get(self.truck.site or "", NONE)

    @property
    def served(self) -> list[int]:
        """By the truck itself, in order."""
        serves = () if self.is_stationary else self.truck.of_type("serve")
        return [self._places[str(it.job)] for it in serves]

    def recoveries(self) -> Iterator[tuple[SortieUnderWay, int, float]]:
        """(the sortie, its place, when the truck could recover it if it did nothing else)."""
        place, time = self.place, self.truck.time
        for name, sortie in self.aloft.items():
            recovery = self._recovery(name)
            target = self._places[str(recovery.site)] if self._exists(recovery) else NONE
            drive = math.inf if NONE in (place, target) else self._tables.drive_min[place, target]
            time = max(time + drive, sortie.track.time)
            yield sortie, target, time
            place, time = target, time + self._tables.rules.recover_min

    def recover_by(self, sortie: SortieUnderWay, place: int) -> float:
        """Before its battery is spent, and before a timed zone covers the place."""
        flights = self._tables.flights
        first, end = flights.closure_start[flights.target_closure[place] :][:2]
        limits = flights.closed_from[first:end] - self._tables.rules.recover_min
        ahead = limits[limits >= max(sortie.recovery.start, sortie.track.time) - EPSILON]
        return float(ahead.min(initial=math.inf if sortie.on_ground else sortie.recover_by))

    def _sorties_under_way(self) -> dict[str, SortieUnderWay]:
        sorties = {}
        for name in (it.drone or self.vehicle.id for it in self.rest if it.type == "recover"):
            track = self.drones[name]
            launches = [it for it in track.since("recover") if it.type == "launch"]
            if launches and name not in sorties:
                is_held = any(it.start >= launches[0].start for it in self.truck.of_type("delay"))
                grounded = is_held and not self.is_stationary
                sorties[name] = SortieUnderWay(self._day, self._record.type, track, grounded)
        return sorties

    def _recovery(self, name: str) -> Activity:
        return next(it for it in self.rest if it.type == "recover" and it.drone in (name, None))

    def _settle_returns(self) -> None:
        """Each drone meets the truck where it was to or, if that is gone, as near as it can."""
        stranded = {}
        for name, sortie in self.aloft.items():
            planned = self._recovery(name)
            if not self._is_reachable(index := self.rest.index(planned)):
                stranded[name] = next(
                    it.site for it in self._leg_ends(index) if not self._exists(it)
                )
            elif not self._goes_round_new_zones(sortie, planned):
                sortie.fly_to(planned, round_new_zones=False)
        for name, gone in stranded.items():
            if not (self._meets_on_the_way(name) or self._meets_off_the_way(name)):
                raise InputError.at(
                    "sites",
                    f"{name} is in the air, and can meet {self.vehicle.id} only by way of {gone}. "
                    f"Leave {gone} where it was until the drone is back.",
                )

    def _goes_round_new_zones(self, sortie: SortieUnderWay, planned: Activity) -> bool:
        """If its battery lasts, and waiting for it doesn't keep the truck beyond its shift."""
        if not sortie.fly_to(planned, round_new_zones=True):
            return False
        record, place = self._record, self._places.get(planned.site or "", int(self._record.end))
        home = sortie.track.time + planned.minutes + self._tables.drive_min[place, record.end]
        closes = min(record.closes, self.truck.activities[0].start + record.max_duty_min)
        is_no_later = sortie.track.time <= planned.start + EPSILON
        may_overrun = self.truck.of_type("delay") or sortie.track.of_type("delay")
        is_in_time = is_no_later or may_overrun or home <= closes
        return bool(is_in_time and sortie.recover_by >= planned.start - 1e-4)

    def _meets_on_the_way(self, name: str) -> bool:
        """At one of the truck's stops before the drone's next recovery, at the planned time."""
        index = self.rest.index(self._recovery(name))
        own = [at for at, it in enumerate(self.rest) if it.type == "recover" and it.drone == name]
        until = own[1] if len(own) > 1 else len(self.rest)
        drives = [
            at for at, it in enumerate(self.rest) if it.type == "drive" and it.site and at < until
        ]
        stops = [
            (at, self.rest[at].site, self.rest[at].end) for at in drives if self._is_reachable(at)
        ]
        stops += [(-1, self.truck.site, self.truck.time)] * (self.place != NONE)
        planned = self.rest
        for at, site, arrival in sorted(stops, key=lambda stop: abs(stop[0] - index)):
            place = self._places[str(site)]
            moved = self._moved(name, place)
            if moved and self.aloft[name].recover_by >= arrival + self._parking_min(place):
                rest = planned.copy()
                del rest[index]
                rest.insert(at + (at < index), moved)
                self._reorder(rest)
                if self._meets_all_in_time():
                    return True
        self._reorder(planned)
        return False

    def _reorder(self, rest: deque[Activity]) -> None:
        order = [it.drone for it in rest if it.type == "recover"]
        self.rest = rest
        self.aloft = dict(sorted(self.aloft.items(), key=lambda it: order.index(it[0])))

    def _meets_all_in_time(self) -> bool:
        """As far as that can be told: not beyond a halt, or a recovery that has yet to be moved."""
        known = (it for it in self.recoveries() if it[2] < math.inf)
        return all(time <= self.recover_by(sortie, place) for sortie, place, time in known)

    def _meets_off_the_way(self, name: str) -> bool:
        """At a site near the drone's last customer, if the truck drives straight there."""
        sortie, index = self.aloft[name], self.rest.index(self._recovery(name))
        lengths_m = self._tables.flights.length_m[self._places[str(sortie.jobs[-1])]]
        near = lengths_m[: len(self._day.sites)].argsort()[:MEETING_PLACES_TRIED].tolist()
        for place in near if self._tables.rules.revisit and self.place != NONE else ():
            has_road = self._tables.drive_min[self.place, place] < math.inf
            if has_road and (moved := self._moved(name, place)):
                self.rest[index] = moved
                if self._meets_all_in_time():
                    self._must_hurry = True
                    return True
        return False

    def _moved(self, name: str, place: int) -> Activity | None:
        """Its recovery at this place instead, with its way there written; None if it can't be."""
        sortie, site = self.aloft[name], self._day.sites[place]
        moved = sortie.recovery.model_copy(
            update={"path": (site.point,), "site": site.id, "drone": name}
        )
        may_meet = may_recover(self._tables, self._record, place)
        may_meet &= self._tables.rules.same_stop or moved.path != sortie.launch.path
        return moved if may_meet and sortie.fly_to(moved, round_new_zones=True) else None

    def _exists(self, activity: Activity) -> bool:
        """Whether the site where it ends is still there."""
        place = self._places.get(activity.site or "")
        return place is not None and self._day.is_at(activity.path[-1], place)

    def _leg_ends(self, index: int) -> list[Activity]:
        """The arrival that this activity follows or, at a halt, those at its leg's two ends."""
        if self.rest[index].site is not None:
            return [self.rest[index]]
        arrivals = [at for at, it in enumerate(self.rest) if it.type == "drive" and it.site]
        before = [self.rest[at] for at in arrivals if at < index]
        return [*before[-1:], next(self.rest[at] for at in arrivals if at > index)]

    def _is_reachable(self, index: int) -> bool:
        return all(map(self._exists, self._leg_ends(index)))

    def _can_be_routed(self) -> bool:
        if self.is_stationary:
            return not self.aloft
        if self.place == NONE or (self._is_in_visit() and not self._must_hurry):
            return False
        rules, last = self._tables.rules, self.place
        for sortie, last, time in self.recoveries():
            has_moved = any(it.start > sortie.launch.start for it in self.truck.of_type("drive"))
            stays = sortie.launch.site is not None and not has_moved
            stays = stays and self._tables.drive_min[self.place, last] <= rules.stop_min
            comes_back = not rules.revisit and last not in (self.place, self._record.end)
            if last == NONE or comes_back or (stays and not rules.same_stop):
                return False
            if time > self.recover_by(sortie, last) + EPSILON:
                return False
        has_road_home = self._tables.drive_min[last, self._record.end] < math.inf
        return has_road_home or not self.truck.of_type("drive")

    def _is_in_visit(self) -> bool:
        following = next((it for it in self.rest if it.type == "serve"), None)
        if not (served := self.served) or following is None or not self._exists(following):
            return False
        visits = self._tables.jobs["visit"]
        return bool(visits[served[-1]] == visits[self._places[str(following.job)]])

    def _follow(self, activity: Activity) -> None:
        truck = self.truck
        is_here = activity.path[0] == truck.point  # Several sites may share one address.
        if activity.type == "drive":
            self._drive(activity)
        elif activity.type == "serve":
            start = self._service(activity, truck.time)
            if is_here and start < math.inf:
                truck.add(activity, start)
        elif activity.type == "recover":
            name = activity.drone or self.vehicle.id
            if sortie := self.aloft.pop(name, None):
                if not (is_here or self.is_stationary):
                    truck.add(self._straight_to(str(activity.site)), truck.time)
                    self._pull_up()
                truck.add(activity, sortie.track.time)
                recovery = activity.model_copy(update={"drone": None})
                start = truck.activities[-1].start
                sortie.track.add(recovery, start, on_ground=sortie.on_ground or None)
                self.drones[name] = sortie.track
        elif activity.type != "launch" and is_here:
            truck.add(activity, activity.start)

    def _service(self, serve: Activity, arrival: float) -> float:
        """When it can start; infinite if the truck may no longer serve that customer."""
        if not self._exists(serve):
            return math.inf
        job = self._places[str(serve.job)]
        record, jobs = self._tables.jobs[job], self._tables.jobs
        begun = [it for it in self.served if jobs["lock"][it] == record.lock != NONE]
        in_order = not begun or (
            begun[-1] == self.served[-1] and jobs["lock_rank"][begun[-1]] < record.lock_rank
        )
        takes_as_long = abs(record.truck_service_min - serve.minutes) < 1e-6
        is_ours = record.by_truck and record.truck in (ANY_TRUCK, self._number)
        if is_ours and in_order and takes_as_long:
            return next_window(self._tables, record, arrival)[0]
        return math.inf

    def _drive(self, drive: Activity) -> None:
        """A stop that is gone is passed over. Without `revisit`, so is one with nothing to do."""
        truck, self.rest = self.truck, deque([drive, *self.rest])
        exists, ends = self._is_reachable(0), self._leg_ends(0)
        self.rest.popleft()
        if self.place == NONE and not exists:
            name = ends[-1].site
            raise InputError.at(
                "sites", f"{self.vehicle.id} is on its way to {name}. Leave {name} where it was."
            )
        is_planned_leg = drive.path[0] == truck.point
        if not exists or (drive.site is None and not is_planned_leg):
            return
        if not is_planned_leg:
            if self.place == self._places[str(drive.site)]:
                return
            drive = self._straight_to(str(drive.site))
        if not self._tables.rules.revisit and self._is_in_vain(drive):
            return
        truck.add(drive, truck.time)
        self._pull_up()

    def _straight_to(self, site: str) -> Activity:
        ground, leg = (
            self._day.geographies[self._record.type].ground,
            (self.place, self._places[site]),
        )
        assert ground is not None
        minutes = float(self._tables.drive_min[leg] - self._parking_min(leg[1]))
        return Activity(
            type="drive", start=0.0, end=minutes, path=tuple(ground.path(*leg)), site=site
        )

    def _is_in_vain(self, drive: Activity) -> bool:
        if self.place == NONE or drive.site is None:
            return False
        arrival = self.truck.time + drive.minutes + self._parking_min(self._places[drive.site])
        is_wanted = False
        for it in self.rest:
            if it.type == "drive":
                return not is_wanted and it.site is not None
            is_wanted |= it.type == "recover" and it.drone in self.aloft
            is_wanted |= it.type == "reload"
            is_wanted |= it.type == "serve" and self._service(it, arrival) < math.inf
        return False

    def _parking_min(self, place: int) -> float:
        return 0.0 if self._tables.places["is_depot"][place] else self._tables.rules.stop_min

    def _pull_up(self) -> None:
        """Parks, or halts, if the last drive still has to be followed by that."""
        truck, since = self.truck, [it.type for it in self.truck.since("drive")]
        kind: ActivityType = "wait" if self.place == NONE else "park"
        minutes = self._tables.rules.halt_min if kind == "wait" else self._parking_min(self.place)
        has_just_arrived = truck.of_type("drive") and {"wait", "delay"}.issuperset(since)
        if has_just_arrived and minutes and kind not in since:
            truck.stay(kind, truck.time, minutes)
