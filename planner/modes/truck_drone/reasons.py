"""Says why a customer is not served."""

import numpy as np

from planner.modes.truck_drone.problem import ANY_TRUCK, Day, merged_windows
from planner.modes.truck_drone.search.state import State


def why_unserved(day: Day, state: State, job: int) -> str:
    if cause := lasting_cause(day, job):
        return cause
    problem, customer = day.problem, day.sites[job]
    lightest_load = state.routes["load_kg"][_trucks_for(day, job)].min()
    if lightest_load + customer.weight_kg > problem.rules.capacity_kg:
        return f"No truck has room left for its {customer.weight_kg:g} kg."
    if customer.windows:
        return "No way was found to meet its window without failing another customer."
    if np.isfinite(problem.trucks["closes"]).any():
        return "No way was found to fit it into the shift without failing another customer."
    return "Only a drone may serve it, and no flight was found that keeps all the rules."


def hopeless_jobs(day: Day) -> list[int]:
    return [job for job in range(len(day.customers)) if lasting_cause(day, job)]


def lasting_cause(day: Day, job: int) -> str | None:
    """A cause that no order of the other customers would cure."""
    problem, customer, clock = day.problem, day.sites[job], day.scenario.clock
    if customer.weight_kg > problem.rules.capacity_kg:
        return (
            f"It weighs {customer.weight_kg:g} kg; "
            f"a truck carries {problem.rules.capacity_kg:g} kg."
        )
    depots = problem.trucks["depot"][_trucks_for(day, job)]
    if all(depot in day.ground.unreachable for depot in depots):
        return f"Its truck can't leave the depot. {day.ground.unreachable[depots[0]]}"
    by_truck = problem.jobs["by_truck"][job]
    if not by_truck and (grounded := _why_not_flown(day, job)):
        no_truck = day.ground.unreachable.get(job, "Only a drone may serve it.")
        return f"{no_truck} {grounded}"
    if customer.windows or np.isfinite(problem.trucks["closes"]).any():
        earliest = _earliest_arrival(day, job)
        closes = merged_windows(customer)[-1][1] if customer.windows else np.inf
        if closes + 1e-6 < earliest < np.inf:
            return (
                f"Its window closes at {clock(closes)}; the earliest arrival is {clock(earliest)}."
            )
        shift_ends = problem.trucks["closes"][_trucks_for(day, job)].max()
        opens = min((opens for opens, _ in customer.windows), default=0.0)
        if shift_ends + 1e-6 < max(earliest, opens) < np.inf:
            return (
                f"It can't be served before {clock(max(earliest, opens))}; "
                f"the shift ends at {clock(shift_ends)}."
            )
    return None


def _trucks_for(day: Day, job: int) -> slice:
    pinned = day.problem.jobs["truck"][job]
    return slice(None) if pinned == ANY_TRUCK else slice(pinned, pinned + 1)


def _why_not_flown(day: Day, job: int) -> str | None:
    problem, drone, customer = day.problem, day.scenario.drone, day.sites[job]
    if customer.serve_by == "truck":
        return "Only the truck may serve it."
    if drone.count == 0:
        return "There are no drones."
    if not drone.can_lift(customer.weight_kg):
        return f"It weighs {customer.weight_kg:g} kg; a drone lifts {drone.payload_kg:g} kg."
    for zone in day.airspace.zones_at(customer.point):
        if zone.active is None:
            return f"It lies inside the no-fly zone {zone.label}."
    places = problem.places["can_launch"].copy()
    places[job] &= problem.rules.revisit
    nearest_m = problem.flights.length_m[job, places].min(initial=np.inf)
    if day.scenario.truck.halts_per_leg:
        return None  # Some leg may pass nearer than any site.
    if nearest_m == np.inf:
        return "No flight reaches it from any place where a drone may be launched."
    parcel, rules = problem.jobs[job], problem.rules
    flying = parcel["per_flight"] + rules.per_flight + (parcel["per_m"] + rules.per_m) * nearest_m
    if parcel["serving"] + (flying if nearest_m > 0 else 0.0) > rules.usable + 1e-9:
        return (
            f"It is out of range: the nearest place to launch from is {nearest_m / 1000:.1f} km "
            "away, and the battery doesn't last there and back."
        )
    return None


def _earliest_arrival(day: Day, job: int) -> float:
    """A true lower bound: a matrix may have detours that are quicker than the direct drive."""
    problem, rules = day.problem, day.problem.rules
    trucks = problem.trucks[_trucks_for(day, job)]
    reached = (trucks["opens"][:, None] + problem.drive_min[trucks["depot"]]).min(axis=0)
    reached[trucks["depot"]] = np.minimum(reached[trucks["depot"]], trucks["opens"])
    while day.scenario.truck.travel == "matrix":
        quicker = (reached[:, None] + problem.drive_min).min(axis=0)
        if not (quicker < reached).any():
            break
        reached = np.minimum(reached, quicker)
    earliest = reached[job] if problem.jobs["by_truck"][job] else np.inf
    if _why_not_flown(day, job) is None:
        if day.scenario.truck.halts_per_leg:
            return float(trucks["opens"].min())
        lengths = problem.flights.length_m[job, : rules.sites]
        flying = np.where(lengths > 0, rules.updown_min + lengths / rules.drone_m_per_min, 0.0)
        can_launch = problem.places["can_launch"][: rules.sites]
        earliest = (reached + rules.launch_min + flying)[can_launch].min(initial=earliest)
    return float(earliest)
