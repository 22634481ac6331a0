"""From a scenario to a checked plan."""

import dataclasses
import functools
import math
import threading
from collections.abc import Callable, Iterator

from planner.check import check, check_alone
from planner.model import InputError, Plan, Problem, Scenario, limits
from planner.model.clock import parse_clock
from planner.model.errors import some_of
from planner.model.messages import nearest
from planner.model.optional_rules import optional_rules_used
from planner.modes import mode_of
from planner.modes.run import Progress, Run
from planner.modes.under_way import Past
from planner.replanning import blame_the_past, through_the_delays
from planner.separation import kept_apart


class PlanRejected(RuntimeError):
    """The checker refused a method's plan. That is a fault in Skyhaul, not in the input."""


def solve(
    scenario: Scenario,
    method: str = "auto",
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    start_from: Plan | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
    keep_until: float | str | None = None,
    repair: bool = False,
) -> Plan:
    """Plans a scenario, or raises `InputError` with all that keeps it from being planned.

    `seconds` bounds the search; `iterations` alone sets no clock, and with the same `seed` gives
    the same plan on any machine. `start_from` may be a plan for an earlier state of the
    scenario. Setting `stop` ends the search early with the best plan so far.

    `keep_until`, in minutes or as "HH:MM", keeps what `start_from` has begun by then and plans the
    rest of the day. `repair` changes `start_from` as little as the scenario allows.
    """
    from planner.runtime.compiled import (
        when_compiling,  # Commands that don't plan start without numba.
    )

    mode = mode_of(scenario)
    problems = [*_bad_arguments(scenario, method, seconds, iterations, seed, start_from)]
    asked = {"keep_until": keep_until is not None, "repair": repair}
    arguments = [name for name, given in asked.items() if given]
    if start_from is None:
        problems += [Problem(name, "needs a plan to start from. Give one.") for name in arguments]
    if problems := [*problems, *_refused_rules(scenario, method, arguments), *mode.needs(scenario)]:
        raise InputError(problems)
    until = None if keep_until is None else _minutes(scenario, keep_until)
    past = None if start_from is None or until is None else Past.of(scenario, start_from, until)
    if past is not None and (faults := check_alone(scenario, past.plan)):
        cure = "Correct it, or plan the whole day anew."
        raise InputError.at("start_from", f"This plan can't be continued. {cure} {faults[0]}")
    if past is not None and (problems := list(dict.fromkeys(past.losses(scenario)))):
        raise InputError(problems)
    if seconds is None and iterations is None:
        seconds = mode.methods[method].default_seconds

    def release(plan: Plan) -> Plan:
        notes = (*plan.notes, *_unused_parts(scenario))
        plan = plan.model_copy(
            update={"method": method, "seed": seed, "notes": notes, "kept_until": until}
        )
        plan = kept_apart(scenario, plan)
        if violations := check(scenario, plan, start_from=start_from):
            blame_the_past(scenario, past, violations)
            broken = "; ".join(str(violation) for violation in violations[:5])
            raise PlanRejected(f"The {method} method made a plan that breaks a rule: {broken}")
        return plan

    def relay(progress: Progress) -> None:
        def checked() -> Plan | None:
            plan = progress.plan()
            return plan and release(plan)

        if on_progress is not None:
            on_progress(dataclasses.replace(progress, plan=functools.cache(checked)))

    run = Run(seconds, iterations, seed, start_from, stop or threading.Event(), relay, past, repair)
    with when_compiling(lambda: relay(Progress("compiling"))):
        return release(through_the_delays(scenario, mode.methods[method], run))


def _minutes(scenario: Scenario, time: float | str) -> float:
    try:
        minutes = parse_clock(time) - parse_clock(scenario.start) if isinstance(time, str) else time
    except ValueError as error:
        raise InputError.at("keep_until", str(error)) from None
    if not abs(minutes) <= limits.MINUTES:
        raise InputError.at("keep_until", f'is {time}. Give minutes, or a time such as "10:30".')
    return float(minutes)


def _bad_arguments(
    scenario: Scenario,
    method: str,
    seconds: float | None,
    iterations: int | None,
    seed: int,
    start_from: Plan | None,
) -> Iterator[Problem]:
    methods = list(mode_of(scenario).methods)
    if method not in methods:
        yield Problem(
            "method",
            f'{scenario.mode} has no method "{method}".{nearest(method, methods)} '
            f"Choose from: {', '.join(methods)}.",
        )
    for name, value in (("seconds", seconds), ("iterations", iterations), ("seed", seed)):
        if value is not None and not 0 <= value < math.inf:
            yield Problem(name, f"is {value}. Give a number of 0 or more.")
    if iterations is not None and iterations > limits.ITERATIONS:
        yield Problem("iterations", f"is too large. Give at most {limits.ITERATIONS:,}.")
    if start_from is not None and start_from.mode != scenario.mode:
        yield Problem(
            "start_from", f"is a {start_from.mode} plan. Start from a {scenario.mode} plan."
        )


def _refused_rules(scenario: Scenario, method: str, arguments: list[str]) -> Iterator[Problem]:
    mode = mode_of(scenario)
    if method not in mode.methods:
        return
    used = optional_rules_used(scenario)
    for key, place in (*used, *zip(arguments, arguments, strict=True)):
        if key in mode.methods[method].optional_rules:
            continue
        if key in mode.methods["auto"].optional_rules:
            yield Problem(place, f"The {method} method can't plan with it. Remove it, or use auto.")
        else:
            yield Problem(place, f"This operation ({mode.title}) can't plan with it. Remove it.")


def _unused_parts(scenario: Scenario) -> Iterator[str]:
    """A scenario keeps what was entered for other modes; the plan says that it is left out."""
    mode = mode_of(scenario)
    if sites := [site.label for site in scenario.sites if site.kind not in mode.site_kinds]:
        yield f"These sites belong to another operation and are not planned: {some_of(sites)}."
    if mode.has_truck and (jobs := [job.label for job in scenario.jobs]):
        yield f"These jobs belong to another operation and are not planned: {some_of(jobs)}."
