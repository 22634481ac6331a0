"""A plan as a dispatcher reads it: each truck's stops in order, and the sorties from each."""

import bisect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from planner.model import Activity, Plan, Scenario, Vehicle
from planner.modes import mode_of

_SAME_MIN = 0.002


@dataclass(frozen=True)
class Sortie:
    drone: str
    position: int
    """That of its launch among the drone's activities."""
    activities: tuple[Activity, ...]

    @property
    def start(self) -> float:
        return self.activities[0].start

    @property
    def end(self) -> float:
        return self.activities[-1].end

    @property
    def serves(self) -> list[Activity]:
        return [it for it in self.activities if it.type == "serve"]


@dataclass
class Stop:
    """Where a truck stands, before, between or after its drives."""

    site: str | None
    arrival: float
    activities: list[Activity] = field(default_factory=list)
    sorties: list[Sortie] = field(default_factory=list)
    number: int | None = None
    """Those at which the driver serves someone count from 1."""

    @property
    def departure(self) -> float:
        return self.activities[-1].end if self.activities else self.arrival

    @property
    def serves(self) -> list[Activity]:
        return [it for it in self.activities if it.type == "serve"]


@dataclass(frozen=True)
class Itinerary:
    """Of a truck with its drones, or of a drone that flies by itself and has no stops."""

    vehicle: Vehicle
    drones: list[Vehicle]
    stops: list[Stop]


def itineraries(plan: Plan) -> list[Itinerary]:
    carried = defaultdict(list)
    for vehicle in plan.vehicles:
        carried[vehicle.truck].append(vehicle)
    return [
        Itinerary(leader, carried[leader.id], _stops(leader, carried[leader.id]))
        for leader in carried[None]
    ]


def sorties_of(drone: Vehicle) -> Iterator[Sortie]:
    launch = None
    for position, activity in enumerate(drone.activities):
        if activity.type == "launch":
            launch = position
        elif activity.type == "recover" and launch is not None:
            yield Sortie(drone.id, launch, drone.activities[launch : position + 1])
            launch = None


def turns(scenario: Scenario) -> dict[str, int]:
    """On a fixed route, the number of each stop by its id."""
    stops = scenario.sites_of("stop") if mode_of(scenario).fixed_stops else ()
    return {stop.id: number for number, stop in enumerate(stops, 1)}


def has_begun(plan: Plan, start: float) -> bool:
    """Whether something lies in the past of a day under way."""
    return plan.kept_until is not None and start < plan.kept_until


def _stops(truck: Vehicle, drones: list[Vehicle]) -> list[Stop]:
    if truck.kind != "truck" or not truck.activities:
        return []
    stops, served = [Stop(truck.depot, truck.activities[0].start)], 0
    for activity in truck.activities:
        if activity.type == "drive":
            stops.append(Stop(activity.site, activity.end))
            continue
        stops[-1].activities.append(activity)
        if activity.type == "serve" and stops[-1].number is None:
            stops[-1].number = served = served + 1
    arrivals = [stop.arrival for stop in stops]
    sorties = [sortie for drone in drones for sortie in sorties_of(drone)]
    for sortie in sorted(sorties, key=lambda it: it.start):
        stops[max(bisect.bisect(arrivals, sortie.start + _SAME_MIN) - 1, 0)].sorties.append(sortie)
    return stops
