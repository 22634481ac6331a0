"""Airspace as authorities and drawing programs really write it."""

import json
from itertools import pairwise
from pathlib import Path

import pytest
import shapely

import planner
from planner.files.intake.cures import Cure, cures_of
from tests.intake.imports import collection, feature, imported, problems, remarks, reviewed, square

FILES = Path(__file__).with_name("airspace_files")
DAY = planner.load(FILES / "day.json")  # A Wednesday; 08:00 is 06:00 UTC.
AT_100_M = {"into": DAY, "day": {"cruise_height_m": 100.0}}
RING = square(8.01, 49.995)
WORLD = [[-180, -90], [180, -90], [180, 90], [-180, 90], [-180, -90]]


def sample(name):
    return (FILES / name).read_bytes()


def zone(**properties):
    return feature("Polygon", [RING], **properties)


def kml(*placemarks, head=""):
    return f"<kml>{head}{''.join(f'<Placemark>{it}</Placemark>' for it in placemarks)}</kml>"


def drawn(tag, points):
    return f"<{tag}><coordinates>{' '.join(f'{x},{y}' for x, y in points)}</coordinates></{tag}>"


def polygon(points):
    return f"<Polygon><outerBoundaryIs>{drawn('LinearRing', points)}</outerBoundaryIs></Polygon>"


def area_of(found):
    return shapely.Polygon(found.polygon, found.holes)


@pytest.mark.parametrize(
    ("value", "unit", "datum", "ground_m", "is_kept"),
    [
        (100, 6, 2, None, False),
        (0, 1, 0, None, True),
        (300, 1, 0, None, True),
        (300, 0, 0, None, False),
        (1000, 1, 0, None, False),
        (2500, 1, 1, None, True),
        (2500, 1, 1, 200, False),
        (2500, 1, 1, 700, True),
        (6500, 1, 2, None, False),
        (1000, 7, 0, None, True),
    ],
)
def test_openaip_s_coded_limits(value, unit, datum, ground_m, is_kept):
    limit = {"value": value, "unit": unit, "referenceDatum": datum}
    flat = {f"lowerLimit.{name}": it for name, it in limit.items()}
    service = {"items": [{"lowerLimit": limit, "geometry": zone()["geometry"]}], "page": 1}
    for content in (
        zone(lowerLimit=limit),
        zone(lowerLimit=json.dumps(limit)),
        zone(**flat),
        service,
    ):
        assert len(imported(content, ground_m=ground_m, **AT_100_M).zones) == is_kept


def test_the_lower_of_two_lower_limits_counts():
    high, low = ({"value": feet, "unit": 1, "referenceDatum": 0} for feet in (1000, 200))
    assert imported(zone(lowerLimit=high, lowerLimitMin=low), **AT_100_M).zones


@pytest.mark.parametrize("height", [{}, {"cruise_height_m": 0.0}])
@pytest.mark.parametrize("name", ["openaip-fl100.geojson", "ed318-floor-30m.json"])
def test_without_a_height_upper_airspace_is_kept_and_pointed_out(name, height):
    found = reviewed(sample(name), into=DAY, day=height)
    assert len(found.good) == 1
    assert [cures_of(remark.message) for remark in found.remarks] == [(Cure.HEIGHT,)]


def test_openaip_s_hours():
    def active(days, **hours):
        hours = {"operatingHours": [{"dayOfWeek": day, **hours} for day in days]}
        return imported(zone(hoursOfOperation=hours), into=DAY).zones[0].active

    morning = {"startTime": "09:00", "endTime": "10:00"}
    assert active([2], **morning) == ((60, 120), (180, 240))
    assert active([5], **morning) == ()
    assert active(range(7), startTime="00:00", endTime="00:00") is None
    assert active([5], sunrise=True, sunset=True) is None


@pytest.mark.parametrize(
    "content",
    [
        sample("openair-fis-sector.txt"),
        "AC FIR\nAL GND\nV X=50:00:00N 008:00:54E\nDC 40",
        zone(type=33, icaoClass=8),
        zone(type=10, icaoClass=6),
        zone(type="FIS"),
    ],
)
def test_an_information_sector_closes_nothing(content):
    assert imported(content, into=DAY).zones == ()
    assert "Left out 1 zone of flight information" in remarks(content, into=DAY)


@pytest.mark.parametrize(
    ("kind", "is_doubted"),
    [("AC G", True), ("AC RMZ", True), ("AC G\nAY P", False), ("AC R", False)],
)
def test_a_class_that_may_be_open_is_kept_and_pointed_out(kind, is_doubted):
    content = f"{kind}\nAL GND\nV X=50:00:00N 008:00:54E\nDC 40"
    assert len(imported(content, into=DAY).zones) == 1
    assert ("may be open to drones" in remarks(content, into=DAY)) == is_doubted
    assert "covers all the sites" in remarks(content, into=DAY)


def test_a_point_with_a_zone_s_name_is_its_label():
    assert imported(sample("kml-label-points.kml"), into=DAY).sites == DAY.sites
    assert "Left out 1 label of zones: Prison" in remarks(sample("kml-label-points.kml"), into=DAY)


def test_the_points_of_an_airspace_map_are_labels_whatever_their_names():
    zones = [feature("Polygon", [square(8 + n / 50, 50)], name=f"ATZ {n}") for n in range(4)]
    fields = [feature("Point", [8.005 + n / 50, 50.005], name=f"Field {n}") for n in (0, 1, 2, 9)]
    order = feature("Point", [8.005, 50.005], name="ATZ 0", weight=2)
    assert [site.weight_kg for site in imported(collection(*zones, *fields, order)).sites] == [2]


def test_a_point_without_an_icon_is_a_label():
    style = '<Style id="text"><IconStyle><scale>0</scale></IconStyle></Style>'
    point = drawn("Point", [(8.1, 50)])
    places = (f"<name>A</name><styleUrl>#text</styleUrl>{point}", f"<name>B</name>{point}")
    assert [it.name for it in imported(kml(polygon(RING), *places, head=style)).sites] == ["B"]


def test_customers_drawn_beside_or_inside_a_zone_stay_customers():
    points = [feature("Point", [lon, 50], name=f"Shop {lon}") for lon in (8.015, 8.016, 8.1)]
    assert len(imported(collection(zone(name="Park"), *points)).sites) == 3
    assert len(imported(collection(zone(name="Park"), points[0])).sites) == 1


def test_rings_and_closed_lines_are_zones():
    zones = imported(sample("kml-ring-and-closed-line.kml"), into=DAY).zones
    assert [it.name for it in zones] == ["Prison", "Ring zone", "Outlined zone"]
    assert all(area_of(it).equals(area_of(zones[0])) for it in zones)
    assert len(imported(sample("closed-line-zone.kml")).zones) == 1
    assert "Left out" not in remarks(sample("closed-line-zone.kml"))


@pytest.mark.parametrize(
    "content",
    [
        feature("LineString", RING),
        feature("LineString", [*RING[:-1], [8.01, 49.9951]]),
        feature("MultiLineString", [RING[:3], RING[:1:-1]]),
        kml("".join(drawn("LineString", half) for half in (RING[:3], RING[2:]))),
    ],
)
def test_a_line_closes_by_hand_or_in_pieces(content):
    [found] = imported(content).zones
    assert area_of(found).equals(shapely.Polygon(RING))
    assert "closed line" in remarks(content)


def test_open_lines_and_ways_there_and_back_are_no_zones():
    lines = [feature("LineString", it) for it in (RING[:4], [*RING[:3], *RING[1::-1]])]
    assert len(imported(collection(zone(), *lines)).zones) == 1
    assert "Left out: 2 lines" in remarks(collection(zone(), *lines))


def test_a_zone_drawn_as_a_solid_is_one_zone():
    faces = [RING, RING[::-1], *([a, b, b, a, a] for a, b in pairwise(RING))]
    [found] = imported(kml(f"<MultiGeometry>{''.join(map(polygon, faces))}</MultiGeometry>")).zones
    assert area_of(found).equals(shapely.Polygon(RING))


def test_a_circle_that_lost_its_radius_is_no_customer():
    content = sample("circle-no-radius.geojson")
    assert imported(content).sites == ()
    assert "feature 1: This point has no radius" in remarks(content)
    for properties in ({"shape": "Circle"}, {"variant": "COMMON"}, {"applicability": [{}]}):
        assert "This point has no radius" in problems(feature("Point", [8, 50], **properties))[0]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "outer", [WORLD, [[x * 0.999, y * 0.94] for x, y in WORLD], square(7, 49, 2)]
)
def test_the_outside_of_a_country_is_closed_whichever_ring_comes_first(outer, order):
    content = feature("Polygon", [outer, square(7.9, 49.9, 0.2)][::order])
    for scenario in (imported(content), imported(content, into=DAY)):
        [found] = scenario.zones
        assert shapely.contains_xy(area_of(found), [8, 8.2], 50).tolist() == [False, True]


def test_drones_fly_only_in_the_hole_of_a_world_wide_zone():
    abroad = {"id": "abroad", "kind": "customer", "lon": 9.01, "lat": 50.0, "serve_by": "drone"}
    border = {"id": "border", "kind": "customer", "lon": 8.99, "lat": 50.0, "serve_by": "truck"}
    day = DAY.changed(sites=[*DAY.sites, abroad, border])
    plan = planner.solve(imported(sample("world-with-hole.geojson"), into=day), iterations=20)
    assert [entry.job for entry in plan.unserved] == ["abroad"]


def test_an_island_in_a_hole_and_a_ring_beside_it_are_closed():
    rings = [square(8, 50, 0.5), square(8.1, 50.1, 0.3), square(8.2, 50.2), square(9, 50)]
    areas = sorted(area_of(it).area for it in imported(feature("Polygon", rings)).zones)
    assert areas == pytest.approx([1e-4, 1e-4, 0.16])


def test_permanent_with_a_schedule_is_a_doubt():
    content = sample("ed269-permanent-with-schedule.json")
    [found] = imported(content, into=DAY).zones
    assert (found.active, found.calendar) == (None, None)
    assert "called permanent but also has times" in remarks(content, into=DAY)


def test_ed269_s_keys_are_read_among_geojson_s_properties():
    content = sample("ed269-in-geojson-expired.geojson")
    assert imported(content, into=DAY).zones[0].active == ()
    assert "restricts nothing" in remarks(content, into=DAY)
    times = [{"startDateTime": "2026-08-19T07:00Z", "endDateTime": "2026-08-19T08:00Z"}]
    assert imported(zone(applicability=json.dumps(times)), into=DAY).zones[0].active == ((60, 120),)
    high = zone(lowerLimit=400, uomDimensions="FT", lowerVerticalReference="AGL")
    assert imported(high, **AT_100_M).zones == ()


def test_a_day_may_end_at_24_00():
    day = imported(sample("openair-2400.txt"), into=DAY)
    assert day.zones[0].active == ()
    assert day.changed(date="2024-12-17").zones[0].active == ((-420, 1020),)


@pytest.mark.parametrize(
    "times",
    [
        {"active": "2026-08-20 09:00 - 2026-08-20 10:00"},
        {"activeFrom": "2026-08-20T07:00:00.000Z", "activeUntil": "2026-08-20T08:00:00.000Z"},
        {"activationTimes": [{"start": "2026-08-20T07:00Z", "end": "2026-08-20T08:00Z"}]},
    ],
)
def test_tomorrow_s_closure_waits_for_tomorrow(times):
    day = imported(zone(**times), into=DAY)
    assert [day.changed(date=f"2026-08-{n}").zones[0].active for n in (19, 20, 21)] == [
        (),
        ((60, 120),),
        (),
    ]
