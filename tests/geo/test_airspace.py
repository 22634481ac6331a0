import itertools
import math

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import dijkstra

from planner.geo.airspace import Airspace
from planner.geo.flights import SHORTEST, earliest_flight
from planner.geo.projection import WGS84, Projection
from planner.model import Scenario


def circle(x, y, radius, **fields):
    return {"x": x, "y": y, "radius_m": radius, **fields}


def box(west, south, east, north, **fields):
    return {"polygon": [(west, south), (east, south), (east, north), (west, north)], **fields}


def flights_among(points, zones, clearance=0.0, axes=("x", "y")):
    scenario = Scenario(
        coordinates="plane" if axes[0] == "x" else "wgs84",
        sites=[
            {"id": str(k), "kind": "pad", **dict(zip(axes, map(float, point), strict=True))}
            for k, point in enumerate(points)
        ],
        zones=[{"id": f"z{k}", **zone} for k, zone in enumerate(zones)],
        drone={"clearance_m": clearance},
    )
    airspace = Airspace(scenario, Projection.of(scenario))
    xy = airspace.projection.to_xy(points)
    return airspace, airspace.table(xy, xy)


def chain(table, origin, target):
    option = table.first_option[origin, target]
    while option > SHORTEST:
        yield option
        option = table.option_next[option]


def closure(table, number):
    spans = slice(*table.closure_start[number : number + 2])
    return list(zip(table.closed_from[spans], table.closed_until[spans], strict=True))


def shape(zone, clearance):
    """The zone drawn from the inside, with far more corners than the airspace uses."""
    if "polygon" in zone:
        return shapely.Polygon(zone["polygon"], zone.get("holes")).buffer(clearance, quad_segs=12)
    return shapely.Point(zone["x"], zone["y"]).buffer(zone["radius_m"] + clearance, quad_segs=20)


def plain_search(points, shapes):
    """Lengths on the graph of all vertices that see each other."""
    union = shapely.union_all(shapes)
    nodes = np.vstack([points, shapely.get_coordinates(union)])
    inside = union.buffer(-1e-4)
    shapely.prepare(inside)
    lines = shapely.linestrings(np.stack(np.broadcast_arrays(nodes[:, None], nodes), axis=2))
    lengths = np.where(shapely.intersects(inside, lines), 0, shapely.length(lines))
    return dijkstra(lengths, indices=range(len(points)))[:, : len(points)]


def random_zones(rng, count):
    for x, y, size in rng.uniform((150, 150, 60), (850, 850, 220), (count, 3)).tolist():
        angles = np.arange(6) * math.pi / 3 + rng.uniform(0, 1, 6)
        radii = rng.uniform(0.3, 1.3, 6) * size
        ring = np.column_stack([x + radii * np.cos(angles), y + radii * np.sin(angles)])
        yield circle(x, y, size) if rng.random() < 0.5 else {"polygon": ring.tolist()}


def test_way_round_a_circle_is_two_tangents_and_an_arc():
    _, table = flights_among([(-200, 0), (200, 0)], [circle(0, 0, 80)], clearance=20)
    true = 2 * math.sqrt(200**2 - 100**2) + 100 * math.pi / 3
    assert true <= table.length_m[0, 1] <= true * 1.002


@pytest.mark.parametrize("seed", range(6))
def test_lengths_and_lines_agree_with_a_plain_search(seed):
    rng = np.random.default_rng(seed)
    zones, clearance = list(random_zones(rng, 5)), 15.0 * (seed % 2)
    points = [tuple(point) for point in rng.uniform(0, 1000, (12, 2)).tolist()]
    airspace, table = flights_among(points, zones, clearance)
    shapes = [shape(zone, clearance) for zone in zones]
    expected = plain_search(points, shapes)
    for i, j in itertools.permutations(range(len(points)), 2):
        assert table.length_m[i, j] == pytest.approx(expected[i, j], rel=0.003)
        if np.isfinite(expected[i, j]):
            line = airspace.path(table, points[i], points[j], SHORTEST)
            assert (line[0], line[-1]) == (points[i], points[j])
            assert shapely.LineString(line).length == pytest.approx(table.length_m[i, j], abs=1e-6)
            assert not any(
                area.buffer(-1e-3).intersects(shapely.LineString(line)) for area in shapes
            )


@pytest.mark.parametrize("angle", [0.01, 0.06, 0.07, 0.4, 3.0])
def test_sites_on_the_rim_follow_the_arc(angle):
    rim = [(1000 * math.cos(a), 1000 * math.sin(a)) for a in (0.05, 0.05 + angle)]
    airspace, table = flights_among(rim, [circle(0, 0, 1000)])
    assert table.length_m[0, 1] == pytest.approx(1000 * angle, rel=0.002)
    assert airspace.zones_at(rim[0]) == []


def test_a_halt_between_the_circle_and_its_polygon_is_reached():
    airspace, _ = flights_among([(-3000, 0)], [circle(0, 0, 1000)])
    angles = np.linspace(0, 0.3, 40)
    halts = 1000.01 * np.column_stack([np.cos(angles), np.sin(angles)])
    assert (airspace.table(halts, [(-3000, 0)]).length_m < 5000).all()


def test_a_narrow_gap_between_circles_stays_open():
    turn = np.array([[math.cos(0.06), math.sin(0.06)], [-math.sin(0.06), math.cos(0.06)]])
    zones = [circle(*(np.array([x, 0]) @ turn).tolist(), 1000) for x in (-1000.1, 1000.1)]
    _, table = flights_among(np.array([(300, -1500), (300, 1500)]) @ turn, zones)
    assert table.length_m[0, 1] < 3100


def test_no_way_runs_along_the_edge_that_two_zones_share():
    _, table = flights_among([(0, -100), (0, 200)], [box(-100, 0, 0, 100), box(0, 0, 100, 100)])
    assert table.length_m[0, 1] == pytest.approx(100 + 2 * math.hypot(100, 100))


def test_rims_may_be_touched_but_a_diagonal_is_not_flown():
    _, table = flights_among([(0, 0), (100, 100), (50, 0), (-50, -50)], [box(0, 0, 100, 100)])
    assert table.length_m[0, 1:3] == pytest.approx([200, 50])
    assert table.length_m[3, 1] == pytest.approx(100 + math.hypot(50, 150))


def test_a_hole_is_a_world_of_its_own():
    hole = [(10, 10), (90, 10), (90, 90), (60, 90), (60, 40), (10, 40)]
    points = [(20, 30), (70, 80), (200, 0), (5, 5)]
    airspace, table = flights_among(points, [box(0, 0, 100, 100, holes=[hole])])
    assert table.length_m[0, 1] == pytest.approx(2 * math.hypot(40, 10))
    assert np.isinf(table.length_m[0, 2:]).all() and np.isinf(table.length_m[3]).all()
    assert [len(airspace.zones_at(point)) for point in points] == [0, 0, 0, 1]


def test_a_site_ringed_in_by_circles_has_no_way_out():
    ring = [circle(150 * math.cos(a), 150 * math.sin(a), 100) for a in np.arange(6) * math.pi / 3]
    _, table = flights_among([(0, 0), (900, 0)], ring)
    assert table.length_m.tolist() == [[0, math.inf], [math.inf, 0]]


@pytest.mark.parametrize(
    "ring", [[(0, -50), (0, 0), (0, 50)], [(-10, -50), (10, 50), (-10, 50), (10, -50)]]
)
def test_flat_and_twisted_polygons_keep_their_clearance(ring):
    airspace, table = flights_among([(-100, 0), (100, 0)], [{"polygon": ring}], clearance=10)
    line = shapely.LineString(airspace.path(table, (-100, 0), (100, 0), SHORTEST))
    assert line.distance(shapely.LineString(ring)) == pytest.approx(10, abs=0.01)


def test_a_flight_waits_or_goes_round_whichever_arrives_first():
    _, table = flights_among([(-1000, 0), (1000, 0)], [circle(0, 0, 800, active=[(10, 30)])])

    def flight(ready, longest_m=math.inf):
        return earliest_flight(table, 0, 1, ready, 1000.0, 0.0, longest_m)[:2]

    round_m = 2 * 600 + 800 * (math.pi - 2 * math.acos(0.8))
    assert flight(8.0) == (8, 2000)
    assert flight(9.0) == (9, pytest.approx(round_m, rel=0.002))
    assert flight(29.5) == (30, 2000)
    assert flight(9.0, longest_m=2100.0) == (30, 2000)


def test_a_timed_zone_over_a_site_shuts_the_site_and_its_flights():
    zones = [box(-10, -10, 10, 10, active=[(20, 40), (5, 25)]), circle(0, 0, 999, active=[])]
    airspace, table = flights_among([(0, 0), (5, 0), (500, 0)], zones)
    assert [closure(table, c) for c in table.origin_closure] == [[(5, 40)], [(5, 40)], []]
    for target in range(3):
        [option] = chain(table, 0, target)
        assert closure(table, table.option_closure[option]) == [(5, 40)]
    assert [zone.id for zone in airspace.zones_at((0, 0))] == ["z0"]


def test_of_two_equal_ways_the_line_is_the_one_that_is_open():
    for side in (1, -1):
        zones = [circle(0, 0, 100), circle(0, 120 * side, 50, active=[(0, 60)])]
        ends = [(-300, 0), (300, 0)]
        airspace, table = flights_among(ends, zones)
        for i, j in itertools.product(range(2), repeat=2):
            _, _, option = earliest_flight(table, i, 1 - i, 10.0, 100.0, 0.0, math.inf)
            line = airspace.path(table, ends[j], ends[1 - j], option)
            assert max(y * side for _, y in line) == 0


@pytest.mark.parametrize("seed", range(3))
def test_options_hold_the_best_way_for_every_time_of_flight(seed):
    rng = np.random.default_rng(seed)
    hours = [None, [(0, 20)], [(10, 30)], [(30, 40), (60, 70)], [(45, 50)]]
    zones = [{**z, "active": h} for z, h in zip(random_zones(rng, 5), hours, strict=True)]
    points = [tuple(point) for point in rng.uniform(0, 1000, (8, 2)).tolist()]
    airspace, table = flights_among(points, zones)
    assert airspace.complete

    def overlaps(spans, begin, end):
        return any(first < end and begin < last for first, last in spans)

    for begin, end in [(1, 5), (12, 15), (25, 35), (35, 47), (15, 65), (52, 55)]:
        active = [z for z in zones if not z["active"] or overlaps(z["active"], begin, end)]
        _, expected = flights_among(points, [{**zone, "active": None} for zone in active])
        for i, j in itertools.permutations(range(len(points)), 2):
            best, best_m = SHORTEST, table.length_m[i, j]
            if options := list(chain(table, i, j)):
                assert table.option_length_m[options[0]] == best_m
                spans = {o: closure(table, table.option_closure[o]) for o in options}
                best = next((o for o in options if not overlaps(spans[o], begin, end)), None)
                best_m = math.inf if best is None else table.option_length_m[best]
            assert best_m == pytest.approx(expected.length_m[i, j], rel=1e-3)
            if best_m < math.inf and i < j:
                line = shapely.LineString(airspace.path(table, points[j], points[i], best))
                assert line.length == pytest.approx(best_m, abs=1e-6)
                assert not any(shape(zone, 0).buffer(-1e-3).intersects(line) for zone in active)


def test_with_many_timetables_the_options_are_allowed_but_not_complete():
    zones = [circle(100 * k, 0, 30, active=[(k, k + 40.5)]) for k in range(1, 71)]
    airspace, table = flights_among([(0, 0), (7100, 0)], zones)
    closures = [closure(table, table.option_closure[option]) for option in chain(table, 0, 1)]
    assert not airspace.complete
    assert (closures[0], closures[-1]) == ([(1, 110.5)], [])


def test_paired_and_oblong_tables_are_parts_of_the_square_one():
    points = np.random.default_rng(1).uniform(0, 1000, (20, 2))
    zones = [circle(400, 400, 150), box(600, 500, 800, 900, active=[(0, 9)])]
    airspace, table = flights_among(points, zones)
    paired, tall = airspace.paired(points, points[::-1]), airspace.table(points, points[:3])
    assert paired.length_m[:, 0] == pytest.approx(np.fliplr(table.length_m).diagonal())
    assert tall.length_m == pytest.approx(table.length_m[:, :3])
    assert ((tall.first_option < 0) == (table.first_option[:, :3] < 0)).all()
    unmirrored = airspace.table(points[::-1], points)
    for origin, target in np.ndindex(20, 20):
        lengths = unmirrored.option_length_m[list(chain(unmirrored, 19 - origin, target))]
        assert table.option_length_m[list(chain(table, origin, target))] == pytest.approx(lengths)
    assert airspace.table(points[:0], points).length_m.shape == (0, 20)
    assert airspace.paired(points[:0], points[:0]).length_m.shape == (0, 1)


@pytest.mark.parametrize("centre", [(-71.25, -29.9), (179.999, -17), (15.6, 78.2), (0, 89.99)])
def test_circles_are_geodesic_anywhere_on_earth(centre):
    ends = [WGS84.fwd(*centre, bearing, 60_000)[:2] for bearing in (80, 262)]
    far_side = {"lon": centre[0] - math.copysign(180, centre[0]), "lat": -centre[1]}
    zones = [{"lon": centre[0], "lat": centre[1], "radius_m": 9000}, {**far_side, "radius_m": 500}]
    airspace, table = flights_among(ends, zones, axes=("lon", "lat"))
    line = airspace.path(table, *ends, SHORTEST)
    assert WGS84.line_length(*np.transpose(line)) == pytest.approx(table.length_m[0, 1], abs=0.05)
    along = [p for a, b in itertools.pairwise(line) for p in WGS84.npts(*a, *b, 50)]
    assert min(WGS84.inv(*centre, *point)[2] for point in along) == pytest.approx(9000, abs=0.3)


def test_a_long_edge_is_avoided_as_a_map_draws_it():
    ends = [(9.9, 60.001), (10.5, 60.001)]
    zone = box(10.0, 60.0, 10.4, 60.2)
    airspace, table = flights_among(ends, [zone], axes=("lon", "lat"))
    line = shapely.LineString(airspace.path(table, *ends, SHORTEST))
    assert not shapely.Polygon(zone["polygon"]).buffer(-5e-6).intersects(line)


def test_without_zones_flights_are_geodesics():
    ends = [(5.0, 52.0), (6.5, 52.4), (4.0, 51.0)]
    airspace, table = flights_among(ends, [], axes=("lon", "lat"))
    assert table.length_m[0, 1] == pytest.approx(WGS84.inv(*ends[0], *ends[1])[2], abs=0.05)
    assert airspace.path(table, ends[0], ends[1], SHORTEST) == ends[:2]
    assert (table.first_option == SHORTEST).all() and airspace.zones_at(ends[0]) == []


def test_a_finely_drawn_outline_is_thinned_and_still_kept_out_of():
    bearings = np.linspace(0, 360, 9000, endpoint=False)
    lon, lat, _ = WGS84.fwd(np.full(9000, 5.0), np.full(9000, 52.0), bearings, np.full(9000, 500))
    zone, points = {"polygon": list(zip(lon, lat, strict=True))}, [(4.98, 52.0), (5.02, 52.0)]
    airspace, table = flights_among(points, [zone], axes=("lon", "lat"))
    way = airspace.projection.to_xy(airspace.path(table, *points, SHORTEST))
    centre = shapely.Point(airspace.projection.to_xy((5.0, 52.0))[0])
    assert shapely.LineString(way).distance(centre) == pytest.approx(500, abs=0.15)
    assert len(way) < 100
