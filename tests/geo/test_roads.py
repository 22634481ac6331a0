import itertools
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from data.population import draw_points
from planner.geo.city import City, load_city
from planner.geo.city.shelf import save_city
from planner.geo.city.streets import Street, Streets
from planner.geo.ground import dissection, recent, router, speeds
from planner.model import InputError
from tests.geo import town
from tests.geo.town import metres

# A block on the equator, driven anticlockwise only: A east to B, north to C, west to D.
A, B, C, D = (0.0, 0.0), (0.01, 0.0), (0.01, 0.01), (0.0, 0.01)
EAST_M, NORTH_M = 1113.195, 1105.743


@pytest.fixture
def block():
    one_way = {"kind": "residential", "is_open": (True, False), "limit_kmh": (50, 0)}
    streets = [Street((1, 2), [A, B], **one_way), Street((2, 1), [B, C, D, A], **one_way)]
    save_city(City("block", Streets.of(streets)))
    return "block"


def drive(points, city="la-serena", **truck):
    return town.drive(points, city=city, **truck)


def homes(count):
    return draw_points(count, np.random.default_rng(1))


def test_against_a_one_way_street_the_truck_goes_round_the_block(block):
    points = [(0.002, 0.0), (0.007, 0.0)]
    ground = drive(points, block, speed_kmh=6)
    assert ground.path(0, 1) == points
    assert ground.path(1, 0) == [points[1], B, C, D, A, points[0]]
    assert ground.minutes[0, 1] == pytest.approx(EAST_M / 2 / 100, abs=1e-3)
    assert ground.minutes[1, 0] == pytest.approx((1.5 * EAST_M + 2 * NORTH_M) / 100, abs=1e-3)


def test_the_way_to_the_street_takes_its_own_time(block):
    ground = drive([(0.0, -0.003), (0.003, 0.0), (0.0, -0.003)], block)
    access_min = 0.3 * NORTH_M / (speeds.ACCESS_KMH / 0.06)
    street_min = 0.3 * EAST_M / (50 * speeds.SHARE_OF_LIMIT / 0.06)
    assert ground.minutes[0, 1] == pytest.approx(access_min + street_min, abs=1e-3)
    first, second = (minutes for _, minutes in ground.pieces(0, 1, 1))
    assert (first, second) == pytest.approx((access_min, street_min), abs=0.005)
    assert ground.minutes[0, 2] == 0 and metres(ground.path(0, 2)) == 0


def test_sites_on_junctions_are_joined_in_both_directions(block):
    ground = drive([A, B], block, speed_kmh=6)
    assert (ground.path(0, 1), ground.path(1, 0)) == ([A, B], [B, C, D, A])


def test_a_far_site_is_named_and_harms_no_other():
    near = homes(2)
    ground = drive([*near, (-71.31, -29.91), (108.7, 29.9)])
    assert list(ground.unreachable) == [2, 3]
    assert ground.unreachable[2].startswith("s2 is 3.")
    assert np.isinf(ground.minutes[2:]).all() and np.isinf(ground.minutes[:, 2:]).all()
    assert (ground.minutes[:2, :2] == drive(near).minutes).all()
    assert drive([]).minutes.shape == (0, 0)


@pytest.mark.parametrize(
    ("place", "told"),
    [
        (
            (-71.283416, -29.993984),
            "where a truck may not stop, and 1.3 km from the nearest street",
        ),
        ((-71.31, -29.91), "km from the nearest street of La Serena that a truck can use. Move it"),
        ((-70.6, -33.4), "is outside the map of La Serena"),
        ((-29.92, -71.26), "look swapped"),
    ],
)
def test_the_cause_of_being_out_of_reach_is_told(place, told):
    assert told in drive([place]).unreachable[0]


def test_a_site_in_the_water_is_told_so():
    streets = Streets.of([Street((1, 2), [A, B], "residential")])
    save_city(City("port", streets, [shapely.box(0, 0.001, 0.02, 0.02)]))
    assert drive([A, C], "port").unreachable == {
        1: "s1 is in the water, 1.1 km from the nearest street of port. "
        "Move it to within 500 m of a street."
    }


def test_an_unknown_city_is_refused_with_a_suggestion():
    with pytest.raises(InputError, match=r'truck\.city.*Did you mean "la-serena"'):
        drive([A], "La Serena")


def test_times_between_junctions_equal_scipys():
    streets = load_city("la-serena").streets
    seconds = speeds.street_seconds(streets, streets.lengths_m(), math.inf)
    arcs = {}
    for (first, last), pair in zip(streets.junctions.tolist(), seconds.tolist(), strict=True):
        for arc, cost in zip([(first, last), (last, first)], pair, strict=True):
            arcs[arc] = min(cost, arcs.get(arc, math.inf))
    graph = coo_array((list(arcs.values()), tuple(np.transpose(list(arcs))))).tocsr()
    chosen = np.random.default_rng(2).choice(np.flatnonzero(streets.can_stop), 40)
    junctions = streets.junctions[chosen, 0]
    ground = drive(streets.lon_lat()[streets.start[chosen]].tolist())
    expected = dijkstra(graph, indices=junctions)[:, junctions] / 60
    assert ground.minutes == pytest.approx(expected, abs=0.005)


def test_lines_follow_the_streets_and_pieces_add_up():
    streets = load_city("la-serena").streets
    index = shapely.STRtree(
        shapely.linestrings(streets.lon_lat(), indices=streets.street_of_point())
    )
    points = homes(7)
    ground = drive(points, speed_kmh=30)
    for i, j in itertools.permutations(range(7), 2):
        line, pieces = ground.path(i, j), ground.pieces(i, j, 2)
        assert (line[0], line[-1]) == (points[i], points[j])
        middles = shapely.points((np.array(line[1:-2]) + line[2:-1]) / 2)
        assert index.query_nearest(middles, return_distance=True)[1].max() < 1e-7
        assert sum(minutes for _, minutes in pieces) == pytest.approx(ground.minutes[i, j])
        assert [piece[0] for piece, _ in pieces[1:]] == [piece[-1] for piece, _ in pieces[:-1]]
        for piece, minutes in pieces:
            assert metres(piece) == pytest.approx(metres(line) / 3)
            assert metres(piece) == pytest.approx(ground.metres[i, j] / 3, abs=0.1)
            assert 10 < metres(piece) / minutes * 0.06 <= 30.001


def test_moving_a_site_costs_two_searches_and_changes_no_result(monkeypatch):
    points = homes(41)
    recent.forget()
    fresh = drive(points[1:]).minutes
    recent.forget()
    drive(points[:-1]).minutes[:] = -1

    searches, explore = [], router.explore
    monkeypatch.setattr(router, "explore", lambda *args: searches.append(1) or explore(*args))
    assert (drive(points[1:]).minutes == fresh).all()
    assert (drive(points[:0:-2]).minutes == fresh[::-2, ::-2]).all()
    assert len(searches) == 2


@pytest.fixture
def maze():
    """A grid full of ties, with gaps, one-way streets, loops and streets for local traffic."""
    rng, streets = np.random.default_rng(5), []
    for row, column in itertools.product(range(14), repeat=2):
        here = (column / 1000, row / 1000)
        for up, right in ((0, 1), (1, 0), (0, 1), (0, 0)):
            if rng.random() < (0.7 if up or right else 0.05):
                there = ((column + right) / 1000, (row + up) / 1000)
                bend = [] if up or right else [(here[0] + 3e-4, here[1] + 3e-4)]
                streets.append(
                    Street(
                        (20 * row + column, 20 * (row + up) + column + right),
                        [here, *bend, there],
                        rng.choice(["residential", "primary"]),
                        is_open=[(True, True), (True, False), (False, True)][rng.integers(5) % 3],
                        local_only=rng.random() < 0.15,
                    )
                )
    save_city(City("maze", Streets.of(streets).connected()))
    on_junctions = rng.integers(14, size=(20, 2)) / 1000
    points = np.vstack([rng.uniform(0, 0.014, (70, 2)), on_junctions, [(0.05, 0.05)]]).tolist()
    return [*points, points[3]]


def test_dissection_rows_and_single_legs_agree(maze, monkeypatch):
    def tables(dissect, cells_kept):
        recent.forget()
        monkeypatch.setattr(router.Router, "_dissecting_pays", lambda *_: dissect)
        monkeypatch.setattr(recent, "CELLS_KEPT", cells_kept)
        drive(maze[::2], "maze").minutes.sum()  # What is kept of this is patched.
        ground = drive(maze, "maze")
        return ground.minutes, ground.metres

    monkeypatch.setattr(dissection, "_STREETS_IN_SMALLEST", 12)
    monkeypatch.setattr(dissection, "_CELLS_PER_TASK", 1000)
    minutes, lengths = tables(False, 0)
    for other in (tables(True, 0), tables(True, 10**6), tables(False, 10**6)):
        assert (other[0] == minutes).all() and (other[1] == lengths).all()
    ground = drive(maze, "maze")
    for leg in itertools.product(range(len(maze)), range(0, len(maze), 3)):
        assert ground.leg_minutes(*leg) == minutes[leg]
        if minutes[leg] < math.inf:
            assert metres(ground.path(*leg)) == pytest.approx(lengths[leg], abs=0.05)


def test_single_legs_need_no_table(monkeypatch):
    monkeypatch.delattr(router.Router, "tables")
    ground = drive(homes(3))
    assert sum(minutes for _, minutes in ground.pieces(0, 2, 1)) == pytest.approx(
        ground.leg_minutes(0, 2)
    )


def test_threads_get_the_same_times():
    points = homes(30)
    whole = drive(points).minutes
    recent.forget()
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(lambda k: drive(points[k : k + 15]).minutes, range(15)))
    assert all((part == whole[k : k + 15, k : k + 15]).all() for k, part in enumerate(parts))
