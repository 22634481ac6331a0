import pytest

from planner.cli import main
from planner.files.intake.addresses.book import SAME_PLACE_M, AddressBook, metres_apart
from planner.geo.city import load_city
from planner.model import InputError
from tests.intake.imports import imported, remarks

COUNTS = {
    "customers/porto_alegre_hexgrid.csv": (1227, 0),
    "customers/porto_alegre_places.csv": (15, 0),
    "customers/us_addresses_100.json": (99, 0),
    "customers/us_store_addresses.csv": (2992, 0),
    "ed269/interuss_che_1.json": (0, 10),
    "ed269/interuss_sample.json": (0, 1),
    "ed269/shaped_ch.json": (0, 5),
    "ed269/shaped_fi.json": (0, 2),
    "ed269/shaped_lu.json": (0, 2),
    "ed318/Example_Collection.json": (0, 3),
    "ed318/Example_GeoZone_2_Layers.json": (0, 2),
    "ed318/Example_GeoZone_Circle.json": (0, 1),
    "ed318/InvalidExample_GeoZone_2_Layers.json": (0, 2),
    "ed318/enaire_GCPU0_feature.json": (0, 1),
    "ed318/interuss_sample.json": (0, 3),
    "ed318/shaped_ie.json": (0, 4),
    "faa/shaped_uasfm.geojson": (0, 2),
    "gpx/cerknicko-jezero.gpx": (7, 0),
    "gpx/route.gpx": (55, 0),
    "kml/KML_Samples.kml": (4, 4),
    "kml/zurich.kml": (0, 10),
    "openair/germany_2026_03.txt": (0, 678),
    "openair/sample.txt": (0, 27),
}


@pytest.mark.parametrize("name", COUNTS)
def test_sites_and_zones(public_data, name):
    scenario = imported((public_data / "geo" / name).read_bytes())
    assert (len(scenario.sites), len(scenario.zones)) == COUNTS[name]


def test_a_kmz_of_images_holds_nothing(public_data):
    with pytest.raises(InputError, match="1 image"):
        imported((public_data / "geo/kml/small_world.kmz").read_bytes())


def test_a_national_file_shrinks_to_what_matters_in_berlin(public_data):
    files = ("lat,lon\n52.52,13.40", (public_data / "geo/openair/germany_2026_03.txt").read_bytes())
    settings = {"day": {"cruise_height_m": 120.0}, "ground_m": 100}
    zones = imported(*files, **settings).zones
    told = [line for line in remarks(*files, **settings).splitlines() if "Left out" in line]
    assert sum(int(line.split()[3]) for line in told) + len(zones) == 678
    assert zones and all("From: GND" in zone.notes for zone in zones)


@pytest.mark.parametrize("extract", ["baltimore.osm.pbf", "krems.osm.gz"])
def test_a_real_city_finds_its_own_addresses(public_data, extract):
    with pytest.raises(SystemExit):
        main(["city", "add", "town", str(public_data / "geo/osm" / extract)])
    addresses = load_city("town").addresses
    book = AddressBook(addresses)
    matches = [book.find(f"{it.street.upper()} {it.number}, Town") for it in addresses]
    sure = [
        (it, match)
        for it, match in zip(addresses, matches, strict=True)
        if match and not match.doubt
    ]
    assert len(sure) > 0.9 * len(addresses)
    assert all(metres_apart(it[2:], match.point) <= SAME_PLACE_M for it, match in sure)
