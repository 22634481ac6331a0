"""Flights in wind, against the ground speed of each straight piece."""

import itertools
import math

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import shortest_path

from planner import InputError, Scenario, check, solve
from planner.costs.energy import draws
from planner.geo.airspace import Airspace
from planner.geo.flights import SHORTEST
from planner.geo.projection import Projection
from planner.modes import MODES

EASTERLY = {"speed_kmh": 30, "from_deg": 90}


def minutes(path, wind, airspeed=60):
    total = 0.0
    for (x, y), (to_x, to_y) in itertools.pairwise(path):
        off = math.atan2(to_x - x, to_y - y) - math.radians(wind["from_deg"])
        tail, cross = -wind["speed_kmh"] * math.cos(off), wind["speed_kmh"] * math.sin(off)
        total += 0.06 * math.dist((x, y), (to_x, to_y)) / (tail + (airspeed**2 - cross**2) ** 0.5)
    return total


def errand(mode, wind=EASTERLY, **drone):
    """One job 3 km east of the depot: 6 minutes out against the easterly, and 2 back."""
    kind = {"rooftop": "rooftop", "air_taxi": "pad"}.get(mode, "customer")
    sites = [
        {"id": "d", "kind": "depot", "x": 0, "y": 0},
        {"id": "c", "kind": kind, "x": 3000, "y": 0},
    ]
    if mode == "truck_drone":
        sites[1] |= {"serve_by": "drone", "no_launch": True}
    if mode == "fixed_route":
        sites.append({"id": "s", "kind": "stop", "x": 0, "y": 0})
    jobs = {
        "rooftop": [{"id": "j", "to": "c"}],
        "air_taxi": [{"id": "j", "from": "d", "to": "c", "pickup": 10}],
    }
    return Scenario.model_validate(
        {
            "format": "skyhaul.scenario",
            "version": 1,
            "mode": mode,
            "coordinates": "plane",
            "sites": sites,
            "jobs": jobs.get(mode, []),
            "truck": {"speed_kmh": 30},
            "drone": {"speed_kmh": 60, **drone},
            "wind": wind,
        }
    )


def flights(plan):
    return [it for vehicle in plan.vehicles for it in vehicle.activities if it.type == "fly"]


@pytest.mark.parametrize("mode", MODES)
def test_a_headwind_slows_and_a_tailwind_speeds(mode):
    plan = solve(errand(mode), iterations=20)
    assert [it.minutes for it in flights(plan)] == pytest.approx([6, 2])
    assert {it.rule for it in check(errand(mode, wind=None), plan)} == {"flight_time"}


@pytest.mark.parametrize("mode", MODES)
def test_a_range_is_flown_through_the_air(mode):
    km = 6 if mode == "rooftop" else 8  # On a roof the battery is swapped.
    enough, short = (errand(mode, battery={"model": "range", "km": it}) for it in (km, km - 0.1))
    plan = solve(enough, iterations=20)
    assert not plan.unserved
    assert min(it.left for it in draws(enough, plan.vehicles[-1])) == pytest.approx(0, abs=1e-9)
    assert {it.rule for it in check(short, plan)} == {"battery"}
    [left_out] = solve(short, iterations=20).unserved
    assert "out of range" in left_out.reason and "in this wind" in left_out.reason
    assert not solve(short.changed(wind=None), iterations=20).unserved


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("drone", [{"max_wind_kmh": 29}, {"speed_kmh": 30}])
def test_too_much_wind_grounds_the_drones(mode, drone):
    flown = solve(errand(mode, wind=None), iterations=20)
    plan = solve(errand(mode, **drone), iterations=20, start_from=flown)
    assert not flights(plan) and "The wind is 30 km/h" in plan.unserved[0].reason
    assert flights(solve(errand(mode, max_wind_kmh=30), iterations=20))


def test_a_method_without_wind_refuses_it_by_name_but_takes_a_calm():
    for method in MODES["truck_drone"].methods.keys() - {"auto"}:
        with pytest.raises(InputError, match="wind"):
            solve(errand("truck_drone"), method, iterations=1)
    calm = errand("rooftop", wind={"speed_kmh": 0, "from_deg": 0}, max_wind_kmh=0)
    assert [it.minutes for it in flights(solve(calm, iterations=1))] == [3, 3]


def test_each_group_flies_at_its_own_airspeed():
    day = errand("truck_drone").to_dict()
    day["sites"] = [
        day["sites"][0],
        *({**day["sites"][1], "id": f"c{it}", "truck": f"g{it}"} for it in (20, 60, 90)),
    ]
    day["fleet"] = [
        {"id": f"g{it}", "kind": "drone", "depot": "d", "drone": {"speed_kmh": it}}
        for it in (20, 60, 90)
    ]
    plan = solve(Scenario.model_validate(day), iterations=20)
    assert sorted(it.minutes for it in flights(plan)) == pytest.approx([1.5, 2, 3, 6])
    assert [it.job for it in plan.unserved] == ["c20"]


@pytest.mark.parametrize("seed", range(4))
def test_tables_hold_the_quickest_ways_round_zones(seed):
    rng = np.random.default_rng(seed)
    wind = {"speed_kmh": 52, "from_deg": float(rng.uniform(0, 360))}
    middles = [(0, 0), (2500, 300), (200, 2500), (2400, 2600)]
    areas = [
        shapely.MultiPoint(it + rng.uniform(-1000, 1000, (5, 2))).convex_hull for it in middles
    ]
    zones = [{"id": f"z{n}", "polygon": it.exterior.coords[:-1]} for n, it in enumerate(areas)]
    zones[-1]["active"] = [[10, 20]]
    free = (it for it in rng.uniform(-1500, 4000, (40, 2)).tolist())
    xy = [tuple(it) for it in free if not shapely.intersects_xy(areas, *it).any()][:8]
    scenario = errand("rooftop", wind).changed(zones=zones)
    airspace = Airspace(scenario, Projection.of(scenario))
    there, back, ground = airspace.with_ground_lengths(xy[:6], xy)

    def quickest(shut):
        nodes = [*xy, *(corner for it in shut for corner in it.exterior.coords[:-1])]
        inside = shapely.union_all(shut).buffer(-1e-3)
        arcs = [
            [
                0 if inside.intersects(shapely.LineString([a, b])) else minutes([a, b], wind)
                for b in nodes
            ]
            for a in nodes
        ]
        return shortest_path(np.array(arcs))

    open_min, shut_min = quickest(areas[:-1]), quickest(areas)
    assert there.length_m / 1000 == pytest.approx(open_min[:6, :8], abs=1e-4)
    assert back.length_m / 1000 == pytest.approx(open_min[:8, :6].T, abs=1e-4)
    assert there.first_option.any()
    for row, column in itertools.product(range(6), range(8)):
        option, lengths_m = int(there.first_option[row, column]), []
        while option >= 0:
            for table, ends in ((there, (row, column)), (back, (column, row))):
                path = airspace.path(table, xy[ends[0]], xy[ends[1]], option)
                air_m = table.option_length_m[option] if option else table.length_m[row, column]
                assert 1000 * minutes(path, wind) == pytest.approx(air_m)
                if option and not table.option_closure[option]:
                    assert air_m / 1000 == pytest.approx(shut_min[ends], abs=1e-4)
            lengths_m.append(shapely.LineString(path).length)
            if option == SHORTEST:
                break
            assert ground.option_length_m[option] == pytest.approx(lengths_m[-1])
            option = int(there.option_next[option])
        assert ground.length_m[row, column] == pytest.approx(min(lengths_m))
