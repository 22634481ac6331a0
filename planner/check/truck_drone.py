"""The rules that belong to `truck_drone` alone."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from planner.check import jobs
from planner.check.crews import Crew, check_crews, crews_of
from planner.check.stays import Stay
from planner.check.survey import SLACK_MIN, Survey, differs
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Plan


def check_mode(survey: Survey, plan: Plan, tracks: list[Track]) -> Iterator[Violation]:
    crews = crews_of(survey, tracks)
    yield from check_crews(survey, crews)
    for crew in crews:
        yield from _handovers(survey, crew)
        yield from _launch_places(survey, crew)
        yield from _charges(survey, crew)
        if not survey.scenario.truck.revisit:
            yield from _revisits(crew)
    finish = max((step.end for crew in crews for step in crew.work), default=0.0)
    yield from jobs.objective(plan, finish, finish, SLACK_MIN)


def _handovers(survey: Survey, crew: Crew) -> Iterator[Violation]:
    """The truck's launches and recoveries are its drones', at the same times and places."""
    stay_of = {step: stay for stay in crew.stays for step in stay.handovers}
    unmatched = sorted(stay_of, key=lambda step: step.start)
    for drone, sorties in crew.sorties.items():
        found: dict[Step, Stay] = {}
        for step in drone.of_type("launch", "recover"):
            if (twin := _take_twin(survey, unmatched, drone, step)) is not None:
                found[step] = stay_of[twin]
            else:
                message = f"{crew.truck.id} has no such {step.type} at this time and place."
                yield drone.broke("handover", step, message)
        for sortie in () if survey.scenario.drone.same_stop else sorties:
            if sortie.launch in found and found[sortie.launch] is found.get(sortie.recovery):
                message = "It is recovered at the halt where it was launched."
                yield drone.broke("same_stop", sortie.recovery, message)
    for step in unmatched:
        message = f"This {step.type} is not in the list of {step.drone or 'any of its drones'}."
        yield crew.truck.broke("handover", step, message)


def _take_twin(survey: Survey, steps: list[Step], drone: Track, step: Step) -> Step | None:
    first = bisect_left(steps, step.start - SLACK_MIN, key=lambda other: other.start)
    for index in range(first, len(steps)):
        other = steps[index]
        if other.start > step.start + SLACK_MIN:
            break
        if (
            other.type == step.type
            and other.drone in (None, drone.id)
            and not differs(other.end, step.end)
            and survey.same_place(other.origin, step.origin)
        ):
            return steps.pop(index)
    return None


def _launch_places(survey: Survey, crew: Crew) -> Iterator[Violation]:
    """Halts along a leg are judged with their leg."""
    truck = crew.truck
    for stay in crew.stays:
        if not stay.handovers or not stay.sites:
            continue
        sites = [it for it in stay.sites if it.kind in ("customer", "stop") or it.id == truck.depot]
        barred = all(site.no_launch for site in sites)
        for step in stay.handovers:
            if not sites:
                message = f"The {step.type} is not at its depot, a customer or a stop."
                yield truck.broke("launch_place", step, message)
            elif barred or (step.site is not None and survey.sites[step.site].no_launch):
                message = f"No drone may leave or land on the truck at {step.site or sites[0].id}."
                yield truck.broke("no_launch", step, message)


def _charges(survey: Survey, crew: Crew) -> Iterator[Violation]:
    charge_min = survey.scenario.drone.battery.charge_min
    for drone, sorties in crew.sorties.items():
        for before, sortie in pairwise(sorties):
            full_at = before.recovery.end + charge_min
            if charge_min and sortie.launch.start < full_at - SLACK_MIN:
                message = f"It is launched, but charges until {survey.clock(full_at)}."
                yield drone.broke("charge", sortie.launch, message)


def _revisits(crew: Crew) -> Iterator[Violation]:
    truck = crew.truck
    for stay in crew.stays[1:-1]:
        if stay.arrival is None or stay.serves or any(site.kind == "stop" for site in stay.sites):
            continue
        if closed := [it for it in stay.sites if it.kind == "customer" or it.id == truck.depot]:
            message = f"It comes to {closed[0].id} on its way, and serves nobody there."
            yield Violation("revisit", message, truck.id, stay.arrival.end)
