"""The sorties of a drone that flies from a truck, or beside the trucks from its depot."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import dropwhile, pairwise

from planner.check import motion
from planner.check.battery import Meter
from planner.check.geometry import SLACK_MIN, Geometry, exceeds
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Site


@dataclass(slots=True)
class Sortie:
    launch: Step
    between: list[Step]
    """All between launch and recovery, with a `wait` in each gap."""
    recovery: Step
    is_held_up: bool = False
    """Whether its truck is delayed while it is out."""

    @property
    def aloft(self) -> list[Step]:
        """A drone that has landed stays on the ground for as long as it waits."""
        aloft, landed = [], False
        for step in self.between:
            if not (landed := step.on_ground or (landed and step.type == "wait")):
                aloft.append(step)
        return aloft

    @property
    def serves(self) -> list[Step]:
        return [step for step in self.between if step.type == "serve"]

    def customers(self, geometry: Geometry) -> list[Site]:
        return [geometry.sites[str(step.job)] for step in self.serves]


def sorties_of(drone: Track, delays: Sequence[Step] = ()) -> list[Sortie]:
    """`delays` are those of its truck."""
    sorties, flown = [], []
    for step in drone.steps:
        if step.type == "launch":
            flown = [step]
        elif flown:
            if step.start > (before := flown[-1]).end:
                flown.append(before.followed_by("wait", step.start))
            flown.append(step)
            if step.type == "recover":
                is_held_up = any(flown[0].start <= it.start < step.start for it in delays)
                sorties.append(Sortie(flown[0], flown[1:-1], step, is_held_up))
                flown = []
    return sorties


def check_drone(geometry: Geometry, drone: Track, sorties: list[Sortie]) -> Iterator[Violation]:
    yield from _aboard(geometry, drone)
    for sortie in sorties:
        yield from motion.unbroken(
            geometry, drone, [sortie.launch, *sortie.between, sortie.recovery]
        )
        yield from _shape(geometry, drone, sortie)
        yield from _payload(geometry, drone, sortie)
        yield from _on_ground(geometry, drone, sortie)
        meter = metered(geometry, drone, sortie, partial(motion.is_flight, geometry))
        yield from meter.verdict(drone, sortie.launch, "The sortie")


def in_the_air(drone: Track, sorties: list[Sortie]) -> list[tuple[Track, Step]]:
    """What has to keep out of the zones."""
    return [(drone, step) for it in sorties for step in (it.launch, *it.aloft, it.recovery)]


def charges(geometry: Geometry, drone: Track, sorties: list[Sortie]) -> Iterator[Violation]:
    charge_min = drone.type.drone.battery.charge_min
    for before, sortie in pairwise(sorties):
        full_at = before.recovery.end + charge_min
        if charge_min and sortie.launch.start < full_at - SLACK_MIN:
            message = f"It is launched, but charges until {geometry.clock(full_at)}."
            yield drone.broke("charge", sortie.launch, message)


def _aboard(geometry: Geometry, drone: Track) -> Iterator[Violation]:
    """A drone is aboard or in the air, and each activity belongs to one of the two."""
    launch, recovery = None, None
    for step in drone.steps:
        if launch is not None and step.type in ("launch", "charge"):
            yield drone.broke("sortie", step, f"A {step.type} needs the drone recovered first.")
        elif launch is None and step.type in ("fly", "serve", "recover"):
            yield drone.broke("sortie", step, f"The {step.type} comes without a launch.")
        elif (
            step.type == "charge"
            and recovery
            and not geometry.same_place(recovery.target, step.origin)
        ):
            yield drone.broke("continuity", step, "A charge stands where the drone was recovered.")
        if step.type == "launch":
            launch = step
        elif step.type == "recover":
            launch, recovery = None, step
    if launch is not None:
        yield drone.broke("sortie", launch, "It is launched and never recovered.")


def _shape(geometry: Geometry, drone: Track, sortie: Sortie) -> Iterator[Violation]:
    serves, most = sortie.serves, drone.type.drone.parcels
    if not 1 <= len(serves) <= most:
        allowed = "one customer" if most == 1 else f"1 to {most} customers"
        message = f"A sortie serves {allowed}; this one serves {len(serves)}."
        yield drone.broke("sortie", sortie.launch, message)
        return
    stretches: list[list[Step]] = [[]]  # The flights to each customer, and those back.
    for step in sortie.between:
        if step.type == "serve":
            stretches.append([])
        elif motion.is_flight(geometry, step):
            stretches[-1].append(step)
    for flights, job in zip(stretches, [*(it.job for it in serves), None], strict=True):
        if len(flights) > 1:
            message = "A sortie has one flight to each customer, and one back."
            yield drone.broke("sortie", flights[1], message)
        for flight in flights:
            if flight.job != job:
                message = (
                    f"The flight brings {job or 'nothing'}, but names {flight.job or 'no job'}."
                )
                yield drone.broke("sortie", flight, message)
    least_m = drone.type.drone.min_flight_m
    for flights, which in ((stretches[0], "first"), (stretches[-1], "last")):
        if (length_m := sum(it.length_m for it in flights)) < least_m - geometry.slack_m:
            message = f"Its {which} flight is {length_m:,.0f} m long; the least is {least_m:g}."
            yield drone.broke("min_flight", flights[0] if flights else sortie.launch, message)


def _payload(geometry: Geometry, drone: Track, sortie: Sortie) -> Iterator[Violation]:
    if not (customers := sortie.customers(geometry)):
        return
    model, first = drone.type.drone, sortie.serves[0]
    names = ", ".join(it.id for it in customers)
    cargo = names if len(customers) == 1 else f"The load for {names}"
    if exceeds(weight_kg := sum(it.weight_kg for it in customers), model.payload_kg):
        message = f"{cargo} weighs {weight_kg:g} kg; a drone lifts {model.payload_kg:g}."
        yield drone.broke("payload", first, message)
    if exceeds(volume_l := sum(it.volume_l for it in customers), model.payload_l):
        message = f"{cargo} takes {volume_l:g} l; a drone holds {model.payload_l:g}."
        yield drone.broke("payload", first, message)


def _on_ground(geometry: Geometry, drone: Track, sortie: Sortie) -> Iterator[Violation]:
    landed = list(dropwhile(lambda it: not (it.on_ground and it.type == "wait"), sortie.between))
    if not landed or sortie.is_held_up:
        return
    at_depot = any(geometry.is_at(landed[0].origin, it) for it in (drone.depot, drone.type.end.id))
    if not drone.type.drone.land_at_depot:
        message = 'It waits on the ground, which needs "land_at_depot" or a delay of its truck.'
        yield drone.broke("on_ground", landed[0], message)
    elif not at_depot or any(step.type not in ("wait", "delay") for step in landed):
        message = "It may wait on the ground only at its depot, to be recovered there."
        yield drone.broke("on_ground", landed[0], message)


def metered(
    geometry: Geometry, drone: Track, sortie: Sortie, is_flight: Callable[[Step], bool]
) -> Meter:
    """A parcel is aboard until its service ends."""
    weights, meter = [it.weight_kg for it in sortie.customers(geometry)], Meter(geometry, drone)
    for step in sortie.aloft:
        if is_flight(step):
            meter.fly(step.minutes, step.length_m, sum(weights))
        elif step.type == "serve":
            meter.serve(step.minutes, sum(weights))
            weights = weights[1:]
        else:
            meter.hover(step.minutes, sum(weights))
    return meter
