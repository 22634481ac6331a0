"""Plans a day as routes: first routes, a bound, then ruin and recreate."""

import functools
import math
from collections import defaultdict

import numpy as np

from planner.model import Plan, Scenario, Vehicle
from planner.modes.rooftop.day import NONE, Ints
from planner.modes.rooftop.routing.annealing import COST, UNSERVED, Batch, anneal, score_of
from planner.modes.rooftop.routing.bound import Relaxation, Successions
from planner.modes.rooftop.routing.day import Day, prepare
from planner.modes.rooftop.routing.editing import Trial, empty_trial, insert, trim
from planner.modes.rooftop.routing.routes import (
    STRICT,
    Prices,
    route_of,
    set_route,
    start_of,
    trace,
)
from planner.modes.rooftop.routing.schedule import write_plan
from planner.modes.rooftop.schedule import PROOF_TOLERANCE
from planner.modes.run import Run

# A small day is searched in full long before the clock runs out.
FEWEST_ITERATIONS, ITERATIONS_PER_PAIR = 20_000, 100
REPAIR_ITERATIONS = 3000
# At the start and at the end, in the mean cost of a job.
TEMPERATURE = (0.15, 0.015)
LATE_PER_MIN = (0.1, 10.0)
PER_PRIORITY = (20.0, 200.0)
# On a larger day the search may miss deadlines, at a price that follows how often it does.
FEWEST_JOBS_TO_WARP = 16
FIRST_PER_WARP_MIN, WARP_PRICE_STEP, UNWARPED_SHARE = 0.2, 1.1, 0.1
MOST_STRINGS, LONGEST_STRING = 3, 3
# The last part of a run starts from the best routes, accepts nothing worse, and ends the day early.
POLISH_SHARE, POLISH_ITERATIONS_PER_JOB = 0.05, 100
MOST_PAIRS_TO_MATCH = 40_000_000
JOB_ITERATIONS_PER_BATCH = 100_000


def solve(scenario: Scenario, run: Run) -> Plan:
    with run.preparing():
        day = prepare(scenario, run.past)
    search = _Search(day, run)
    if not (len(day.instance.drones) and day.instance.jobs["priority"].any()):
        run.start_clock()
        return search.plan()
    # A bound is for a whole day and all its jobs.
    is_whole = run.past is None and day.instance.jobs["priority"].all()
    has_pairs = not day.instance.has_transfers
    is_small = len(day.jobs) ** 2 * len(day.spares) <= MOST_PAIRS_TO_MATCH
    is_matched = (is_whole or has_pairs) and is_small and not run.repair
    successions = Successions(day.instance) if is_matched else None
    search.compile()
    run.start_clock()
    relaxation = successions.relax(run) if successions else None
    search.bound = relaxation.bound if relaxation and is_whole else None
    search.start(relaxation if has_pairs else None)
    if run.repair:
        search.repair()
    else:
        search.improve()
    return search.plan()


class _Search:
    def __init__(self, day: Day, run: Run) -> None:
        self.day, self.instance, self.run = day, day.instance, run
        self.bound: float | None = None
        self._rng, self._iterations = np.random.default_rng(run.seed), 0
        self._unit = _mean_cost(day)
        self._restart(self._trial_of([]))
        self._best = self._current["next"].copy()
        self._record = np.full(4, math.inf)
        self._fixed_cost = 0.0

    def plan(self) -> Plan:
        return write_plan(self.day, self._best, self.bound)

    def compile(self) -> None:
        """Call before the clock starts."""
        trial = self._trial_of([])
        trace(self.instance, trial.nodes, 0, np.zeros((1, 3, 3)))
        insert(self.instance, trial, 0, NONE, self._prices())
        self._anneal(0, 0.0, self._prices())

    def start(self, relaxation: Relaxation | None) -> None:
        """From the best of the earlier plan, the matching's sorties, and job after job."""
        trials = []
        if self.run.start_from is not None:
            trials.append(
                self._filled(self._trial_of(_planned_routes(self.day, self.run.start_from)))
            )
        if relaxation is not None:
            trials.append(self._filled(self._trial_of([]), relaxation.successor))
        if not self.run.repair and not (trials and self.run.stop.is_set()):
            trials.append(self._filled(self._trial_of([])))
        self._restart(min(trials, key=self._rounded_score))
        self._best = self._current["next"].copy()
        self._record = np.array(score_of(self.instance, self._current))
        if self.run.past is not None:
            self._fixed_cost = self.plan().objective - self._record[COST]
        self._report()

    def repair(self) -> None:
        """Moves a job or two, then more, only where that makes room for one that is left out."""
        for size in (1, 2, 3):
            if self._record[UNSERVED] and not self.run.stop.is_set():
                self._anneal(REPAIR_ITERATIONS // size, 0.0, self._prices(), size)

    def improve(self) -> None:
        jobs, run = len(self.day.jobs), self.run
        planned = FEWEST_ITERATIONS + ITERATIONS_PER_PAIR * jobs**2
        first, per_warp_min = run.fraction(), FIRST_PER_WARP_MIN * self._unit
        may_warp, allowance = jobs >= FEWEST_JOBS_TO_WARP, _longest_allowance(self.day)
        while not self._is_proven() and not run.over(self._iterations):
            spent = (run.fraction(self._iterations) - first) / (1 - first)
            if (done := max(self._iterations / planned, spent) / (1 - POLISH_SHARE)) >= 1:
                break
            temperature, late_per_min, per_priority = (
                self._unit * start * (end / start) ** done
                for start, end in (TEMPERATURE, LATE_PER_MIN, PER_PRIORITY)
            )
            prices = self._prices()._replace(late_per_min=late_per_min)
            if may_warp:
                per_priority += 2 * allowance * late_per_min
                prices = prices._replace(
                    per_warp_min=per_warp_min + late_per_min * (allowance > 0),
                    per_priority=per_priority,
                    per_gap=per_priority / 2,
                )
            is_too_cheap = self._advance(temperature, prices) < UNWARPED_SHARE
            per_warp_min *= WARP_PRICE_STEP if is_too_cheap else 1 / WARP_PRICE_STEP
            per_warp_min = min(max(per_warp_min, 1e-3 * self._unit), 100 * per_priority)
        drones = range(len(self.instance.drones))
        self._restart(self._trial_of([route_of(self.instance, self._best, it) for it in drones]))
        last = self._iterations + POLISH_ITERATIONS_PER_JOB * jobs
        while self._iterations < last and not run.over(self._iterations):
            self._advance(0.0, self._prices())

    def _is_proven(self) -> bool:
        unserved, late_min, cost, _ = self._record
        is_cheapest = self.bound is not None and cost <= self.bound * (1 + PROOF_TOLERANCE)
        return is_cheapest and not unserved and not late_min

    def _advance(self, temperature: float, prices: Prices) -> float:
        """Returns the share of the iterations that left no time warp."""
        size = len(self.day.jobs) + len(self.instance.drones)
        iterations = min(max(JOB_ITERATIONS_PER_BATCH // size, 5), 500)
        if (most := self.run.iterations) is not None:
            iterations = min(iterations, most // 40 + 1, most - self._iterations)
        unwarped = self._anneal(iterations, temperature, prices)
        self._iterations += iterations
        self._report()
        return unwarped / iterations

    def _anneal(
        self, iterations: int, temperature: float, prices: Prices, size: int | None = None
    ) -> int:
        seed, ruin = int(self._rng.integers(2**31)), (size or MOST_STRINGS, size or LONGEST_STRING)
        batch = Batch(iterations, seed, float(temperature), prices, *ruin, self.run.repair)
        return anneal(self.instance, self._current, self._trial, batch, self._best, self._record)

    def _prices(self) -> Prices:
        """Those that follow the ranking: lateness, then staying as planned, then the cost."""
        unit = self._unit
        return Prices(
            late_per_min=1e5 * unit,
            per_warp_min=math.inf,
            per_priority=1e18 * unit,
            per_move=1e3 * unit * self.run.repair,
            per_end_min=1e-8 * unit,
            per_gap=1e9 * unit,
            blink_chance=0.0,
        )

    def _trial_of(self, routes: list[Ints]) -> Trial:
        """With these routes for the first drones, as far as they keep the rules."""
        trial = empty_trial(self.instance)
        for drone in range(len(self.instance.drones)):
            jobs = routes[drone] if drone < len(routes) else np.empty(0, np.int64)
            if set_route(self.instance, trial.nodes, drone, jobs, trial.log) != NONE:
                trim(self.instance, trial, drone, STRICT)
        return trial

    def _filled(self, trial: Trial, successor: Ints | None = None) -> Trial:
        """Inserts the jobs that are left out, by priority and then by time."""
        jobs, nodes = self.instance.jobs, trial.nodes
        prices = self._prices()._replace(per_gap=math.inf)
        mates = jobs["partner"].copy()
        if successor is not None:
            drops = np.flatnonzero(successor != NONE)
            mates[drops], mates[successor[drops]] = successor[drops], drops
        for job in np.lexsort((jobs["ready"], jobs["deadline"], -jobs["priority"])).tolist():
            for mate in dict.fromkeys((int(mates[job]), int(jobs[job].partner))):
                is_open = nodes[job].drone == NONE and (mate == NONE or nodes[mate].drone == NONE)
                if is_open and jobs[job].priority:
                    follows = mate != NONE and (jobs[job].is_pickup or jobs[mate].is_drop)
                    first, second = (mate, job) if follows else (job, mate)
                    insert(self.instance, trial, first, second, prices)
        return trial

    def _rounded_score(self, trial: Trial) -> tuple[float, ...]:
        return tuple(float(f"{part:.10g}") for part in score_of(self.instance, trial.nodes))

    def _restart(self, trial: Trial) -> None:
        trial.pool[0], trial.is_pooled[:], trial.is_touched[:] = 0, False, False
        self._trial, self._current = trial, trial.nodes.copy()

    def _report(self) -> None:
        build = functools.partial(write_plan, self.day, self._best.copy(), self.bound)
        self.run.report(self._fixed_cost + self._record[COST], build, self._iterations)


def _longest_allowance(day: Day) -> float:
    return max(job.late_min if job.due is not None else 0.0 for job in day.jobs)


def _mean_cost(day: Day) -> float:
    """Of a job's flight with its parcel; never 0."""
    instance = day.instance
    metres = instance.legs["least_min"] * day.spares["metres_per_min"][:, None]
    metres = metres[instance.legs["reach_m"] >= 0]
    flying = instance.cost_per_m * (float(metres.mean()) if metres.any() else 1000.0)
    return flying + instance.cost_per_sortie / 4


def _planned_routes(day: Day, plan: Plan) -> list[Ints]:
    """The jobs that each drone had in an earlier plan. It also notes them in the job table."""
    instance, numbers = day.instance, {job.id: number for number, job in enumerate(day.jobs)}
    # Without groups the drones are numbered through the depots, so another count renames them.
    earlier: dict[str, list[Vehicle]] = defaultdict(list)
    for vehicle in plan.vehicles:
        earlier[vehicle.depot].append(vehicle)
    by_id, routes = {vehicle.id: vehicle for vehicle in plan.vehicles}, []
    for index, drone in enumerate(day.fleet.vehicles):
        own = by_id.get(drone.id)
        if drone.type.group is None:
            own = next(iter(earlier[drone.type.depot.id][drone.number - 1 :]), None)
        served = [it.job for it in (own.activities if own else ()) if it.type == "serve"]
        route = [numbers.pop(job) for job in served if job in numbers]
        route = [job for job in route if instance.jobs[job].partner in (NONE, *route)]
        instance.jobs["planned_drone"][route] = index
        instance.jobs["planned_after"][route] = [start_of(instance, index), *route][: len(route)]
        routes.append(np.array(route, np.int64))
    return routes
