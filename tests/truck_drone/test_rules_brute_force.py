"""`auto` against exhaustive searches on five customers, under each rule for fleets and orders."""

import random

import pytest

from planner import Scenario, solve
from planner.modes import mode_of
from tests.truck_drone.brute_force import best_of_fleet, best_of_tandem
from tests.truck_drone.days import site

ITERATIONS = 4000
RATES = {"truck_per_km": 1, "driver_per_hour": 30, "truck_per_day": 8, "late_per_min": 0.7}
RATES |= {"drone_per_km": 0.2, "drone_per_kwh": 10, "drone_per_day": 2}
BATTERY = {"model": "power", "capacity_wh": 130, "base_w": 400, "w_per_kg": 150, "charge_min": 0}
DRONE = {"speed_kmh": 100, "payload_kg": 4, "launch_min": 1, "recover_min": 1, "min_flight_m": 1}


class Draft:
    """One van and five customers on a grid of kilometres, to which each rule adds its keys."""

    def __init__(self, seed, rules, drones=0):
        self.rng = rng = random.Random(f"{seed} {rules}")
        grid = [(x, y) for x in range(-5, 6) for y in range(-5, 6) if x or y]
        self.spare, *places = rng.sample(grid, 6)
        self.customers = [
            site(f"c{number}", *place, weight_kg=rng.randint(1, 3))
            for number, place in enumerate(places)
        ]
        self.van = {"id": "van", "depot": "hub"}
        self.truck = {"travel": "manhattan", "speed_kmh": 60, "service_min": 2}
        self.truck["revisit"] = bool(drones)
        self.drone = DRONE | {"count": drones, "battery": dict(BATTERY)}
        self.fleet, self.sites = [self.van], [site("hub", 0, 0, "depot"), *self.customers]
        self.fields = {"coordinates": "plane", "sites": self.sites, "fleet": self.fleet}
        self.fields |= {"truck": self.truck, "drone": self.drone, "rates": RATES}
        for rule in rules.split():
            getattr(self, rule)()

    def give(self, count, key, value):
        for customer in self.rng.sample(self.customers, count):
            customer[key] = value()

    def cost(self):
        self.fields["objective"] = "cost"

    def groups(self):
        self.van["truck"] = {"capacity_kg": 7}
        bike = {"truck": {"speed_kmh": 30, "capacity_kg": 4, "service_min": 1}, "count": 2}
        bike["rates"] = {"truck_per_km": 0.3, "truck_per_day": 3, "driver_per_hour": 15}
        self.fleet.append({"id": "bike", "depot": "hub", **bike})

    def pins(self):
        self.give(2, "truck", lambda: self.rng.choice(self.fleet)["id"])

    def shift(self):
        self.van["shift"] = [opens := self.rng.randint(3, 10), opens + self.rng.randint(22, 34)]

    def windows(self):
        self.give(3, "windows", lambda: [[opens := self.rng.randint(0, 30), opens + 5]])

    def max_duty(self):
        self.van |= {"max_duty_min": self.rng.randint(20, 30), "count": 2}

    def end(self):
        self.sites.append(site("yard", *self.spare, "depot"))
        self.van["end"] = "yard"

    def breaks(self):
        opens = self.rng.randint(10, 18)
        self.van["breaks"] = [{"window": [opens, opens + 14], "minutes": 6}]

    def skills(self):
        self.rng.choice(self.fleet)["skills"] = ["cold"]
        self.give(2, "needs", lambda: ["cold"])

    def reload(self):
        self.van["reload_min"], self.truck["capacity_kg"] = 3, 5

    def pickups(self):
        self.give(2, "pickup_kg", lambda: self.rng.randint(3, 5))
        self.truck.setdefault("capacity_kg", sum(it["weight_kg"] for it in self.customers))

    def volume(self):
        self.give(5, "volume_l", lambda: self.rng.randint(5, 20))
        self.truck["capacity_l"], self.drone["payload_l"] = 40, 18

    def ready(self):
        self.give(2, "ready", lambda: self.rng.randint(5, 25))

    def priority(self):
        self.give(5, "priority", lambda: self.rng.choice([1, 2, 3, 7]))

    def skip(self):
        self.give(4, "skip_cost", lambda: self.rng.randint(2, 14))

    def late(self):
        self.give(4, "windows", lambda: [[opens := self.rng.randint(0, 12), opens + 3]])
        self.give(4, "late_min", lambda: self.rng.choice([6, 25]))

    def visit(self):
        self.give(2, "visit", lambda: "door")

    def one_door(self):
        self.customers[1].update(x=self.customers[0]["x"], y=self.customers[0]["y"])

    def park(self):
        self.truck["stop_min"] = 3

    def matrix(self):
        def cells():
            def cell():
                return None if self.rng.random() < 0.1 else self.rng.randint(2, 12)

            return [[0 if a is b else cell() for b in self.sites] for a in self.sites]

        self.truck.update(travel="matrix", matrix_min=cells(), matrix_km=cells())

    def depot_drones(self):
        self.fleet.append({"id": "express", "kind": "drone", "depot": "hub", "count": 2})
        self.drone["battery"]["charge_min"] = 2

    def no_truck(self):
        self.fleet.remove(self.van)

    def parcels(self):
        self.drone["parcels"] = 3

    def min_flight(self):
        self.drone["min_flight_m"] = 4500

    def land(self):
        self.drone["land_at_depot"], self.drone["battery"]["capacity_wh"] = True, 90


def planned(fields, seed):
    scenario = Scenario.model_validate(fields)
    return mode_of(scenario).rank(scenario, solve(scenario, iterations=ITERATIONS, seed=seed))


FLEETS = [
    "groups",
    "groups cost",
    "groups pins",
    "groups skills",
    "shift priority",
    "windows cost",
    "windows max_duty",
    "end",
    "end groups cost",
    "breaks",
    "breaks windows",
    "reload",
    "reload ready",
    "reload ready cost",
    "pickups",
    "pickups reload",
    "volume priority",
    "volume reload",
    "skip cost",
    "late",
    "late cost",
    "visit",
    "visit groups",
    "visit volume",
    "one_door park windows",
    "matrix",
    "matrix cost",
    "depot_drones",
    "depot_drones cost",
    "depot_drones pickups ready",
    "depot_drones no_truck parcels volume",
    "depot_drones no_truck parcels visit min_flight",
    "groups end breaks skills reload pickups volume ready priority late visit park",
    "groups end max_duty skills reload pickups volume ready priority skip late visit park cost",
]
TANDEMS = ["parcels", "parcels cost", "min_flight", "land", "land end", "park", "pickups volume"]
SEEDS = range(2)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("rules", FLEETS)
def test_trucks_and_depot_drones(rules, seed):
    fields = Draft(seed, rules).fields
    assert planned(fields, seed) == pytest.approx(best_of_fleet(fields), abs=0.02)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("rules", TANDEMS)
def test_a_truck_with_its_drone(rules, seed):
    draft = Draft(seed, rules, drones=1)
    for key in ("capacity_kg", "capacity_l"):  # Only what the drone can take is limited.
        draft.truck.pop(key, None)
    assert planned(draft.fields, seed) == pytest.approx(best_of_tandem(draft.fields), abs=0.02)
