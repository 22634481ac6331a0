"""What is tried on a random day. `solve` itself raises if a plan breaks a rule."""

import contextlib
import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator

from benchmarks.days.edits import edited
from benchmarks.days.faults import Fault
from benchmarks.days.under_way import replan
from planner import InputError, Plan, Scenario, solve
from planner.costs import cost_figures, running_cost
from planner.explain import explain_flight, explain_job, flights, what_moved
from planner.files.export import FORMATS, export
from planner.modes import mode_of

SMALL_JOBS = 5
SHOWN_EVERY = 25
_AUTO_ITERATIONS = {"truck_drone": 400, "fixed_route": 60, "rooftop": 200, "air_taxi": 200}
_EXACT_ITERATIONS, _PAPER_ITERATIONS = 200, 3
_WITHIN = 0.002
# Every other reason says that no plan at all could serve the job.
_ADMITS_A_CHOICE = re.compile(
    "was found|search ended|No taxi is free|is free in time|room left|already carries"
)


def try_day(
    scenario: Scenario,
    seed: int,
    tally: Counter[str],
    *,
    quick: bool = False,
    under_way: bool = False,
) -> None:
    """Raises at the first fault. The seed says which of the slower trials the day gets.

    A `quick` trial leaves out the other methods and the explanations. It also searches less, and
    edits half as many days.
    """
    mode, iterations = mode_of(scenario), _AUTO_ITERATIONS[scenario.mode] // (4 if quick else 1)
    try:
        plan = solve(scenario, iterations=iterations, seed=seed)
    except InputError:
        tally["refused"] += 1
        return
    tally["planned"] += 1
    _hold_to_its_cost(scenario, plan)
    rivals = {rival.method: rival for rival in (() if quick else _rivals(scenario, plan, seed))}
    tally.update(f"with {method}" for method in rivals)
    for one, other in itertools.permutations([plan, *rivals.values()], 2):
        hold_against(scenario, one, other)
    if "exact" in rivals and mode.rank(scenario, rivals["exact"])[0] < mode.rank(scenario, plan)[0]:
        longer = solve(scenario, iterations=50 * iterations, seed=seed)
        if len(longer.unserved) > len(rivals["exact"].unserved):
            tally["auto serves fewer"] += 1
    if seed % (4 if quick else 2) == 1:
        after = edited(scenario, seed)
        with contextlib.suppress(InputError):
            replanned = solve(after, iterations=iterations // 4, seed=seed, start_from=plan)
            what_moved(scenario, plan, after, replanned)
            tally["replanned"] += 1
    if under_way and "keep_until" in mode.methods["auto"].optional_rules:
        scenario, plan = replan(scenario, plan, seed, iterations // 4, tally)
        _hold_to_its_cost(scenario, plan)
    if seed % SHOWN_EVERY == 0 and not quick:
        show(scenario, plan)
        tally["shown"] += 1


def _hold_to_its_cost(scenario: Scenario, plan: Plan) -> None:
    """The checker allows a cost some slack, but the plan and its report must agree exactly."""
    reported = running_cost(scenario, plan).total
    if scenario.objective == "cost" and not math.isclose(plan.objective, reported, abs_tol=1e-9):
        raise Fault(f"False cost: the plan states {plan.objective}, and the report {reported}.")


def show(scenario: Scenario, plan: Plan) -> dict[str, str | bytes]:
    """Every figure, explanation and export of a plan, by name."""
    mode = mode_of(scenario)
    figures = [*mode.figures(scenario, plan), *cost_figures(scenario, plan)]
    shown: dict[str, str | bytes] = {figure.key: figure.text(scenario) for figure in figures}
    for job in mode.job_ids(scenario):
        shown[f"job {job}"] = " ".join(explain_job(scenario, plan, job))
    for number, flight in enumerate(flights(scenario, plan)):
        shown[f"flight {number}"] = " ".join(
            explain_flight(scenario, plan, flight.vehicle, flight.index)
        )
    for name, format in FORMATS.items():
        if not format.obstacle(scenario, plan):
            shown[name] = export(scenario, plan, name)
    return shown


def _rivals(scenario: Scenario, plan: Plan, seed: int) -> Iterator[Plan]:
    mode = mode_of(scenario)
    papers = [method for method in mode.methods if method not in ("auto", "exact")]
    is_small = len(mode.job_ids(scenario)) <= SMALL_JOBS
    efforts = {}
    if (is_small and plan.unserved) or seed % 8 == 2:
        efforts["exact"] = _EXACT_ITERATIONS
    if seed % 4 == 0:
        efforts[papers[seed // 4 % len(papers)]] = _PAPER_ITERATIONS
    for method, iterations in efforts.items():
        with contextlib.suppress(InputError):  # A method may refuse a day, by name.
            yield solve(scenario, method, iterations=iterations, seed=seed)


def hold_against(scenario: Scenario, plan: Plan, other: Plan) -> None:
    """Raises if `other` disproves one of the plan's reasons, or its bound."""
    mode, left_out = mode_of(scenario), {entry.job for entry in other.unserved}
    for entry in plan.unserved:
        if entry.job not in left_out and not _ADMITS_A_CHOICE.search(entry.reason):
            raise Fault(
                f"False reason: {other.method} serves {entry.job}, of which {plan.method} says: "
                f"{entry.reason}"
            )
    if plan.bound is not None:
        bound = mode.rank(scenario, plan.model_copy(update={"objective": plan.bound}))
        if mode.rank(scenario, other) < bound._replace(objective=bound.objective - _WITHIN):
            raise Fault(
                f"False bound: {plan.method} gives {plan.bound} with {len(plan.unserved)} "
                f"unserved, and {other.method} {other.objective} with {len(other.unserved)}."
            )
