"""`auto` against an exhaustive search that shares nothing with it."""

import functools
import itertools
import math

import pytest

from planner import solve
from tests.truck_drone.days import day, scattered


def least_finish(scenario):
    """Tries every order of drives and sorties for one drone, meeting at any site."""
    truck, drone = scenario.truck, scenario.drone
    km = [[math.dist(a.point, b.point) / 1000 for b in scenario.sites] for a in scenario.sites]
    places = range(len(km))

    def sorties(here, left):
        for flown in left:
            for count in range(len(left)):
                for driven in itertools.permutations(left - {flown}, count):
                    for there in places:
                        road = sum(km[a][b] for a, b in itertools.pairwise([here, *driven, there]))
                        air = (km[here][flown] + km[flown][there]) * 60 / drone.speed_kmh
                        aloft = max(road + count * truck.service_min, air)
                        if air > 0 and aloft <= (drone.battery.minutes or math.inf):
                            yield aloft, there, left - {flown, *driven}

    @functools.cache
    def from_launch(here, left):
        handling = drone.launch_min + drone.recover_min
        options = (handling + aloft + rest(*after) for aloft, *after in sorties(here, left))
        return min(options, default=math.inf)

    @functools.cache
    def rest(here, left):
        if not left:
            return km[here][0]
        drives = (km[here][c] + truck.service_min + rest(c, left - {c}) for c in left)
        return min(*drives, *(km[here][place] + from_launch(place, left) for place in places))

    return rest(0, frozenset(places[1:]))


@pytest.mark.parametrize("seed", range(12))
def test_auto_finds_the_optimum(seed):
    handling = {"launch_min": 0.5, "recover_min": 0.3} if seed % 2 else {}
    battery = {"model": "endurance", "minutes": 12} if seed % 3 else {}
    scenario = day(
        *scattered(5 + (seed >= 8), seed),
        truck={"service_min": seed % 4},
        drone={**handling, "battery": battery},
    )
    assert solve(scenario, iterations=150_000).objective == pytest.approx(least_finish(scenario))
