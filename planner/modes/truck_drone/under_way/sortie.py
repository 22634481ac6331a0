"""The rest of a sortie that is under way."""

import itertools
import math

from planner.geo.flights import earliest_flight, flight_min
from planner.model import Activity, Point, Vehicle
from planner.modes import battery
from planner.modes.battery_use import BatteryUse
from planner.modes.odometer import Odometer
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.under_way.track import Track

_ROUNDING = 1e-6


class SortieUnderWay:
    """It serves its customers as planned. `fly_to` settles its way back."""

    def __init__(self, day: Day, vehicle_type: int, track: Track, grounded: bool) -> None:
        self._day, self._geography = day, day.geographies[vehicle_type]
        self._drone, self._rules = (
            self._geography.kind.drone,
            day.instance.tables[vehicle_type].rules,
        )
        self._kept, self.track = track, track
        self._truck_is_delayed = self.on_ground = grounded
        self._rest = list(itertools.takewhile(lambda it: it.type != "recover", track.planned))
        self.recovery = track.planned[len(self._rest)]
        self.launch = track.of_type("launch")[-1]
        self.jobs = [it.job for it in (*track.since("launch"), *self._rest) if it.type == "serve"]
        self.is_returning = not any(it.type in ("fly", "serve") for it in self._rest)
        """Then the place of its recovery can no longer move."""
        self.recover_by = math.inf

    def fly_to(self, recovery: Activity, *, round_new_zones: bool) -> bool:
        """Writes the rest up to the place of this recovery. False if the drone can't get there."""
        track, point = self._kept.copy(), recovery.path[0]
        as_planned = point == self.recovery.path[0]
        if not as_planned and (self.is_returning or not round_new_zones):
            return False
        for activity in self._rest:
            if activity.type == "fly" and not round_new_zones:
                track.add(activity, activity.start)
            elif activity.type == "serve":
                if not self._fly(track, activity, activity.job):
                    return False
                track.add(activity, activity.start)
        stays_put = not as_planned and track.point == point and self._rules.min_flight_m > 0
        if stays_put or not self._fly(track, recovery, None):
            return False
        kind = self._geography.kind
        at_depot = recovery.site in (kind.depot.id, kind.end.id)
        on_ground = self._truck_is_delayed or (self._drone.land_at_depot and at_depot)
        left, per_hover_min = self._battery_left(track), battery.drain(self._drone).per_hover_min
        if round_new_zones and left < -_ROUNDING:
            return False
        hover_min = max(left, 0.0) / per_hover_min if per_hover_min and not on_ground else math.inf
        self.track, self.on_ground, self.recover_by = track, on_ground, track.time + hover_min
        if as_planned and not round_new_zones:
            self.recover_by = max(self.recover_by, self.recovery.start)
        return True

    def _fly(self, track: Track, to: Activity, job: str | None) -> bool:
        """By the way that arrives first, round the zones as they are now."""
        ends: tuple[Point, Point] = track.point, to.path[0]
        if ends[0] == ends[1]:
            return True
        airspace, xy = self._geography.airspace, self._day.projection.to_xy(ends)
        table = airspace.table(xy[:1], xy[1:])
        speed, updown_min = battery.metres_per_min(self._drone), battery.updown_min(self._drone)
        leaves, length_m, option = earliest_flight(
            table, 0, 0, float(track.time), speed, updown_min, math.inf
        )
        is_moved = job is None and ends[1] != self.recovery.path[0]
        if length_m == math.inf or (is_moved and length_m < self._rules.min_flight_m):
            return False
        path = tuple(airspace.path(table, *ends, int(option)))
        minutes = flight_min(length_m, speed, updown_min)
        flight = Activity(type="fly", start=0.0, end=minutes, path=path, site=to.site, job=job)
        track.add(flight, leaves)
        return True

    def _battery_left(self, track: Track) -> float:
        scenario, activities = self._day.scenario, (self.launch, *track.since("launch"))
        drone = Vehicle(id="drone", kind="drone", depot="depot", activities=activities)
        uses = BatteryUse(scenario).of(drone, self._drone, Odometer(scenario).km(drone))
        return battery.usable_share(self._drone) - sum(use.share for use in uses)
