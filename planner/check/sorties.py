"""The sorties of a drone that rides on a truck."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner.check import motion
from planner.check.battery import Meter
from planner.check.survey import Survey
from planner.check.tracks import Step, Track
from planner.check.violation import Violation


@dataclass(slots=True)
class Sortie:
    launch: Step
    aloft: list[Step]
    """All between launch and recovery, with a `wait` in each gap."""
    recovery: Step


def sorties_of(drone: Track) -> list[Sortie]:
    sorties, flown = [], []
    for step in drone.steps:
        if step.type == "launch":
            flown = [step]
        elif flown:
            if step.start > (before := flown[-1]).end:
                flown.append(before.followed_by("wait", step.start))
            flown.append(step)
            if step.type == "recover":
                sorties.append(Sortie(flown[0], flown[1:-1], step))
                flown = []
    return sorties


def check_drone(survey: Survey, drone: Track, sorties: list[Sortie]) -> Iterator[Violation]:
    yield from _aboard(survey, drone)
    for sortie in sorties:
        yield from motion.unbroken(survey, drone, [sortie.launch, *sortie.aloft, sortie.recovery])
        yield from _shape(survey, drone, sortie)
        yield from _battery(survey, drone, sortie)


def _aboard(survey: Survey, drone: Track) -> Iterator[Violation]:
    """A drone is aboard or in the air, and each activity belongs to one of the two."""
    launch, recovery = None, None
    for step in drone.steps:
        if launch is not None and step.type in ("launch", "charge"):
            yield drone.broke("sortie", step, f"A {step.type} needs the drone on its truck.")
        elif launch is None and step.type in ("fly", "serve", "recover"):
            yield drone.broke("sortie", step, f"The {step.type} comes without a launch.")
        elif (
            step.type == "charge"
            and recovery
            and not survey.same_place(recovery.target, step.origin)
        ):
            yield drone.broke("continuity", step, "A charge stands where the drone was recovered.")
        if step.type == "launch":
            launch = step
        elif step.type == "recover":
            launch, recovery = None, step
    if launch is not None:
        yield drone.broke("sortie", launch, "It is launched and never recovered.")


def _shape(survey: Survey, drone: Track, sortie: Sortie) -> Iterator[Violation]:
    serves = [step for step in sortie.aloft if step.type == "serve"]
    if len(serves) != 1:
        message = f"A sortie serves one customer; this one serves {len(serves)}."
        yield drone.broke("sortie", sortie.launch, message)
        return
    turn = sortie.aloft.index(serves[0])
    for steps, job in ((sortie.aloft[:turn], serves[0].job), (sortie.aloft[turn:], None)):
        flights = [step for step in steps if motion.is_flight(survey, step)]
        if len(flights) > 1:
            yield drone.broke("sortie", flights[1], "A sortie has one flight out and one back.")
        for flight in flights:
            if flight.job != job:
                message = (
                    f"The flight carries {job or 'nothing'}, but names {flight.job or 'no job'}."
                )
                yield drone.broke("sortie", flight, message)


def _battery(survey: Survey, drone: Track, sortie: Sortie) -> Iterator[Violation]:
    weights = [
        survey.sites[step.job].weight_kg
        for step in sortie.aloft
        if step.type == "serve" and step.job
    ]
    meter = Meter(survey)
    for step in sortie.aloft:
        if motion.is_flight(survey, step):
            meter.fly(step.minutes, step.length_m, sum(weights))
        elif step.type == "serve":
            meter.serve(step.minutes, sum(weights))
            weights = weights[1:]
        else:
            meter.hover(step.minutes, sum(weights))
    yield from meter.verdict(drone, sortie.launch, "The sortie")
