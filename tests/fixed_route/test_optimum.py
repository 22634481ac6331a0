"""Every method against a search of all assignments, which shares only the flights' lengths."""

import itertools
import math

import numpy as np
import pytest

import planner
from planner.geo.airspace import Airspace
from planner.geo.projection import Projection
from planner.modes.fixed_route import exact
from planner.modes.fixed_route.day import prepare
from planner.modes.fixed_route.exact.makespan import best_sharing
from planner.modes.fixed_route.search import subsets
from planner.modes.fixed_route.search.bound import Lagrangian
from tests.fixed_route.days import random_day, scattered


def battery_share(drone, kg, km, flight_min, service_min):
    battery = drone.battery
    if battery.model == "endurance":
        return (2 * flight_min + service_min) / battery.minutes
    if battery.model == "range":
        return km * (2 + (battery.full_load_factor - 1) * kg / drone.payload_kg) / battery.km
    if battery.model == "power":
        loaded_w = battery.base_w + battery.w_per_kg * kg
        watt_min = loaded_w * (flight_min + service_min) + battery.base_w * flight_min
        return watt_min / 60 / battery.capacity_wh
    if battery.model == "measured":
        flying_wh = (6 + kg + (600 + 100 * kg) * km / 60) if km else 0
        return (flying_wh + battery.hover_w * service_min / 60) / battery.capacity_wh
    return 0


def sortie_min(drone, customer, stop, km):
    if stop.no_launch or customer.weight_kg > drone.payload_kg or km == math.inf:
        return None
    service_min = drone.service_min if customer.service_min is None else customer.service_min
    flight_min = km and drone.takeoff_min + km + drone.landing_min
    share = battery_share(drone, customer.weight_kg, km, flight_min, service_min)
    if share > 1 - drone.battery.reserve:
        return None
    minutes = drone.launch_min + 2 * flight_min + service_min + drone.recover_min
    return drone.round_min * math.ceil(minutes / drone.round_min) if drone.round_min else minutes


def exhaustive(scenario):
    """(unserved, standing minutes) of the best plan, on a day without timed zones."""
    drone, truck, depot = scenario.drone, scenario.truck, scenario.sites[0]
    stops, customers = scenario.sites_of("stop"), scenario.sites_of("customer")
    points = [[site.point for site in sites] for sites in (customers, stops)]
    km = Airspace(scenario, Projection.of(scenario)).table(*points).length_m / 1000
    route = np.diff([site.point for site in (depot, *stops, depot)], axis=0) / 1000
    drives = np.linalg.norm(route, 1 if truck.travel == "manhattan" else 2, axis=1).tolist()
    opens, closes = depot.windows[0] if depot.windows else (0, math.inf)

    def sorties(index):
        """One without a flight only where no flight fits into the shift."""
        times = [
            sortie_min(drone, customers[index], *pair)
            for pair in zip(stops, km[index], strict=True)
        ]
        possible = {stop: minutes for stop, minutes in enumerate(times) if minutes is not None}
        flown = {stop: minutes for stop, minutes in possible.items() if km[index, stop]}
        fits = any(opens + sum(drives) + minutes <= closes + 1e-9 for minutes in flown.values())
        return flown if fits else possible

    options = [
        [None]
        + [
            (stop, number, minutes, customer.weight_kg)
            for stop, minutes in sorties(index).items()
            for number in range(min(drone.count, index + 1))
        ]
        for index, customer in enumerate(customers)
    ]
    best = math.inf, math.inf
    for choice in itertools.product(*options):
        flown = [sortie for sortie in choice if sortie]
        if len(choice) - len(flown) > best[0]:
            continue
        now, charged = opens, [0.0] * drone.count
        for here, drive_min in enumerate(drives):
            arrival = now = now + drive_min
            for stop, number, minutes, _ in flown:
                if stop == here:
                    back = max(arrival, charged[number]) + minutes
                    now, charged[number] = max(now, back), back + drone.battery.charge_min
        load_kg = sum(sortie[3] for sortie in flown)
        if now <= closes + 1e-9 and load_kg <= (truck.capacity_kg or math.inf):
            best = min(best, (len(choice) - len(flown), now - opens - sum(drives)))
    return best


@pytest.mark.parametrize("seed", range(60))
def test_auto_and_exact_reach_the_optimum(seed, monkeypatch):
    scenario = random_day(seed, 5)
    unserved, least = exhaustive(scenario)
    plans = [planner.solve(scenario, iterations=600)]
    proofs = [planner.solve(scenario, "exact", iterations=10**6)]
    monkeypatch.setattr(subsets, "MOST_CUSTOMERS", -1)  # The ways of larger days.
    plans.append(planner.solve(scenario, iterations=1000))
    monkeypatch.setattr(exact, "_ROUNDS_FOR_A_START", 0)
    proofs.append(planner.solve(scenario, "exact", iterations=10**6))
    for plan in plans + proofs:
        assert (len(plan.unserved), plan.objective) == (unserved, pytest.approx(least, abs=1e-5))
        assert plan.bound is None or plan.bound <= least + 1e-5
    for plan in proofs:
        assert plan.status == ("partial" if unserved else "optimal")
        assert plan.bound == plan.objective


@pytest.mark.parametrize("seed", range(20))
def test_the_relaxation_is_below_the_optimum_and_above_even_sharing(seed):
    settings = {"round_min": seed % 2, "battery": {"charge_min": seed % 3}}
    day = prepare(scattered(10, 4, seed, count=1 + seed % 4, **settings))
    _, least = subsets.best_by_subsets(day, lambda: False)
    relaxation = Lagrangian(day.servable_costs)
    even = relaxation.bound
    for _ in range(150):
        relaxation.improve(least)
    assert even <= relaxation.bound <= least + 1e-6
    assert relaxation.bound > 0.75 * least


@pytest.mark.parametrize("seed", range(10))
def test_sharing_sorties_among_drones(seed):
    minutes = -np.sort(-np.random.default_rng(seed).uniform(1, 9, 7).round(seed % 3))
    shares = itertools.product(range(3), repeat=7)
    sharing = best_sharing(minutes, 3)
    assert sharing.proven
    assert sharing.span == pytest.approx(min(np.bincount(s, minutes).max() for s in shares))


@pytest.mark.parametrize("round_min", [0, 1])
def test_cuts_prove_what_subsets_prove(round_min, monkeypatch):
    scenario = scattered(12, 3, count=3, round_min=round_min)
    least = planner.solve(scenario, "exact", iterations=10**6).objective
    monkeypatch.setattr(subsets, "MOST_CUSTOMERS", -1)
    monkeypatch.setattr(exact, "_ROUNDS_FOR_A_START", 0)
    plan = planner.solve(scenario, "exact", iterations=10**6)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(least))


def test_a_large_day_comes_close_to_its_bound():
    plan = planner.solve(scattered(300, 15, count=6, round_min=1), iterations=12_000)
    assert plan.bound <= plan.objective <= 1.03 * plan.bound
