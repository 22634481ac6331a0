"""Plays all runs at once: each step's start and end are arrays with a number for each run."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from planner.geo.projection import Floats
from planner.model import InputError, Plan, Problem, Scenario
from planner.simulation import RUNS, SPREAD
from planner.simulation.result import JobResult, Range, Result, SortieResult, VehicleResult
from planner.simulation.routes import routes_of
from planner.simulation.steps import CLOCK, SLACK_MIN, Lags, Route, Sortie, Spans, Step
from planner.simulation.timed_zones import Closure

MOST_RUNS, MOST_SPREAD = 1_000_000, 10.0
# A plan may spend its battery to the last digit, and its times are rounded.
_SLACK_SHARE = 1e-6


def simulate(
    scenario: Scenario, plan: Plan, *, runs: int = RUNS, seed: int = 1, spread: float = SPREAD
) -> Result:
    """The plan must have passed the checker. `spread` is the factors' standard deviation."""
    if problems := list(_bad_arguments(runs, seed, spread)):
        raise InputError(problems)
    scenario = plan.fleet_of(scenario)
    replay = _Replay(scenario, runs, seed, spread)
    for route in routes_of(scenario, plan):
        replay.play(route)
    return Result(
        runs=runs,
        seed=seed,
        spread=spread,
        safety_margin=scenario.safety_margin,
        finish_min=Range.of(replay.planned_finish, replay.finish),
        all_on_time_share=1 - float(replay.any_late.mean()),
        any_reserve_breach_share=float(replay.any_breach.mean()),
        vehicles=replay.vehicles,
        jobs=replay.jobs,
        sorties=replay.sorties,
        finishes=replay.finish,
    )


def _bad_arguments(runs: int, seed: int, spread: float) -> Iterator[Problem]:
    if not 1 <= runs <= MOST_RUNS:
        yield Problem("runs", f"is {runs}. Give a number from 1 to {MOST_RUNS:,}.")
    if seed < 0:
        yield Problem("seed", f"is {seed}. Give a number of 0 or more.")
    if not 0 <= spread <= MOST_SPREAD:
        yield Problem("spread", f"is {spread}. Give 0 to {MOST_SPREAD:g}, such as 0.2 for 20%.")


class _Tally:
    """Of a sortie under way."""

    def __init__(self, runs: int) -> None:
        self.spent, self.slack = np.zeros(runs), _SLACK_SHARE
        self.meets_zone = np.zeros(runs, bool)
        self.zones: set[str] = set()

    def spend(self, minutes: Floats | float, share_per_min: float) -> None:
        self.spent += minutes * share_per_min
        self.slack = max(self.slack, SLACK_MIN * share_per_min)

    def meet(self, closures: Sequence[Closure], start: Floats, end: Floats) -> None:
        for zone, begins, ends in closures:
            if (meets := (start < ends - SLACK_MIN) & (end > begins + SLACK_MIN)).any():
                self.meets_zone |= meets
                self.zones.add(zone)


class _Replay:
    def __init__(self, scenario: Scenario, runs: int, seed: int, spread: float) -> None:
        self._scenario, self._runs, self._rng = scenario, runs, np.random.default_rng(seed)
        self._sigma = math.sqrt(math.log1p(spread**2))
        self.planned_finish, self.finish = 0.0, np.zeros(runs)
        self.any_late, self.any_breach = np.zeros(runs, bool), np.zeros(runs, bool)
        self.vehicles: list[VehicleResult] = []
        self.jobs: list[JobResult] = []
        self.sorties: list[SortieResult] = []

    def play(self, route: Route) -> None:
        ends = {CLOCK: np.zeros(self._runs)}
        tallies: dict[Sortie, _Tally] = defaultdict(lambda: _Tally(self._runs))
        forgotten = _no_longer_needed(route)
        for number, step in enumerate(route.steps):
            start = _in_window(_earliest(ends, step.after), step.windows)
            minutes = self._minutes(step)
            ends[number] = end = start + minutes
            if step.job is not None:
                self._note_job(step, step.job, start)
            if (sortie := step.sortie) is not None:
                tally = tallies[sortie]
                if hover := step.hover:
                    began = ends[hover.since]
                    landed = np.minimum(start, began + hover.most_min)
                    tally.spend(landed - began, hover.share_per_min)
                    tally.meet(hover.closures, began, landed)
                tally.spent += step.share
                tally.spend(minutes, step.share_per_min)
                tally.meet(step.closures, start, end)
                if number == sortie.last:
                    self._note_sortie(route, sortie, tallies.pop(sortie))
                    if sortie.round_min > SLACK_MIN:
                        launch = ends[sortie.first] - route.steps[sortie.first].minutes
                        rounds = np.ceil((end - launch - SLACK_MIN) / sortie.round_min)
                        ends[number] = np.maximum(end, launch + sortie.round_min * rounds)
            for earlier in forgotten[number]:
                del ends[earlier]
        self._note_vehicle(route, _earliest(ends, route.home or {CLOCK: route.departure}))

    def _minutes(self, step: Step) -> Floats | float:
        if not (step.varies and step.minutes and self._sigma):
            return step.minutes
        return step.minutes * self._rng.lognormal(-(self._sigma**2) / 2, self._sigma, self._runs)

    def _note_job(self, step: Step, job: str, start: Floats) -> None:
        closed = np.full(self._runs, -math.inf if step.on_time else math.inf)
        for number, (opens, closes) in enumerate(step.on_time):
            has_opened = number == 0 or start >= opens - SLACK_MIN
            closed = np.where(has_opened, np.maximum(closed, closes), closed)
        is_late = start > closed + SLACK_MIN
        self.any_late |= is_late
        self.jobs.append(
            JobResult(
                job=job,
                vehicle=step.vehicle,
                place=step.planned.path[0],
                start_min=Range.of(step.planned.start, start),
                on_time_share=1 - float(is_late.mean()),
                mean_late_min=float((start - closed)[is_late].sum()) / self._runs,
            )
        )

    def _note_sortie(self, route: Route, sortie: Sortie, tally: _Tally) -> None:
        breaches = tally.spent > sortie.usable_share + tally.slack
        self.any_breach |= breaches
        self.sorties.append(
            SortieResult(
                vehicle=sortie.drone.id,
                planned_start_min=route.steps[sortie.first].planned.start,
                jobs=sortie.jobs,
                flights=sortie.flights,
                reserve_breach_share=float(breaches.mean()),
                flat_battery_share=float((breaches & (tally.spent > 1 + tally.slack)).mean()),
                timed_zone_share=float(tally.meets_zone.mean()),
                zones=sorted(tally.zones),
            )
        )

    def _note_vehicle(self, route: Route, finish: Floats) -> None:
        kind = route.type
        planned = max(
            (route.steps[it].planned.end for it in route.home if it != CLOCK),
            default=route.departure,
        )
        latest = route.departure + (math.inf if kind.max_duty_min is None else kind.max_duty_min)
        if self._scenario.has_trucks or kind.group is not None:
            latest = min(latest, kind.shift[1])
        self.planned_finish = max(self.planned_finish, planned)
        self.finish = np.maximum(self.finish, finish)
        self.vehicles.append(
            VehicleResult(
                vehicle=route.vehicle.id,
                departure_min=route.departure,
                finish_min=Range.of(planned, finish),
                overtime_share=float((finish > latest + SLACK_MIN).mean()),
            )
        )


def _earliest(ends: dict[int, Floats], after: Lags) -> Floats:
    earliest = ends[CLOCK]
    for step, minutes in after.items():
        earliest = np.maximum(earliest, ends[step] + minutes)
    return earliest


def _in_window(ready: Floats, windows: Spans) -> Floats:
    start = ready
    for opens, closes in reversed(windows):
        start = np.where(ready <= closes + SLACK_MIN, np.maximum(ready, opens), start)
    return start


def _no_longer_needed(route: Route) -> dict[int, list[int]]:
    """The steps that each is the last to read. Forgetting them keeps a long route small."""
    last_reader: dict[int, int] = {}
    for number, step in enumerate(route.steps):
        last_reader |= dict.fromkeys((number, *step.after), number)
        if step.sortie and step.hover:
            last_reader[step.hover.since] = last_reader[step.sortie.first] = number
    forgotten = defaultdict(list)
    for earlier in last_reader.keys() - {CLOCK, *route.home}:
        forgotten[last_reader[earlier]].append(earlier)
    return forgotten
