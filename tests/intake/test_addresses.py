import dataclasses
import time

import pytest

from planner.files.intake.addresses import nominatim
from planner.files.intake.addresses.book import AddressBook
from planner.files.intake.entry import Match
from planner.geo.city import Address, load_city
from planner.geo.city.shelf import save_city
from planner.geo.servers import session_for
from planner.model import InputError
from tests.intake.address_server import AddressServer, house, street
from tests.intake.imports import problems, reviewed

ADDRESSES = [
    Address("Avenida Francisco de Aguirre", "120", -71.250, -29.906),
    Address("Ringstraße", "12a", -71.251, -29.906),
    Address("Main Street", "5;7", -71.252, -29.906),
    Address("East 25th Street", "300", -71.253, -29.906),
    Address("Prat", "1", -71.254, -29.906),
    Address("Prat", "1", -71.340, -29.950),
]


@pytest.mark.parametrize(
    ("text", "index", "is_sure"),
    [
        ("Av. Francisco de Aguirre N° 120, La Serena", 0, True),
        ("AVENIDA FRANCISCO DE AGUIRRE, 120", 0, True),
        ("Ringstr. 12 a, 3500 Krems", 1, True),
        ("Bakery, 7 Main St, Apt 2", 2, True),
        ("300 E 25th St Baltimore MD 21218", 3, True),
        ("9 Main Street", 2, False),
        ("5 Main Street North", 2, False),
        ("Old Main Street 5", 2, False),
        ("Main Street", 2, False),
        ("Ringstrase 12a", 1, False),
        ("Prat 1", 4, False),
    ],
)
def test_the_city_s_own_points(text, index, is_sure):
    match = AddressBook(ADDRESSES).find(text)
    assert (match.point, not match.doubt) == (ADDRESSES[index][2:], is_sure)


def test_only_sure_matches_are_placed():
    save_city(dataclasses.replace(load_city("la-serena"), name="town", addresses=ADDRESSES))
    table = "Address\n5 Main Street, Town\n9 Main Street\nElm Road 1\nFar 1"
    found = reviewed(table, city="town", found={"Far 1": Match((2.35, 48.85))})
    assert [entry.point for entry in found.good] == [(-71.252, -29.906)]
    assert [entry.suggestion for entry in found.bad] == [(-71.252, -29.906), None, (2.35, 48.85)]
    assert found.addresses_wanted == ["9 Main Street", "Elm Road 1", "Far 1"]
    assert "nearest match is Main Street 7" in found.bad[0].misplaced


def test_a_list_of_addresses_finds_its_own_city():
    city = dataclasses.replace(load_city("la-serena"), name="Old Town", addresses=ADDRESSES)
    save_city(city)
    table = "Address\n5 Main Street\nRingstr. 12a"
    found = reviewed(table)
    assert [entry.point for entry in found.good] == [(-71.252, -29.906), (-71.251, -29.906)]
    assert "in Old Town. If they lie elsewhere" in str(found.remarks[0])
    assert len(reviewed("Address\n5 Main Street\nElm Road 1\nOak Road 2").bad) == 3
    save_city(dataclasses.replace(city, name="twin"))
    assert "no city is chosen" in problems(table)[0]
    assert reviewed("Address\n5 Main Street, Twin").city == "twin"


def test_why_an_address_was_not_found():
    assert "no city is chosen" in problems("address\nPrat 1")[0]
    assert "has no house numbers" in problems("address\nPrat 1", city="la-serena")[0]


@pytest.fixture
def server(monkeypatch):
    answers = {
        "one 1": [street(5.0, 52.0), house(5.1, 52.1)],
        "two 1": [house(5.1, 52.1), house(5.2, 52.1)],
        "vague": [street(5.3, 52.1)],
        "Faro 12": [street(5.4, 52.1, "Bus stop") | {"place_rank": 30}],
        "Faro 14, flat 2": [house(5.4, 52.1, "Shop", "2")],
        "Faro 16": [house(5.4, 52.1, "Shop", "2"), house(5.5, 52.1, "Home", "16;18")],
        "busy": 429,
        "broken": 500,
        "page": b"<html>",
        "odd": [{"lat": "x"}],
    }
    with AddressServer(answers) as running:
        monkeypatch.setenv(nominatim.SETTING, f"{running.url}/nominatim/")
        monkeypatch.setattr(nominatim, "DELAY_S", 0.05)
        yield running


def test_the_server_s_answers_are_judged(server):
    found = dict(nominatim.look_up(["one 1", "two 1", "vague", "none"], (5.1, 52.1)))
    assert (found["one 1"], found["none"]) == (Match((5.1, 52.1)), None)
    assert "several" in found["two 1"].doubt and "not the house" in found["vague"].doubt
    first = server.requests[0]
    assert (first["path"], first["viewbox"]) == ("/nominatim/search", "4.5,51.5,5.5,52.5")
    assert first["agent"].startswith("Skyhaul/")


def test_only_the_house_with_that_number_is_sure(server):
    found = dict(nominatim.look_up(["Faro 12", "Faro 14, flat 2", "Faro 16"], None))
    assert "not the house" in found["Faro 12"].doubt
    assert "not the house" in found["Faro 14, flat 2"].doubt
    assert found["Faro 16"] == Match((5.5, 52.1))


@pytest.mark.parametrize("exempt", [True, False])
def test_a_server_that_no_proxy_names_is_asked_directly(server, monkeypatch, exempt):
    def as_for_a_remote_server(url):
        session = session_for(url)
        session.trust_env = True
        return session

    monkeypatch.setattr(nominatim, "session_for", as_for_a_remote_server)
    with AddressServer({}) as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1" if exempt else "other.example")
        list(nominatim.look_up(["one 1"], None))
    assert (server.queries, proxy.queries) == ((["one 1"], []) if exempt else ([], ["one 1"]))


def test_questions_are_spaced_and_asked_once(server):
    begun = time.monotonic()
    first = dict(nominatim.look_up(["one 1", "none", "two 1"], None))
    assert server.requests[-1]["at"] - begun >= 2 * nominatim.DELAY_S
    assert dict(nominatim.look_up(["one 1", "none", "two 1"], None)) == first
    assert server.queries == ["one 1", "none", "two 1"]


@pytest.mark.parametrize(
    ("query", "told"),
    [
        ("busy", "refuses"),
        ("broken", "is down"),
        ("page", "can't be read"),
        ("odd", "can't be read"),
    ],
)
def test_a_failure_ends_the_questions_and_keeps_the_answers(server, query, told):
    for _ in range(2):
        with pytest.raises(InputError, match=told):
            list(nominatim.look_up(["one 1", query, "two 1"], None))
    assert server.queries == ["one 1", query, query]


def test_there_is_no_server_unless_one_is_set(monkeypatch):
    monkeypatch.delenv(nominatim.SETTING, raising=False)
    with pytest.raises(InputError, match="SKYHAUL_NOMINATIM_URL: is not set"):
        list(nominatim.look_up(["one 1"], None))
