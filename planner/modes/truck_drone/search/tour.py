"""A short round trip through given places, by chained Lin-Kernighan moves."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part

BREADTH, DEPTH, KICK_PLACES = 6, 12, 30
_JOURNAL = 4096


class _Tour(NamedTuple):
    costs: NDArray[np.float64]
    near: NDArray[np.int64]
    order: NDArray[np.int64]
    position: NDArray[np.int64]
    queue: NDArray[np.int64]
    """The places to look at again: their count, then the places."""
    queued: NDArray[np.bool_]
    flips: NDArray[np.int64]
    """Rows of (position, length) since the last kick; the last row holds their count."""


def short_tour(
    costs: NDArray[np.float64], kicks: int, seed: int, halt: NDArray[np.bool_]
) -> NDArray[np.int64]:
    """The order in which to visit places 1 and up, from place 0 and back."""
    count, both_ways = len(costs), (costs + costs.T) / 2
    order, left = np.zeros(count, np.int64), np.ones(count, bool)
    for index in range(1, count):
        left[order[index - 1]] = False
        order[index] = np.where(left, both_ways[order[index - 1]], np.inf).argmin()
    if count > BREADTH + 1:
        np.fill_diagonal(both_ways, np.inf)
        near = np.argsort(both_ways, axis=1, kind="stable")[:, :BREADTH].copy()
        queue, flips = np.concatenate([[count], order]), np.zeros((_JOURNAL, 2), np.int64)
        tour = _Tour(both_ways, near, order, np.argsort(order), queue, np.ones(count, bool), flips)
        _improve(tour, kicks, seed, halt)
    order = np.roll(order, -int(order.argmin()))
    onward = np.roll(order, -1)
    return order[1:] if costs[order, onward].sum() <= costs[onward, order].sum() else order[:0:-1]


@jit_no_alloc
def _improve(tour: _Tour, kicks: int, seed: int, halt: NDArray[np.bool_]) -> None:
    np.random.seed(seed)
    for kick in range(kicks + 1):
        tour.flips[-1, 0] = 0
        gain = -_kick(tour) if kick else np.inf
        while tour.queue[0] > 0 and tour.flips[-1, 0] < _JOURNAL - 2 * DEPTH:
            place = tour.queue[tour.queue[0]]
            tour.queue[0] -= 1
            tour.queued[place] = False
            gain += _chain_from(tour, place)
            tour.flips[-1, 0] *= kick > 0
        if gain < 0:
            _undo(tour, 0)
        if halt[0]:
            break


@jit_inner
def _kick(tour: _Tour) -> float:
    """Swaps two short stretches that follow each other; returns what that costs."""
    longest = min(KICK_PLACES, (len(tour.order) - 2) // 2)
    start = np.random.randint(0, len(tour.order))
    first, second = np.random.randint(1, longest + 1), np.random.randint(1, longest + 1)
    cost = 0.0
    for cut in (start, start + first, start + first + second):
        cost -= tour.costs[_at(tour, cut - 1), _at(tour, cut)]
    for position, length in ((start, first + second), (start, second), (start + second, first)):
        _flip(tour, position, length)
    for cut in (start, start + second, start + first + second):
        cost += tour.costs[_at(tour, cut - 1), _at(tour, cut)]
        _enqueue(tour, _at(tour, cut - 1))
        _enqueue(tour, _at(tour, cut))
    return cost


@jit_inner
def _chain_from(tour: _Tour, base: int) -> float:
    """Keeps the first chain of 2-opt moves from `base` that shortens the tour; returns its gain."""
    costs, count, mark = tour.costs, len(tour.order), tour.flips[-1, 0]
    for attempt in range(2 * BREADTH):
        open_end = _at(tour, tour.position[base] + (1 if attempt % 2 else -1))
        gain, last_joined = costs[base, open_end], base
        for depth in range(DEPTH):
            side = 1 if _at(tour, tour.position[base] + 1) == open_end else -1
            joined, freed, most = -1, -1, -np.inf
            for rank in range(BREADTH) if depth else range(attempt // 2, attempt // 2 + 1):
                other = tour.near[open_end, rank]
                beside = _at(tour, tour.position[other] - side)
                promise = costs[other, beside] - costs[open_end, other]
                fresh = other not in (base, last_joined) and beside != open_end
                if fresh and costs[open_end, other] < gain and promise > most:
                    joined, freed, most = other, beside, promise
            if joined < 0:
                break
            start, end = (open_end, freed) if side == 1 else (freed, open_end)
            length = (tour.position[end] - tour.position[start]) % count + 1
            if 2 * length <= count:
                _flip(tour, tour.position[start], length)
            else:
                _flip(tour, tour.position[end] + 1, count - length)
            gain, open_end, last_joined = gain + most, freed, joined
            if gain - costs[base, open_end] > 1e-9:
                for row in range(mark, tour.flips[-1, 0]):
                    position, length = tour.flips[row, 0], tour.flips[row, 1]
                    for end in (position - 1, position, position + length - 1, position + length):
                        _enqueue(tour, _at(tour, end))
                return gain - costs[base, open_end]
        _undo(tour, mark)
    return 0.0


@jit_inner
def _at(tour: _Tour, position: int) -> int:
    return tour.order[position % len(tour.order)]


@jit_inner
def _enqueue(tour: _Tour, place: int) -> None:
    if not tour.queued[place]:
        tour.queue[0] += 1
        tour.queue[tour.queue[0]], tour.queued[place] = place, True


@jit_inner
def _flip(tour: _Tour, position: int, length: int) -> None:
    row = tour.flips[-1, 0]
    tour.flips[row, 0], tour.flips[row, 1], tour.flips[-1, 0] = position, length, row + 1
    _reverse(tour, position, length)


@jit_inner
def _undo(tour: _Tour, mark: int) -> None:
    for row in range(tour.flips[-1, 0] - 1, mark - 1, -1):
        _reverse(tour, tour.flips[row, 0], tour.flips[row, 1])
    tour.flips[-1, 0] = mark


@jit_part
def _reverse(tour: _Tour, position: int, length: int) -> None:
    order, count = tour.order, len(tour.order)
    left, right = position % count, (position + length - 1) % count
    for _ in range(length // 2):
        order[left], order[right] = order[right], order[left]
        tour.position[order[left]], tour.position[order[right]] = left, right
        left = left + 1 if left + 1 < count else 0
        right = right - 1 if right > 0 else count - 1
