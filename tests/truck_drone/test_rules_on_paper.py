"""Each rule for fleets and orders, on a day whose best plan can be worked out by hand.

Trucks drive 1 km a minute and drones fly 2. Unless a case says otherwise there is one van, with no
drone, and the only price is 1 for each km driven.
"""

import pytest

from planner import Scenario, solve
from planner.model import Rates
from planner.modes import mode_of
from tests.truck_drone.days import circle, served_by, site

FREE = {name: 0 for name in Rates.model_fields if name != "currency"}
EXPRESS = {"id": "express", "kind": "drone", "depot": "hub"}
FLOWN, DRIVEN = {"serve_by": "drone"}, {"serve_by": "truck"}
COST = {"objective": "cost"}
YARD = site("yard", 10, 0, "depot")


def van(name="van", **keys):
    return {"id": name, "depot": "hub", **keys}


def day(*sites, fleet=None, truck=(), drone=(), rates=(), **fields):
    return Scenario.model_validate(
        {
            "coordinates": "plane",
            "sites": [site("hub", 0, 0, "depot"), *sites],
            "truck": {"speed_kmh": 60, **dict(truck)},
            "drone": {"count": 0, "speed_kmh": 120, **dict(drone)},
            "rates": FREE | {"truck_per_km": 1, **dict(rates)},
            "fleet": fleet or [van()],
            **fields,
        }
    )


def lunch(opens, closes, minutes=10):
    return [van(breaks=[{"window": [opens, closes], "minutes": minutes}])]


def heavy(name, x, y=0, kg=5, **fields):
    return site(name, x, y, weight_kg=kg, **fields)


def lasting(minutes):
    return {"count": 1, "battery": {"model": "endurance", "minutes": minutes}}


# With 2, 1 and 0 kg aboard, a kilometre takes 3, 2 and 1 Wh.
def by_load(capacity_wh):
    battery = {"model": "power", "capacity_wh": capacity_wh, "base_w": 120, "w_per_kg": 120}
    return {"parcels": 2, "battery": battery}


TRIANGLE = site("a", 3), site("b", 3, 4)
LIGHT_TRIANGLE = heavy("a", 3, kg=1), heavy("b", 3, 4, kg=1)
BOTH_WAYS = site("a", 5), site("b", -5)
DUE_BOTH_WAYS = [it | {"windows": [[0, 5]], "late_min": 10} for it in BOTH_WAYS]
ONE_WAY = [[0, 1, None], [None, 0, 2], [4, None, 0]]
QUICK_OR_SHORT = {
    "matrix_min": [[0, 1, 5], [5, 0, 1], [1, 5, 0]],
    "matrix_km": [[0, 9, 2], [2, 0, 9], [9, 2, 0]],
}

# The day, its objective, and what else must hold: `out`, `late`, or who serves a customer.
CASES = {
    "the faster group goes far": (
        day(site("a", 10), site("b", -3), fleet=[van("slow", truck={"speed_kmh": 30}), van()]),
        20,
        {"a": "van-1", "b": "slow-1"},
    ),
    "a pin to a group": (
        day(site("a", 5, truck="slow"), fleet=[van(), van("slow", truck={"speed_kmh": 30})]),
        20,
        {"a": "slow-1"},
    ),
    "a pin to a vehicle": (
        day(site("a", 5, truck="van-2"), fleet=[van(count=2)]),
        10,
        {"a": "van-2"},
    ),
    "a shift starts late": (day(site("a", 5), fleet=[van(shift=[30, 40])]), 40, {}),
    "a shift ends early": (
        day(site("a", 5), site("b", -6), fleet=[van(shift=[0, 11])]),
        10,
        {"out": "b"},
    ),
    "the duty is short, so the van leaves late": (
        day(site("a", 5, windows=[[50, 60]]), fleet=[van(max_duty_min=10)]),
        55,
        {},
    ),
    "the duty is too short for both": (
        day(site("a", 5), site("b", -6), fleet=[van(max_duty_min=21)]),
        10,
        {"out": "b"},
    ),
    "it ends at another depot": (day(YARD, site("a", 4), fleet=[van(end="yard")]), 10, {}),
    "its drone is recovered at the end depot": (
        day(YARD, site("a", 5, 12, **FLOWN), fleet=[van(end="yard")], drone={"count": 1}),
        13,
        {},
    ),
    "a break is owed": (day(site("a", 20), fleet=lunch(15, 25)), 50, {}),
    "a break is not owed by a van that is home": (day(site("a", 12), fleet=lunch(15, 25)), 24, {}),
    "a break fills a wait": (
        day(site("a", 5, windows=[[0, 5]]), site("b", 6, windows=[[30, 30]]), fleet=lunch(15, 20)),
        36,
        {},
    ),
    "only one group has the skill": (
        day(
            site("a", 5, needs=["cold"]),
            site("b", 1, needs=["keys"]),
            fleet=[van(), van("slow", truck={"speed_kmh": 30}, skills=["cold"])],
        ),
        20,
        {"a": "slow-1", "out": "b"},
    ),
    "a reload, though it may not revisit": (
        day(
            heavy("a", 3),
            heavy("b", 4),
            fleet=[van(reload_min=5)],
            truck={"capacity_kg": 5, "revisit": False},
        ),
        6 + 5 + 8,
        {},
    ),
    "a drone's parcel counts on its trip": (
        day(
            heavy("a", 3, **DRIVEN),
            heavy("b", -2, **FLOWN),
            fleet=[van(reload_min=5)],
            truck={"capacity_kg": 5},
            drone={"count": 1},
        ),
        6 + 5 + 2,
        {},
    ),
    "a pickup waits for room, so the van goes the slow way round": (
        day(
            site("a", 3, pickup_kg=5),
            heavy("b", 3, 4),
            truck=QUICK_OR_SHORT | {"capacity_kg": 5, "revisit": False},
        ),
        15,
        {},
    ),
    "two pickups don't fit": (
        day(site("a", 2, pickup_kg=3), site("b", 4, pickup_kg=3), truck={"capacity_kg": 5}),
        4,
        {"out": "b"},
    ),
    "no drone collects": (
        day(site("a", 6, pickup_kg=1), fleet=[van(), EXPRESS]),
        12,
        {"a": "van-1"},
    ),
    "volume fills the van": (
        day(site("a", 2, volume_l=6), site("b", 4, volume_l=6), truck={"capacity_l": 10}),
        4,
        {"out": "b"},
    ),
    "too bulky to fly": (
        day(site("a", 6, volume_l=11), fleet=[van(), EXPRESS], drone={"payload_l": 10}),
        12,
        {"a": "van-1"},
    ),
    "the trip waits for a parcel": (day(site("a", 5), site("b", -1, ready=20)), 32, {}),
    "a first trip fills that wait": (
        day(site("a", 5), site("b", -1, ready=20), fleet=[van(reload_min=0)]),
        22,
        {},
    ),
    "priority beats number and time": (
        day(
            heavy("a", 1),
            heavy("b", 2),
            heavy("c", 9, kg=10, priority=3),
            truck={"capacity_kg": 10},
        ),
        18,
        {"out": "a b"},
    ),
    "lateness beats leaving out": (day(*DUE_BOTH_WAYS), 20, {"late": 10}),
    "less lateness beats an earlier finish": (
        day(site("a", 5, windows=[[15, 15]], late_min=30), site("b", -6)),
        15 + 11 + 6,
        {},
    ),
    "a visit is not split between vans": (
        day(*(it | {"visit": "v"} for it in BOTH_WAYS), fleet=[van(count=2)]),
        20,
        {},
    ),
    "a visit is left out whole": (
        day(
            heavy("a", 1, visit="v"),
            heavy("b", 1, visit="v"),
            heavy("c", 4),
            truck={"capacity_kg": 9},
        ),
        8,
        {"out": "a b"},
    ),
    "a visit is one sortie": (
        day(
            *(it | {"visit": "v"} for it in TRIANGLE),
            fleet=[EXPRESS | {"count": 2}],
            drone={"parcels": 2},
        ),
        6,
        {},
    ),
    "one door is parked at once": (day(*TRIANGLE, site("twin", 3), truck={"stop_min": 2}), 16, {}),
    "no road the other way": (day(*TRIANGLE, truck={"matrix_min": ONE_WAY}), 7, {}),
    "the quick way round": (day(*TRIANGLE, truck=QUICK_OR_SHORT), 3, {}),
    "the short way round": (day(*TRIANGLE, truck=QUICK_OR_SHORT, **COST), 6, {}),
    "a depot drone charges between sorties": (
        day(
            *TRIANGLE,
            fleet=[EXPRESS],
            drone={"launch_min": 1, "recover_min": 1, "battery": {"charge_min": 4}},
        ),
        5 + 4 + 7,
        {},
    ),
    "depot drones don't queue": (
        day(
            *BOTH_WAYS, fleet=[EXPRESS | {"count": 2}], drone={"launch_min": 3, "same_stop": False}
        ),
        8,
        {},
    ),
    "a depot drone waits for its parcel": (
        day(site("a", 4, ready=7), fleet=[EXPRESS], drone={"launch_min": 1}),
        12,
        {},
    ),
    "two parcels on a sortie": (day(*TRIANGLE, fleet=[EXPRESS], drone={"parcels": 2}), 6, {}),
    "two parcels are too heavy": (
        day(*LIGHT_TRIANGLE, fleet=[EXPRESS], drone={"parcels": 2, "payload_kg": 1.9}),
        8,
        {},
    ),
    "the battery lasts if the near parcel goes first": (
        day(*LIGHT_TRIANGLE, fleet=[EXPRESS], drone=by_load(3 * 3 + 4 * 2 + 5)),
        6,
        {},
    ),
    "the battery lasts for neither order": (
        day(*LIGHT_TRIANGLE, fleet=[EXPRESS], drone=by_load(21.9)),
        8,
        {},
    ),
    "a drone would hover too long": (
        day(site("a", 10, **DRIVEN), site("b", -4, **FLOWN), drone=lasting(4)),
        24,
        {},
    ),
    "so it lands at the depot": (
        day(
            site("a", 10, **DRIVEN),
            site("b", -4, **FLOWN),
            drone=lasting(4) | {"land_at_depot": True},
        ),
        20,
        {},
    ),
    "too near to fly": (
        day(site("a", 1), fleet=[van(), EXPRESS], drone={"min_flight_m": 1001}),
        2,
        {"a": "van-1"},
    ),
    "a van stays at home": (
        day(*BOTH_WAYS, fleet=[van(count=2)], rates={"truck_per_day": 40}, **COST),
        60,
        {},
    ),
    "the cheaper group drives": (
        day(
            site("a", 5),
            fleet=[van(), van("slow", truck={"speed_kmh": 6}, rates={"truck_per_km": 0.5})],
            **COST,
        ),
        5,
        {"a": "slow-1"},
    ),
    "no driver is paid to wait": (
        day(site("a", 5, windows=[[50, 60]]), rates={"driver_per_hour": 60}, **COST),
        20,
        {},
    ),
    "an idle drone is paid for": (
        day(
            site("a", 5, **DRIVEN),
            fleet=[van(count=2)],
            drone={"count": 2},
            rates={"drone_per_day": 3},
            **COST,
        ),
        22,
        {},
    ),
    "electricity is paid by the load": (
        day(
            *LIGHT_TRIANGLE,
            fleet=[EXPRESS],
            drone=by_load(99),
            rates={"drone_per_kwh": 1000},
            **COST,
        ),
        22,
        {},
    ),
    "lateness is cheaper than a second van": (
        day(
            *DUE_BOTH_WAYS,
            fleet=[van(count=2)],
            rates={"truck_per_day": 11, "late_per_min": 1},
            **COST,
        ),
        20 + 11 + 10,
        {},
    ),
    "a second van is cheaper than lateness": (
        day(
            *DUE_BOTH_WAYS,
            fleet=[van(count=2)],
            rates={"truck_per_day": 9, "late_per_min": 1},
            **COST,
        ),
        20 + 18,
        {},
    ),
    "an order is not worth its drive": (
        day(site("a", 5, skip_cost=11), site("b", -5, skip_cost=9), **COST),
        19,
        {"out": "b", "status": "feasible"},
    ),
    "two orders are worth it only together": (
        day(site("a", 5, skip_cost=7), site("b", 6, skip_cost=7), **COST),
        12,
        {},
    ),
    "for the finish, no order is optional": (day(site("a", 5, skip_cost=0)), 10, {}),
}


@pytest.mark.parametrize("name", CASES)
def test_the_best_plan_is_found(name):
    scenario, objective, wanted = CASES[name]
    plan = solve(scenario, iterations=3000)
    found = served_by(plan) | {
        "out": " ".join(sorted(entry.job for entry in plan.unserved)),
        "late": round(mode_of(scenario).rank(scenario, plan).late_min, 3),
        "status": plan.status,
    }
    wanted = {
        "out": "",
        "late": 0,
        "status": "partial" if "out" in wanted else "feasible",
        **wanted,
    }
    if plan.status == "optimal":
        wanted["status"] = wanted["status"].replace("feasible", "optimal")
    assert {key: found.get(key) for key in wanted} == wanted
    assert plan.objective == pytest.approx(objective, abs=0.002)


def test_a_timed_zone_that_only_flights_from_a_halt_meet_is_kept():
    """The halt is the corner of the leg, and the only place from which the battery reaches b."""
    scenario = day(
        site("a", 6, 6, **DRIVEN),
        site("b", 7, -3, no_launch=True, **FLOWN),
        truck={"travel": "manhattan", "halts_per_leg": 1},
        drone=lasting(4),
        zones=[circle("fair", 6, 0, 0.3, active=[[0, 20]])],
    )
    plan = solve(scenario, iterations=3000)
    assert not plan.unserved
    assert next(it.start for it in plan.vehicles[1].activities) >= 20 - 0.002
