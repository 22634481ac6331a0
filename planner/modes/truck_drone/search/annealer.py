"""Runs the workers in rounds, cools them, and keeps the best solution."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from numpy.typing import NDArray

from planner.modes.run import Run
from planner.modes.truck_drone.search import first_plan
from planner.modes.truck_drone.search.annealing import Batch
from planner.modes.truck_drone.search.cost import Weights, beats
from planner.modes.truck_drone.search.freezing import can_fold
from planner.modes.truck_drone.search.guidance import (
    guiding,
    scale_of,
    seed_counts,
    sharpened,
    tuning_for,
    with_local_heat,
)
from planner.modes.truck_drone.search.penalties import Penalties
from planner.modes.truck_drone.search.regions import (
    Patchwork,
    Region,
    regions_of_routes,
    regions_of_stretches,
)
from planner.modes.truck_drone.search.threads import Threads
from planner.modes.truck_drone.search.worker import Annealed, Solution, Worker
from planner.modes.truck_drone.steps import Steps, as_steps
from planner.modes.truck_drone.tables import Instance
from planner.runtime.cores import cores

REPEATABLE_WORKERS = 4
"""Under a limit on iterations, so that the plan doesn't depend on the machine's cores."""
ROUND_S = {0.16: 0.004, 0.8: 0.02, 8: 0.02, 40: 0.1}
"""By the seconds of the whole search. Short rounds cool evenly; long ones cost less to hand out."""
ROUND_ITERATIONS = 1500
RESERVE_FROM = 0.25
"""After this share of a cycle, a first plan that serves more than the best takes its place."""
LEAST_ROUTES_IN_REGION = 4
LONG_ROUTE_JOBS = 100
GREEDY = 1e-7, 1e-7


class Annealer:
    def __init__(
        self,
        instance: Instance,
        xy: NDArray[np.float64],
        run: Run,
        pool: ThreadPoolExecutor,
        on_round: Callable[[Solution, int], None],
        suffices: Callable[[Solution], bool] = lambda _: False,
    ) -> None:
        self.pool, self._suffices = pool, suffices
        instance = with_local_heat(instance)
        self.instance, self.xy, self.run = instance, xy, run
        self.tuning, self.scale = tuning_for(instance, run), scale_of(instance)
        self.threads, self.on_round = Threads(pool, run), on_round
        count = cores() if run.iterations is None else REPEATABLE_WORKERS
        self.workers = [Worker(instance, self.tuning) for _ in range(count)]
        self.penalties = Penalties(instance, self.scale.minutes)
        self._rng = np.random.default_rng([run.seed, 1])
        self._jobs = np.arange(len(instance.jobs), dtype=np.int32)
        self._seeds = np.repeat(self._jobs, seed_counts(instance, self.tuning))
        self.is_large = len(instance.jobs) > self.tuning.whole_up_to_jobs
        self.cannot_carry_all = len(first_plan.surplus(instance)) > 0
        self._iteration_s = 2e-5
        self.iterations_done = 0
        self.best = self.reserve = self.workers[0].evaluate(as_steps([]))
        """The reserve is the best first plan, though the search may start from another."""

    def copies_of_best(self) -> list[Solution]:
        """A chain for each worker."""
        return [self.best] * len(self.workers)

    def completed(self, steps: Steps) -> Solution:
        threads, completed = self.threads, self.workers[0].completed
        [solution] = threads.run(
            [partial(completed, steps, self.guide(self.best), threads.seed(), threads.halt)]
        )
        return solution

    def cycle(
        self,
        chains: list[Solution],
        heat: tuple[float, float],
        iterations: int,
        until: float,
        weights: Callable[[Solution, float], Weights],
    ) -> None:
        """Cools from one `heat` to the other in so many iterations, or by `until` of the effort."""
        began, done, progress = self.run.fraction(self.iterations_done), 0, 0.0
        penalties, unit, greedy = self.penalties, self.scale.minutes, heat == GREEDY
        penalties.start_cycle(self.best, strict=greedy or self.cannot_carry_all)
        hot, cold = heat
        while done < iterations and not self.past(until):
            length = min(self._round_iterations(), max(iterations // 20, 1))
            spent = (self.run.fraction(self.iterations_done) - began) / (until - began)
            first, progress = progress, min(max((done + length) / iterations, spent), 1.0)
            high, low = (unit * hot * (cold / hot) ** share for share in (first, progress))
            batch = Batch(length, high, low, 0, self._seeds, self.best.score, self.threads.halt)
            weighed, started = penalties.applied_to(weights(chains[0], progress)), time.monotonic()
            if regions := self._regions(chains[0]):
                results = self._round_in_regions(chains, regions, weighed, batch, greedy)
            else:
                results = self._round_of_chains(chains, weighed, batch, first, progress)
            if results and not penalties.is_strict:
                overloaded, over_time = np.mean([it.exceeded for it in results], axis=0)
                penalties.update((overloaded, over_time), progress)
                if penalties.is_strict:
                    chains[:] = [self.completed(chains[0].steps)] * len(chains)
            self._iteration_s = (
                0.7 * self._iteration_s + 0.3 * (time.monotonic() - started) / length
            )
            done += length
            self.iterations_done += length * len(self.workers)
            if progress > RESERVE_FROM and self.reserve.score.unserved < self.best.score.unserved:
                self.best, chains[:] = self.reserve, [self.reserve] * len(chains)
            self.report()

    def _regions(self, current: Solution) -> list[Region]:
        """Each core takes a region of a large day. Some rounds search it whole, to reach far."""
        if not self._shares_one_solution(current) or self._rng.random() < self.tuning.whole_share:
            return []
        trucks, count = len(self.instance.trucks), len(self.workers)
        parts = current.steps, current.unserved, self.xy, trucks, count
        if self._in_stretches(current):
            return regions_of_stretches(*parts, self._region_jobs(), self._rng)
        return regions_of_routes(*parts, self._rng)

    def _in_stretches(self, current: Solution) -> bool:
        has_long_routes = len(self._jobs) > LONG_ROUTE_JOBS * current.routes
        return can_fold(self.instance) and (has_long_routes or not self.instance.by_cost)

    def _shares_one_solution(self, current: Solution) -> bool:
        has_many_routes = current.routes >= LEAST_ROUTES_IN_REGION * len(self.workers)
        can_be_cut = has_many_routes or self._in_stretches(current)
        return self.is_large and len(current.steps) > 0 and can_be_cut

    def _region_jobs(self) -> int:
        share = len(self._jobs) // len(self.workers)
        return min(max(share, self.tuning.region_jobs), self.tuning.most_region_jobs)

    def _round_of_chains(
        self, chains: list[Solution], weights: Weights, batch: Batch, first: float, progress: float
    ) -> list[Annealed]:
        """Each core anneals a whole solution. Late in a cycle, the better replace the rest."""
        is_shared = self._shares_one_solution(chains[0])
        if is_shared and self._in_stretches(chains[0]):  # An iteration takes longer on the whole.
            share = self._region_jobs() / len(self._jobs)
            batch = batch._replace(iterations=max(int(batch.iterations * share), 1))
        results = self.threads.run(
            partial(worker.search, chain.steps, weights, batch._replace(seed=self.threads.seed()))
            for worker, chain in zip(self.workers, chains, strict=True)
        )
        selects = progress > self.tuning.select_from and int(progress * 20) > int(first * 20)
        costs, worker = [], self.workers[0]
        for number, result in enumerate(results):
            if result.best is not None:
                self.offer(worker.evaluate(result.best))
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
        current, evaluate = chains[0], self.workers[0].evaluate
        original, in_stretches = current.steps, self._in_stretches(current)
        outcomes = self.threads.run(
            partial(
                worker.search_region,
                *(original, region, weights, batch._replace(seed=self.threads.seed())),
            )
            for worker, region in zip(self.workers, regions, strict=False)
        )
        patchwork = of_bests = Patchwork.of(original)
        for region, result in zip(regions, outcomes, strict=True):
            if result is None:
                continue
            if result.best is not None and not in_stretches:
                of_bests = of_bests.patched(original, region, result.best)
            patched = patchwork.patched(original, region, result.last)
            joined = evaluate(patched.steps, strict=self.penalties.is_strict)
            # Two regions may have spent the same slack.
            if not joined.dropped and (not greedy or beats(joined.score, current.score)):
                patchwork, current = patched, joined
                self.offer(current)
        if not in_stretches:
            self.offer(evaluate(of_bests.steps))
        chains[:] = [current] * len(chains)
        return [result for result in outcomes if result is not None]

    def report(self) -> None:
        shown = self.reserve if beats(self.reserve.score, self.best.score) else self.best
        self.on_round(shown, self.iterations_done)

    def _round_iterations(self) -> int:
        if self.run.iterations is None:
            round_s = np.interp(self.run.seconds or 0, list(ROUND_S), list(ROUND_S.values()))
            return max(int(round_s / self._iteration_s), 20)
        each = self.run.iterations // len(self.workers)
        return min(max(each // 50, 5), ROUND_ITERATIONS)

    def past(self, share: float) -> bool:
        is_spent = self.run.fraction(self.iterations_done) >= share
        return is_spent or self.run.stop.is_set() or self._suffices(self.best)

    def offer(self, solution: Solution) -> None:
        if beats(solution.score, self.best.score):
            self.best = solution

    def guide(self, current: Solution, progress: float = 1.0, sharp: bool = False) -> Weights:
        weights = guiding(self.instance, self.tuning, self.scale, self.best, current, progress)
        return sharpened(weights) if sharp and len(self.instance.trucks) > 1 else weights
