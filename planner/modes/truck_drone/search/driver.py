"""Runs the workers in rounds, cools them, and keeps the best solution."""

import dataclasses
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from numpy.typing import NDArray

from planner.cores import cores
from planner.modes.run import Run
from planner.modes.truck_drone.search import first_plan
from planner.modes.truck_drone.search.annealing import Batch
from planner.modes.truck_drone.search.cost import Weights, beats
from planner.modes.truck_drone.search.freezing import can_fold
from planner.modes.truck_drone.search.guidance import (
    guiding,
    polishing,
    scale_of,
    seed_counts,
    tuning_for,
    with_local_heat,
)
from planner.modes.truck_drone.search.penalties import Penalties, with_soft_windows
from planner.modes.truck_drone.search.recreate import complete
from planner.modes.truck_drone.search.reference import by_reference
from planner.modes.truck_drone.search.regions import (
    Patchwork,
    Region,
    regions_of_routes,
    regions_of_stretches,
)
from planner.modes.truck_drone.search.threads import Threads
from planner.modes.truck_drone.search.tour import BREADTH, short_tour
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Annealed, Solution, Worker
from planner.modes.truck_drone.steps import Steps, as_steps
from planner.modes.truck_drone.tables import Instance

REPEATABLE_WORKERS = 4
"""Under a limit on iterations, so that the plan doesn't depend on the machine's cores."""
ROUND_S = {0.16: 0.004, 0.8: 0.02, 8: 0.02, 40: 0.1}
"""By the seconds of the whole search. Short rounds cool evenly; long ones cost less to hand out."""
ROUND_ITERATIONS = 1500
POLISH_SHARE = 0.04
STALE_CYCLES = 100
STARTS_SHARE, STALE_STARTS = 0.55, 20
RESERVE_FROM = 0.25
FEW_JOBS, FEW_SHARE = 5, 0.1
FITTING_ITERATIONS_PER_JOB, FITTING_SHARE, SOFT_WINDOWS_SHARE = 50, 0.1, 0.3
LEAST_ROUTES_IN_REGION = 4
LONG_ROUTE_JOBS = 100

_compiled = threading.Event()


def compile_search(instance: Instance) -> None:
    """Calls each compiled entry once, with nothing to do, so that no search waits for it."""
    if _compiled.is_set():
        return
    worker, none, halt = Worker(instance, Tuning()), as_steps([]), np.ones(1, bool)
    empty, jobs = worker.evaluate(none), np.zeros(0, np.int32)
    region = Region(np.zeros(0, bool), np.zeros(len(instance.trucks), bool), jobs)
    worker.search_region(none, region, Weights(), Batch(1, 1.0, 1.0, 0, jobs, empty.score, halt))
    complete(worker.instance, worker.state, by_reference(Weights()), worker.tuning, jobs, False)
    beats(empty.score, empty.score)
    worker.cost(Weights())
    short_tour(np.ones((BREADTH + 2, BREADTH + 2)), 0, 0, halt)
    _compiled.set()


class Search:
    def __init__(
        self,
        instance: Instance,
        xy: NDArray[np.float64],
        run: Run,
        pool: ThreadPoolExecutor,
        on_round: Callable[[Solution, int], None],
        suffices: Callable[[Solution], bool] = lambda _: False,
    ) -> None:
        self._pool, self._suffices = pool, suffices
        instance = with_local_heat(instance)
        self.instance, self.xy, self.run = instance, xy, run
        self.tuning, self._scale = tuning_for(instance, run), scale_of(instance)
        self._threads, self._on_round = Threads(pool, run), on_round
        count = cores() if run.iterations is None else REPEATABLE_WORKERS
        self._workers = [Worker(instance, self.tuning) for _ in range(count)]
        self._penalties = Penalties(instance, self._scale.minutes)
        self._rng = np.random.default_rng([run.seed, 1])
        self._jobs = np.arange(len(instance.jobs), dtype=np.int32)
        self._seeds = np.repeat(self._jobs, seed_counts(instance, self.tuning))
        self._is_large = len(instance.jobs) > self.tuning.whole_up_to_jobs
        self._cannot_carry_all = len(first_plan.surplus(instance)) > 0
        self._iteration_s = 2e-5
        self.iterations_done = 0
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
            self._fit_in_last_jobs()
            self._anneal_in_cycles(warm=not afresh)
            self._polish()
        if len(self.best.unserved) and not self.run.stop.is_set():
            self._offer(self._completed(self.best.steps))
        self._offer(self._reserve)
        return self.best

    def _fit_in_last_jobs(self) -> None:
        """Among tight windows, nothing tells a plan that nearly fits one more job from any other.
        The lateness of a plan that serves them all does."""
        if not self._misses_few_windows():
            return
        chains, iterations = (
            [self.best] * len(self._workers),
            FITTING_ITERATIONS_PER_JOB * len(self._jobs),
        )
        self._cycle(chains, self.tuning.hot, iterations, FITTING_SHARE, self._guide)
        if not self._misses_few_windows():
            return
        worker, run, done = self._workers[0], self.run, self.iterations_done

        def serves_all(solution: Solution) -> bool:
            return not solution.score.unserved and not worker.evaluate(solution.steps).dropped

        brief = dataclasses.replace(
            run,
            seconds=run.seconds and SOFT_WINDOWS_SHARE * run.seconds_left,
            iterations=run.iterations and int(SOFT_WINDOWS_SHARE * run.iterations),
        )
        soft = Search(
            with_soft_windows(self.instance, self._scale),
            *(self.xy, brief, self._pool),
            on_round=lambda _, more: self._on_round(self.best, done + more),
            suffices=serves_all,
        )
        soft.best = soft._completed(self.best.steps)
        soft._anneal_in_cycles(warm=False)
        self.iterations_done += soft.iterations_done
        self._offer(self._completed(soft.best.steps))

    def _misses_few_windows(self) -> bool:
        missing = np.count_nonzero(self.instance.jobs["priority"][self.best.unserved])
        is_few = 0 < missing <= max(FEW_JOBS, FEW_SHARE * len(self._jobs))
        has_windows = self.instance.jobs["window_count"].any()
        return bool(is_few and has_windows and not self._cannot_carry_all and not self._past(1.0))

    def _anneal_in_cycles(self, warm: bool) -> None:
        """One cycle fills the time, unless the day is small enough to be searched again."""
        tuning, jobs, until = self.tuning, len(self._jobs), 1 - POLISH_SHARE
        iterations = int(tuning.cycle_iterations_per_job_cubed * max(jobs, 6) ** 3)
        chains = [self.best] * len(self._workers)
        if warm:
            brief = min(iterations, tuning.warm_iterations_per_job * jobs)
            self._cycle(chains, tuning.warm, brief, until, lambda now, _: self._guide(now))
        # Which trucks go to far customers is settled early, so several brief starts compete.
        brief, stale = min(tuning.start_iterations_per_job * jobs, iterations), 0
        while brief and stale < STALE_STARTS and not self._past(STARTS_SHARE):
            stale = 0 if self._improves(chains, tuning.start_hot, brief, until) else stale + 1
            chains = [self._completed(as_steps([])) for _ in chains]
        if brief:
            chains = [self.best] * len(chains)
        stale = 0
        while stale < STALE_CYCLES and not self._past(until):
            stale = 0 if self._improves(chains, tuning.hot, iterations, until) else stale + 1
            if not self._is_large and not self._past(until):
                chains = [self._completed(as_steps([])) for _ in chains]

    def _improves(self, chains: list[Solution], hot: float, iterations: int, until: float) -> bool:
        before = self.best
        self._cycle(chains, hot, iterations, until, self._guide)
        return self.best is not before

    def _completed(self, steps: Steps) -> Solution:
        threads, completed = self._threads, self._workers[0].completed
        [solution] = threads.run(
            [partial(completed, steps, self._guide(self.best), threads.seed(), threads.halt)]
        )
        return solution

    def _polish(self) -> None:
        """Spends what is left on the ties: time on duty, distance and hovering."""
        chains = [self.best] * len(self._workers)
        iterations = self.tuning.polish_iterations_per_job * len(self._jobs)
        self._cycle(
            chains,
            0.0,
            iterations,
            1.0,
            lambda *_: polishing(self.instance, self._scale, self.best),
        )

    def _cycle(
        self,
        chains: list[Solution],
        hot: float,
        iterations: int,
        until: float,
        weights: Callable[[Solution, float], Weights],
    ) -> None:
        """Cools from `hot` in so many iterations each, or by the share `until` of the effort."""
        began, done, progress = self.run.fraction(self.iterations_done), 0, 0.0
        penalties, unit, greedy = self._penalties, self._scale.minutes, not hot
        penalties.start_cycle(self.best, strict=greedy or self._cannot_carry_all)
        hot, cold = (1e-7, 1e-7) if greedy else (hot, self.tuning.cold)
        while done < iterations and not self._past(until):
            length = min(self._round_iterations(), max(iterations // 20, 1))
            spent = (self.run.fraction(self.iterations_done) - began) / (until - began)
            first, progress = progress, min(max((done + length) / iterations, spent), 1.0)
            high, low = (unit * hot * (cold / hot) ** share for share in (first, progress))
            batch = Batch(length, high, low, 0, self._seeds, self.best.score, self._threads.halt)
            weighed, started = penalties.applied_to(weights(chains[0], progress)), time.monotonic()
            if regions := self._regions(chains[0]):
                results = self._round_in_regions(chains, regions, weighed, batch, greedy)
            else:
                results = self._round_of_chains(chains, weighed, batch, first, progress)
            if results and not penalties.is_strict:
                overloaded, over_time = np.mean([it.exceeded for it in results], axis=0)
                penalties.update((overloaded, over_time), progress)
                if penalties.is_strict:
                    chains[:] = [self._completed(chains[0].steps)] * len(chains)
            self._iteration_s = (
                0.7 * self._iteration_s + 0.3 * (time.monotonic() - started) / length
            )
            done += length
            self.iterations_done += length * len(self._workers)
            if progress > RESERVE_FROM and self._reserve.score.unserved < self.best.score.unserved:
                self.best, chains[:] = self._reserve, [self._reserve] * len(chains)
            self._report()

    def _regions(self, current: Solution) -> list[Region]:
        """Each core takes a region of a large day. Some rounds search it whole, to reach far."""
        if not self._shares_one_solution(current) or self._rng.random() < self.tuning.whole_share:
            return []
        trucks, count = len(self.instance.trucks), len(self._workers)
        parts = current.steps, current.unserved, self.xy, trucks, count
        if self._in_stretches(current):
            return regions_of_stretches(*parts, self._region_jobs(), self._rng)
        return regions_of_routes(*parts, self._rng)

    def _in_stretches(self, current: Solution) -> bool:
        has_long_routes = len(self._jobs) > LONG_ROUTE_JOBS * current.routes
        return can_fold(self.instance) and (has_long_routes or not self.instance.by_cost)

    def _shares_one_solution(self, current: Solution) -> bool:
        has_many_routes = current.routes >= LEAST_ROUTES_IN_REGION * len(self._workers)
        can_be_cut = has_many_routes or self._in_stretches(current)
        return self._is_large and len(current.steps) > 0 and can_be_cut

    def _region_jobs(self) -> int:
        share = len(self._jobs) // len(self._workers)
        return min(max(share, self.tuning.region_jobs), self.tuning.most_region_jobs)

    def _round_of_chains(
        self, chains: list[Solution], weights: Weights, batch: Batch, first: float, progress: float
    ) -> list[Annealed]:
        """Each core anneals a whole solution. Late in a cycle, the better replace the rest."""
        is_shared = self._shares_one_solution(chains[0])
        if is_shared and self._in_stretches(chains[0]):  # An iteration takes longer on the whole.
            share = self._region_jobs() / len(self._jobs)
            batch = batch._replace(iterations=max(int(batch.iterations * share), 1))
        results = self._threads.run(
            partial(worker.search, chain.steps, weights, batch._replace(seed=self._threads.seed()))
            for worker, chain in zip(self._workers, chains, strict=True)
        )
        selects = progress > self.tuning.select_from and int(progress * 20) > int(first * 20)
        costs, worker = [], self._workers[0]
        for number, result in enumerate(results):
            if result.best is not None:
                self._offer(worker.evaluate(result.best))
            chains[number] = worker.evaluate(result.last, strict=False)
            costs.append(worker.cost(weights) if is_shared or selects else 0.0)
        ranked = [chains[number] for number in np.argsort(costs, kind="stable")]
        if is_shared:
            chains[:] = [ranked[0]] * len(chains)
        elif selects:
            chains[:] = ranked[: len(chains) - len(chains) // 2] + ranked[: len(chains) // 2]
        return results

    def _round_in_regions(
        self,
        chains: list[Solution],
        regions: Sequence[Region],
        weights: Weights,
        batch: Batch,
        greedy: bool,
    ) -> list[Annealed]:
        current, evaluate = chains[0], self._workers[0].evaluate
        original, in_stretches = current.steps, self._in_stretches(current)
        outcomes = self._threads.run(
            partial(
                worker.search_region,
                *(original, region, weights, batch._replace(seed=self._threads.seed())),
            )
            for worker, region in zip(self._workers, regions, strict=False)
        )
        patchwork = of_bests = Patchwork.of(original)
        for region, result in zip(regions, outcomes, strict=True):
            if result is None:
                continue
            if result.best is not None and not in_stretches:
                of_bests = of_bests.patched(original, region, result.best)
            patched = patchwork.patched(original, region, result.last)
            joined = evaluate(patched.steps, strict=self._penalties.is_strict)
            # Two regions may have spent the same slack.
            if not joined.dropped and (not greedy or beats(joined.score, current.score)):
                patchwork, current = patched, joined
                self._offer(current)
        if not in_stretches:
            self._offer(evaluate(of_bests.steps))
        chains[:] = [current] * len(chains)
        return [result for result in outcomes if result is not None]

    def _report(self) -> None:
        shown = self._reserve if beats(self._reserve.score, self.best.score) else self.best
        self._on_round(shown, self.iterations_done)

    def _round_iterations(self) -> int:
        if self.run.iterations is None:
            round_s = np.interp(self.run.seconds or 0, list(ROUND_S), list(ROUND_S.values()))
            return max(int(round_s / self._iteration_s), 20)
        each = self.run.iterations // len(self._workers)
        return min(max(each // 50, 5), ROUND_ITERATIONS)

    def _past(self, share: float) -> bool:
        is_spent = self.run.fraction(self.iterations_done) >= share
        return is_spent or self.run.stop.is_set() or self._suffices(self.best)

    def _offer(self, solution: Solution) -> None:
        if beats(solution.score, self.best.score):
            self.best = solution

    def _guide(self, current: Solution, progress: float = 1.0) -> Weights:
        return guiding(self.instance, self.tuning, self._scale, self.best, current, progress)
