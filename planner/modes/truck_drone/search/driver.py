"""Runs the workers in rounds, cools them, and keeps the best solution."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from numpy.typing import NDArray

from planner.cores import cores
from planner.modes.run import Run
from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search import first_plan
from planner.modes.truck_drone.search.annealing import Spell
from planner.modes.truck_drone.search.cost import Weights, beats
from planner.modes.truck_drone.search.insertion import complete
from planner.modes.truck_drone.search.regions import Patchwork, Region, choose_regions
from planner.modes.truck_drone.search.threads import Threads
from planner.modes.truck_drone.search.tour import BREADTH, short_tour
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.weighing import (
    first_weights,
    guiding,
    heated,
    polishing,
    unit_min,
    with_local_heat,
)
from planner.modes.truck_drone.search.worker import Solution, Worker
from planner.modes.truck_drone.steps import Steps, as_steps

REPEATABLE_WORKERS = 4
"""Under a limit on iterations, so that the plan doesn't depend on the machine's cores."""
ROUND_S = {0.16: 0.004, 0.8: 0.02, 8: 0.02, 40: 0.1}
"""By the seconds of the whole search. Short rounds cool evenly; long ones cost less to hand out."""
ROUND_STEPS = 1500
POLISH_SHARE = 0.04
STALE_CYCLES = 100
RESERVE_FROM = 0.25

_compiled = threading.Event()


def compile_search(problem: Problem) -> None:
    """Calls each compiled entry once, with nothing to do, so that no search waits for it."""
    if _compiled.is_set():
        return
    worker, none, halt = Worker(problem, Tuning()), as_steps([]), np.ones(1, bool)
    empty = worker.evaluate(none)
    weights, jobs = first_weights(problem, 1.0), np.zeros(0, np.int32)
    spell = Spell(1, 1.0, 1.0, 0, jobs, empty.score, halt)
    worker.search_region(none, Region(np.zeros(0, bool), jobs), weights, spell, may_use_idle=False)
    complete(worker.problem, worker.state, weights, jobs, False)
    beats(empty.score, empty.score)
    worker.cost(weights)
    short_tour(np.ones((BREADTH + 2, BREADTH + 2)), 0, 0, halt)
    _compiled.set()


class Search:
    def __init__(
        self,
        problem: Problem,
        xy: NDArray[np.float64],
        run: Run,
        pool: ThreadPoolExecutor,
        on_round: Callable[[Solution, int], None],
    ) -> None:
        problem = with_local_heat(problem)
        self.problem, self.xy, self.run = problem, xy, run
        self.tuning = heated(Tuning(), problem, run)
        self._threads, self._on_round = Threads(pool, run), on_round
        count = cores() if run.iterations is None else REPEATABLE_WORKERS
        self._workers = [Worker(problem, self.tuning) for _ in range(count)]
        self._rng = np.random.default_rng([run.seed, 1])
        self._unit = unit_min(problem)
        self._jobs = np.arange(len(problem.jobs), dtype=np.int32)
        self._in_regions = len(problem.jobs) > self.tuning.whole_up_to_jobs
        self._step_s = 2e-5
        self.steps_done = 0
        self.best = self._reserve = self._workers[0].evaluate(as_steps([]))

    def solve(self, start: Steps | None, afresh: bool) -> Solution:
        """Searches on from earlier steps, which may break rules, or holds them in reserve."""
        worker, threads = self._workers[0], self._threads
        plans = first_plan.from_scratch(worker, self.xy, self.run, threads) if afresh else []
        if start is not None:
            plans.append(first_plan.from_steps(worker, start, threads))
        self.best, self._reserve = plans[0], min(plans, key=lambda solution: solution.score)
        self._report()
        if len(self.best.steps) or len(self.best.unserved):
            self._anneal_in_cycles(warm=not afresh)
            self._polish()
        if len(self.best.unserved) and not self.run.stop.is_set():
            self._offer(self._completed(self.best.steps))
        self._offer(self._reserve)
        return self.best

    def _anneal_in_cycles(self, warm: bool) -> None:
        """One cycle fills the time, unless the day is small enough to be searched again."""
        tuning, jobs = self.tuning, len(self._jobs)
        cycle_steps = int(tuning.cycle_steps_per_job_cubed * max(jobs, 6) ** 3)
        chains = [self.best] * len(self._workers)
        if warm:
            steps = min(cycle_steps, tuning.warm_steps_per_job * jobs)
            self._cycle(
                chains, tuning.warm, steps, 1 - POLISH_SHARE, lambda now, _: self._guide(now)
            )
        stale = 0
        while stale < STALE_CYCLES and not self._past(1 - POLISH_SHARE):
            before = self.best
            self._cycle(chains, tuning.hot, cycle_steps, 1 - POLISH_SHARE, self._guide)
            stale = stale + 1 if self.best is before else 0
            if not self._in_regions and not self._past(1 - POLISH_SHARE):
                chains = [self._completed(as_steps([])) for _ in chains]

    def _completed(self, steps: Steps) -> Solution:
        threads, completed = self._threads, self._workers[0].completed
        [solution] = threads.run(
            [partial(completed, steps, self._guide(self.best), threads.seed(), threads.halt)]
        )
        return solution

    def _polish(self) -> None:
        """Spends what is left on the ties: time on duty, then distance."""
        chains = [self.best] * len(self._workers)
        steps = self.tuning.polish_steps_per_job * len(self._jobs)
        self._cycle(
            chains, 0.0, steps, 1.0, lambda *_: polishing(self.problem, self._unit, self.best)
        )

    def _cycle(
        self,
        chains: list[Solution],
        hot: float,
        steps: int,
        until: float,
        weights: Callable[[Solution, float], Weights],
    ) -> None:
        """Cools from `hot` within `steps` for each chain, or by the share `until` of the effort."""
        began, done, progress = self.run.fraction(self.steps_done), 0, 0.0
        hot, cold = (hot, self.tuning.cold) if hot else (1e-7, 1e-7)
        while done < steps and not self._past(until):
            length = min(self._round_steps(), steps - done)
            spent = (self.run.fraction(self.steps_done) - began) / (until - began)
            first, progress = progress, min(max((done + length) / steps, spent), 1.0)
            high, low = (self._unit * hot * (cold / hot) ** share for share in (first, progress))
            spell = Spell(length, high, low, 0, self._jobs, self.best.score, self._threads.halt)
            weighed, started = weights(chains[0], progress), time.monotonic()
            if self._in_regions:
                self._round_in_regions(chains, weighed, spell, greedy=hot == cold)
            else:
                self._round_of_chains(chains, weighed, spell)
                if progress > self.tuning.select_from and int(progress * 20) > int(first * 20):
                    self._select(chains, weighed)
            self._step_s = 0.7 * self._step_s + 0.3 * (time.monotonic() - started) / length
            done += length
            self.steps_done += length * len(self._workers)
            if progress > RESERVE_FROM and len(self._reserve.unserved) < len(self.best.unserved):
                self.best, chains[:] = self._reserve, [self._reserve] * len(chains)
            self._report()

    def _round_of_chains(self, chains: list[Solution], weights: Weights, spell: Spell) -> None:
        results = self._threads.run(
            partial(worker.search, chain.steps, weights, spell._replace(seed=self._threads.seed()))
            for worker, chain in zip(self._workers, chains, strict=True)
        )
        chains[:] = [chain for chain, _ in results]
        for _, best in results:
            if best is not None:
                self._offer(self._workers[0].evaluate(best))

    def _select(self, chains: list[Solution], weights: Weights) -> None:
        """The better half of the chains take the places of the others."""

        def cost(chain: Solution) -> float:
            self._workers[0].evaluate(chain.steps)
            return self._workers[0].cost(weights)

        chains.sort(key=cost)
        chains[len(chains) - len(chains) // 2 :] = chains[: len(chains) // 2]

    def _round_in_regions(
        self, chains: list[Solution], weights: Weights, spell: Spell, greedy: bool
    ) -> None:
        """All chains are one here. Some rounds search it whole, for moves that reach far."""
        current, least, most = chains[0], self.tuning.region_jobs, self.tuning.most_region_jobs
        size = min(max(len(self._jobs) // len(self._workers), least), most)
        if self._rng.random() < self.tuning.whole_share or not len(current.steps):
            steps = max(spell.steps * size // len(self._jobs), 1)
            self._round_of_chains(chains, weights, spell._replace(steps=steps))
            self._select(chains, weights)
            chains[:] = [chains[0]] * len(chains)
            return
        sites, count = self.problem.rules.sites, len(self._workers)
        regions = choose_regions(
            current.steps, current.unserved, self.xy, sites, count, size, self._rng
        )
        results = self._threads.run(
            partial(
                worker.search_region,
                *(current.steps, region, weights, spell._replace(seed=self._threads.seed())),
                may_use_idle=worker is self._workers[0],
            )
            for worker, region in zip(self._workers, regions, strict=False)
        )
        original, patchwork = current.steps, Patchwork.of(current.steps)
        for region, result in zip(regions, results, strict=True):
            if result is not None:
                patched = patchwork.patched(original, region, result)
                joined = self._workers[0].evaluate(patched.steps)
                # Two regions may have spent the same slack.
                if not joined.dropped and (not greedy or beats(joined.score, current.score)):
                    patchwork, current = patched, joined
                    self._offer(current)
        chains[:] = [current] * len(chains)

    def _report(self) -> None:
        shown = self._reserve if beats(self._reserve.score, self.best.score) else self.best
        self._on_round(shown, self.steps_done)

    def _round_steps(self) -> int:
        if self.run.iterations is None:
            round_s = np.interp(self.run.seconds or 0, list(ROUND_S), list(ROUND_S.values()))
            return max(int(round_s / self._step_s), 20)
        each = self.run.iterations // len(self._workers)
        return min(max(each // 50, 5), ROUND_STEPS)

    def _past(self, share: float) -> bool:
        return self.run.stop.is_set() or self.run.fraction(self.steps_done) >= share

    def _offer(self, solution: Solution) -> None:
        if beats(solution.score, self.best.score):
            self.best = solution

    def _guide(self, current: Solution, progress: float = 1.0) -> Weights:
        return guiding(self.problem, self.tuning, self._unit, self.best, current, progress)
