import numpy as np
import pytest

from planner.geo.ground import ground_for
from planner.geo.projection import WGS84
from planner.model import InputError, Scenario


def scenario_with(points, axes=("x", "y"), **truck):
    return Scenario(
        coordinates="plane" if axes[0] == "x" else "wgs84",
        sites=[
            {"id": str(k), "kind": "stop", **dict(zip(axes, point, strict=True))}
            for k, point in enumerate(points)
        ],
        truck=truck,
    )


def test_manhattan_goes_east_first_and_is_cut_by_length():
    scenario = scenario_with([(0, 0), (3000, 1000)], travel="manhattan", speed_kmh=60)
    ground = ground_for(scenario, scenario.sites)
    assert ground.minutes.tolist() == [[0, 4], [4, 0]]
    assert ground.path(1, 0) == [(3000, 1000), (0, 1000), (0, 0)]
    assert ground.pieces(0, 1, 1) == [
        ([(0, 0), (2000, 0)], 2),
        ([(2000, 0), (3000, 0), (3000, 1000)], 2),
    ]
    assert ground.pieces(0, 1, 3)[3] == ([(3000, 0), (3000, 1000)], 1)
    assert ground.pieces(0, 0, 1) == [([(0, 0), (0, 0)], 0)] * 2


@pytest.mark.parametrize("travel", ["euclidean", "manhattan"])
@pytest.mark.parametrize("points", [[(5.1, 52.0), (5.4, 52.2)], [(179.9, -17), (-179.8, -16.8)]])
def test_time_is_the_true_length_of_the_line_over_the_speed(travel, points):
    scenario = scenario_with(points, ("lon", "lat"), travel=travel, speed_kmh=6)
    ground = ground_for(scenario, scenario.sites)
    for i, j in ((0, 1), (1, 0)):
        minutes = WGS84.line_length(*np.transpose(ground.path(i, j))) / 100
        assert ground.minutes[i, j] == pytest.approx(minutes, abs=1e-4)
        for line, share in ground.pieces(i, j, 2):
            assert share == pytest.approx(minutes / 3, abs=1e-4)
            assert WGS84.line_length(*np.transpose(line)) / 100 == pytest.approx(share, abs=1e-4)


def test_a_matrix_follows_the_order_of_the_sites_asked_for():
    matrix = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    scenario = scenario_with([(0, 0), (1, 0), (2, 0)], matrix_min=matrix)
    ground = ground_for(scenario, [scenario.sites[2], scenario.sites[0]])
    assert ground.minutes.tolist() == [[0, 5], [2, 0]]
    assert ground.path(0, 1) == [(2, 0), (0, 0)]


def test_a_truck_without_a_speed_is_refused():
    scenario = scenario_with([(0, 0)], travel="euclidean")
    with pytest.raises(InputError, match="no speed"):
        ground_for(scenario, scenario.sites)


@pytest.mark.parametrize("truck", [{"travel": "manhattan"}, {"matrix_min": [[0, 1], [2, 0]]}, {}])
def test_metres_are_those_of_the_line(truck):
    scenario = scenario_with([(5.1, 52.0), (5.4, 52.2)], ("lon", "lat"), **truck)
    ground = ground_for(scenario, scenario.sites, 30)
    assert ground.metres.dtype == np.float32 and ground.metres.flags.c_contiguous
    for leg in ((0, 1), (1, 0), (1, 1)):
        line_m = WGS84.line_length(*np.transpose(ground.path(*leg)))
        assert ground.metres[leg] == pytest.approx(line_m, abs=0.01)


def test_a_group_drives_at_its_own_speed():
    scenario = scenario_with([(0, 0), (3000, 0)], speed_kmh=60)
    assert ground_for(scenario, scenario.sites, 20).minutes[0, 1] == pytest.approx(9)


def test_a_null_in_either_matrix_is_no_road():
    scenario = scenario_with(
        [(0, 0), (1, 0), (2, 0)],
        matrix_min=[[0, None, 2], [3, 0, 4], [5, 6, 0]],
        matrix_km=[[0, 1, 2], [3, 0, None], [5, 6.5, 0]],
    )
    ground, none = ground_for(scenario, scenario.sites), np.inf
    assert ground.minutes.tolist() == [[0, none, 2], [3, 0, none], [5, 6, 0]]
    assert ground.metres.tolist() == [[0, none, 2000], [3000, 0, none], [5000, 6500, 0]]
