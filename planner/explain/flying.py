"""Each flight's load, detour and battery."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner.costs.energy import Draw, draws
from planner.explain.words import job_noun, jobs_by_id, vehicle_name
from planner.model import Drone, Plan, Scenario, Vehicle, resolve_fleet
from planner.model.units import distance, duration, listed, share, time_of_day, weight
from planner.modes import mode_of
from planner.modes.battery import updown_min
from planner.modes.figures import activity_km

NEAR_RESERVE = 0.05
"""A landing is flagged with less than this share of a full battery above the reserve."""
_STRAIGHT_KM = 0.005
_NOTICEABLE_MIN = 0.05


@dataclass(frozen=True)
class Flight:
    vehicle: str
    index: int
    """Its place among the vehicle's activities."""
    start: float
    end: float
    job: str | None
    aboard: tuple[str, ...]
    """Its `job`, then those that the sortie serves after it."""
    load_kg: float
    km: float
    detour_km: float
    """Beyond the straight line."""
    hover_min: float
    """After it, until the truck takes the drone back."""
    ground_min: float
    """The same, where the drone lands to wait."""
    battery_left: float | None
    """The share of a full battery after the flight and that hovering; None if unlimited."""
    near_reserve: bool
    ends_battery: bool
    """Whether it is the last flight on this battery."""


def flights(scenario: Scenario, plan: Plan) -> list[Flight]:
    fleet = resolve_fleet(plan.fleet_of(scenario))
    return [
        flight
        for vehicle in plan.vehicles
        if vehicle.kind == "drone" and vehicle.activities
        for flight in _flights_of(scenario, vehicle, fleet.type_of(vehicle).drone)
    ]


def battery_levels(scenario: Scenario, vehicle: Vehicle) -> list[tuple[float, float]]:
    """(minute, share of a full battery) at the start and the end of each activity."""
    if vehicle.kind != "drone":
        return []
    if resolve_fleet(scenario).type_of(vehicle).drone.battery.model == "unlimited":
        return []
    levels, before = [], 1.0
    for draw in draws(scenario, vehicle):
        begin = before if draw.activity.type == "charge" else draw.left + draw.used
        levels += [(draw.activity.start, begin), (draw.activity.end, draw.left)]
        before = draw.left
    return levels


def explain_flight(scenario: Scenario, plan: Plan, vehicle_id: str, index: int) -> list[str]:
    """Sentences on a vehicle's activity, or none if that is not a flight."""
    for vehicle in plan.vehicles:
        if vehicle.id == vehicle_id and vehicle.kind == "drone":
            drone = resolve_fleet(plan.fleet_of(scenario)).type_of(vehicle).drone
            for flight in _flights_of(scenario, vehicle, drone):
                if flight.index == index:
                    return list(_sentences(scenario, flight, drone))
    return []


def _flights_of(scenario: Scenario, vehicle: Vehicle, drone: Drone) -> Iterator[Flight]:
    battery, mode = drone.battery, mode_of(scenario)
    steps = list(draws(scenario, vehicle))
    for index, draw in enumerate(steps):
        activity = draw.activity
        if activity.type != "fly":
            continue
        rest = [] if mode.swaps_on_landing else _rest_of_battery(steps, index)
        ends_battery = all(each.activity.type != "fly" for each in rest)
        # Only from a truck does a drone stay in the air after its last flight.
        last = rest[-1] if mode.has_truck and ends_battery and rest else draw
        waits = [each.activity for each in rest] if last.activity.type == "recover" else []
        ground_min = sum(each.minutes for each in waits if each.on_ground)
        left = None if battery.model == "unlimited" else max(last.left, 0.0)
        later = [each.activity for each in rest] if mode.has_truck else []
        served = [each.job for each in later if each.type == "serve"]
        yield Flight(
            vehicle=vehicle.id,
            index=index,
            start=activity.start,
            end=activity.end,
            job=activity.job,
            aboard=tuple(job for job in dict.fromkeys([activity.job, *served]) if job),
            load_kg=draw.load_kg,
            km=draw.km,
            detour_km=_detour_km(scenario, draw),
            hover_min=max(waits[-1].start - activity.end - ground_min, 0.0) if waits else 0.0,
            ground_min=ground_min,
            battery_left=left,
            near_reserve=left is not None and left - battery.reserve < NEAR_RESERVE,
            ends_battery=ends_battery,
        )


def _detour_km(scenario: Scenario, flight: Draw) -> float:
    if len(path := flight.activity.path) <= 2:
        return 0.0
    straight = flight.activity.model_copy(update={"path": (path[0], path[-1])})
    return max(flight.km - activity_km(scenario, straight), 0.0)


def _rest_of_battery(steps: list[Draw], index: int) -> list[Draw]:
    """What follows a step, up to and with the next recovery or charge."""
    ends = (n for n in range(index, len(steps)) if steps[n].activity.type in ("recover", "charge"))
    return steps[index + 1 : next(ends, len(steps)) + 1]


def _sentences(scenario: Scenario, flight: Flight, drone: Drone) -> Iterator[str]:
    yield (
        f"{vehicle_name(scenario, flight.vehicle)} flies {distance(flight.km)}, "
        f"from {time_of_day(scenario, flight.start)} to {time_of_day(scenario, flight.end)}."
    )
    yield _load(scenario, flight, drone)
    if flight.detour_km < _STRAIGHT_KM:
        yield "It flies straight, with no detour."
    else:
        yield f"Going round no-fly zones adds {distance(flight.detour_km)}."
    cruise_min = flight.end - flight.start - updown_min(drone)
    if scenario.is_windy and cruise_min > 0:
        yield (
            f"In this wind it makes {60 * flight.km / cruise_min:.0f} km/h over the ground, "
            f"at an airspeed of {drone.speed_kmh:g} km/h."
        )
    if flight.hover_min > _NOTICEABLE_MIN:
        yield f"It then hovers for {duration(flight.hover_min)}, until the driver can take it in."
    if flight.ground_min > _NOTICEABLE_MIN:
        yield f"It then lands, and waits {duration(flight.ground_min)} on the ground for its truck."
    if flight.battery_left is None:
        yield "Its battery is taken to be unlimited."
        return
    reserve = drone.battery.reserve
    yield f"{share(flight.battery_left)} of the battery is left."
    if flight.near_reserve:
        limit = f"the {share(reserve)} reserve" if reserve else "empty"
        yield f"That is close to {limit}: little room for wind or delay."


def _load(scenario: Scenario, flight: Flight, drone: Drone) -> str:
    if not flight.aboard:
        return "It flies empty."
    jobs = jobs_by_id(scenario)
    labels = listed([jobs[job].label for job in flight.aboard])
    if mode_of(scenario).has_truck:
        cargo = f"the {'parcels' if len(flight.aboard) > 1 else 'parcel'} for {labels}"
    else:
        cargo = f"the {job_noun(scenario)} {labels}"
    if not flight.load_kg:
        return f"It carries {cargo}."
    limit = f" of the {weight(drone.payload_kg)} that it can lift" if drone.payload_kg else ""
    return f"It carries {cargo}: {weight(flight.load_kg)}{limit}."
