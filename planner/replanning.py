"""What `solve` does about an earlier plan, and about delays that lie ahead."""

import dataclasses
import itertools
import math

from planner.check import Violation, check
from planner.model import InputError, Plan, Scenario
from planner.modes import mode_of
from planner.modes.figures import served_without_flight
from planner.modes.mode import Method
from planner.modes.run import Run
from planner.modes.under_way import Past


def through_the_delays(scenario: Scenario, method: Method, run: Run) -> Plan:
    """Plans the day as a dispatcher meets it: again at each delay that is yet to be reported."""
    since = -math.inf if run.past is None else run.past.until
    times = sorted({delay.at for delay in scenario.delays if delay.at > since})
    if not times:
        return _no_worse_than(run, method(scenario, run), scenario)
    stages = len(times) + 1
    run = dataclasses.replace(
        run,
        seconds=run.seconds and run.seconds / stages,
        iterations=run.iterations and run.iterations // stages,
        on_progress=None,
    )

    def known_at(time: float) -> Scenario:
        return scenario.model_copy(
            update={"delays": tuple(it for it in scenario.delays if it.at <= time)}
        )

    first = plan = _no_worse_than(run, method(known_at(since), run), known_at(since))
    for before, time in itertools.pairwise([since, *times]):
        earlier = plan.model_copy(update={"kept_until": None if before == -math.inf else before})
        past = dataclasses.replace(Past.of(scenario, earlier, time), first_until=since)
        plan = method(known_at(time), dataclasses.replace(run, start_from=earlier, past=past))
    return _with_parcels_aboard(plan, first)


def blame_the_past(scenario: Scenario, past: Past | None, violations: list[Violation]) -> None:
    """An edit may contradict what has happened: another speed, say, or a shift that is over."""
    if past is None:
        return
    followed = past.plan.model_copy(update={"kept_until": past.until})
    known = {(it.rule, it.vehicle) for it in check(scenario, followed)}
    for it in violations:
        if (it.rule, it.vehicle) in known and it.rule not in ("delay", "objective"):
            raise InputError.at(
                "keep_until",
                f"What was begun by {scenario.clock(past.until)} doesn't fit the scenario as it is "
                f"now. Undo the change behind this, or plan the whole day anew. {it}",
            )


def _no_worse_than(run: Run, plan: Plan, scenario: Scenario) -> Plan:
    """A plan from elsewhere may use freedoms that the method doesn't, so it can stay the best."""
    earlier = run.start_from
    if earlier is None or (run.repair and earlier.method == "auto" and run.past is None):
        return plan
    if _is_out_of_date(earlier, scenario, run.past):
        return plan
    rank = mode_of(scenario).rank
    old = rank(scenario, earlier.model_copy(update={"planned_for": None}))
    if old._replace(objective=old.objective + 1e-6) >= rank(scenario, plan):
        return plan
    needless = len(served_without_flight(earlier)) > len(served_without_flight(plan))
    if needless and old.unserved >= rank(scenario, plan).unserved:
        return plan  # It is better only by "deliveries" that no drone flies.
    # Its proof and its counts were for the scenario as it was then.
    status = "partial" if old.unserved else "feasible"
    notes = ("The plan to start from was better than the method's own, and is kept.",)
    unset = dict.fromkeys(("bound", "drones", "group_drones", "trucks", "planned_for"))
    changes = {"status": status, "notes": notes, "kept_until": run.past and run.past.until}
    earlier = _with_parcels_aboard(earlier.model_copy(update=unset | changes), plan)
    violations = check(scenario, earlier, start_from=run.start_from)
    if any(it.rule not in ("height", "separation") for it in violations):
        return plan
    if run.past is not None:  # The checker excuses a sortie under way; the method does its best.
        strictly = check(scenario, earlier.model_copy(update={"kept_until": None}))
        ahead = [it.rule for it in strictly if (it.time or 0.0) >= run.past.until]
        if {"zone", "window", "ready"}.intersection(ahead):
            return plan
    return earlier  # Its heights are chosen anew, like any plan's.


def _is_out_of_date(earlier: Plan, scenario: Scenario, past: Past | None) -> bool:
    """It lacks a new job or a delay, or has a cancelled job. That needs no checker to see."""
    served = {it.job for own in earlier.vehicles for it in own.activities if it.type == "serve"}
    if served | {it.job for it in earlier.unserved} != set(mode_of(scenario).job_ids(scenario)):
        return True
    if past is None:
        return False
    return any(
        sum(it.type == "delay" for it in past.planned(name)[len(past.kept(name)) :]) < len(owed)
        for name in past.started
        if (owed := past.delays_owed(name))
    )


def _with_parcels_aboard(plan: Plan, source: Plan) -> Plan:
    aboard = {it.id: it.aboard for it in source.vehicles}
    vehicles = tuple(it.model_copy(update={"aboard": aboard.get(it.id)}) for it in plan.vehicles)
    return plan.model_copy(update={"vehicles": vehicles})
