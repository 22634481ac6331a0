import bz2
import gzip

import numpy as np
import osmium
import pytest
import shapely

from planner.geo.city import Address, load_city
from planner.geo.city.drawing import geojson
from planner.geo.city.shelf import save_city
from planner.geo.osm import packing, scan
from planner.geo.osm.box import Box
from planner.geo.osm.extract import read_extract
from planner.geo.osm.tags import rules_of
from planner.model import InputError
from tests.geo.town import STREET, as_pbf, at, block, drive, osm


@pytest.fixture
def add(tmp_path):
    def add(content, box=None):
        (tmp_path / "town.osm").write_bytes(content)
        extracted = read_extract("town", tmp_path / "town.osm", box)
        save_city(extracted.city)
        return extracted

    return add


def takes_the_short_way(add, tags, **options):
    round_about = [([10, 11], STREET), ([13, 14], STREET), ([13, 33, 11], STREET)]
    add(osm(([11, 12, 13], tags), *round_about, **options))
    ground = drive([at(10), at(14)], city="town")
    return at(12) in ground.path(0, 1), at(12) in ground.path(1, 0)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({}, (True, True)),
        ({"oneway": "yes"}, (True, False)),
        ({"oneway": "-1"}, (False, True)),
        ({"oneway": "reversible"}, (False, False)),
        ({"oneway": "yes", "oneway:motor_vehicle": "no"}, (True, True)),
        ({"junction": "roundabout"}, (True, False)),
        ({"highway": "motorway"}, (True, False)),
        ({"highway": "motorway", "oneway": "no"}, (True, True)),
        ({"highway": "footway"}, (False, False)),
        ({"access": "private"}, (False, False)),
        ({"access": "no", "motor_vehicle": "yes"}, (True, True)),
        ({"access": "yes", "motorcar": "no"}, (False, False)),
        ({"motor_vehicle:backward": "no"}, (True, False)),
        ({"access": "destination"}, (False, False)),
        ({"access": "motor_vehicle"}, (True, True)),
        ({"construction": "yes"}, (False, False)),
        ({"construction": "minor"}, (True, True)),
        ({"disused": "yes"}, (False, False)),
        ({"status": "impassable"}, (False, False)),
        ({"smoothness": "impassable"}, (False, False)),
        ({"smoothness": "bad"}, (True, True)),
        ({"hov": "designated"}, (False, False)),
        ({"hov:lanes": "designated|designated"}, (False, False)),
        ({"hov": "designated", "hov:lanes": "designated|"}, (True, True)),
        ({"maxheight": "1.8"}, (False, False)),
        ({"maxheight": "6'2\""}, (False, False)),
        ({"maxheight": "6'10\""}, (True, True)),
        ({"maxheight": "default"}, (True, True)),
        ({"maxweight:forward": "1500 kg"}, (False, True)),
        ({"maxweight": "3.5"}, (True, True)),
    ],
)
def test_one_way_streets_and_access_limits(add, tags, expected):
    assert takes_the_short_way(add, STREET | tags) == expected


def test_streets_for_local_traffic_are_driven_to_deliver(add):
    ways = [([11, 12], STREET), ([12, 13, 14], STREET), ([13, 23], STREET)]
    add(osm(*ways))
    expected = drive([at(11), at(14)], city="town").minutes
    add(osm(ways[0], *[(nodes, tags | {"vehicle": "delivery"}) for nodes, tags in ways[1:]]))
    assert (drive([at(11), at(14)], city="town").minutes == expected).all()


@pytest.mark.parametrize(
    ("tags", "passes"),
    [
        ({"barrier": "bollard"}, False),
        ({"barrier": "bollard", "goods": "yes"}, True),
        ({"barrier": "gate"}, True),
        ({"barrier": "gate", "access": "private"}, False),
        ({"barrier": "gate", "locked": "yes"}, False),
        ({"barrier": "gate", "locked": "yes", "access": "delivery"}, True),
        ({"barrier": "kerb", "kerb": "raised"}, False),
        ({"barrier": "kerb", "kerb": "lowered"}, True),
        ({"barrier": "height_restrictor", "maxheight": "1.8"}, False),
        ({"barrier": "height_restrictor", "maxheight": "3"}, True),
        ({"access": "no"}, False),
        ({"motor_vehicle": "private"}, False),
        ({"access": "no", "motor_vehicle": "yes"}, True),
        ({"highway": "crossing", "access": "no"}, True),
    ],
)
def test_barriers(add, tags, passes):
    assert takes_the_short_way(add, STREET, node_tags={12: tags}) == (passes, passes)


def test_a_weight_limit_that_spares_deliveries_leaves_a_street_for_them():
    tags = STREET | {"maxweight": "1.5", "maxweight:conditional": "none @ (delivery)"}
    assert rules_of(tags).local_only


@pytest.mark.parametrize(
    ("value", "kmh"),
    [
        *[("50", 50), ("30 mph", 48.28), ("30mph", 48.28), ("40 km/h", 40), ("60;40", 40)],
        *[("DE:urban", 50), ("DE:zone30", 30), ("walk", 7), ("none", 0), ("0", 0), ("nan", 0)],
    ],
)
def test_speed_limits(value, kmh):
    assert rules_of(STREET | {"maxspeed": value}).limit_kmh == pytest.approx((kmh, kmh), abs=0.01)


def test_limits_and_traffic_lights_change_the_time(add):
    def seconds(tags, **options):
        add(block(STREET | tags, **options))
        return 60 * drive([at(11), at(13)], city="town").minutes[[0, 1], [1, 0]]

    there, back = seconds({"maxspeed:forward": "30 mph", "maxspeed:backward": "30"})
    assert back / there == pytest.approx(1.609, abs=0.001)
    lit = seconds({}, node_tags={12: {"highway": "traffic_signals"}})
    assert lit - seconds({}) == pytest.approx([2, 2], abs=0.01)


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(block()),
        bz2.compress(block()),
        b"\xef\xbb\xbf" + block(),
        block().replace(b"UTF-8", b"UTF-16").decode().encode("utf-16"),
        block(ways_first=True),
        osm(([11, -12, 13], STREET), ([13, 33, -31, 11], STREET)),
        osm(([9, 11, 12, 12, 13], STREET), ([13, 33, 31, 11], STREET), absent=[9]),
    ],
    ids=["gzip", "bzip2", "bom", "utf-16", "unsorted", "drawn in an editor", "clipped"],
)
def test_every_form_of_a_file_gives_the_same_streets(add, content):
    assert add(content).city.streets.points.tolist() == add(block()).city.streets.points.tolist()


def test_pbf_is_known_by_its_content(add, tmp_path):
    expected = add(block()).city.summary()
    with osmium.SimpleWriter(tmp_path / "town.osm.pbf") as writer:
        for thing in osmium.FileProcessor(tmp_path / "town.osm"):
            writer.add(thing)
    content = (tmp_path / "town.osm.pbf").read_bytes()
    assert add(content).city.summary() == expected
    with pytest.raises(InputError, match="cut short"):
        add(content[:-20])


def test_no_street_is_invented_across_an_absent_node(add):
    add(block(absent=[12]))
    assert at(33) in drive([at(11), at(13)], city="town").path(0, 1)


def test_a_box_cuts_the_city_and_streets_cut_off_are_told(add):
    extracted = add(osm(([10, 11, 12, 13, 43, 41, 21, 20], STREET)), Box.parse("9, 0, 11, 0.005"))
    assert extracted.city.bounds == (*at(10), *at(13))
    assert extracted.warning().startswith("0.2 km of streets were left out")


def test_addresses_and_water_are_kept(add):
    house = {"addr:street": "Calle <b>Ñ", "addr:housenumber": "7"}
    members = "".join(f'<member type="way" ref="{way}" role="outer"/>' for way in (3, 4, 99))
    add(
        osm(
            ([11, 18, 88], {"highway": "primary"}),
            ([21, 23, 43, 41, 21], house | {"addr:housenumber": "9a", "building": "yes"}),
            ([44, 46, 66], {}),
            ([66, 64, 44], {}),
            ([79, 70], {"natural": "coastline"}),
            node_tags={24: house, 25: {"addr:housenumber": "8"}},
            more=f'<relation id="1">{members}<tag k="natural" v="water"/></relation>',
        )
    )
    assert load_city("town").addresses == [
        Address("Calle <b>Ñ", "7", *at(24)),
        Address("Calle <b>Ñ", "9a", *at(32)),
    ]
    features = geojson("town")["features"]
    assert [feature["properties"]["kind"] for feature in features] == ["water", "water", "main"]
    water = shapely.geometry.shape(features[0]["geometry"])
    assert shapely.contains_xy(water, [at(55), (10.01, 0.015), at(33)]).tolist() == [1, 1, 0]


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b"", "is empty"),
        (b"id,lon,lat\n", "not an OpenStreetMap extract"),
        (b"PK\x03\x04", "zip archive"),
        (block()[:-40], "cut short"),
        (gzip.compress(block())[:-30], "cut short"),
        (block().replace(b'lon="10.002"', b'lon="10,002"'), "damaged"),
        (block().replace(b"<osm ", b'<!DOCTYPE osm [<!ENTITY a "b">]><osm '), "damaged"),
        (osm(([11, 12], {"highway": "path"})), "no streets"),
        (osm(([11, 12], STREET | {"oneway": "yes"})), "never lead back"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_named_with_the_cause(add, content, told):
    with pytest.raises(InputError, match=rf"town\.osm: .*{told}"):
        add(content)


def test_an_extract_that_crashes_osmium_ends_only_its_own_process(add, tmp_path):
    house = block(node_tags={12: {"addr:street": "Prat", "addr:housenumber": "1"}})
    content = as_pbf(house, tmp_path).replace(b"senumber", b"\1\0\0\0\0\0\2\x9a")
    with pytest.raises(InputError, match="is damaged"):
        add(content)


@pytest.mark.parametrize(
    ("field", "spoil"),
    [
        ("junctions", lambda it: it + 10**6),
        ("junctions", lambda it: it - 1),
        ("junctions", lambda it: it.astype(float)),
        ("start", lambda it: it[::-1]),
        ("points", lambda it: it[:-1]),
        ("points", lambda it: it + 10**9),
        ("kind", lambda it: it + 99),
        ("is_open", lambda it: ~it),
        ("limit_kmh", lambda it: it + np.nan),
        ("signals", lambda it: it - 1),
    ],
)
def test_a_stored_city_s_arrays_are_checked_before_use(add, field, spoil, home):
    add(block())
    with np.load(home / "cities/town.npz") as parts:
        np.savez(home / "cities/spoilt.npz", **{**parts, field: spoil(parts[field])})
    with pytest.raises(InputError, match=r"spoilt\.npz: is damaged"):
        load_city("spoilt")


@pytest.mark.parametrize(
    ("module", "limit", "told"),
    [
        (packing, "MOST_BYTES", "larger than the limit"),
        (packing, "MOST_UNPACKED_BYTES", "unpacks to over"),
        (scan, "MOST_STREET_POINTS", "smaller box"),
    ],
)
def test_limits_on_size(add, monkeypatch, module, limit, told):
    monkeypatch.setattr(module, limit, 5)
    with pytest.raises(InputError, match=told):
        add(gzip.compress(block()))


@pytest.mark.parametrize("text", ["1,2,3", "a,b,c,d", "0,5,1,4", "5,0,4,1", "nan,0,1,1", ""])
def test_bad_boxes(text):
    with pytest.raises(InputError, match="west,south,east,north"):
        Box.parse(text)


def test_a_box_may_cross_the_date_line():
    box = Box.of_view(179.9, -17, 180.1, -16.9)
    assert [box.holds((lon, -16.95)) for lon in (179.95, -179.95, 0)] == [True, True, False]
    assert box.size_km() == pytest.approx((21.3, 11.1), abs=0.1)


@pytest.mark.parametrize("name", ["helsinki.osm.pbf", "krems.osm.gz"])
def test_real_extracts_can_be_driven_all_over(public_data, name):
    city = read_extract("town", public_data / "geo/osm" / name).city
    save_city(city)
    ground = drive([(place.lon, place.lat) for place in city.addresses[::10]], city="town")
    assert len(ground.minutes) > 25 and np.isfinite(ground.minutes).mean() > 0.9
    assert city.water
