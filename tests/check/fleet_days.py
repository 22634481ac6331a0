"""Days with fleets and orders, worked out on paper. Speeds are as in `days.py`."""

from tests.check.days import DRONE, EAST, HANDLING, HUB, NORTH, SOUTH, Day, site, sortie, step

YARD, WEST, FAR = [6000, -8000], [-3000, 4000], [6000, 8000]


def vehicle(name, kind, steps, **fields):
    return {"id": name, "kind": kind, "depot": "hub", "activities": steps, **fields}


def carrier():
    """A van makes two trips and ends at the yard, and a depot drone flies once.

    On the first trip the van serves a and its twin, and its drone brings b and c on one sortie,
    lands at the depot and waits there. After a break and a reload the van serves d, 2 minutes late.
    """
    driven = [
        step("launch", 0, 1, HUB, site="hub", drone="kite"),
        step("drive", 1, 7, HUB, EAST, site="a"),
        step("park", 7, 8, EAST, site="a"),
        step("serve", 8, 10, EAST, site="a", job="a"),
        step("serve", 10, 12, EAST, site="twin", job="twin"),
        step("drive", 12, 18, EAST, HUB, site="hub"),
        step("recover", 18, 19, HUB, site="hub", drone="kite"),
        step("break", 19, 29, HUB, site="hub"),
        step("reload", 29, 34, HUB, site="hub"),
        step("drive", 34, 44, HUB, FAR, site="d"),
        step("park", 44, 45, FAR, site="d"),
        step("serve", 45, 47, FAR, site="d", job="d"),
        step("drive", 47, 63, FAR, YARD, site="yard"),
    ]
    carried = [
        step("launch", 0, 1, HUB, site="hub"),
        step("fly", 1, 4, HUB, NORTH, job="b", site="b"),
        step("serve", 4, 5, NORTH, job="b", site="b"),
        step("fly", 5, 9.5, NORTH, SOUTH, job="c", site="c"),
        step("serve", 9.5, 10.5, SOUTH, job="c", site="c"),
        step("fly", 10.5, 13.5, SOUTH, HUB, site="hub"),
        step("wait", 13.5, 18, HUB, site="hub", on_ground=True),
        step("recover", 18, 19, HUB, site="hub"),
    ]
    sites = [
        site("hub", "depot", HUB),
        site("yard", "depot", YARD),
        site("a", "customer", EAST, weight_kg=5, pickup_kg=8, volume_l=20, visit="door"),
        site("twin", "customer", EAST, weight_kg=1, visit="door", needs=["cold"]),
        site("b", "customer", NORTH, weight_kg=2, volume_l=4, truck="van"),
        site("c", "customer", SOUTH, weight_kg=1, volume_l=6, priority=5),
        site(
            "d", "customer", FAR, weight_kg=9, volume_l=30, ready=34, windows=[[0, 43]], late_min=2
        ),
        site("e", "customer", WEST, weight_kg=1, ready=5, truck="express-1"),
        site("f", "customer", [90000, 0], skip_cost=12),
    ]
    battery = {"model": "power", "capacity_wh": 27.1, "base_w": 60, "w_per_kg": 50}
    van = {
        "id": "van",
        "kind": "truck",
        "depot": "hub",
        "count": 2,
        "shift": [0, 63],
        "max_duty_min": 63,
        "breaks": [{"window": [15, 25], "minutes": 10}],
        "skills": ["cold"],
        "end": "yard",
        "reload_min": 5,
        "truck": {"speed_kmh": 60, "capacity_kg": 9, "capacity_l": 30},
        "drone": {"parcels": 2, "payload_l": 10, "land_at_depot": True, "battery": battery},
        "rates": {"truck_per_day": 40},
    }
    express = {"id": "express", "kind": "drone", "depot": "hub", "rates": {"drone_per_day": 3}}
    scenario = {
        "mode": "truck_drone",
        "coordinates": "plane",
        "objective": "cost",
        "sites": sites,
        "truck": {"speed_kmh": 30, "service_min": 2, "stop_min": 1, "revisit": False},
        "drone": DRONE | HANDLING | {"min_flight_m": 5000},
        "fleet": [van, express],
        "rates": {
            "truck_per_km": 2,
            "driver_per_hour": 60,
            "late_per_min": 4,
            "drone_per_km": 0.5,
            "drone_per_kwh": 100,
            "drone_per_day": 7,
            "drone_kwh_per_km": 0.01,
        },
    }
    plan = {
        "mode": "truck_drone",
        "status": "feasible",
        "objective": sum(CARRIER_COST.values()),
        "vehicles": [
            vehicle("van-1", "truck", driven, group="van"),
            vehicle("kite", "drone", carried, group="van", truck="van-1"),
            vehicle("van-2", "truck", [], group="van"),
            vehicle("express-1", "drone", sortie(5, HUB, WEST, "e", HUB), group="express"),
        ],
        "unserved": [{"job": "f", "reason": "It costs more than it is worth."}],
    }
    return Day(scenario, plan)


# The van's drone draws 210 W for 4 minutes, 110 W for 5.5 and 60 W for 3.
CARRIER_WH = (210 * 4 + 110 * 5.5 + 60 * 3) / 60
CARRIER_COST = {
    "driving": 2 * (6 + 6 + 10 + 16),
    "drivers": 63,
    "trucks": 40,
    "flying": 0.5 * (18 + 10),
    "electricity": 100 * (CARRIER_WH / 1000 + 10 * 0.01),
    "drones": 2 * 7 + 3,
    "lateness": 4 * 2,
    "skipped": 12,
}


def carrier_by_finish():
    """The same day without f, and with no prices in the way."""
    day = carrier()
    day.scenario["sites"].pop()
    day.plan.update(planned_for="finish", objective=63, unserved=[])
    return day


def depot_drone():
    """A fleet with no truck. Its drone flies twice, two minutes apart."""
    flown = [*sortie(0, HUB, NORTH, "b", HUB), *sortie(11, HUB, SOUTH, "c", HUB)]
    flown.insert(5, step("charge", 9, 11, HUB))
    scenario = {
        "mode": "truck_drone",
        "coordinates": "plane",
        "sites": [
            site("hub", "depot", HUB),
            site("b", "customer", NORTH),
            site("c", "customer", SOUTH),
        ],
        "drone": DRONE | HANDLING | {"battery": {"charge_min": 2}},
        "fleet": [{"id": "express", "kind": "drone", "depot": "hub"}],
    }
    vehicles = [vehicle("express-1", "drone", flown, group="express")]
    plan = {"mode": "truck_drone", "status": "feasible", "objective": 20, "vehicles": vehicles}
    return Day(scenario, plan)


def by_matrix():
    """One way round three places, 7 + 11 + 13 km at 1 a km. The other way has no road."""
    driven = [
        step("drive", 0, 6, HUB, EAST, site="a"),
        step("serve", 6, 6, EAST, site="a", job="a"),
        step("drive", 6, 10, EAST, NORTH, site="b"),
        step("serve", 10, 10, NORTH, site="b", job="b"),
        step("drive", 10, 15, NORTH, HUB, site="hub"),
    ]
    scenario = {
        "mode": "truck_drone",
        "coordinates": "plane",
        "objective": "cost",
        "sites": [
            site("hub", "depot", HUB),
            site("a", "customer", EAST),
            site("b", "customer", NORTH),
        ],
        "truck": {
            "matrix_min": [[0, 6, None], [None, 0, 4], [5, None, 0]],
            "matrix_km": [[0, 7, None], [None, 0, 11], [13, None, 0]],
        },
        "drone": {"count": 0},
        "rates": {"truck_per_km": 1, "driver_per_hour": 0},
    }
    vehicles = [vehicle("truck-1", "truck", driven)]
    plan = {"mode": "truck_drone", "status": "feasible", "objective": 31, "vehicles": vehicles}
    return Day(scenario, plan)


ALL = [carrier, carrier_by_finish, depot_drone, by_matrix]
