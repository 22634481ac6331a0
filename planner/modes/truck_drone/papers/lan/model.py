"""Lan's integer model for one drone, TSPTWD2. The numbers in brackets are his equations'."""

import itertools
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from planner.geo.projection import Floats
from planner.modes.programs import Program, matrix_of
from planner.modes.truck_drone.papers.lan.network import END, START, Network
from planner.modes.truck_drone.papers.layout import SortiePositions
from planner.modes.truck_drone.papers.scope import Scope

Terms = list[tuple[int, float]]
"""A linear expression, as (column, coefficient) pairs."""
Window = tuple[float, float]

_SHORTEST_STEP_MIN = 1e-3
"""Time must pass on every arc, or customers at one place could form a loop of their own."""


class Model:
    def __init__(
        self, network: Network, scope: Scope, windows: dict[int, Window], horizon_min: float
    ) -> None:
        self.network, self._tables = network, network.day.tables
        self._horizon, self._columns = horizon_min, 0
        self._rows: list[tuple[Terms, float]] = []
        points = len(network.places)
        self.x, self.y = self._add(len(network.arcs)), self._add(len(network.branches))
        self._t = self._add(points)
        """When the driver has served and recovered at a point, and may launch."""
        self._launches, self._recoveries, self._z = (self._add(points) for _ in range(3))
        self._visits: dict[int, list[int]] = defaultdict(list)
        for x, arc in zip(self.x, network.arcs, strict=True):
            for point in arc.points[1:]:
                self._visits[point].append(x)

        self._route(scope.jobs)
        self._meetings()
        self._truck_times(float(self._tables.trucks["opens"][scope.truck]))
        self._drone_times()
        self._windows(windows)
        self._one_sortie_at_a_time()

    def program(self) -> Program:
        """A fresh one, with every variable relaxed."""
        gains = np.zeros(self._columns)
        gains[self._t[END]] = -1.0  # (7)
        program = Program(np.array([limit for _, limit in self._rows]))
        program.add_columns(
            gains, matrix_of([terms for terms, _ in self._rows], self._columns), 1.0
        )
        program.limit_columns(self._t, 0.0, self._horizon)
        return program

    def layout(self, values: Floats) -> tuple[list[int], list[SortiePositions]] | None:
        """The places and sorties of a whole-numbered solution, unless rounding has torn it."""
        network = self.network
        driven = itertools.compress(network.arcs, values[self.x] > 0.5)
        onward, points = {arc.points[0]: arc.points[1:] for arc in driven}, [START]
        while points[-1] in onward:
            points += onward.pop(points[-1])
        position = {point: index for index, point in enumerate(points)}
        sorties = [
            SortiePositions(
                branch.job,
                0,
                position.get(branch.launch, len(points)),
                position.get(branch.recovery, -1),
            )
            for branch in itertools.compress(network.branches, values[self.y] > 0.5)
        ]
        if points[-1] != END or any(sortie.launch >= sortie.recovery for sortie in sorties):
            return None
        return [network.places[point] for point in points], sorties

    def _route(self, jobs: list[int]) -> None:
        network, served, leaving = self.network, defaultdict(list), defaultdict(list)
        for x, arc in zip(self.x, network.arcs, strict=True):
            served[network.places[arc.points[-1]]].append(x)
            leaving[arc.points[0]].append(x)
        for y, branch in zip(self.y, network.branches, strict=True):
            served[branch.job].append(y)
        for job in jobs:
            if served[job]:
                self._equal(_sum(served[job]), 1)  # (8a)
        self._equal(_sum(leaving.pop(START, [])), 1)  # (8b), and with (8d) also (8c)
        for point, arcs in leaving.items():
            self._equal(_sum(arcs) + _sum(self._visits[point], -1), 0)  # (8d)

    def _meetings(self) -> None:
        launched, recovered = defaultdict(list), defaultdict(list)
        for y, branch in zip(self.y, self.network.branches, strict=True):
            launched[branch.launch].append(y)
            recovered[branch.recovery].append(y)
        for point in range(len(self.network.places)):
            for total, branches in ((self._launches, launched), (self._recoveries, recovered)):
                self._equal([(total[point], -1), *_sum(branches[point])], 0)
                self._at_most([(total[point], 1), (self._z[point], -1)], 0)  # (9a)
                if point != START:  # (8e) to (8g)
                    self._at_most([(total[point], 1), *_sum(self._visits[point], -1)], 0)

    def _truck_times(self, opens: float) -> None:
        rules, t = self._tables.rules, self._t
        self._at_most([(t[START], -1)], -opens)
        for x, arc in zip(self.x, self.network.arcs, strict=True):
            for (here, there), minutes in zip(
                itertools.pairwise(arc.points), arc.minutes, strict=True
            ):
                fixed = max(minutes + self._service_min(there), _SHORTEST_STEP_MIN)
                halt_min = rules.halt_min if there != arc.points[-1] else 0.0
                handling = [
                    (self._launches[here], rules.launch_min),
                    (self._recoveries[there], rules.recover_min),
                    (self._z[there], halt_min),
                ]
                big = self._horizon + sum(minutes for _, minutes in handling)
                step = [(t[here], 1), (t[there], -1), (x, fixed + big)]
                self._at_most(step + handling, big)  # (9b)

    def _drone_times(self) -> None:
        """One row serves all customers between two points, as only one of them can be chosen."""
        t, big, by_ends = self._t, self._horizon, defaultdict(list)
        for y, branch in zip(self.y, self.network.branches, strict=True):
            by_ends[branch.launch, branch.recovery].append((y, branch))
        for (launch, recovery), branches in by_ends.items():
            least = [(y, max(branch.least_min, _SHORTEST_STEP_MIN) + big) for y, branch in branches]
            self._at_most([(t[launch], 1), (t[recovery], -1), *least], big)  # (10a)
            if most := [
                (y, big - branch.most_min) for y, branch in branches if branch.most_min < big
            ]:
                self._at_most([(t[recovery], 1), (t[launch], -1), *most], big)  # (10c)

    def _windows(self, windows: dict[int, Window]) -> None:
        t, big, by_launch = self._t, self._horizon, defaultdict(list)
        for point, place in enumerate(self.network.places):
            if place in windows:  # (9c)
                opens, closes = (time + self._service_min(point) for time in windows[place])
                recovery = self._recoveries[point], self._tables.rules.recover_min
                self._at_most(
                    [(t[point], -1), recovery, *_sum(self._visits[point], max(opens, 0))], 0
                )
                self._at_most([(t[point], 1), *_sum(self._visits[point], big - closes)], big)
        for y, branch in zip(self.y, self.network.branches, strict=True):
            if branch.job in windows:
                opens, closes = (time - branch.arrives_min for time in windows[branch.job])
                by_launch[branch.launch].append((y, opens, closes))
        for launch, rows in by_launch.items():  # (10b)
            self._at_most([(t[launch], -1), *((y, opens) for y, opens, _ in rows)], 0)
            self._at_most([(t[launch], 1), *((y, big - closes) for y, _, closes in rows)], big)

    def _one_sortie_at_a_time(self) -> None:
        """(11a) to (11c) take a row for every three points. A flow that says on which stretches
        the drone is aloft forbids the same plans with a row for each point."""
        entering, leaving = defaultdict(list), defaultdict(list)
        for x, arc in zip(self.x, self.network.arcs, strict=True):
            stretches = itertools.pairwise(arc.points)
            for aloft, (here, there) in zip(self._add(len(arc.minutes)), stretches, strict=True):
                self._at_most([(aloft, 1), (x, -1)], 0)
                leaving[here].append(aloft)
                entering[there].append(aloft)
        for point in range(len(self.network.places)):
            back = [(self._recoveries[point], 1.0), *_sum(entering[point], -1)]
            self._at_most(back, 0)
            self._equal([*back, (self._launches[point], -1), *_sum(leaving[point])], 0)

    def _service_min(self, point: int) -> float:
        jobs, place = self._tables.jobs, self.network.places[point]
        return float(jobs["truck_service_min"][place]) if place < len(jobs) else 0.0

    def _add(self, count: int) -> range:
        self._columns += count
        return range(self._columns - count, self._columns)

    def _at_most(self, terms: Terms, limit: float) -> None:
        self._rows.append((terms, limit))

    def _equal(self, terms: Terms, value: float) -> None:
        self._at_most(terms, value)
        self._at_most([(column, -coefficient) for column, coefficient in terms], -value)


def _sum(columns: Iterable[int], coefficient: float = 1.0) -> Terms:
    return [(column, coefficient) for column in columns]
