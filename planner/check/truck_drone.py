"""The rules that belong to `truck_drone` alone."""

from collections.abc import Iterator
from itertools import dropwhile

from planner.check import depot_drones, duty, jobs, locks, money, motion, orders, trips
from planner.check.crews import Crew, check_crews, crews_of
from planner.check.geometry import SLACK_MIN, Geometry
from planner.check.operation import DRONE_ACTIVITIES, Operation
from planner.check.sorties import charges, sorties_of
from planner.check.stays import Stay, legs_of
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Plan

_HALTING_PLACES = ("customer", "stop")


def check_mode(geometry: Geometry, plan: Plan, tracks: list[Track]) -> Iterator[Violation]:
    crews = crews_of(geometry, tracks)
    yield from check_crews(geometry, crews)
    alone = {it: sorties_of(it) for it in tracks if it.kind == "drone" and not it.is_carried}
    yield from depot_drones.check_all(geometry, alone)
    for crew in crews:
        yield from _handovers(crew)
        yield from _launch_places(geometry, crew)
        yield from _parks(geometry, crew)
        yield from _drones_aboard(crew.truck)
        yield from trips.reloads(geometry, crew.truck)
        yield from duty.breaks(geometry, crew.truck)
        if not crew.truck.type.truck.revisit:
            yield from _revisits(crew)
    sorties = alone | {drone: day for crew in crews for drone, day in crew.sorties.items()}
    for drone, day in sorties.items():
        yield from charges(geometry, drone, day)
    yield from orders.visits(geometry, [crew.truck for crew in crews], sorties)
    yield from locks.check_all(geometry, tracks)
    if geometry.scenario.objective == "cost":
        yield from money.objective(geometry, plan, crews, sorties)
    else:
        work = [step for it in tracks if not it.is_carried for step in it.work]
        # A truck is home before any break, reload or delay that ends its day.
        home = [step.end for step in work if step.type not in ("break", "reload")]
        stands = [step for it in tracks if it.work for step in it.of_type("delay")]
        done = max((step.end for step in (*work, *stands)), default=0.0)
        yield from jobs.objective(plan, max(home, default=0.0), done, SLACK_MIN)


def _handovers(crew: Crew) -> Iterator[Violation]:
    """The truck's launches and recoveries are its drones', at the same times and places."""
    stay_of = {step: stay for stay in crew.stays for step in stay.handovers}
    for drone, sorties in crew.sorties.items():
        found: dict[Step, Stay] = {}
        for step in drone.of_type("launch", "recover"):
            if step in crew.twins:
                found[step] = stay_of.pop(crew.twins[step])
            else:
                message = f"{crew.truck.id} has no such {step.type} at this time and place."
                yield drone.broke("handover", step, message)
        for sortie in () if drone.type.drone.same_stop else sorties:
            if sortie.launch in found and found[sortie.launch] is found.get(sortie.recovery):
                message = "It is recovered at the halt where it was launched."
                yield drone.broke("same_stop", sortie.recovery, message)
    for step in stay_of:
        message = f"This {step.type} is not in the list of {step.drone or 'any of its drones'}."
        yield crew.truck.broke("handover", step, message)


def _launch_places(geometry: Geometry, crew: Crew) -> Iterator[Violation]:
    """Halts along a leg are judged with their leg."""
    truck = crew.truck
    depots = {"launch": (truck.depot,), "recover": (truck.depot, truck.type.end.id)}
    for stay in crew.stays:
        for step in stay.handovers if stay.sites else ():
            own = depots[step.type]
            sites = [it for it in stay.sites if it.kind in _HALTING_PLACES or it.id in own]
            named = [] if step.site is None else [geometry.sites[step.site]]
            if not sites:
                message = f"The {step.type} is not at its depot, a customer or a stop."
                yield truck.broke("launch_place", step, message)
            elif all(it.no_launch for it in sites) or any(it.no_launch for it in named):
                message = f"No drone may leave or land on the truck at {step.site or sites[0].id}."
                yield truck.broke("no_launch", step, message)


def _parks(geometry: Geometry, crew: Crew) -> Iterator[Violation]:
    truck, stop_min = crew.truck, crew.truck.type.truck.stop_min
    for stay in crew.stays if stop_min > SLACK_MIN else ():
        first = next(dropwhile(lambda step: step.type in ("wait", "delay"), stay.steps), None)
        if stay.arrival and (first is None or first.type != "park") and _owes_park(geometry, stay):
            message = f"It must park for {stop_min:g} min after this drive, before all else."
            yield Violation("park", message, truck.id, stay.arrival.end)
    work = truck.work
    for before, step in zip([None, *work], work, strict=False):
        if step.type != "park":
            continue
        yield from motion.lasts(truck, step, stop_min)
        kinds = {site.kind for site in geometry.sites_at(step.origin)}
        if before is None or before.type != "drive" or kinds.isdisjoint(_HALTING_PLACES):
            message = "A park follows a drive to a customer's or a stop's place."
            yield truck.broke("park", step, message)


def _owes_park(geometry: Geometry, stay: Stay) -> bool:
    """Where a depot shares the place, the drive may have been to the depot."""
    named = stay.arrival and stay.arrival.site
    kinds = {site.kind for site in stay.sites}
    to_depot = geometry.sites[named].kind == "depot" if named else "depot" in kinds
    return not to_depot and not kinds.isdisjoint(_HALTING_PLACES)


def _drones_aboard(truck: Track) -> Iterator[Violation]:
    out = 0
    for step in truck.steps:
        out += (step.type == "launch") - (step.type == "recover")
        if out > 0 and step.type in ("break", "reload"):
            message = f"A {step.type} needs all its drones aboard."
            yield truck.broke("break" if step.type == "break" else "reload", step, message)


def _revisits(crew: Crew) -> Iterator[Violation]:
    truck = crew.truck
    depots = truck.depot, truck.type.end.id
    # A truck that has begun a leg finishes it, even if it can no longer serve the customer there.
    delays = truck.of_type("delay")
    bound_for = {
        leg[-1]
        for leg in legs_of(crew.stays)
        if (drive := leg[1].arrival)
        and (drive.kept or any(drive.start <= it.start <= leg[-1].leaves for it in delays))
    }
    # It must also go where a drone that is already out will meet it.
    awaited = {twin for step, twin in crew.twins.items() if step.excused}
    bound_for |= {stay for stay in crew.stays if not awaited.isdisjoint(stay.handovers)}
    for stay in crew.stays[1:-1]:
        if stay.arrival is None or stay.serves or any(site.kind == "stop" for site in stay.sites):
            continue
        if stay in bound_for or any(step.type == "reload" for step in stay.steps):
            continue
        if closed := [it for it in stay.sites if it.kind == "customer" or it.id in depots]:
            message = f"It comes to {closed[0].id} on its way, and serves nobody there."
            yield Violation("revisit", message, truck.id, stay.arrival.end)


OPERATION = Operation(
    check_mode,
    {
        "truck": {
            "drive",
            "serve",
            "launch",
            "recover",
            "wait",
            "park",
            "break",
            "reload",
            "delay",
        },
        "drone": DRONE_ACTIVITIES | {"delay"},
    },
)
