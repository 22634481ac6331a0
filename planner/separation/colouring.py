"""List colouring: a height for each flight, so that the fewest neighbours share one."""

import heapq
import math
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

ALWAYS_SEARCHED = 8
"""Among so few flights, a way to part them all is never missed."""
_MOST_SEARCHED = 60
# Counted in flights looked at, so that the result is the same on any machine.
_EFFORT_EACH, _EFFORT_IN_ALL = 30_000, 120_000
_MOVES_PER_FLIGHT, _TABU_MOVES = 40, 7


def coloured(choices: Sequence[Sequence[float]], pairs: Iterable[tuple[int, int]]) -> list[float]:
    """Earlier choices are preferred. No flight is left a choice that fewer neighbours have."""
    graph = _Graph(choices, pairs)
    easy = graph.easy_flights()
    parts = sorted(graph.components(set(range(len(choices))).difference(easy)), key=len)
    for part in parts:
        graph.dsatur(part)
        graph.branch_and_bound(part, fewer_than=min(1, graph.conflicts(part)))
        graph.tabu_search(part)
        graph.branch_and_bound(part, fewer_than=graph.conflicts(part))
    for flight in reversed(easy):
        graph.give(flight, graph.best_for(flight))
    graph.descend()
    return [graph.height[flight] for flight in range(len(choices))]


class _Graph:
    def __init__(
        self, choices: Sequence[Sequence[float]], pairs: Iterable[tuple[int, int]]
    ) -> None:
        self.choices = choices
        self.near: list[list[int]] = [[] for _ in choices]
        for first, second in pairs:
            self.near[first].append(second)
            self.near[second].append(first)
        self.height: dict[int, float] = {}
        self.taken: list[Counter[float]] = [Counter() for _ in choices]
        """How many of each flight's neighbours are at each height."""
        self.effort_left = _EFFORT_IN_ALL

    def give(self, flight: int, height: float | None) -> None:
        if (old := self.height.pop(flight, None)) is not None:
            for other in self.near[flight]:
                self.taken[other][old] -= 1
        if height is not None:
            self.height[flight] = height
            for other in self.near[flight]:
                self.taken[other][height] += 1

    def best_for(self, flight: int) -> float:
        return min(self.choices[flight], key=self.taken[flight].__getitem__)

    def free(self, flight: int) -> int:
        return sum(not self.taken[flight][height] for height in self.choices[flight])

    def conflicts(self, part: Iterable[int]) -> int:
        return sum(self.taken[flight][self.height[flight]] for flight in part) // 2

    def easy_flights(self) -> list[int]:
        """The flights that always find a free height if they choose last, in reverse order."""
        spare = [len(own) - len(near) for own, near in zip(self.choices, self.near, strict=True)]
        easy = [flight for flight, count in enumerate(spare) if count > 0]
        for flight in easy:  # The list grows.
            for other in self.near[flight]:
                spare[other] += 1
                if spare[other] == 1:
                    easy.append(other)
        return easy

    def components(self, flights: set[int]) -> Iterator[list[int]]:
        for first in sorted(flights):
            if first in flights:
                flights.remove(first)
                part = [first]
                for flight in part:
                    part += (joined := [it for it in self.near[flight] if it in flights])
                    flights.difference_update(joined)
                yield part

    def dsatur(self, part: list[int]) -> None:
        """The flight with the fewest free heights chooses next."""
        free = {flight: len(self.choices[flight]) for flight in part}
        queue = [(free[it], -len(self.near[it]), it) for it in part]
        heapq.heapify(queue)
        while queue:
            flight = heapq.heappop(queue)[-1]
            if free.pop(flight, None) is None:
                continue
            self.give(flight, height := self.best_for(flight))
            for other in self.near[flight]:
                if other in free and self.taken[other][height] == 1:
                    free[other] = self.free(other)
                    heapq.heappush(queue, (free[other], -len(self.near[other]), other))

    def tabu_search(self, part: list[int]) -> None:
        """For the parts that are too large to search through."""
        conflicts = fewest = self.conflicts(part)
        if not conflicts or len(part) <= ALWAYS_SEARCHED:
            return
        rng, members = random.Random(part[0]), set(part)
        suspects, barred = list(part), dict[tuple[int, float], int]()
        since_best: dict[int, float] = {}
        effort = min(_EFFORT_EACH + 30 * len(part), self.effort_left)
        for move in range(_MOVES_PER_FLIGHT * len(part)):
            if not conflicts or effort <= 0:
                break
            suspects = [it for it in dict.fromkeys(suspects) if self.taken[it][self.height[it]]]
            moves = [
                (
                    self.taken[it][height] - self.taken[it][self.height[it]],
                    rng.random(),
                    it,
                    height,
                )
                for it in suspects
                for height in self.choices[it]
                if height != self.height[it] and barred.get((it, height), 0) <= move
            ]
            effort -= len(suspects) + len(moves)
            self.effort_left -= len(suspects) + len(moves)
            if not moves:
                continue
            change, _, flight, height = min(moves)
            barred[flight, self.height[flight]] = move + 2 + rng.randrange(_TABU_MOVES)
            since_best.setdefault(flight, self.height[flight])
            self.give(flight, height)
            suspects += members.intersection(self.near[flight])
            if (conflicts := conflicts + change) < fewest:
                fewest, since_best = conflicts, {}
        for flight, height in since_best.items():
            self.give(flight, height)

    def branch_and_bound(self, part: list[int], fewer_than: int) -> None:
        """The part keeps its heights unless it finds some with fewer conflicts."""
        if not fewer_than or len(part) > _MOST_SEARCHED:
            return
        effort: float = min(_EFFORT_EACH, self.effort_left)
        if len(part) <= ALWAYS_SEARCHED:
            effort = math.inf if fewer_than == 1 else _EFFORT_EACH
        best = {flight: self.height[flight] for flight in part}
        alike = len({tuple(self.choices[flight]) for flight in part}) == 1

        def branch(rest: list[int], conflicts: int, used: frozenset[float]) -> None:
            nonlocal best, fewer_than, effort
            effort -= 2 * len(rest)
            self.effort_left -= 2 * len(rest)
            least = sum(self.taken[it][self.best_for(it)] for it in rest)
            if conflicts + least >= fewer_than or effort <= 0:
                return
            if not rest:
                best, fewer_than = {flight: self.height[flight] for flight in part}, conflicts
                return
            flight = min(rest, key=lambda it: (self.free(it), -len(self.near[it])))
            others, taken = [it for it in rest if it != flight], self.taken[flight]
            # Where all have the same choices, one unused height is as good as another.
            unused = [it for it in self.choices[flight] if it not in used]
            heights = [it for it in self.choices[flight] if not alike or it not in unused[1:]]
            for height in sorted(heights, key=taken.__getitem__):
                self.give(flight, height)
                branch(others, conflicts + taken[height], used | {height})
            self.give(flight, None)

        for flight in part:
            self.give(flight, None)
        branch(part, 0, frozenset())
        for flight, height in best.items():
            self.give(flight, height)

    def descend(self) -> None:
        """Each move lowers the conflicts, or keeps them and goes to an earlier choice."""
        moved = True
        while moved:
            moved = False
            for flight in range(len(self.choices)):
                if (height := self.best_for(flight)) != self.height[flight]:
                    self.give(flight, height)
                    moved = True
