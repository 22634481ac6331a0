"""A plan cut into missions, each with what its pilot must know."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from planner.explain import warnings_of
from planner.explain.warnings.plan import conflict_text
from planner.files.export.archive import file_stems
from planner.files.export.autopilots import Autopilot, Demands, Parameter
from planner.files.export.missions.fences import Fence, Fences
from planner.files.export.missions.plan_file import PlanFile
from planner.files.export.missions.sorties import Flight, sorties_of
from planner.geo.projection import WGS84, Projection
from planner.model import Plan, Scenario, Vehicle, Zone, resolve_fleet
from planner.model.errors import some_of
from planner.model.heights import flight_height_m
from planner.model.units import time_of_day
from planner.separation import conflicts_of

DRIFT_MIN = 10.0
"""How far from its planned times a drone is taken to get, with no pilot to correct it."""


@dataclass
class Mission:
    file: str
    drone: Vehicle
    flights: Sequence[Flight]
    document: dict[str, Any]
    fence: Fence
    parameters: list[Parameter]
    earliest: float | None
    latest: float | None
    """The take-off times between which it keeps out of the zones that it crosses while open."""
    warnings: list[str]


def missions_of(scenario: Scenario, plan: Plan, autopilot: Autopilot) -> list[Mission]:
    planner = _Planner(plan.fleet_of(scenario), plan, autopilot)
    drones = (it for it in plan.vehicles if it.kind == "drone" and it.activities)
    return [mission for drone in drones for mission in planner.missions(drone)]


class _Planner:
    def __init__(self, scenario: Scenario, plan: Plan, autopilot: Autopilot) -> None:
        self._scenario, self._autopilot = scenario, autopilot
        self._fleet, self._stems = resolve_fleet(scenario), file_stems(plan)
        self._fences, self._projection = Fences(scenario, autopilot), Projection.of(scenario)
        self._cautions = defaultdict(list)
        for caution in warnings_of(scenario, plan):
            if caution.kind == "battery":
                self._cautions[caution.vehicle, caution.activity].append(caution.text)
        for conflict in conflicts_of(scenario, plan):  # Both pilots must know.
            for it in conflict.flights:
                self._cautions[it.vehicle.id, it.number].append(conflict_text(scenario, conflict))

    def missions(self, drone: Vehicle) -> Iterator[Mission]:
        figures = self._fleet.type_of(drone).drone
        speed_m_s = (figures.speed_kmh or 0.0) / 3.6
        writer = PlanFile(self._autopilot, speed_m_s, self._scenario.wind, self._projection)
        height_of = functools.partial(flight_height_m, self._scenario, figures)
        for number, sortie in enumerate(sorties_of(drone, height_of), 1):
            stem = f"{self._stems[drone.id]}-sortie-{number:02d}"
            fits = len(writer.items(sortie)) <= self._autopilot.most_items
            if len(sortie) == 1 or (fits and not self._races_a_zone(sortie)):
                yield self._mission(stem, drone, sortie, writer)
                continue
            for part, flight in enumerate(sortie, 1):
                yield self._mission(f"{stem}-flight-{part}", drone, [flight], writer, sortie[part:])

    def _races_a_zone(self, sortie: Sequence[Flight]) -> bool:
        """Delays count from each landing, so only a pilot can hold a flight to the clock."""
        begin, end = sortie[0].take_off - DRIFT_MIN, sortie[-1].landing + DRIFT_MIN
        crossed = (zone for flight in sortie for zone in self._fences.crossed_by(flight))
        return any(a < end and b > begin for zone in crossed for a, b in zone.active or ())

    def _mission(
        self,
        stem: str,
        drone: Vehicle,
        flights: Sequence[Flight],
        writer: PlanFile,
        onward: Sequence[Flight] = (),
    ) -> Mission:
        """`onward` is the rest of its sortie, which a late take-off makes late too."""
        fence = self._fences.around(flights)
        document = writer.document(flights, fence)
        legs = (leg for flight in flights for leg in pairwise(flight.activity.path))
        demands = Demands(
            speed_m_s=max(speed for flight in flights for speed in writer.speeds_m_s(flight)),
            height_m=min(flight.height_m for flight in flights),
            longest_leg_m=max(WGS84.inv(*origin, *target)[2] for origin, target in legs),
            lands_on_the_way=len(flights) > 1,
            has_fence=bool(fence.shapes),
        )
        start = flights[0].take_off
        slacks = [_slack(zone, it) for it in flights for zone in self._fences.crossed_by(it)]
        early, late = (min((it[side] for it in slacks), default=math.inf) for side in (0, 1))
        ahead = [
            (_slack(zone, it)[1], zone) for it in onward for zone in self._fences.crossed_by(it)
        ]
        closing = {zone.id: zone for minutes, zone in ahead if minutes < late}
        late = min([late, *(minutes for minutes, _ in ahead)])
        warnings = [
            *(text for it in flights for text in self._cautions[drone.id, it.number]),
            *self._timing(fence, start, early, late, list(closing.values())),
            *self._unfenced(fence),
        ]
        if (count := len(document["mission"]["items"])) > self._autopilot.most_items:
            warnings.append(
                f"It has {count:,} items, and some flight controllers hold only "
                f"{self._autopilot.most_items}. Simplify the zones that it goes round."
            )
        return Mission(
            f"{stem}.plan",
            drone,
            flights,
            document,
            fence,
            list(self._autopilot.parameters(demands)),
            start - early if early < math.inf else None,
            start + late if late < math.inf else None,
            warnings,
        )

    def _timing(
        self, fence: Fence, start: float, early: float, late: float, closing: Sequence[Zone]
    ) -> Iterator[str]:
        crossing = f"It crosses {_names(fence.crossed)} while that is open, with no fence."
        if early < DRIFT_MIN:
            minute = math.ceil(start - early - 0.01)
            yield f"{crossing} Don't take off before {time_of_day(self._scenario, minute)}."
        if late < DRIFT_MIN:
            minute = math.floor(start + late + 0.01)
            if closing:
                crossing = f"Its sortie must be past {_names(closing)} before that closes."
            yield f"{crossing} Don't take off after {time_of_day(self._scenario, minute)}."

    def _unfenced(self, fence: Fence) -> Iterator[str]:
        if fence.too_near:
            yield (
                f"The path leaves no room for a fence round {_names(fence.too_near)}. Set the "
                f"drones' clearance to {fence.clearance_m:g} m and plan again."
            )
        if fence.no_room:
            yield f"{self._autopilot.title}'s fence is full, and lacks {_names(fence.no_room)}."


def _slack(zone: Zone, flight: Flight) -> tuple[float, float]:
    """By how many minutes the flight may be early, and late, and still find the zone open."""
    middle = (flight.activity.start + flight.activity.end) / 2
    opened = max((end for _, end in zone.active or () if end <= middle), default=-math.inf)
    closes = min((begin for begin, _ in zone.active or () if begin > middle), default=math.inf)
    return max(flight.take_off - opened, 0.0), max(closes - flight.landing, 0.0)


def _names(zones: Sequence[Zone]) -> str:
    return some_of([zone.label for zone in zones], 3)
