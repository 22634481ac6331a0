"""The best assignment and bound so far, and the steps that improve them."""

import math
from collections.abc import Iterator

import numpy as np

from planner.model import Plan
from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Assignment, SortieCosts
from planner.modes.fixed_route.day import Day
from planner.modes.fixed_route.schedule import PROVEN_WITHIN_MIN, write_plan
from planner.modes.fixed_route.search import starts, subsets
from planner.modes.fixed_route.search.anneal import anneal, state_of
from planner.modes.fixed_route.search.bound import Lagrangian
from planner.modes.fixed_route.search.choices import nearby, reseed
from planner.modes.fixed_route.search.polish import polish
from planner.modes.fixed_route.timeline import blank_timeline, evaluate, lower_to_true_minutes
from planner.modes.fixed_route.warm_start import assignment_from
from planner.modes.run import Run

EFFORT_PER_ITERATION = 20_000
"""In steps of the inner loops: an iteration is some hundred moves."""
_BATCH = 20
_FIRST_ROUND, _LONGEST_ROUND = 4, 200
"""Iterations for each customer. A round is twice as long as the one before."""
_HOT, _COLD, _COLDEST = 0.3, 0.04, 0.002
"""In parts of a typical sortie's time over the square root of the number of drones."""
_LOAD_SHARE = 0.3


class Search:
    def __init__(self, day: Day, run: Run) -> None:
        self.day, self.run = day, run
        self.done = 0
        self._rounds = 0
        self._random = np.random.default_rng(run.seed)
        self._timeline = blank_timeline(day.instance)
        self.best = Assignment.empty(len(day.customers))
        self.score = evaluate(day.instance, self.best, self._timeline)
        # No plan serves more than `_most_served`, or as many in less than `_bound`.
        self._most_served, self._bound = len(day.servable), 0.0
        if run.start_from is not None:
            earlier = assignment_from(day, run.start_from)
            self.offer(earlier)
            self.offer(starts.completed(day, earlier))
        self.offer(starts.greedy(day))
        if len(day.servable):
            self._warm_up()

    @property
    def bound(self) -> float | None:
        served = len(self.day.customers) - self.score.unserved
        return self._bound if served == self._most_served else None

    @property
    def proven(self) -> bool:
        return self.bound is not None and self.score.standing_min <= self.bound + PROVEN_WITHIN_MIN

    @property
    def over(self) -> bool:
        return self.proven or self.run.over(self.done)

    def plan(self, *notes: str) -> Plan:
        return write_plan(self.day, self.best, self.bound, notes)

    def offer(self, assignment: Assignment) -> None:
        score = evaluate(self.day.instance, assignment, self._timeline)
        if not score.within_limits:
            assignment = starts.within_limits(self.day.instance, assignment)
            score = evaluate(self.day.instance, assignment, self._timeline)
        if (score.unserved, score.standing_min + EPSILON) < self.score[:2]:
            self.best, self.score = assignment.copy(), score

    def raise_bound(self, bound: float, most_served: int) -> None:
        if most_served < self._most_served:
            self._most_served, self._bound = most_served, float(bound)
        elif most_served == self._most_served:
            self._bound = max(self._bound, float(bound))

    def report(self) -> None:
        day, best, bound = self.day, self.best, self.bound
        self.run.report(self.score.standing_min, lambda: write_plan(day, best, bound), self.done)

    def try_all_subsets(self) -> bool:
        """Gives whether it finished."""
        found = subsets.best_by_subsets(self.day, lambda: self.run.over(self.done))
        if found is not None:
            self.offer(found[0])
            self.raise_bound(found[1], int((found[0].stop != UNSERVED).sum()))
        return found is not None

    def relax(self, share: float) -> None:
        """Raises the bound, for at most this share of the run."""
        until = self.run.fraction(self.done) + share
        cost = 1 + 10 * self.day.instance.sortie_min.size // EFFORT_PER_ITERATION
        while not (self.over or self._lagrangian.settled or self.bound is None):
            if self.run.fraction(self.done) >= until:
                break
            self._lagrangian.improve(self.score.standing_min)
            self.raise_bound(self._lagrangian.bound, len(self.day.servable))
            self.done += cost
            self.report()

    def round(self, share: float = 1.0) -> None:
        """Heats the best assignment and cools it, within this share of what is left of the run."""
        per_customer = min(_FIRST_ROUND * 2 ** min(self._rounds, 16), _LONGEST_ROUND)
        length = per_customer * len(self.day.servable)
        reseed(int(self._random.integers(2**32)))
        if self._is_coupled or self.bound is None:
            self._polish(self._anneal(length, share / 2), length, share)
        else:
            self._anneal(length, share)
        self._rounds += 1

    def _warm_up(self) -> None:
        """Sets up what the steps share, and compiles them before the clock starts."""
        day, rules = self.day, self.day.instance.rules
        self._near = nearby(day.customers_xy, day.costs.minutes)
        work_min = math.fsum(day.servable_costs.minutes.min(axis=1))
        self._scale = max(work_min / len(day.servable) / math.sqrt(rules.drones), EPSILON)
        self._is_coupled = day.instance.timed.any() or day.charges_outlast_drives

        self._lagrangian = Lagrangian(day.servable_costs)
        self._lagrangian.improve(self.score.standing_min)
        # The drones can fly or charge only from the first stop until one charge after the last.
        chained = work_min / rules.drones - rules.charge_min - day.instance.drive_min[1:-1].sum()
        self.raise_bound(max(self._lagrangian.bound, chained), len(day.servable))

        reseed(0)
        anneal(day.costs, self._near, state_of(day.costs, self.best), 0, 1.0, 0.0)
        subsets.compile_now()
        if self._is_coupled or self.bound is None:
            polish(day.instance, self._near, self.best, self.best, self._timeline, 0, 1.0)
            self._costs_at_best_times()

    def _anneal(self, length: int, share: float) -> Assignment:
        costs = self.day.costs
        if self._is_coupled and self._rounds % 3:
            costs = self._costs_at_best_times()
        start = self.best
        if self.bound is None and self._rounds % 2:
            start = self._with_one_more(start)
        state = state_of(costs, start)
        # The first round only mends, so that a small edit changes the plan little.
        hot = _HOT if self._rounds or self.run.start_from is None else _COLD
        cold = max(_COLDEST, min(_COLD, costs.step / self._scale))
        offered = state.totals[1]
        for effort, temperature in self._cooling(length, share, hot, cold):
            anneal(costs, self._near, state, effort, temperature, _LOAD_SHARE)
            if state.totals[1] < offered:
                offered = state.totals[1]
                self.offer(state.best)
        return starts.within_limits(self.day.instance, state.best)

    def _polish(self, assignment: Assignment, length: int, share: float) -> None:
        instance, best = self.day.instance, self.best.copy()
        if self._rounds % 4 == 3:
            assignment = self.best
        assignment = assignment.copy()
        move_effort = 60 + 4 * sum(instance.sortie_min.shape) + instance.rules.drones
        move_effort += 60 * int(
            instance.timed[np.arange(len(assignment.stop)), assignment.stop].sum()
        )
        # Each move replays the day, so a long day has too few moves to cool from a high heat.
        hot = min(_HOT * 20 / len(self.day.servable), 2 * _HOT) + _COLDEST
        for effort, temperature in self._cooling(length, share, hot, _COLDEST):
            moves = 1 + effort // move_effort
            polish(instance, self._near, assignment, best, self._timeline, moves, temperature)
            self.offer(best)

    def _cooling(
        self, length: int, share: float, hot: float, cold: float
    ) -> Iterator[tuple[int, float]]:
        """(effort, temperature) for `length` iterations, or this share of the rest of the run."""
        first, began = self.done, self.run.fraction(self.done)
        while not self.over:
            spent = (self.run.fraction(self.done) - began) / (share * (1 - began))
            progress = max((self.done - first) / length, spent)
            if progress >= 1:
                break
            batch = min(_BATCH, 1 + min(length, self.run.iterations or length) // 50)
            yield batch * EFFORT_PER_ITERATION, self._scale * hot * (cold / hot) ** progress
            self.done += batch
            self.report()

    def _costs_at_best_times(self) -> SortieCosts:
        """With timed zones as the best assignment meets them, and charges that delay the truck."""
        instance = self.day.instance
        evaluate(instance, self.best, self._timeline)
        minutes = np.full_like(instance.sortie_min, np.inf)
        lower_to_true_minutes(instance, self._timeline.arrives, minutes)
        if self._rounds % 2:
            lower_to_true_minutes(instance, self._timeline.leaves, minutes)
        credit = np.minimum(instance.rules.charge_min, [*instance.drive_min[1:-1], np.inf])
        return SortieCosts(minutes + instance.rules.charge_min, credit, instance.rules.drones, 0.0)

    def _with_one_more(self, assignment: Assignment) -> Assignment:
        """Making room for one more customer often takes more than a single move."""
        full = starts.completed(self.day, assignment)
        lacking = np.flatnonzero(full.stop != assignment.stop)
        lacking = lacking[np.argsort(self.day.costs.minutes[lacking].min(axis=1), kind="stable")]
        spared = int(len(lacking) * self._random.random() ** 3)
        full.stop[np.delete(lacking, spared)] = UNSERVED
        return full
