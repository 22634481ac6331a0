"""What keeps the rules and still deserves a second look, and what doesn't."""

import pytest

import planner
from planner.examples import example, names
from planner.explain import condensed, warnings_of
from planner.model import Scenario
from tests.explain.days import POWER, day, round_trip, round_trip_plan, site

YARD, IVO, NURIA = (-71.252, -29.905), (-71.24, -29.918), (-71.245, -29.885)
SQUARE = [(-71.25, -29.91), (-71.24, -29.91), (-71.24, -29.90), (-71.25, -29.90)]


def town(depots=(YARD,), truck=None, zones=(), **customers):
    sites = [(f"yard{n}", "depot", point) for n, point in enumerate(depots)]
    sites += [(name, "customer", point) for name, point in customers.items()]
    return Scenario.model_validate(
        {
            "sites": [{"id": i, "kind": k, "lon": lon, "lat": lat} for i, k, (lon, lat) in sites],
            "truck": truck or {"speed_kmh": 30},
            "drone": {"count": 0},
            "zones": zones,
        }
    )


def doubts(scenario):
    return [(it.site or it.zone, "swapped" in it.text) for it in warnings_of(scenario)]


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        (town(ivo=IVO, nuria=NURIA), []),
        (town(ivo=IVO, nuria=NURIA[::-1]), [("nuria", True)]),
        (town(nuria=NURIA[::-1]), [("nuria", True)]),
        (town([YARD[::-1]], ivo=IVO, nuria=NURIA), [("yard0", True)]),
        (town(ivo=IVO, nuria=(-71.245, 29.885)), [("nuria", False)]),
        (town(ivo=IVO, nuria=(0.0, 0.0)), [("nuria", False)]),
        (town([YARD, (-70.6, -33.4)], ivo=IVO, nuria=NURIA, far=(-70.61, -33.41)), []),
        (
            town(truck={"city": "la-serena"}, ivo=IVO[::-1], nuria=NURIA[::-1]),
            [("ivo", True), ("nuria", True)],
        ),
        (town(ivo=IVO, zones=[{"id": "z", "polygon": SQUARE}]), []),
        (town(ivo=IVO, zones=[{"id": "z", "polygon": [p[::-1] for p in SQUARE]}]), [("z", True)]),
        (
            town(ivo=IVO, zones=[{"id": "z", "lon": -29.9, "lat": -71.2, "radius_m": 9}]),
            [("z", True)],
        ),
        (
            town(ivo=IVO, zones=[{"id": "z", "lon": 71.2, "lat": -29.9, "radius_m": 9}]),
            [("z", False)],
        ),
        (town(ivo=IVO, zones=[{"id": "z", "lon": -70.0, "lat": -29.9, "radius_m": 1e5}]), []),
    ],
)
def test_strays_are_named(scenario, expected):
    assert doubts(scenario) == expected


def island(cell):
    sites = [site("mainland", "customer", 2000, 0), site("island", "customer", 9000, 0)]
    matrix = [[0, 5, cell], [5, 0, cell], [cell, cell, 0]]
    return day("truck_drone", sites, {"count": 0}, truck={"matrix_min": matrix})


@pytest.mark.parametrize("cell", [999, 9999, 999999, 0])
def test_a_number_that_stands_for_no_road_names_its_site(cell):
    [caution] = warnings_of(island(cell))
    assert caution.site == "island"
    assert f"{cell:,} min from hub to island" in caution.text
    assert "null" in caution.text


@pytest.mark.parametrize("cell", [None, 600])
def test_null_and_a_long_drive_are_no_doubt(cell):
    assert warnings_of(island(cell)) == []


def test_a_matrix_in_seconds():
    minutes = [[0, 5, 6], [5, 0, 9], [6, 9, 0]]
    seconds = [[60 * cell for cell in row] for row in minutes]
    assert warnings_of(town(truck={"matrix_min": minutes}, ivo=IVO, nuria=NURIA)) == []
    [caution] = warnings_of(town(truck={"matrix_min": seconds}, ivo=IVO, nuria=NURIA))
    assert "look like seconds" in caution.text


def test_a_day_of_weeks_names_the_leg():
    scenario = town(ivo=IVO, nuria=NURIA[::-1])
    _, caution = warnings_of(scenario, planner.solve(scenario, iterations=10))
    assert "Truck 1 is not home until" in caution.text
    assert "on day 15: the way to" in caution.text


def test_a_battery_that_lands_nearly_empty():
    """The sortie takes 190 Wh."""
    assert warnings_of(round_trip(), round_trip_plan()) == []
    scenario = round_trip(drone={"battery": {**POWER, "capacity_wh": 191}})
    [caution] = warnings_of(scenario, round_trip_plan())
    assert (caution.vehicle, caution.activity) == ("drone-1", 3)
    assert caution.text.startswith("Drone 1 lands at 08:13 with only 0.5% of its battery left")


def test_many_of_a_kind_are_condensed():
    near = {f"c{n}": (-71.24, -29.9 + n / 1000) for n in range(10)}
    lines = condensed(warnings_of(town(**near, **{f"s{n}": IVO[::-1] for n in range(6)})))
    assert len(lines) == 3
    assert lines[-1].endswith("There are 3 more like this: s3, s4, s5.")


@pytest.mark.parametrize("name", names())
def test_the_examples_raise_no_doubt(name):
    assert warnings_of(example(name)) == []


@pytest.mark.parametrize(
    ("group", "farm", "words"),
    [
        ({"drone": {"battery": {"reserve": 0.2}}}, {}, "Van has a battery with no model"),
        ({"shift": ["01:00", "02:00"]}, {}, "has a shift, 01:00–02:00, that is over before"),
        ({"breaks": [{"window": ["01:00", "02:00"], "minutes": 9}]}, {}, "has a break"),
        ({"drone": {"count": 2}, "shift": ["07:00", "09:00"]}, {"skip_cost": 3}, "served: farm."),
    ],
)
def test_a_setting_that_does_not_do_what_it_seems_to(group, farm, words):
    [caution] = warnings_of(round_trip(farm=farm, fleet=[{"id": "van", "depot": "hub", **group}]))
    assert words in caution.text


def test_a_depot_in_the_sea_is_told_once():
    [caution] = warnings_of(town([(-71.31, -29.9)], {"city": "la-serena"}, ivo=IVO, nuria=NURIA))
    assert caution.site == "yard0"
    assert caution.text.startswith("No truck can use this depot: yard0 is ")


def test_a_sortie_that_only_flies_back_has_a_flight():
    plan = round_trip_plan().to_dict()
    drone = plan["vehicles"][1]["activities"]
    del drone[1]
    drone[0]["path"] = drone[1]["path"]
    assert warnings_of(round_trip(), planner.Plan.model_validate(plan)) == []
    del drone[2]
    [caution] = warnings_of(round_trip(), planner.Plan.model_validate(plan))
    assert (caution.kind, caution.label) == ("no_flight", "farm")
