import pytest

from planner.cli import main
from planner.geo.city import city_holding, city_names, city_title, load_city
from planner.geo.city import file as city_file
from planner.model import InputError
from tests.geo.town import STREET, answering, at, block, osm


@pytest.fixture
def city(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as end:
            main(["city", *map(str, arguments)])
        return end.value.code, "".join(capsys.readouterr())

    return run


@pytest.fixture
def extract(tmp_path):
    (tmp_path / "town.osm").write_bytes(block())
    return tmp_path / "town.osm"


def test_add_list_replace_and_remove(city, extract):
    status, said = city("add", "São João", extract)
    assert status == 0 and "São João is ready: 1.8 km of streets" in said
    assert [line[:9] for line in city("list")[1].splitlines()] == ["la-serena", "São João "]
    assert [city_holding([place]) for place in (at(22), (-71.25, -29.9), (0, 0))] == [
        *("São João", "la-serena", None)
    ]

    assert load_city("São João").bounds == (*at(11), *at(33))
    extract.write_bytes(osm(([11, 12, 19], STREET)))
    assert "replaces" in city("add", "São João", extract, "--box", "-1,0,10.01,1")[1]
    assert load_city("São João").bounds == (*at(11), *at(12))

    assert city("remove", "São João")[0] == 0
    assert city_names() == ["la-serena"]


def test_names_that_differ_in_case_are_one_city(city, extract):
    city("add", "Baltimore", extract)
    extract.write_bytes(osm(([11, 12], STREET)))
    assert "replaces the earlier Baltimore" in city("add", "baltimore", extract)[1]
    assert city_names() == ["la-serena", "Baltimore"]
    assert load_city("Baltimore").bounds == load_city("BALTIMORE").bounds == (*at(11), *at(12))
    assert city("remove", "baltimore")[0] == 0 and city_names() == ["la-serena"]


def test_people_read_a_city_s_name_and_can_tell_two_apart(city, extract):
    assert "La Serena comes with Skyhaul" in city("remove", "la-serena")[1]
    city("add", "La Serena", extract)
    assert [city_title(name) for name in city_names()] == ["la-serena", "La Serena"]


@pytest.mark.parametrize("name", ["../up", "a/b", "a\\b", "..", "", "c:d", "x" * 51, "La-Serena"])
def test_a_name_is_never_a_path(city, extract, tmp_path, name):
    assert city("add", name, extract)[0] == 2
    assert list(tmp_path.iterdir()) == [extract]


def test_only_stored_cities_can_be_removed(city, extract, home):
    city("add", "town", extract)
    (home / "other.npz").write_bytes(b"")
    assert [city("remove", name)[0] for name in ("../other", "la-serena", "twon")] == [2, 2, 2]
    assert (home / "other.npz").exists() and city_names() == ["la-serena", "town"]


def test_a_failed_add_keeps_the_earlier_city(city, extract, tmp_path):
    city("add", "town", extract)
    extract.write_bytes(block()[:-30])
    for path in (extract, tmp_path, tmp_path / "absent.pbf"):
        status, said = city("add", "town", path)
        assert status == 2 and path.name in said
    assert load_city("town").bounds == (*at(11), *at(33))


def test_damaged_and_newer_files_are_told_and_can_be_removed(city, extract, home, monkeypatch):
    with monkeypatch.context() as future:
        future.setattr(city_file, "VERSION", city_file.VERSION + 1)
        city("add", "newer", extract)
    (home / "cities/broken.npz").write_bytes((home / "cities/newer.npz").read_bytes()[:300])
    for name, told in (("newer", "Upgrade Skyhaul"), ("broken", "is damaged")):
        with pytest.raises(InputError, match=told):
            load_city(name)
        assert told in city("list")[1]
        assert city("remove", name)[0] == 0


def test_download(city, monkeypatch):
    with answering(lambda *_: (200, block(), {})) as url:
        monkeypatch.setenv("SKYHAUL_OVERPASS_URL", url)
        assert city("download", "town", "--box", "10,0,10.1,0.1")[0] == 0
    assert load_city("town").bounds == (*at(11), *at(33))
