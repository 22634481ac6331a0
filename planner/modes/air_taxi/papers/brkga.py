"""Tangpattanakul's biased random-key genetic algorithm, with ideal-priority decoding."""

import numpy as np
from numpy.typing import NDArray

from planner.model import InputError, Plan, Scenario
from planner.modes.air_taxi.papers.archive import Archive
from planner.modes.run import Run

# The paper's Table 2.
POPULATION_PER_GENE = 2
ELITE_SHARE = 0.1
CROSSOVER_SHARE = 0.7
ELITE_BIAS = 0.7
PATIENCE = 30
# Two generations of this many genes take 400 MB.
MOST_GENES = 5000

Keys = NDArray[np.float32]


def solve(scenario: Scenario, run: Run) -> Plan:
    genes = len(scenario.jobs) * len(scenario.sites_of("depot")) * scenario.drone.count
    if genes > MOST_GENES:
        raise InputError.at(
            "method",
            f"This day is too large for brkga: requests times taxis is {genes:,}, and the limit "
            f"is {MOST_GENES:,}. Use auto or sa.",
        )
    archive = Archive(scenario, run)
    run.start_clock()
    if archive.trips:
        _Evolution(archive, run).evolve()
    return archive.plan()


class _Evolution:
    """Gene g stands for trip g // taxis, flown by taxi g % taxis."""

    def __init__(self, archive: Archive, run: Run) -> None:
        self._archive, self._run, self._rng = archive, run, np.random.default_rng(run.seed)
        horizon = archive.day.scenario.horizon_min
        ideal = (horizon - archive.day.instance.trips.takeoff) / horizon
        self._ideal_priority = np.repeat(ideal, archive.taxis)

    def evolve(self) -> None:
        archive, genes = self._archive, len(self._ideal_priority)
        size = POPULATION_PER_GENE * genes
        elites, children = max(round(ELITE_SHARE * size), 1), int(CROSSOVER_SHARE * size)
        population: list[tuple[float, Keys]] = []
        generation, stalled = 0, 0
        while stalled < PATIENCE:
            parents, minutes = population, archive.minutes
            population = parents[:elites]
            while len(population) < size:
                is_child = parents and len(population) < elites + children
                keys = self._child(parents, elites) if is_child else self._keys()
                population.append((self._decode(keys, generation), keys))
                if self._run.over(generation):
                    return
            population.sort(key=lambda member: -member[0])
            generation, stalled = generation + 1, 0 if archive.minutes > minutes else stalled + 1

    def _keys(self) -> Keys:
        return self._rng.random(len(self._ideal_priority), np.float32)

    def _child(self, parents: list[tuple[float, Keys]], elites: int) -> Keys:
        elite, other = self._rng.integers((0, elites), (elites, len(parents)))
        return np.where(self._keys() < ELITE_BIAS, parents[elite][1], parents[other][1])

    def _decode(self, keys: Keys, generation: int) -> float:
        order = np.argsort(-self._ideal_priority * (1 + keys) / 2, kind="stable")
        trips, taxis = np.divmod(order, self._archive.taxis)
        return self._archive.evaluate(trips, taxis, generation)
