"""Jeong's two-phase construction and search algorithm."""

import numpy as np

from planner.geo.projection import Floats
from planner.model import Plan, Scenario
from planner.modes.run import Run
from planner.modes.truck_drone.papers.attempt import Attempt
from planner.modes.truck_drone.papers.jeong.construction import Route, construct_all, new_route
from planner.modes.truck_drone.papers.jeong.operators import central_routes, next_generation
from planner.modes.truck_drone.papers.layout import NO_PLACE, SortiePositions
from planner.modes.truck_drone.papers.scope import Abilities
from planner.modes.truck_drone.papers.tours import Ints

# His Table 3.
POPULATION = 100
MOST_GENERATIONS = 10_000
PATIENCE = 100

LATENESS_WEIGHT = 10.0
"""The paper has no windows. A minute's lateness costs a route this many minutes."""


def solve(scenario: Scenario, run: Run) -> Plan:
    attempt = Attempt(scenario, run, Abilities(most_drones=1, halts=False))
    scope, rng = attempt.scope, np.random.default_rng(run.seed)
    if not scope.jobs:
        return attempt.plan()
    _compile(attempt)
    run.start_clock()

    routes = _first_routes(attempt)
    attempt.start_with(routes[0].tolist())
    least_cost, quickest_on_time, improved = np.inf, np.inf, 0
    for generation in range(MOST_GENERATIONS):
        finish, late = _first_phase(attempt, routes)[1].T
        costs, on_time = finish + LATENESS_WEIGHT * late, np.where(late > 0, np.inf, finish)
        if costs.min() < least_cost - 1e-9:
            least_cost, improved = costs.min(), generation
            offer_tour(attempt, routes[costs.argmin()])
        if on_time.min() < quickest_on_time:
            quickest_on_time = on_time.min()
            offer_tour(attempt, routes[on_time.argmin()])
        attempt.report(generation)
        if generation - improved >= PATIENCE or run.over(generation):
            break
        routes = next_generation(routes, costs, rng)
    return attempt.plan()


def _first_routes(attempt: Attempt) -> Ints:
    scope, routes = attempt.scope, []
    for route in central_routes(attempt.day.tables.drive_min, scope.depot, scope.jobs, POPULATION):
        routes.append(route)
        if attempt.run.stop.is_set() or attempt.run.seconds_left == 0:
            break
    return np.array(routes)


def _first_phase(attempt: Attempt, tours: Ints) -> tuple[Route, Floats]:
    """The last tour's route, and each tour's finish and lateness."""
    route, results = new_route(tours.shape[1], attempt.scope.depot), np.empty((len(tours), 2))
    construct_all(attempt.day.tables, attempt.scope.truck, tours, route, results)
    return route, results


def offer_tour(attempt: Attempt, tour: Ints) -> None:
    route, _ = _first_phase(attempt, tour.reshape(1, -1))
    flights = np.column_stack([route.places, route.launch, route.rendezvous])[route.flown]
    attempt.offer(
        np.where(route.flown, NO_PLACE, route.places).tolist(),
        [
            SortiePositions(job, 0, launch, rendezvous)
            for job, launch, rendezvous in flights.tolist()
        ],
    )


def _compile(attempt: Attempt) -> None:
    scope = attempt.scope
    routes = np.array(
        [*central_routes(attempt.day.tables.drive_min, scope.depot, scope.jobs[:1], 5)]
    )
    _first_phase(attempt, next_generation(routes, np.ones(5), np.random.default_rng(0)))
