"""Each flight's load, detour and battery."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner.costs.energy import Draw, draws
from planner.explain.words import distance, duration, job_noun, jobs_by_id, vehicle_name
from planner.model import Plan, Scenario, Vehicle
from planner.modes import mode_of
from planner.modes.figures import activity_km

NEAR_RESERVE = 0.05
"""A landing is flagged with less than this share of a full battery above the reserve."""
_STRAIGHT_KM = 0.005


@dataclass(frozen=True)
class Flight:
    vehicle: str
    index: int
    """Its place among the vehicle's activities."""
    start: float
    end: float
    job: str | None
    load_kg: float
    km: float
    detour_km: float
    """Beyond the straight line."""
    hover_min: float
    """After it, until the truck takes the drone back."""
    battery_left: float | None
    """The share of a full battery after the flight and that hovering; None if unlimited."""
    near_reserve: bool


def flights(scenario: Scenario, plan: Plan) -> list[Flight]:
    drones = [vehicle for vehicle in plan.vehicles if vehicle.kind == "drone"]
    return [flight for drone in drones for flight in _flights_of(scenario, drone)]


def battery_levels(scenario: Scenario, vehicle: Vehicle) -> list[tuple[float, float]]:
    """(minute, share of a full battery) at the start and the end of each activity."""
    if vehicle.kind != "drone" or scenario.drone.battery.model == "unlimited":
        return []
    levels, before = [], 1.0
    for draw in draws(scenario, vehicle):
        begin = before if draw.activity.type == "charge" else draw.left + draw.used
        levels += [(draw.activity.start, begin), (draw.activity.end, draw.left)]
        before = draw.left
    return levels


def explain_flight(scenario: Scenario, plan: Plan, vehicle_id: str, index: int) -> list[str]:
    """Sentences on a vehicle's activity, or none if that is not a flight."""
    for drone in plan.vehicles:
        if drone.id == vehicle_id:
            for flight in _flights_of(scenario, drone):
                if flight.index == index:
                    return list(_sentences(scenario, flight))
    return []


def _flights_of(scenario: Scenario, drone: Vehicle) -> Iterator[Flight]:
    battery = scenario.drone.battery
    steps = list(draws(scenario, drone))
    for index, draw in enumerate(steps):
        activity = draw.activity
        if activity.type != "fly":
            continue
        km = activity_km(scenario, activity)
        straight = activity.model_copy(update={"path": (activity.path[0], activity.path[-1])})
        recovery = _recovery_after(steps, index) if mode_of(scenario).has_truck else None
        left = None if battery.model == "unlimited" else max((recovery or draw).left, 0.0)
        yield Flight(
            vehicle=drone.id,
            index=index,
            start=activity.start,
            end=activity.end,
            job=activity.job,
            load_kg=draw.load_kg,
            km=km,
            detour_km=max(km - activity_km(scenario, straight), 0.0),
            hover_min=recovery.activity.start - activity.end if recovery else 0.0,
            battery_left=left,
            near_reserve=left is not None and left - battery.reserve < NEAR_RESERVE,
        )


def _recovery_after(steps: list[Draw], index: int) -> Draw | None:
    later = (steps[after] for after in range(index + 1, len(steps)))
    following = next((draw for draw in later if draw.activity.type != "wait"), None)
    return following if following and following.activity.type == "recover" else None


def _sentences(scenario: Scenario, flight: Flight) -> Iterator[str]:
    yield (
        f"{vehicle_name(scenario, flight.vehicle)} flies {distance(flight.km)}, "
        f"from {scenario.clock(flight.start)} to {scenario.clock(flight.end)}."
    )
    yield _load(scenario, flight)
    if flight.detour_km < _STRAIGHT_KM:
        yield "It flies straight, with no detour."
    else:
        yield f"Going round no-fly zones adds {distance(flight.detour_km)}."
    if flight.hover_min > 0.05:
        yield f"It then hovers for {duration(flight.hover_min)}, until the driver can take it in."
    if flight.battery_left is None:
        yield "Its battery is taken to be unlimited."
        return
    reserve = scenario.drone.battery.reserve
    yield f"{flight.battery_left:.0%} of the battery is left."
    if flight.near_reserve:
        limit = f"the {reserve:.0%} reserve" if reserve else "empty"
        yield f"That is close to {limit}: little room for wind or delay."


def _load(scenario: Scenario, flight: Flight) -> str:
    if flight.job is None:
        return "It flies empty."
    label, payload_kg = jobs_by_id(scenario)[flight.job].label, scenario.drone.payload_kg
    mode = mode_of(scenario)
    cargo = f"the parcel for {label}" if mode.has_truck else f"the {job_noun(scenario)} {label}"
    if not flight.load_kg:
        return f"It carries {cargo}."
    limit = f" of the {payload_kg:g} kg that it can lift" if payload_kg else ""
    return f"It carries {cargo}: {flight.load_kg:g} kg{limit}."
