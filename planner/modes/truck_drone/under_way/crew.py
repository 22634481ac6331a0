"""One truck and its drones on a day under way: what they have done, and what was planned next."""

import math
from collections import deque
from collections.abc import Iterator

from planner.model import Activity
from planner.model.plan import ActivityType
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.tables import EPSILON, NONE
from planner.modes.truck_drone.under_way.sortie import SortieUnderWay
from planner.modes.truck_drone.under_way.track import Track
from planner.modes.under_way import Past, has_left

_WORK = ("drive", "serve", "launch", "recover", "break", "reload")


class Crew:
    def __init__(self, day: Day, past: Past, number: int, places: dict[str, int]) -> None:
        self.day, self.number, self.places = day, number, places
        self.vehicle, self.record = day.fleet.vehicles[number], day.instance.trucks[number]
        self.tables, kind = day.instance.tables[self.record.type], self.vehicle.type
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
            self.pull_up()
        self.must_hurry = False
        """Whether it has to drive straight to a drone, even out of the middle of a visit."""

    @property
    def place(self) -> int:
        """NONE at a halt."""
        if self.is_stationary:
            return int(self.record.depot)
        return self.places.get(self.truck.site or "", NONE)

    @property
    def has_left(self) -> bool:
        return not self.is_stationary and has_left(self.truck.activities)

    @property
    def served(self) -> list[int]:
        """By the truck itself, in order."""
        serves = () if self.is_stationary else self.truck.of_type("serve")
        return [self.places[str(it.job)] for it in serves]

    def recoveries(self) -> Iterator[tuple[SortieUnderWay, int, float]]:
        """(the sortie, its place, when the truck could recover it if it did nothing else)."""
        place, time = self.place, self.truck.time
        for name, sortie in self.aloft.items():
            recovery = self.recovery_of(name)
            target = self.places[str(recovery.site)] if self.exists(recovery) else NONE
            drive = math.inf if NONE in (place, target) else self.tables.drive_min[place, target]
            time = max(time + drive, sortie.track.time)
            yield sortie, target, time
            place, time = target, time + self.tables.rules.recover_min

    def recover_by(self, sortie: SortieUnderWay, place: int) -> float:
        """Before its battery is spent, and before a timed zone covers the place."""
        flights = self.tables.flights
        first, end = flights.closure_start[flights.target_closure[place] :][:2]
        limits = flights.closed_from[first:end] - self.tables.rules.recover_min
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
                sorties[name] = SortieUnderWay(self.day, self.record.type, track, grounded)
        return sorties

    def recovery_of(self, name: str) -> Activity:
        return next(it for it in self.rest if it.type == "recover" and it.drone in (name, None))

    def exists(self, activity: Activity) -> bool:
        """Whether the site where it ends is still there."""
        place = self.places.get(activity.site or "")
        return place is not None and self.day.is_at(activity.path[-1], place)

    def leg_ends(self, index: int) -> list[Activity]:
        """The arrival that this activity follows or, at a halt, those at its leg's two ends."""
        if self.rest[index].site is not None:
            return [self.rest[index]]
        arrivals = [at for at, it in enumerate(self.rest) if it.type == "drive" and it.site]
        before = [self.rest[at] for at in arrivals if at < index]
        return [*before[-1:], next(self.rest[at] for at in arrivals if at > index)]

    def is_reachable(self, index: int) -> bool:
        return all(map(self.exists, self.leg_ends(index)))

    def parking_min(self, place: int) -> float:
        return 0.0 if self.tables.places["is_depot"][place] else self.tables.rules.stop_min

    def pull_up(self) -> None:
        """Parks, or halts, if the last drive still has to be followed by that."""
        truck, since = self.truck, [it.type for it in self.truck.since("drive")]
        kind: ActivityType = "wait" if self.place == NONE else "park"
        minutes = self.tables.rules.halt_min if kind == "wait" else self.parking_min(self.place)
        has_just_arrived = truck.of_type("drive") and {"wait", "delay"}.issuperset(since)
        if has_just_arrived and minutes and kind not in since:
            truck.stay(kind, truck.time, minutes)
