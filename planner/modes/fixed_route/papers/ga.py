"""Hazama's grouping genetic algorithm: evolution picks the stops, and LPT the drones.

An individual holds each customer's stop, which is the paper's list of customer sets read the
other way round. An iteration is a generation.
"""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.model import InputError, Plan, Scenario
from planner.modes.fixed_route.arrays import Assignment, Instance, Ints
from planner.modes.fixed_route.day import Day, prepare
from planner.modes.fixed_route.schedule import write_plan
from planner.modes.fixed_route.search import starts
from planner.modes.fixed_route.search.choices import any_below, reseed
from planner.modes.fixed_route.timeline import Timeline, blank_timeline, evaluate
from planner.modes.run import Run
from planner.runtime.compiled import jit_inner, jit_no_alloc

POPULATION = 30_000
GENERATIONS = 80
TOURNAMENT = 5
CROSSOVER_SHARE = 0.6
MUTATION_SHARE = 0.01

_MOST_GENES = 60_000_000
_GENES_PER_CALL = 100_000


class Population(NamedTuple):
    stops: np.ndarray
    """[individual, servable customer]."""
    standing_min: Floats


class Decoder(NamedTuple):
    """Turns an individual into `assignment`."""

    customers: Ints
    """The servable ones."""
    assignment: Assignment
    timeline: Timeline
    load: Floats
    """[stop, drone]."""


def solve(scenario: Scenario, run: Run) -> Plan:
    day = prepare(scenario)
    _refuse_overload(day)
    evolution = _Evolution(day, run)
    run.start_clock()
    if len(day.servable):
        evolution.evolve()
    notes = []
    if evolution.size < POPULATION:
        notes.append(f"To fit in memory, the population is {evolution.size:,}, not {POPULATION:,}.")
    if evolution.best is None:
        if len(day.servable):
            notes.append("The genetic algorithm had no plan yet, so this is a starting plan.")
        return write_plan(day, starts.greedy(day), None, notes)
    if not evaluate(day.instance, evolution.best, blank_timeline(day.instance)).within_limits:
        raise InputError.at(
            day.depot.label,
            "Its shift (windows) is too short for the best plan of the genetic algorithm, which "
            "can't leave customers out. Lengthen the shift, or use auto.",
        )
    return write_plan(day, evolution.best, None, notes)


def _refuse_overload(day: Day) -> None:
    load_kg = day.instance.parcels.weight_kg[day.servable].sum()
    if load_kg > day.instance.rules.capacity_kg:
        raise InputError.at(
            "truck.capacity_kg",
            f"The parcels weigh {load_kg:g} kg, and the genetic algorithm can't leave any out. "
            "Raise the capacity, or use auto.",
        )


class _Evolution:
    def __init__(self, day: Day, run: Run) -> None:
        self._day, self._run = day, run
        genes = max(len(day.servable), 1)
        self.size = min(POPULATION, _MOST_GENES // genes // 2 * 2)
        self._chunk = _GENES_PER_CALL // (genes + len(day.stops) * day.costs.drones) // 2 * 2 + 2
        self._decoder = decoder_for(day)
        self._parents, self._children = (
            Population(np.zeros((self.size, genes), np.int16), np.zeros(self.size))
            for _ in range(2)
        )
        self.best: Assignment | None = None
        self._best_min = np.inf
        reseed(int(np.random.default_rng(run.seed).integers(2**32)))
        self._fill(0, 0, 0)  # Compiles before the clock starts.

    def evolve(self) -> None:
        run = self._run
        for generation in range(GENERATIONS + 1):
            for first in range(0, self.size, self._chunk):
                if run.over(generation - 1):
                    return
                last = min(first + self._chunk, self.size)
                self._fill(generation, first, last)
                self._keep_best(first, last, generation)
            self._parents, self._children = self._children, self._parents

    def _fill(self, generation: int, first: int, last: int) -> None:
        instance, decoder = self._day.instance, self._decoder
        _generate(instance, decoder, self._parents, self._children, first, last, generation == 0)

    def _keep_best(self, first: int, last: int, generation: int) -> None:
        day, children = self._day, self._children
        fittest = first + int(children.standing_min[first:last].argmin())
        if children.standing_min[fittest] < self._best_min:
            self._best_min = decode(day.instance, self._decoder, children.stops[fittest])
            self.best = self._decoder.assignment.copy()
        best = self.best
        if best is not None and self._best_min <= day.instance.rules.most_standing_min:
            self._run.report(self._best_min, lambda: write_plan(day, best, None), generation)


def decoder_for(day: Day) -> Decoder:
    load = np.zeros((len(day.stops), day.instance.rules.drones))
    assignment = Assignment.empty(len(day.customers))
    assignment.order[:] = [*day.servable, *np.setdiff1d(assignment.order, day.servable)]
    return Decoder(day.servable, assignment, blank_timeline(day.instance), load)


@jit_no_alloc
def _generate(
    instance: Instance,
    decoder: Decoder,
    parents: Population,
    children: Population,
    first: int,
    last: int,
    at_random: bool,
) -> None:
    """Steps 1 and 3 to 7 of the paper's flow, for the children from `first` to `last`."""
    minutes, customers = instance.sortie_min, decoder.customers
    for child in range(first, last, 2):
        pair, draw = (_select(parents), _select(parents)), np.random.random()
        kept_stop = any_below(minutes.shape[1])
        for turn in range(2):
            genes, own, other = children.stops[child + turn], pair[turn], pair[1 - turn]
            for gene in range(len(genes)):
                genes[gene] = parents.stops[own, gene]
            if at_random:
                for gene, customer in enumerate(customers):
                    genes[gene] = _any_stop(minutes[customer], -1)
            elif draw <= CROSSOVER_SHARE:
                cross(minutes, customers, genes, parents.stops[other], kept_stop)
            elif draw <= CROSSOVER_SHARE + MUTATION_SHARE:
                gene = any_below(len(genes))
                genes[gene] = _any_stop(minutes[customers[gene]], -1)
            else:
                children.standing_min[child + turn] = parents.standing_min[own]
                continue
            children.standing_min[child + turn] = decode(instance, decoder, genes)


@jit_inner
def _select(population: Population) -> int:
    winner = any_below(len(population.standing_min))
    for _ in range(TOURNAMENT - 1):
        rival = any_below(len(population.standing_min))
        if population.standing_min[rival] < population.standing_min[winner]:
            winner = rival
    return winner


@jit_no_alloc
def cross(
    minutes: Floats, customers: Ints, genes: np.ndarray, other: np.ndarray, kept: int
) -> None:
    """`genes` keep their own set at the stop `kept`, and take the other parent's elsewhere."""
    for gene, customer in enumerate(customers):
        if genes[gene] != kept:
            genes[gene] = other[gene] if other[gene] != kept else _any_stop(minutes[customer], kept)


@jit_inner
def _any_stop(minutes: Floats, barred: int) -> int:
    """One from which the customer can be served. The caller knows that there is one."""
    while True:
        stop = any_below(len(minutes))
        if stop != barred and minutes[stop] < np.inf:
            return stop


@jit_no_alloc
def decode(instance: Instance, decoder: Decoder, genes: np.ndarray) -> float:
    """LPT: the longest sortie first, each to the drone with the least so far."""
    assignment, load, minutes = decoder.assignment, decoder.load, instance.sortie_min
    first, following = decoder.timeline.first, decoder.timeline.following
    first[:] = -1
    for gene, customer in enumerate(decoder.customers):
        stop = assignment.stop[customer] = genes[gene]
        longer, shorter = -1, first[stop]
        while shorter >= 0 and minutes[shorter, stop] >= minutes[customer, stop]:
            longer, shorter = shorter, following[shorter]
        following[customer] = shorter
        if longer < 0:
            first[stop] = customer
        else:
            following[longer] = customer

    load[:] = 0.0
    rank = 0
    for stop, customer in enumerate(first):
        while customer >= 0:
            drone = 0
            for rival in range(1, load.shape[1]):
                if load[stop, rival] < load[stop, drone]:
                    drone = rival
            load[stop, drone] += minutes[customer, stop] + instance.rules.charge_min
            assignment.drone[customer], assignment.order[rank] = drone, customer
            rank, customer = rank + 1, following[customer]
    # Rounding errors must not decide between equals in a tournament.
    return np.rint(evaluate(instance, assignment, decoder.timeline).standing_min * 1e6) / 1e6
