import pytest
import shapely

from planner.files.intake.cures import Cure, cures_of
from planner.geo.projection import WGS84
from tests.intake.imports import collection, feature, imported, problems, remarks, reviewed, square

SATURDAY = {"date": "2026-08-01", "time_zone": "Europe/Zurich"}  # 08:00 is 06:00 UTC.
SITE = "lat,lon\n47,7"


def ed269(applicability=(), **volume):
    outline = {"type": "Circle", "center": [7, 47], "radius": 1000}
    volume = {"uomDimensions": "M", "horizontalProjection": outline, **volume}
    zone = {"identifier": "Z", "restriction": "PROHIBITED", "applicability": list(applicability)}
    return {"UASZoneList": [{**zone, "geometry": [volume]}]}


def openair(*lines):
    return "\n".join(["* A comment", "AC R", "AN Range", "V X=47:00:00 N 007:00:00 E", *lines])


def daily(days, begin, end):
    return {"schedule": [{"day": days, "startTime": begin, "endTime": end}]}


def between(begin, end):
    return {"startDateTime": begin, "endDateTime": end}


@pytest.mark.parametrize(
    ("applicability", "active"),
    [
        ([{"permanent": "YES"}], None),
        ([between("2026-08-01T07:00:00Z", "2026-08-01T11:30:00+02:00")], ((60, 210),)),
        ([between("2020-01-01T00:00:00Z", "2030-01-01T00:00:00Z")], None),
        ([between(None, "2026-08-01T07:00:00Z")], ((-480, 60),)),
        ([daily(["SAT"], "16:00:00.00Z", "17:00:00.00Z")], ((600, 660),)),
        ([daily(["FRI"], "22:00Z", "07:00Z")], ((-480, 60),)),
        ([daily("ANY", "00:00:00Z", "23:59:59Z")], None),
        ([daily(["SAT"], "08:00Z", "10:00Z"), daily(["SAT"], "09:00Z", "11:00Z")], ((120, 300),)),
        ([daily(["SAT"], "08:00Z", "10:00Z") | between("2026-08-01T09:00Z", "")], ((180, 240),)),
        ([between("next week", None)], None),
        ([{"schedule": [{"day": ["ANY"], "startEvent": "SR", "endEvent": "SS"}]}], None),
    ],
)
def test_active_times_are_put_on_the_scenario_s_clock(applicability, active):
    [zone] = imported(ed269(applicability), day=SATURDAY).zones
    assert zone.active == active


def test_a_zone_for_another_day_is_kept_open_and_counted():
    zone = ed269([daily(["WED"], "08:00Z", "10:00Z")])
    for day in (SATURDAY, {"date": "2026-08-01"}):
        assert imported(zone, day=day).zones[0].active == ()
        assert "Kept for other days 1 zone not active on 2026-08-01" in remarks(zone, day=day)


@pytest.mark.parametrize(
    ("day", "cure"), [({}, Cure.DATE), ({"date": "2026-08-01"}, Cure.TIME_ZONE)]
)
def test_times_that_can_t_be_placed_keep_the_zone_always(day, cure):
    timed = ed269([between("2026-08-01T07:00Z", "2026-08-01T08:00Z")])
    [zone] = imported(timed, day=day).zones
    assert zone.active is None and "always active" in remarks(timed, day=day)
    assert [cures_of(it.message) for it in reviewed(timed, day=day).remarks] == [(cure,)]


@pytest.mark.parametrize(
    ("floor", "ground_m", "outcome"),
    [
        ("GND", None, "kept"),
        ("120m AGL", None, "kept"),
        ("390 ft AGL", None, "kept"),
        ("400ft GND", None, "above"),
        ("300ft MSL", None, "kept"),
        ("2500ft AMSL", None, "doubted"),
        ("2500", None, "doubted"),
        ("2500ft MSL", 400, "above"),
        ("2500ft MSL", 700, "kept"),
        ("FL 65", None, "above"),
        ("FL65", 1800, "kept"),
        ("FL15", None, "doubted"),
        ("Ask on 122.8", 0, "doubted"),
    ],
)
def test_lower_limits(floor, ground_m, outcome):
    area = openair(f"AL {floor}", "DC 1")
    settings = {"day": {"cruise_height_m": 120.0}, "ground_m": ground_m}
    zones, told = imported(area, **settings).zones, remarks(area, **settings)
    assert len(zones) == (outcome != "above")
    assert ("Left out 1 zone wholly above" in told) == (outcome == "above")
    assert any("can't be compared" in zone.notes for zone in zones) == (outcome == "doubted")
    assert len(imported(area).zones) == 1


def test_a_zone_under_the_cruising_height_still_bars_landing():
    low = ed269(lowerLimit=0, upperLimit=30, upperVerticalReference="AGL")
    assert len(imported(low, day={"cruise_height_m": 120.0}).zones) == 1


def test_ed269_in_feet():
    high = ed269(uomDimensions="FT", lowerLimit=300, lowerVerticalReference="AGL")
    assert imported(high, day={"cruise_height_m": 100.0}).zones[0].radius_m == pytest.approx(304.8)
    assert imported(high, day={"cruise_height_m": 90.0}).zones == ()
    assert "radius is read in feet" in remarks(high)


def test_a_radius_that_looks_like_kilometres_is_doubted():
    def circle(radius):
        return collection(feature("Point", [7, 47], name="Tower", radius=radius))

    assert "radius is read as only 1.5 m" in remarks(circle("1.500"))
    assert "radius" not in remarks(circle("1.5 km"))


def test_ed318_layers_are_judged_one_by_one():
    layers = [
        {"type": "Polygon", "coordinates": [square(7, 47)], "layer": {"lower": 0}},
        {
            "type": "Point",
            "coordinates": [7, 47],
            "extent": {"subType": "Circle", "radius": 3500},
            "layer": {"lower": 50, "lowerReference": "AGL", "uom": "m"},
        },
    ]
    names = [{"text": "Aéroport", "lang": "fr-CH"}, {"text": "Airport", "lang": "en-GB"}]
    zone = {
        "type": "Feature",
        "geometry": {"type": "GeometryCollection", "geometries": layers},
        "properties": {"identifier": "A", "name": names, "type": "PROHIBITED"},
    }
    assert [(z.id, z.name, z.radius_m) for z in imported(zone).zones] == [
        ("A", "Airport", None),
        ("A-2", "Airport", 3500),
    ]
    assert len(imported(zone, day={"cruise_height_m": 40.0}).zones) == 1


def test_a_facility_map_s_ceiling_is_where_the_restriction_begins():
    cells = [feature("Polygon", [square(7, 47)], CEILING=ft, APT1_ICAO="KLGA") for ft in (0, 400)]
    [zone] = imported(collection(*cells), day={"cruise_height_m": 100.0}).zones
    assert "CEILING: 0" in zone.notes


def test_far_zones_are_left_out_only_if_there_are_sites():
    zones = collection(
        feature("Polygon", [square(7.2, 47)], name="near"),
        feature("Polygon", [square(8, 47)], name="far"),
        feature("Polygon", [square(0, 40, 15)], name="around"),
        feature("Point", [8, 47], name="wide", radius=70_000),
    )
    assert [zone.name for zone in imported(zones, SITE).zones] == ["near", "around", "wide"]
    assert "Left out 1 zone more than 25 km from the sites: far." in remarks(zones, SITE)
    assert len(imported(zones).zones) == len(imported(zones, f"{SITE}\n47,9").zones) == 4


@pytest.mark.parametrize(
    ("lines", "quarters"),
    [
        (["DA 2,0,90"], 1),
        (["V D=-", "DA 2,0,90"], 3),
        (["DB 47:02:00 N 007:00:00 E, 46:58:00N 007:00:00E"], 2),
    ],
)
def test_openair_arcs(lines, quarters):
    [zone] = imported(openair("DP 47:00.0 N 7:00.0 E", *lines)).zones
    area, _ = WGS84.geometry_area_perimeter(shapely.Polygon(zone.polygon))
    assert abs(area) == pytest.approx(quarters / 4 * 3.1416 * 3704**2, rel=0.005)
    assert min(lon for lon, _ in zone.polygon) > 6.9999 or quarters == 3


def test_openair_circles_airways_and_times():
    [circle] = imported(openair("DC 0.5", "AA 2026-08-01T07:00Z/NONE"), day=SATURDAY).zones
    assert (circle.point, circle.radius_m, circle.active[0][0]) == ((7, 47), 926, 60)
    [strip] = imported(openair("V W=2", "DY 47:00:00 N 7:00:00 E", "DY 47:00:00 N 7:10:00 E")).zones
    assert max(lat for _, lat in strip.polygon) == pytest.approx(47 + 1 / 60, abs=1e-4)


@pytest.mark.parametrize(
    "centre",
    [
        "29:54:18 S 071:15:45 W",
        "29:54:18.00S 71:15:45.0W",
        "29:54.3 S 71:15.75 W",
        "29:54:18 s, 71:15:45 w",
        "29 54 18 S 71 15 45 W",
        "29:54:18,0 S 71:15:45.0 W",
        "29:54,3 S 71:15,75 W",
        "29°54'18\"S 71°15'45\"W",
    ],
)
def test_openair_places(centre):
    [zone] = imported(openair(f"V X={centre}", "DC 1")).zones
    assert zone.point == pytest.approx((-71.2625, -29.905), abs=1e-12)


@pytest.mark.parametrize("latitude", ["47d22 N", "47-22-30 N", "-47:22:00 N"])
def test_an_openair_place_is_never_read_by_its_end_alone(latitude):
    assert "Line 5" in problems(openair(f"V X={latitude} 008:32:30 E", "DC 1"))[0]


def test_openair_terrain_is_counted_and_left_out():
    lake = openair("DC 1", "TC Lake", "DP 47:00:00 N 7:00:00 E", "AC P", "DC 2")
    assert [zone.radius_m for zone in imported(lake).zones] == [1852, 3704]
    assert "Left out: 1 terrain outline" in remarks(lake)


def test_an_unreadable_corner_is_never_skipped():
    corners = ("DP 47:00:00 N 7:00:00 E", "DP 47:71:00 N 7:00:00 E", "DP 47:00:00 N 7:01:00 E")
    assert "Line 6" in problems(openair(*corners, "DP 47:01:00 N 7:01:00 E"))[0]
