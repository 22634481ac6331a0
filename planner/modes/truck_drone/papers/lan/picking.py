"""Lan's four ways to turn a truck's tour into one with drones.

They choose customers and positions only. `fitting.Course` says which place a position is.
"""

import functools
import itertools
import math
import random
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from planner.modes.truck_drone.papers.lan.fitting import truck_waits
from planner.modes.truck_drone.papers.layout import SortiePositions
from planner.modes.truck_drone.papers.scope import Scope
from planner.modes.truck_drone.tables import VehicleTables

NAIVE_SHARE = 0.5
"""Of the eligible customers. The thesis says "randomly"; his results fit a half."""


class Draft(NamedTuple):
    stops: list[int]
    """From the depot to the depot."""
    sorties: list[SortiePositions]


class Picker:
    def __init__(self, tables: VehicleTables, scope: Scope, rng: random.Random) -> None:
        self.tables, self.scope, self.rng = tables, scope, rng
        self.eligible = {job for job in scope.jobs if scope.drones and tables.jobs["by_drone"][job]}
        self._service_min = tables.jobs["truck_service_min"].tolist()
        self._stride = scope.halts + 1
        rules = tables.rules
        halt_min = rules.halt_min if scope.halts else 0.0
        self._handling_min = rules.launch_min + rules.recover_min + 2 * halt_min
        self._can_fly = functools.lru_cache(maxsize=100_000)(self._in_range)

    def naive(self, tour: list[int]) -> Draft:
        """Algorithm 1: random customers, flown between random points."""
        flown = [job for job in tour if job in self.eligible and self.rng.random() < NAIVE_SHARE]
        while len(flown) > (len(tour) - len(flown) + 1) * self._stride:
            flown.pop(self.rng.randrange(len(flown)))
        stops = self._stops(tour, set(flown))
        return Draft(stops, list(self._at_random(flown, 0, 0, (len(stops) - 1) * self._stride)))

    def sa1(self, tour: list[int]) -> Draft:
        """Algorithm 4: every other eligible customer that pays, flown between its neighbours."""
        depot, picked = self.scope.depot, False
        stops, sorties = [depot], []
        for job, after in itertools.pairwise([*tour, depot]):
            picked = job in self.eligible and not picked
            if picked and self._promising(stops[-1], [job], after):
                sorties.append(SortiePositions(job, 0, len(stops) - 1, len(stops)))
            else:
                stops.append(job)
        return self._shifted([*stops, depot], sorties)

    def with_markers(self, tour: list[int]) -> list[int]:
        """SA_02's string: two markers for each eligible customer, -1 for the first drone."""
        string = list(tour)
        for number in range(2 * len(self.eligible)):
            string.insert(self.rng.randint(0, len(string)), -1 - number % self.scope.drones)
        return string

    def sa2(self, string: list[int]) -> Draft:
        """Algorithms 5 and 7: a stop that a drone's marker follows may launch or recover it."""
        end, free = len(self.tables.places), set(self.eligible)
        flights: list[tuple[int, int, int, int]] = []
        for drone in range(self.scope.drones):
            for job, origin, target in list(self._marked(string, -1 - drone, free, end)):
                flights.append((job, drone, origin, target))
                free -= {job, origin, target}
            flown = {job for job, *_ in flights}
            string = [entry for entry in string if entry not in flown]
        stops = self._stops([entry for entry in string if entry >= 0], set())
        at = {place: position for position, place in enumerate([*stops[:-1], end])}
        sorties = [
            SortiePositions(job, drone, at[one], at[other]) for job, drone, one, other in flights
        ]
        return self._shifted(stops, sorties)

    def sa3(self, tour: list[int]) -> Draft:
        """Algorithm 8: runs of eligible customers, shared out among the drones along one leg."""
        depot, drones = self.scope.depot, self.scope.drones
        stops, sorties, run = [depot], list[SortiePositions](), []
        for place in [*tour, depot]:
            if place in self.eligible:
                run.append(place)
                continue
            for group, after in self._groups(stops[-1], run, place):
                first = (len(stops) - 1) * self._stride
                for drone in range(min(drones, len(group))):
                    jobs = group[drone::drones]
                    sorties += self._at_random(jobs, drone, first, first + self._stride)
                stops.append(after)
            run = []
        return Draft(stops, sorted(sorties, key=lambda sortie: (sortie.drone, sortie.launch)))

    def _groups(self, before: int, run: list[int], after: int) -> Iterator[tuple[list[int], int]]:
        """Drops customers back at random until each group is feasible and promising.

        Yields each group with the stop that follows it.
        """
        if not run or (
            len(run) <= self.scope.drones * self._stride and self._promising(before, run, after)
        ):
            yield run, after
            return
        dropped = self.rng.randrange(len(run))
        yield from self._groups(before, run[:dropped], run[dropped])
        yield from self._groups(run[dropped], run[dropped + 1 :], after)

    def _marked(
        self, string: list[int], marker: int, free: set[int], end: int
    ) -> Iterator[tuple[int, int, int]]:
        """One drone's (job, launch, recovery). `end` stands for the depot on the way back."""
        depot = self.scope.depot
        stops, marks = [depot], Counter[int]()
        for entry in string:
            if entry >= 0:
                stops.append(entry)
            elif entry == marker:
                marks[stops[-1]] += 1
        marks[end] = int(marks[depot] >= 2)
        launch, between = None, list[int]()
        for stop in [*stops, end]:
            if launch is None:
                launch = stop if marks[stop] else None
                continue
            place = depot if stop == end else stop
            reachable = marks[stop] and [j for j in between if self._can_fly(launch, j, place)]
            if reachable:
                yield self.rng.choice(reachable), launch, stop
                launch, between = stop if marks[stop] >= 2 else None, []
            elif stop in free:
                between.append(stop)

    def _promising(self, before: int, group: list[int], after: int) -> bool:
        """The picking and dropping strategy: the truck must save more than the handling costs."""
        drive = self.tables.drive_min.item
        saved = sum(itertools.starmap(drive, itertools.pairwise([before, *group, after])))
        saved += sum(self._service_min[job] for job in group) - drive(before, after)
        return saved > len(group) * self._handling_min and all(
            self._can_fly(before, job, after) for job in group
        )

    def _in_range(self, origin: int, job: int, target: int) -> bool:
        drive_min = self.tables.drive_min.item(origin, target)
        if drive_min == 0 and not self.tables.rules.same_stop:
            return False
        service_min = self._service_min[target] if target != self.scope.depot else 0.0
        least_min = drive_min / self._stride if self.scope.halts else drive_min + service_min
        return truck_waits(self.tables, job, origin, target, least_min) < math.inf

    def _shifted(self, stops: list[int], sorties: list[SortiePositions]) -> Draft:
        """From ends at stops to random halts beside them, never as far as the next stop."""
        halts, stride, shifted = self.scope.halts, self._stride, []
        last, back = (len(stops) - 1) * stride, dict[int, int]()
        for job, drone, origin, target in sorties:
            launch, recovery = origin * stride, target * stride
            if halts:
                launch = self.rng.randint(max(launch - halts, back.get(drone, 0)), launch + halts)
                earliest = max(recovery - halts, launch + 1)
                back[drone] = recovery = self.rng.randint(earliest, min(recovery + halts, last))
            shifted.append(SortiePositions(job, drone, launch, recovery))
        return Draft(stops, shifted)

    def _at_random(
        self, jobs: list[int], drone: int, first: int, last: int
    ) -> Iterator[SortiePositions]:
        """Sorties one after another between these positions; one may leave where another ends."""
        drawn = sorted(self.rng.sample(range(first, last + len(jobs)), 2 * len(jobs)))
        for number, job in enumerate(jobs):
            yield SortiePositions(
                job, drone, drawn[2 * number] - number, drawn[2 * number + 1] - number
            )

    def _stops(self, tour: list[int], flown: set[int]) -> list[int]:
        return [self.scope.depot, *(job for job in tour if job not in flown), self.scope.depot]
