"""Days worked out on paper, odd days, and refusals. `solve` has the checker pass every plan."""

import pytest

import planner
from planner import InputError
from planner.examples import example
from planner.geo.ground import ground_for
from planner.modes.fixed_route import MODE
from tests.fixed_route.days import circle, day, random_day, site

METHODS = list(MODE.methods)


def solve(scenario, method="auto"):
    return planner.solve(scenario, method, iterations=1 if method == "ga" else 400)


def test_two_drones_share_a_stop_and_leave_another_unused():
    scenario = day([(10, 0), (12, 0)], [(10, 3), (10, -2), (11, 0)], count=2)
    plan = solve(scenario)
    assert (plan.status, plan.objective, plan.bound) == ("optimal", 6, 6)
    waits = [(a.site, a.minutes) for a in plan.vehicles[0].activities if a.type == "wait"]
    assert waits == [("s1", 6), ("s2", 0)]
    figures = {figure.key: figure.value for figure in MODE.figures(scenario, plan)}
    assert figures == {
        "standing_min": 6,
        "finish_min": 30,
        "parcels_by_drone": 3,
        "unused_stops": 1,
        "truck_km": 24,
        "drone_km": 12,
    }


def test_each_sortie_is_rounded_up():
    assert solve(day([(1, 0)], [(1, 1.1), (1, 2)], round_min=2, launch_min=0)).objective == 4 + 4


def test_a_charge_goes_on_while_the_truck_drives():
    plan = solve(day([(10, 0), (13, 0)], [(10, 1), (14, 0)], battery={"charge_min": 5}))
    assert plan.objective == pytest.approx(2 + (5 - 3) + 2)


@pytest.mark.parametrize(
    ("battery", "standing_min", "hover_min"),
    [({}, 12, 4), ({"model": "endurance", "minutes": 10}, 16, 0)],
)
def test_hovering_beats_a_late_launch_if_the_battery_allows(battery, standing_min, hover_min):
    wall = {"id": "wall", "polygon": [[-9e4, 1e3], [9e4, 1e3], [9e4, 2e3], [-9e4, 2e3]]}
    plan = solve(day([(0, 0)], [(0, 4)], [{**wall, "active": [[5, 8]]}], battery=battery))
    hovering = sum(a.minutes for a in plan.vehicles[1].activities if a.type == "wait")
    assert (plan.objective, hovering) == pytest.approx((standing_min, hover_min))
    assert (plan.status, plan.bound) == ("feasible", 8)


def test_a_small_timed_zone_is_flown_round():
    plan = solve(day([(0, 0)], [(0, 4)], [circle("z", 0, 2, 0.5, active=[[0, 60]])]))
    assert 8.2 < plan.objective < 8.3


def test_a_customer_in_a_timed_zone_is_served_last():
    plan = solve(day([(0, 0)], [(0, 2), (3, 0)], [circle("z", 0, 2, 0.5, active=[[0, 6]])]))
    assert plan.objective == pytest.approx(10)


def test_exact_says_that_it_does_not_cover_timed_zones():
    plan = solve(day([(0, 0)], [(0, 2)], [circle("z", 0, 2, 0.5, active=[[0, 6]])]), "exact")
    assert (plan.status, plan.bound) == ("feasible", 4)
    assert "timed zones" in plan.notes[0]


RING = [
    circle(f"r{k}", 5 + x, y, 0.8) for k, (x, y) in enumerate([(1, 0), (0, 1), (-1, 0), (0, -1)])
]


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (day([(1, 0)], [(5, 0)], count=0), "no drones"),
        (day([(1, 0)], [(5, 0, {"weight_kg": 3})], payload_kg=2), "weighs 3 kg"),
        (day([(1, 0, {"no_launch": True})], [(5, 0)]), "No stop allows"),
        (day([(1, 0)], [(5, 0)], [circle("park", 5, 0, 1)]), "inside the no-fly zone park"),
        (day([(1, 0)], [(5, 0)], [circle("all", 0, 0, 50)]), "inside the no-fly zone all"),
        (day([(1, 0)], [(5, 0)], RING), "cut it off"),
        (day([(1, 0)], [(5, 0)], battery={"model": "range", "km": 4}), "200.0% of a battery"),
        (day([(1, 0)], [(5, 0, {"weight_kg": 3})], truck={"capacity_kg": 2}), "capacity of 2 kg"),
        (day([(1, 0)], [(5, 0)], depot={"windows": [[0, 9]]}), "shift ends at 08:09"),
    ],
)
def test_an_unserved_customer_has_its_true_reason(scenario, words):
    plan = solve(scenario)
    assert plan.status == "partial"
    assert words in plan.unserved[0].reason


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("scenario", "standing_min", "unserved"),
    [
        (day([], []), 0, 0),
        (day([(1, 0)], []), 0, 0),
        (day([(0, 0), (0, 0)], [(0, 0)], service_min=1), 1, 0),
        (day([(1, 0)], [(1, 0)] * 20), 0, 0),
        (day([(1, 0)], [(2, 0)] * 30, count=4), 16, 0),
        (day([(1, 0)], [(2, 0)], count=0, speed_kmh=None), 0, 1),
        (day([(1, 0)], [(2, 0)], count=200), 2, 0),
        (day([(3, 0)], [(4, 0)], [circle("yard", 0, 0, 1)]), 2, 0),
        (day([(1, 0)], [(2, 0)], depot={"windows": [["23:59", "01:00"]]}), 2, 0),
    ],
)
def test_odd_days(scenario, standing_min, unserved, method):
    plan = solve(scenario, method)
    assert (plan.objective, len(plan.unserved)) == (pytest.approx(standing_min), unserved)


@pytest.mark.parametrize("lon_lat", [(179.999, -17.0), (20.0, 84.0)])
def test_the_date_line_and_the_far_north(lon_lat):
    lon, lat = lon_lat
    places = [("depot", 0, 0), ("stop", 0.004, 0), ("customer", -0.004, 0.01)]
    sites = [
        {"id": kind, "kind": kind, "lon": (lon + east + 180) % 360 - 180, "lat": lat + north}
        for kind, east, north in places
    ]
    plan = solve(day([], []).changed(coordinates="wgs84", sites=sites))
    assert 2.2 < plan.objective < 2.9


def test_a_matrix_gives_the_driving_times():
    matrix = [[0, 7, 1], [9, 0, 1], [1, 1, 0]]
    plan = solve(day([(1, 0)], [(2, 0)], truck={"matrix_min": matrix}))
    assert plan.vehicles[0].activities[-1].end == 7 + 2 + 9


def test_what_the_mode_cannot_honour_is_refused_by_name():
    customers = [(1, 1, {"windows": [[0, 9]]}), (2, 2, {"serve_by": "truck"})]
    scenario = day([], customers, truck={"count": 2}, same_stop=False)
    scenario = scenario.changed(sites=[*scenario.sites, site("second", "depot", 1, 1)])
    with pytest.raises(InputError) as refusal:
        solve(scenario)
    places = [instance.place for instance in refusal.value.problems]
    assert places == ["sites", "sites", "truck.count", "drone.same_stop", "c1", "c2.serve_by"]


def test_a_shift_shorter_than_the_drive_is_refused():
    with pytest.raises(InputError, match="drive alone lasts until 08:20"):
        solve(day([(10, 0)], [], depot={"windows": [[0, 5]]}))


@pytest.mark.parametrize("seed", range(120))
def test_random_days_with_timed_zones(seed):
    scenario = random_day(seed, 2 + seed % 17, timed=True)
    plan = planner.solve(scenario, iterations=60, seed=seed)
    assert planner.check(scenario, plan) == []
    if not scenario.sites[0].windows:
        always = [zone for zone in scenario.zones if zone.active is None]
        calm = planner.solve(scenario.changed(zones=always), iterations=60)
        assert len(plan.unserved) == len(calm.unserved)


def test_the_example_serves_everyone():
    plan = planner.solve(example("fixed_route"), iterations=2000)
    assert not plan.unserved
    assert plan.objective < 1.15 * plan.bound


def test_generate_keeps_the_fleet_and_repeats():
    scenario = day([], [], count=3)
    first, again = (MODE.generate(scenario, (0, 0, 9000, 9000), 40, 5) for _ in range(2))
    assert first == again
    assert (len(first.sites_of("customer")), first.drone.count) == (40, 3)
    assert not solve(first).unserved


def test_generated_stops_lie_by_streets_though_half_the_view_is_sea():
    scenario = MODE.generate(example("fixed_route"), (-71.36, -29.95, -71.22, -29.88), 30, 1)
    assert not ground_for(scenario, scenario.sites_of("stop")).unreachable


def test_a_sortie_of_no_time_before_a_barred_stop_at_the_same_place():
    plan = solve(day([(1, 0), (1, 0, {"no_launch": True})], [(1, 0)]))
    assert [it.site for it in plan.vehicles[1].activities] == ["s1", "c1", "s1"]
