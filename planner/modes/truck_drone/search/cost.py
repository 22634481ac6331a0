"""What the search minimises, and how finished solutions are ranked."""

from typing import NamedTuple

from planner.compiled import jit_inner, jit_no_alloc, jit_part
from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search.state import State, op_at

TIE = 1e-6


class Weights(NamedTuple):
    """The true objective is flat under most moves, so the search follows this smooth one.

    Above `knee` a truck's finish costs ever more, which evens out a fleet. Below `floor` it
    costs nothing, so that a truck that is done early is free to wait for a late window.
    """

    finish: float
    knee: float
    bend: float
    busy: float
    duty: float
    metres: float
    unserved: float
    floor: float = 0.0


class Score(NamedTuple):
    """The true objective, in order of importance."""

    unserved: float
    finish: float
    duty: float
    metres: float


@jit_inner
def finish_cost(weights: Weights, finish: float) -> float:
    over = max(finish - weights.knee, 0.0)
    return weights.finish * max(finish, weights.floor) + weights.bend * over * over


@jit_part
def measure(problem: Problem, state: State, truck: int) -> None:
    route = state.routes[truck]
    route.metres = op_at(state, truck, route.size - 1).driven * problem.rules.truck_m_per_min
    for index in range(route.size):
        route.metres += op_at(state, truck, index).flown_m


@jit_no_alloc
def cost_of(state: State, weights: Weights, unserved: int) -> float:
    cost = weights.unserved * unserved
    for truck in range(len(state.routes)):
        route = state.routes[truck]
        cost += finish_cost(weights, route.finish) + weights.busy * route.busy
        cost += weights.duty * route.duty + weights.metres * route.metres
    return cost


@jit_no_alloc
def score_of(state: State, unserved: int) -> Score:
    finish = duty = metres = 0.0
    for truck in range(len(state.routes)):
        route = state.routes[truck]
        finish, duty, metres = max(finish, route.finish), duty + route.duty, metres + route.metres
    return Score(float(unserved), finish, duty, metres)


@jit_no_alloc
def beats(score: Score, other: Score) -> bool:
    for part in range(len(score)):
        if abs(score[part] - other[part]) > TIE:
            return score[part] < other[part]
    return False
