"""The same day with another fleet, and a plan handed over to it."""

from planner.costs import running_cost
from planner.model import Plan, Scenario, Vehicle, resolve_fleet

# A group, or without `fleet` a depot; the vehicle's number there; a drone's number on its truck.
Seat = tuple[str, int, int]


def for_fleet(plan: Plan, old: Scenario, new: Scenario) -> Plan:
    """The same day's work for a fleet that is no smaller; the added vehicles stay idle."""
    old_fleet, new_fleet = _idle_vehicles(old), _idle_vehicles(new)
    names = {vehicle.id: new_fleet[seat].id for seat, vehicle in old_fleet.items()}
    work = {
        names[vehicle.id]: tuple(
            each.model_copy(update={"drone": names[each.drone]}) if each.drone else each
            for each in vehicle.activities
        )
        for vehicle in plan.vehicles
    }
    vehicles = tuple(
        vehicle.model_copy(update={"activities": work.get(vehicle.id, ())})
        for vehicle in new_fleet.values()
    )
    # A proof for the smaller fleet says nothing about the larger.
    status = "feasible" if plan.status == "optimal" else plan.status
    unset = dict.fromkeys(("bound", "drones", "group_drones", "trucks"))
    plan = plan.model_copy(update={"vehicles": vehicles, "status": status, **unset})
    if new.objective == "cost":  # Idle drones are paid for.
        return plan.model_copy(update={"objective": running_cost(new, plan).total})
    return plan


def _idle_vehicles(scenario: Scenario) -> dict[Seat, Vehicle]:
    seats: dict[Seat, Vehicle] = {}
    for leader in resolve_fleet(scenario).vehicles:
        kind, group, depot = leader.type.kind, leader.type.group, leader.type.depot.id
        seat = group or depot, leader.number
        seats[*seat, 0] = Vehicle(id=leader.id, kind=kind, depot=depot, group=group)
        for number, name in enumerate(leader.drones if kind == "truck" else (), 1):
            seats[*seat, number] = Vehicle(
                id=name, kind="drone", depot=depot, truck=leader.id, group=group
            )
    return seats
