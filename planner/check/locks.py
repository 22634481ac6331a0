"""One truck serves a lock's customers itself, in their order, and none of its others between."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from planner.check.geometry import Geometry
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Lock


class _Service(NamedTuple):
    track: Track
    number: int
    """Its place among the vehicle's services."""
    step: Step


def check_all(geometry: Geometry, tracks: list[Track]) -> Iterator[Violation]:
    services = {
        step.job: _Service(track, number, step)
        for track in (tracks if geometry.scenario.locks else ())
        for number, step in enumerate(track.of_type("serve"))
    }
    for lock in geometry.scenario.locks:
        served = [services[name] for name in lock.customers if name in services]
        yield from _lock(lock, served)


def _lock(lock: Lock, served: list[_Service]) -> Iterator[Violation]:
    ahead = [it for it in served if not it.step.committed]
    for track, _, step in ahead:
        if track.kind != "truck":
            yield track.broke("lock", step, f"{step.job} is locked, so a truck serves it itself.")
        elif lock.truck not in (None, track.id, track.type.group):
            yield track.broke("lock", step, f"{step.job} is locked to {lock.truck}.")
    done = served[: len(served) - len(ahead)]
    if done and all(it.step.committed for it in done) and _can_go_on(lock, done[-1]):
        ahead.insert(0, done[-1])
    for before, (track, number, step) in pairwise(it for it in ahead if it.track.kind == "truck"):
        if track is not before.track:
            fault = f"which {before.track.id} serves"
        elif number < before.number:
            fault = "but is served before it"
        elif number > before.number + 1:
            fault = f"but {track.of_type('serve')[before.number + 1].job} is served between them"
        else:
            continue
        yield track.broke("lock", step, f"{step.job} is locked after {before.step.job}, {fault}.")


def _can_go_on(lock: Lock, last: _Service) -> bool:
    """Whether the truck can continue the lock after `last`.

    It can't if it has already left for another stop, as it may have before the lock was made.
    """
    truck = last.track
    later = truck.steps[truck.steps.index(last.step) + 1 :]
    is_free = not any(it.kept and it.type in ("drive", "serve") for it in later)
    return is_free and truck.kind == "truck" and lock.truck in (None, truck.id, truck.type.group)
