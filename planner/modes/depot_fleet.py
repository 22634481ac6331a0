"""What the modes without a truck share: drones that start from depots and land between flights."""

from collections.abc import Sequence
from typing import NamedTuple

from planner.geo.airspace import Airspace
from planner.geo.flights import FlightTable
from planner.model import Activity, Drone, Job, Point, Scenario, Site, Vehicle, resolve_fleet
from planner.model.plan import ActivityType
from planner.modes.battery import drain, metres_per_min, updown_min, usable_share

# Finite, so that a flight with no way at all is still out of reach.
ENDLESS_M = 1e18
# A battery that is spent exactly must not be lost to rounding.
SPARE_SHARE = 1e-9


class Way(NamedTuple):
    departure: float
    length_m: float
    option: int


class ActivityWriter:
    """Writes one drone's activities. Waiting on the ground is a gap between two of them."""

    def __init__(self, drone: Drone, airspace: Airspace, home: Site) -> None:
        self.activities: list[Activity] = []
        self.home = self.place = home
        self.time = 0.0
        self._drone, self.airspace = drone, airspace

    def fly(self, table: FlightTable, target: Site, way: Way, job: Job | None = None) -> None:
        origin, self.place = self.place, target
        if way.length_m > 0:
            minutes = updown_min(self._drone) + way.length_m / metres_per_min(self._drone)
            path = self.airspace.path(table, origin.point, target.point, way.option)
            self.time = max(self.time, way.departure)
            self._write("fly", minutes, path, job)

    def stay(self, kind: ActivityType, minutes: float, job: Job | None = None) -> None:
        self._write(kind, minutes, [self.place.point], job)

    def _write(
        self, kind: ActivityType, minutes: float, path: Sequence[Point], job: Job | None
    ) -> None:
        start, self.time = self.time, self.time + float(minutes)
        self.activities.append(
            Activity(
                type=kind,
                start=start,
                end=self.time,
                path=tuple(path),
                site=self.place.id,
                job=job.id if job else None,
            )
        )


def reach_m(drone: Drone, load_kg: float) -> float:
    """The longest flight on a full battery; negative if the drone can't lift the load."""
    if not drone.can_lift(load_kg):
        return -1.0
    rates = drain(drone, load_kg)
    left = usable_share(drone) + SPARE_SHARE - rates.per_flight
    if left < 0:
        return 0.0
    return min(left / rates.per_m, ENDLESS_M) if rates.per_m else ENDLESS_M


def vehicles(scenario: Scenario, days: Sequence[Sequence[Activity]]) -> tuple[Vehicle, ...]:
    """One for each day, in the order of the fleet."""
    return tuple(
        Vehicle(
            id=drone.id,
            kind="drone",
            depot=drone.type.depot.id,
            group=drone.type.group,
            activities=tuple(day),
        )
        for drone, day in zip(resolve_fleet(scenario).vehicles, days, strict=True)
    )


def truck_settings_note(scenario: Scenario) -> tuple[str, ...]:
    """A scenario keeps what was entered for a truck; the plan says that it plays no part."""
    drone = scenario.drone
    given = {
        "the time to launch from it": drone.launch_min,
        "the time to recover a drone onto it": drone.recover_min,
        "the rounding of sorties": drone.round_min,
        "the depot's shift": scenario.fleet is None
        and any(depot.windows for depot in scenario.sites_of("depot")),
    }
    if unused := [name for name, value in given.items() if value]:
        return (f"These settings are for a truck, and play no part here: {', '.join(unused)}.",)
    return ()
