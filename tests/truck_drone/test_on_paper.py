"""Days whose best plans can be worked out by hand."""

import math

import pytest

from planner import InputError, solve
from tests.truck_drone.days import circle, day, served_by, site

ENDURANCE_5 = {"battery": {"model": "endurance", "minutes": 5}}
FLOWN = {"serve_by": "drone"}
DRIVEN = {"serve_by": "truck"}


def best(scenario):
    return solve(scenario, iterations=6000)


def kinds(plan, vehicle):
    return [a.type for v in plan.vehicles if v.id == vehicle for a in v.activities]


CASES = {
    "no drones": (day(site("a", 3), site("b", 3, 4), drone={"count": 0}), 12),
    "the truck waits for its drone": (day(site("a", 10)), 10),
    "each goes one way": (day(site("a", 10), site("b", -5)), 10),
    "two drones at once": (day(site("a", 10), site("b", -10), drone={"count": 2}), 10),
    "the driver launches and recovers one at a time": (
        day(
            site("a", 10, **FLOWN),
            site("b", -10, **FLOWN),
            drone={"count": 2, "launch_min": 1, "recover_min": 2},
        ),
        15,
    ),
    "too heavy to fly": (day(site("a", 10, weight_kg=3), drone={"payload_kg": 2}), 20),
    "out of range": (day(site("a", 10), drone=ENDURANCE_5, truck={"revisit": False}), 20),
    "a stop brings it into range": (
        day(site("a", 10, **FLOWN), site("s", 5, kind="stop"), drone=ENDURANCE_5),
        15,
    ),
    "the truck moves on though it has nothing to do there": (
        day(
            site("a", 4, no_launch=True, **FLOWN),
            site("s", 1, kind="stop", no_launch=True),
            drone={"same_stop": False},
        ),
        4,
    ),
    "only a halt on a needless leg is in range": (
        day(
            site("a", 5, 4, **FLOWN),
            site("s", 10, kind="stop", no_launch=True),
            drone=ENDURANCE_5,
            truck={"halts_per_leg": 1, "revisit": False},
        ),
        24,
    ),
    "take-off, landing and service": (
        day(site("a", 10, **FLOWN), drone={"takeoff_min": 1, "landing_min": 2, "service_min": 4}),
        20,
    ),
    "a charge between two sorties": (
        day(
            site("a", 4, **FLOWN),
            site("b", -4, **FLOWN),
            drone={"battery": {"charge_min": 7}},
            truck={"revisit": False},
        ),
        15,
    ),
    "the second window": (day(site("a", 10, windows=[[0, 2], [30, 40]], **DRIVEN)), 40),
    "a window past midnight": (day(site("a", 10, windows=[["23:50", "00:30"]], **DRIVEN)), 960),
    "the shift starts late": (day(site("a", 10), shift=[60, 200]), 70),
    "waiting for a timed zone beats going round": (
        day(site("a", 10, **FLOWN), zones=[circle("z", 5, 0, 4.9, active=[[0, 1]])]),
        11,
    ),
    "no launch at the depot's neighbour": (
        day(site("a", 10, no_launch=True, **DRIVEN), site("b", 12), drone=ENDURANCE_5),
        24,
    ),
    "a halt brings it into range": (
        day(
            site("a", 20, no_launch=True, **DRIVEN),
            site("b", 10, 4, no_launch=True, **FLOWN),
            truck={"halts_per_leg": 1, "halt_min": 0.5},
            drone=ENDURANCE_5,
        ),
        44.5,
    ),
    "two trucks": (day(site("a", 10), site("b", -8), truck={"count": 2}, drone={"count": 0}), 20),
    "the nearer depot": (day(site("a", 10), site("east", 9, kind="depot"), drone={"count": 0}), 2),
    "pinned to the far truck": (
        day(site("a", 10, truck="truck-1"), site("east", 9, kind="depot"), drone={"count": 0}),
        20,
    ),
    "a customer at the depot": (day(site("a", 0), site("b", 0), truck={"service_min": 2}), 4),
}


@pytest.mark.parametrize(("scenario", "finish"), CASES.values(), ids=CASES)
def test_finish(scenario, finish):
    plan = best(scenario)
    assert plan.unserved == ()
    assert plan.objective == pytest.approx(finish)


@pytest.mark.parametrize("active", [{}, {"active": [[0, 100]]}])
def test_a_flight_goes_round_a_zone(active):
    plan = best(day(site("a", 10, **FLOWN), zones=[circle("z", 5, 0, 3, **active)]))
    tangents_and_arc = 2 * 4 + 3 * (math.pi - 2 * math.acos(3 / 5))
    assert tangents_and_arc <= plan.objective <= tangents_and_arc * 1.005


def test_a_launch_is_delayed_so_that_the_drone_need_not_hover():
    early = site("b", 0, 1, windows=[[0, 1]], **DRIVEN)
    plan = best(day(site("a", 2, windows=[[50, 60]], **FLOWN), early, drone=ENDURANCE_5))
    [launch] = [a for a in plan.vehicles[1].activities if a.type == "launch"]
    assert launch.start >= 46 - 1e-6
    assert plan.objective == pytest.approx(51)


def test_the_truck_leaves_as_late_as_costs_nothing():
    plan = best(day(site("a", 10, windows=[[100, 120]], **DRIVEN)))
    assert plan.vehicles[0].activities[0].start == pytest.approx(90)
    assert kinds(plan, "truck-1") == ["drive", "serve", "drive"]


def test_a_late_window_leaves_no_zigzag_and_no_needless_flight():
    on_the_way = [site(f"c{x}", x) for x in (7, 2, 5, 9, 3)]
    first = site("first", 1, windows=[[0, 1]], **DRIVEN)
    plan = best(day(first, *on_the_way, site("last", 10, windows=[[300, 310]], **DRIVEN)))
    drives = [a for a in plan.vehicles[0].activities if a.type == "drive"]
    assert sum(drive.minutes for drive in drives) == pytest.approx(20)
    assert kinds(plan, "drone-1") == []


def test_without_same_stop_the_truck_moves_between_launch_and_recovery():
    plan = best(day(site("a", 10, **FLOWN), site("b", 1, **DRIVEN), drone={"same_stop": False}))
    steps = kinds(plan, "truck-1")
    assert "drive" in steps[steps.index("launch") : steps.index("recover")]


def test_capacity_spreads_the_parcels_over_the_trucks():
    parcels = [site(f"c{n}", 10, weight_kg=6) for n in range(3)]
    plan = best(day(*parcels, truck={"count": 2, "capacity_kg": 10}, drone={"count": 0}))
    assert sorted(served_by(plan).values()) == ["truck-1", "truck-2"]
    assert "no truck has room" in plan.unserved[0].reason


@pytest.mark.parametrize(
    ("customer", "settings", "reason"),
    [
        (site("x", 10, windows=[[0, 2]]), {}, "closes at 08:02; the earliest arrival is 08:05"),
        (site("x", 9, weight_kg=4, **FLOWN), {"drone": {"payload_kg": 2}}, "a drone lifts 2 kg"),
        (site("x", 9, **FLOWN), {"zones": [circle("park", 9, 0, 1)]}, "no-fly zone park"),
        (site("x", 30, no_launch=True, **FLOWN), {"drone": ENDURANCE_5}, "out of range"),
        (site("x", 9, **FLOWN), {"drone": {"count": 0}}, "no drones"),
        (site("x", 9, weight_kg=40), {"truck": {"capacity_kg": 10}}, "a truck carries 10 kg"),
        (site("x", 9, windows=[[90, 99]]), {"shift": [0, 60]}, "the shift ends at 09:00"),
    ],
)
def test_an_unservable_customer_is_explained_and_the_rest_planned(customer, settings, reason):
    plan = best(day(customer, site("fine", -1), **settings))
    [unserved] = plan.unserved
    assert (plan.status, unserved.job, list(served_by(plan))) == ("partial", "x", ["fine"])
    assert reason in unserved.reason


def test_a_day_without_customers_is_done_at_once():
    plan = solve(day())
    assert (plan.status, plan.objective, plan.bound) == ("optimal", 0, 0)


def test_a_pin_to_a_truck_that_does_not_exist_is_refused():
    with pytest.raises(InputError, match="pinned to truck-3"):
        solve(day(site("a", 1, truck="truck-3")))
