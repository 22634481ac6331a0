"""What would get an unserved job served.

Nothing is guessed. The remedies are tried on a day that holds this job alone, which is quick, and
then on the whole day, where the job must be served without another losing its place.
"""

import bisect
import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from planner.explain.alone import day_alone
from planner.explain.remedies import (
    Remedy,
    compulsory,
    remedies,
    ways_to_make_room,
    ways_under_way,
)
from planner.explain.words import is_optional, jobs_by_id, missing_jobs
from planner.model import InputError, Job, Plan, Scenario, Site
from planner.model.units import listed
from planner.solve import solve

_ITERATIONS_ALONE, _ITERATIONS_WHOLE_DAY = 30, 300
# Each trial of the whole day is a search, while the user waits.
_MOST_SITES_TRIED, _FEW_SITES = 400, 40
_DOSES_TRIED = 8
_ALTERNATIVES = 3
_LOSES_OUT = "On its own it could be served: it loses out to other jobs."

Doses = Mapping[Remedy, float]
Test = Callable[[Doses], bool]


@dataclass(frozen=True)
class _Case:
    scenario: Scenario
    job: Site | Job
    left_out: frozenset[str]
    kept_until: float | None
    plan: Plan = field(compare=False)

    def served_alone(self, day: Scenario, doses: Doses) -> bool:
        return self._serves(day, doses, None) is not None

    def missing_among_all(self, day: Scenario, doses: Doses) -> float:
        """How many jobs are still left out; infinite unless this one is gained."""
        if (trial := self._serves(day, doses, self.plan)) is None:
            return math.inf
        missing, was_missing = missing_jobs(*trial), not is_optional(self.scenario, self.job)
        gained = missing <= missing_jobs(self.scenario, self.plan) - was_missing
        return missing if gained else math.inf

    def _serves(
        self, day: Scenario, doses: Doses, start: Plan | None
    ) -> tuple[Scenario, Plan] | None:
        try:
            for remedy, dose in doses.items():
                day = remedy.apply(day, dose)
            iterations = _ITERATIONS_ALONE if start is None else _ITERATIONS_WHOLE_DAY
            until = start.kept_until if start else None
            plan = solve(day, iterations=iterations, start_from=start, keep_until=until)
        except InputError:
            return None
        return None if any(it.job == self.job.id for it in plan.unserved) else (day, plan)


def cure(scenario: Scenario, plan: Plan, job: Site | Job) -> tuple[str, ...]:
    left_out = frozenset(it.job for it in plan.unserved)
    return _cure(_Case(scenario, job, left_out, plan.kept_until, plan))


@functools.lru_cache(maxsize=8)
def _cure(case: _Case) -> tuple[str, ...]:
    job, optional = case.job, is_optional(case.scenario, case.job)
    whole = compulsory(case.scenario, job) if optional else case.scenario
    job = jobs_by_id(whole)[job.id]
    day = day_alone(whole, job)
    alone = functools.partial(case.served_alone, day)
    among_all = functools.partial(case.missing_among_all, whole)
    lead = "To serve it, remove its skip cost, and " if optional else "To serve it, "
    room = list(ways_to_make_room(whole, job, case.left_out))
    can_try = len(whole.sites) + len(whole.jobs) <= _MOST_SITES_TRIED
    most_doses = None if len(whole.sites) + len(whole.jobs) <= _FEW_SITES else _DOSES_TRIED

    is_under_way = case.kept_until is not None
    if is_under_way and not can_try:
        return ()
    # A day of its own has no past, so it tells nothing about a day under way.
    cures: list[Doses] = [{}] if is_under_way else _cures_alone(list(remedies(day, job)), alone)
    if not cures:
        return ("No change that was tried would serve it. Check where it is placed.",)
    if not can_try:
        return _untried(lead, cures, room, optional)
    if cures == [{}] and among_all({}) < math.inf:
        if optional:
            return ("To serve it anyway, remove its skip cost.",)
        return ("A longer search finds a place for it: improve the plan.",)
    if is_under_way:
        cures = [{it: it.doses[0]} for it in ways_under_way(whole, day, job)]
    if works := _tried([it for it in cures if it], among_all, most_doses):
        return (f"{lead}{_alternatives(works)}.",)
    if is_under_way:
        return ("No change that was tried would serve it in the rest of the day.",)
    for first in cures[:_ALTERNATIVES]:
        with_room = [_joined(first, remedy) for remedy in room]
        if works := _tried(with_room, among_all, most_doses):
            if first or optional:
                return (f"{lead}{_alternatives(works[: 1 if first else None])}.",)
            return (_LOSES_OUT, f"To make room, {_alternatives(works)}.")
    told = _untried(lead, cures, [], optional)
    return (*told, "No single change that was tried makes room for it beside the others.")


def _cures_alone(candidates: Sequence[Remedy], served: Test) -> list[Doses]:
    """Each remedy that is enough by itself, or else the fewest that are enough together."""
    if served({}):
        return [{}]
    strongest = {remedy: remedy.doses[-1] for remedy in candidates}
    if enough := [remedy for remedy, dose in strongest.items() if served({remedy: dose})]:
        return [_least({each: each.doses}, served) for each in enough]
    if not served(strongest):
        return []
    needed = dict(strongest)
    for remedy in reversed(strongest):
        rest = {other: dose for other, dose in needed.items() if other is not remedy}
        needed = rest if served(rest) else needed
    return [_least({remedy: remedy.doses for remedy in needed}, served)]


def _tried(
    cures: Sequence[Doses], missing: Callable[[Doses], float], most_doses: int | None
) -> list[Doses]:
    """The first few that work, each at its own doses or at the least stronger ones.

    Room that other jobs could take instead must be enough for as many as it can ever be.
    """
    works: list[tuple[Doses, float]] = []
    for doses in cures:
        ladders = {
            remedy: _thinned([it for it in remedy.doses if it >= dose], most_doses)
            for remedy, dose in doses.items()
        }
        strongest = {remedy: ladder[-1] for remedy, ladder in ladders.items()}
        shared = any(remedy.shared for remedy in doses)
        if not shared and missing(doses) < math.inf:
            works.append((doses, 0))
        elif (shared or strongest != doses) and (fewest := missing(strongest)) < math.inf:
            enough = functools.partial(_leaves_at_most, missing, fewest if shared else None)
            works.append((_least(ladders, enough), fewest if shared else 0))
        if len(works) == _ALTERNATIVES:
            break
    best = min((left for doses, left in works if any(it.shared for it in doses)), default=0)
    return [doses for doses, left in works if left <= best]


def _leaves_at_most(missing: Callable[[Doses], float], most: float | None, doses: Doses) -> bool:
    return missing(doses) < math.inf if most is None else missing(doses) <= most


def _least(ladders: Mapping[Remedy, Sequence[float]], served: Test) -> Doses:
    """The strongest doses are known to work. Whatever this gives has been tried."""
    doses = {remedy: ladder[-1] for remedy, ladder in ladders.items()}
    for remedy, ladder in ladders.items():
        works = functools.partial(_with_dose, served, dict(doses), remedy)
        doses[remedy] = ladder[bisect.bisect_left(ladder[:-1], True, key=works)]
    return doses


def _with_dose(served: Test, others: Doses, remedy: Remedy, dose: float) -> bool:
    return served({**others, remedy: dose})


def _thinned(ladder: list[float], most: int | None) -> list[float]:
    if most is None or len(ladder) <= most:
        return ladder
    return [ladder[round(step * (len(ladder) - 1) / (most - 1))] for step in range(most)]


def _joined(doses: Doses, remedy: Remedy) -> Doses:
    """It replaces another that sets the same thing."""
    kept = {it: dose for it, dose in doses.items() if not it.key or it.key != remedy.key}
    return {**kept, remedy: remedy.doses[0]}


def _alternatives(cures: Sequence[Doses]) -> str:
    return ", or ".join(listed([it.text(dose) for it, dose in each.items()]) for each in cures)


def _untried(
    lead: str, cures: Sequence[Doses], room: Sequence[Remedy], optional: bool
) -> tuple[str, ...]:
    """What is known only of the job on its own."""
    if cures != [{}]:
        first = lead.replace("To serve it", "To serve it on its own")
        return (f"{first}{_alternatives(cures)}. It must then still fit among the other jobs.",)
    told = "On its own it could be served, without its skip cost." if optional else _LOSES_OUT
    if not room:
        return (told,)
    ways = listed([remedy.text(remedy.doses[len(remedy.doses) // 4]) for remedy in room[:4]], "or")
    return (told, f"The day is too large to try what makes room. It may help to {ways}.")
