"""Who serves a job and when, or why nobody does."""

from collections.abc import Iterator

from planner.explain.alone import day_alone
from planner.explain.cures import cure
from planner.explain.grounded import why_not_flown
from planner.explain.rounds import sorties, trips
from planner.explain.words import fate, jobs_by_id, late_by, vehicle_name
from planner.model import Activity, Job, Plan, Scenario, Site, Vehicle, resolve_fleet
from planner.model.errors import some_of
from planner.model.units import duration, money, spans, time_of_day, weight
from planner.modes import mode_of
from planner.modes.orders import skills, visit_of
from planner.modes.under_way import Past

_TOLERANCE_MIN = 0.002


def explain_job(scenario: Scenario, plan: Plan, job_id: str) -> list[str]:
    """Sentences on a job of the plan; none for an id that is no job, such as a depot's."""
    scenario = plan.fleet_of(scenario)
    job = jobs_by_id(scenario).get(job_id)
    if job is None:
        return []
    for unserved in plan.unserved:
        if unserved.job == job_id:
            return [f"{fate(scenario, job)}. {unserved.reason}", *cure(scenario, plan, job)]
    for vehicle in plan.vehicles:
        for activity in vehicle.activities:
            if activity.type == "serve" and activity.job == job_id:
                if isinstance(job, Job):
                    return list(_carriage(scenario, plan, vehicle, activity, job))
                return list(_delivery(scenario, plan, vehicle, activity, job))
    return []


def _delivery(
    scenario: Scenario, plan: Plan, vehicle: Vehicle, serve: Activity, customer: Site
) -> Iterator[str]:
    name, kind = vehicle_name(scenario, vehicle.id), resolve_fleet(scenario).type_of(vehicle)
    collects = f", and collects {weight(customer.pickup_kg)}" if customer.pickup_kg else ""
    yield f"{name} serves it at {time_of_day(scenario, serve.start)}{collects}."
    if vehicle.kind == "drone":
        yield from _sortie(scenario, vehicle, serve)
    if customer.windows:
        yield _punctuality(scenario, customer, serve.start, kind.rates.late_per_min)
    yield from _trip(scenario, plan, vehicle, customer)
    if mates := [it.label for it in visit_of(scenario, customer) if it is not customer]:
        yield f"It is one visit with {some_of(mates)}."
    if customer.needs:
        yield f"It needs {skills(customer.needs)}, which {name} has."
    if vehicle.kind == "truck" and customer.id not in Past.kept_by(plan).jobs:
        yield from why_not_flown(scenario, vehicle, serve, customer)


def _sortie(scenario: Scenario, drone: Vehicle, serve: Activity) -> Iterator[str]:
    sortie = next(each for each in sorties(drone) if serve in each.serves)
    labels = {site.id: site.label for site in scenario.sites}
    left, back = (
        labels.get(it.site or "", "on the road") for it in (sortie.launch, sortie.recovery)
    )
    start, end = (time_of_day(scenario, it) for it in (sortie.launch.start, sortie.recovery.end))
    if drone.truck is None:
        yield f"It leaves {labels[drone.depot]} at {start} and is back at {end}."
    else:
        truck = vehicle_name(scenario, drone.truck)
        yield f"It leaves {truck} at {start} ({left}) and is back aboard at {end} ({back})."
    if len(sortie.serves) > 1:
        yield f"That sortie serves {', then '.join(labels[str(it.job)] for it in sortie.serves)}."


def _punctuality(scenario: Scenario, customer: Site, served: float, late_per_min: float) -> str:
    window = max(
        (window for window in customer.windows if window[0] <= served + _TOLERANCE_MIN),
        key=lambda window: window[1],
    )
    if customer.late_min and (late := customer.lateness(served)):
        price = f" That costs {money(scenario, late * late_per_min)}." if late_per_min else ""
        return (
            f"That is {late_by(late)}: its window is {spans(scenario, [window])}, and it may be "
            f"{late_by(customer.late_min)}.{price}"
        )
    slack = window[1] - served
    spare = f"{duration(slack)} to spare" if slack > 0.05 else "no time to spare"
    opening = ", just as it opens," if served - window[0] < _TOLERANCE_MIN else ","
    return f"That is in its window, {spans(scenario, [window])}{opening} with {spare}."


def _trip(scenario: Scenario, plan: Plan, vehicle: Vehicle, customer: Site) -> Iterator[str]:
    """When the parcel leaves the depot, where that is not simply with the first departure."""
    if customer.ready is not None:
        yield f"The parcel is at the depot from {time_of_day(scenario, customer.ready)}."
    truck = next((it for it in plan.vehicles if it.id == vehicle.truck), vehicle)
    drones = [it for it in plan.vehicles if it.truck == truck.id]
    for number, trip in enumerate(trips(truck, drones) if truck.kind == "truck" else (), 1):
        if trip.reload is not None and customer.id in trip.jobs:
            yield (
                f"It is on trip {number} of {vehicle_name(scenario, truck.id)}, after the reload "
                f"at {time_of_day(scenario, trip.reload.start)}."
            )


def _against_the_clock(
    scenario: Scenario, plan: Plan, job: Job, departure: float, served: float
) -> Iterator[str]:
    if job.ready is not None and departure - job.ready >= 0.5:
        yield f"It is ready {duration(departure - job.ready)} before it leaves."
    if job.due is None:
        return
    due = f"It is due at {time_of_day(scenario, job.due)}"
    if not (late := job.lateness(served)):
        slack = job.due - served
        yield f"{due}, so there is {duration(slack) if slack > 0.05 else 'no time'} to spare."
        return
    from planner.modes.rooftop.routing.reasons import why_late  # It brings numba with it.

    yield f"{due}, so it is {late_by(late)}. {why_late(day_alone(scenario, job), plan, job)}"


def _carriage(
    scenario: Scenario, plan: Plan, drone: Vehicle, serve: Activity, job: Job
) -> Iterator[str]:
    labels = {site.id: site.label for site in scenario.sites}
    origin, destination = (labels[end or drone.depot] for end in (job.origin, job.destination))
    carrying = [each for each in drone.activities if each.type == "fly" and each.job == job.id]
    departure = carrying[0].start if carrying else serve.start
    yield (
        f"{vehicle_name(scenario, drone.id)} of {labels[drone.depot]} takes it from {origin} at "
        f"{time_of_day(scenario, departure)} and reaches {destination} at "
        f"{time_of_day(scenario, serve.start)}."
    )
    if job.pickup is not None and mode_of(scenario).may_decline:
        ready = max(
            (
                each.end
                for each in drone.activities
                if each.type != "wait" and each.start < departure - _TOLERANCE_MIN
            ),
            default=0.0,
        )
        if departure - ready > 0.05:
            yield f"It is ready there {duration(departure - ready)} before the pickup."
        else:
            yield "It gets there just in time for the pickup."
    yield from _against_the_clock(scenario, plan, job, departure, serve.start)
    if job.partner is not None:
        yield f"It shares its sortie with {jobs_by_id(scenario)[job.partner].label}, as required."
