import pytest
import shapely

from planner.model import InputError, limits
from tests.intake.imports import (
    collection,
    feature,
    imported,
    problems,
    remarks,
    reviewed,
    square,
    zipped,
)
from tests.intake.samples import SAMPLES

KML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<kml xmlns="http://earth.google.com/kml/2.1"><Document>
<Folder><name>Depots</name>
  <Placemark><name>Hub</name><Point><coordinates>5.1, 52.1, 0</coordinates></Point></Placemark>
</Folder>
<Placemark><name>Café</name>
  <ExtendedData><Data name="Weight (g)"><value>500</value></Data></ExtendedData>
  <Point><coordinates>5.11,52.1</coordinates></Point></Placemark>
<Placemark><LineString><coordinates>5,52 6,52</coordinates></LineString></Placemark>
<Placemark><name>Park</name>
  <TimeSpan><begin>2026-08-01T08:00:00Z</begin><end>2026-08-01T09:00:00Z</end></TimeSpan>
  <Polygon><outerBoundaryIs><LinearRing><coordinates>
    5.1,52.2 5.2,52.2 5.2,52.3 5.1,52.3 5.1,52.2</coordinates></LinearRing></outerBoundaryIs>
  <innerBoundaryIs><LinearRing><coordinates>
    5.12,52.22 5.14,52.22 5.14,52.24 5.12,52.22</coordinates></LinearRing></innerBoundaryIs>
</Polygon></Placemark></Document></kml>""".encode("latin-1")


@pytest.mark.parametrize("content", [KML, zipped({"files/doc.kml": KML, "icon.png": b"\x89"})])
def test_kml_and_kmz(content):
    scenario = imported(content, day={"date": "2026-08-01", "time_zone": "Europe/Amsterdam"})
    assert [(s.kind, s.name, s.point, s.weight_kg) for s in scenario.sites] == [
        ("depot", "Hub", (5.1, 52.1), 0),
        ("customer", "Café", (5.11, 52.1), 0.5),
    ]
    [park] = scenario.zones
    assert (len(park.polygon), len(park.holes), park.active) == (4, 1, ((120, 180),))
    assert "Left out: 1 line" in remarks(content)


def test_gpx_gives_waypoints_or_else_its_route():
    route = '<rte><rtept lat="52.2" lon="5.2"/></rte><trk/>'
    point = '<wpt lat="52.1" lon="5.1"><name>Hub</name><desc>Gate 2</desc><type>depot</type></wpt>'
    [site] = imported(f"<gpx>{point}{route}</gpx>").sites
    assert (site.kind, site.name, site.notes, site.point) == ("depot", "Hub", "Gate 2", (5.1, 52.1))
    assert "1 route, 1 recorded track" in remarks(f"<gpx>{point}{route}</gpx>")
    assert imported(f"<gpx>{route}</gpx>").sites[0].point == (5.2, 52.2)


def test_geojson_points_keep_their_properties():
    point = feature("Point", [5.1, 52.1, 9], lat=0, windows=[["09:00", 90]], colour="red")
    [site] = imported(collection(point | {"id": 7})).sites
    assert (site.id, site.point) == ("7", (5.1, 52.1))
    assert (site.windows, site.notes) == (((60, 90),), "colour: red")


def test_a_plain_json_list():
    document = {"orders": [{"address1": "1 Main St", "coordinates": {"lat": 38.8, "lng": -76.9}}]}
    [site] = imported(document).sites
    assert (site.address, site.point) == ("1 Main St", (-76.9, 38.8))


def test_multi_polygons_holes_and_circles():
    parts = [[square(5, 52, 0.1), square(5.02, 52.02)], [square(5.2, 52)]]
    zones = imported(
        collection(
            feature("MultiPolygon", parts, id="park", active="09:00-10:00"),
            feature("Point", [5.3, 52], radius_km=0.4),
        )
    ).zones
    assert [(zone.id, len(zone.holes), zone.active) for zone in zones] == [
        ("park", 1, ((60, 120),)),
        ("park-2", 0, ((60, 120),)),
        ("zone-1", 0, None),
    ]
    assert zones[0].polygon == tuple(map(tuple, square(5, 52, 0.1)[:4]))
    assert (zones[2].point, zones[2].radius_m) == ((5.3, 52), 400)


def test_an_outline_that_crosses_itself_keeps_both_halves():
    bow = feature("Polygon", [[[5, 52], [5.2, 52.2], [5.2, 52], [5, 52.2], [5, 52]]])
    areas = [shapely.Polygon(zone.polygon).area for zone in imported(bow).zones]
    assert areas == pytest.approx([0.01, 0.01])
    assert "crosses itself" in remarks(bow)


def test_an_outline_across_the_date_line_stays_whole():
    ring = [[179.9, -17], [-179.9, -17], [-179.9, -16.9], [179.9, -16.9]]
    [zone] = imported("lat,lon\n-16.8,-179.95", feature("Polygon", [ring])).zones
    assert [list(corner) for corner in zone.polygon] == [pytest.approx(corner) for corner in ring]


def test_too_fine_an_outline_is_enclosed_by_a_simpler_one():
    fine = shapely.Point(5, 52).buffer(0.1, quad_segs=limits.ZONE_VERTICES // 3)
    [zone] = imported(feature("Polygon", [list(fine.exterior.coords)])).zones
    simpler = shapely.Polygon(zone.polygon)
    assert simpler.covers(fine) and simpler.area < 1.001 * fine.area


@pytest.mark.parametrize(
    ("broken", "told"),
    [
        (feature("Polygon", [[[5, 52], [6, 52], [5, 52]]]), "no area"),
        (feature("Polygon", [[[5, 52], [6, 52], [7, 52]]]), "no area"),
        (feature("Polygon", [[[5, 52], [6, float("nan")], [6, 53]]]), "pairs of numbers"),
        (feature("Polygon", [square(37, -122)]), "look swapped"),
        (feature("Polygon", None), "no outline"),
        (feature("Point", [5, 52], radius=-1), "radius"),
        (feature("Point", [5, 52], radius=True), "radius"),
        (feature("Point", [5]), "no latitude"),
    ],
)
def test_a_broken_feature_is_named(broken, told):
    [problem] = problems(collection(feature("Point", [5, 52]), broken))
    assert "feature 2" in problem and told in problem


def test_a_file_of_lines_holds_nothing():
    with pytest.raises(InputError, match="holds only 1 line"):
        reviewed(feature("LineString", [[5, 52], [6, 52]]))


def test_an_outline_with_decimal_commas_is_refused():
    kml = SAMPLES["kml"].replace(b"5,52 5.1,52 5.1,52.1", b"5,52,0 6,1,52,0 7,1,52,1,0")
    assert "decimal commas" in problems(kml)[0]


def test_a_height_and_a_measure_may_follow_a_position():
    [site] = imported(feature("Point", [5.12, 52.09, 3, 1_700_000_000])).sites
    assert site.point == (5.12, 52.09)


def test_a_point_with_one_coordinate_is_named():
    assert "It has no latitude" in problems(feature("Point", [5.12]))[0]
