"""From an assignment to a plan."""

from collections.abc import Iterator, Sequence

from planner.model import Activity, Plan, Site, Vehicle, resolve_fleet
from planner.model.plan import ActivityType
from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Assignment
from planner.modes.fixed_route.day import Day
from planner.modes.fixed_route.reasons import unserved
from planner.modes.fixed_route.sortie import FlightOption, SortieTiming, earliest_sortie
from planner.modes.fixed_route.timeline import Timeline, blank_timeline, evaluate

PROVEN_WITHIN_MIN = 1e-5


def write_plan(
    day: Day, assignment: Assignment, bound: float | None, notes: Sequence[str] = ()
) -> Plan:
    """`bound` holds for all plans that serve as many customers as this one."""
    timeline = blank_timeline(day.instance)
    score = evaluate(day.instance, assignment, timeline)
    proven = bound is not None and score.standing_min <= bound + PROVEN_WITHIN_MIN
    [crew] = resolve_fleet(day.scenario).vehicles
    truck = Vehicle(
        id=crew.id, kind="truck", depot=day.depot.id, activities=tuple(_route(day, timeline))
    )
    drones = [
        Vehicle(
            id=name,
            kind="drone",
            depot=day.depot.id,
            truck=crew.id,
            activities=tuple(_drone_day(day, assignment, timeline, customers)),
        )
        for name, customers in zip(crew.drones, _customers_by_drone(day, assignment), strict=True)
    ]
    if day.scenario.truck.halts_per_leg:
        notes = (*notes, "On a fixed route the truck stands only at its stops; halts are unused.")
    return Plan(
        mode="fixed_route",
        status="partial" if score.unserved else "optimal" if proven else "feasible",
        objective=score.standing_min,
        bound=score.standing_min if proven else bound,
        vehicles=(truck, *drones),
        unserved=unserved(day, assignment) if score.unserved else (),
        notes=tuple(notes),
    )


def _route(day: Day, timeline: Timeline) -> Iterator[Activity]:
    if not day.stops:
        return
    now = day.instance.rules.departure
    for leg, site in enumerate([*day.stops, day.depot]):
        path = day.ground.path(leg, (leg + 1) % len(day.instance.drive_min))
        end = now + float(day.instance.drive_min[leg])
        if end > now or len(set(path)) > 1:
            yield Activity(type="drive", start=now, end=end, path=tuple(path), site=site.id)
        if site is not day.depot:
            now = float(timeline.leaves[leg])
            yield _stay("wait", end, now, site)


def _customers_by_drone(day: Day, assignment: Assignment) -> list[list[int]]:
    lists: list[list[int]] = [[] for _ in range(day.instance.rules.drones)]
    for customer in sorted(assignment.order.tolist(), key=assignment.stop.__getitem__):
        if assignment.stop[customer] != UNSERVED:
            lists[assignment.drone[customer]].append(customer)
    return lists


def _drone_day(
    day: Day, assignment: Assignment, timeline: Timeline, customers: list[int]
) -> Iterator[Activity]:
    charge_min = day.instance.rules.charge_min
    for customer in customers:
        stop = int(assignment.stop[customer])
        sortie = earliest_sortie(day.instance, customer, stop, timeline.ready[customer])
        yield from _sortie(day, sortie, customer, day.stops[stop])
        if charge_min and customer != customers[-1]:
            yield _stay("charge", sortie.end, sortie.end + charge_min, day.stops[stop])


def _sortie(day: Day, sortie: SortieTiming, customer: int, stop: Site) -> Iterator[Activity]:
    rules, site = day.instance.rules, day.customers[customer]
    takeoff = sortie.launch + rules.launch_min
    arrival = takeoff + sortie.out.minutes
    served = arrival + float(day.instance.parcels.service_min[customer])
    leaves = served + sortie.hover_min
    # Sums in another order may differ in the last digit, and activities must not overlap.
    landed = min(leaves + sortie.back.minutes, sortie.end)
    yield _stay("launch", sortie.launch, takeoff, stop)
    yield from _flight(day, sortie.out, (takeoff, arrival), (stop, site), site.id)
    yield _stay("serve", arrival, served, site, site.id)
    if sortie.hover_min > EPSILON:
        yield _stay("wait", served, leaves, site)
    yield from _flight(day, sortie.back, (leaves, landed), (site, stop), None)
    yield _stay("recover", landed, min(landed + rules.recover_min, sortie.end), stop)


def _flight(
    day: Day,
    way: FlightOption,
    times: tuple[float, float],
    ends: tuple[Site, Site],
    job: str | None,
) -> Iterator[Activity]:
    if way.length_m > 0:
        table = day.instance.flights if job is None else day.instance.inbound
        path = day.airspace.path(table, ends[0].point, ends[1].point, way.option)
        yield Activity(
            type="fly", start=times[0], end=times[1], path=tuple(path), site=ends[1].id, job=job
        )


def _stay(
    kind: ActivityType, start: float, end: float, site: Site, job: str | None = None
) -> Activity:
    return Activity(type=kind, start=start, end=end, path=(site.point,), site=site.id, job=job)
