"""Lists with hand-made routes, which become locks."""

import pytest

from planner.files.intake.routes import describe_routes
from planner.files.intake.templates import template_csv, template_xlsx
from planner.model import Scenario
from tests.intake.imports import imported, problems, remarks, reviewed

HUB = {"id": "hub", "kind": "depot", "lon": 5, "lat": 52}
VANS = Scenario(sites=[HUB], fleet=[{"id": "van", "depot": "hub", "count": 2}])


def table(headers, *rows):
    """The customers are a, b, c…"""
    lines = (f"{'abcdefgh'[at]},52.0{at + 1},5,{row}" for at, row in enumerate(rows))
    return "\n".join([f"id,lat,lon,{headers}", *lines])


def locks(*arguments, **options):
    return [("".join(it.customers), it.truck) for it in imported(*arguments, **options).locks]


@pytest.mark.parametrize(
    "headers",
    [
        "Route,Sequence",
        "Route No.,Stop #",
        "routeId,stopNumber",
        "Driver name,Stop order",
        "Van,Position",
        "Tournummer,Reihenfolge",
        "Ruta,Orden",
        "Vehicle,No.",
    ],
)
def test_headers(headers):
    content = table(headers, "Van 02,2", "van 1,1", "Van 2,1")
    assert locks(content, into=VANS) == [("b", "van-1"), ("ca", "van-2")]
    assert not any(site.notes or site.truck for site in imported(content, into=VANS).sites)


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("Route,Order", ["A,1001", "A,1002", "B,1003"]),
        ("Route,Stop ID", ["A,1", "A,2", "B,3"]),
        ("Sequence", ["1", "2"]),
        ("Route", ["A", "A"]),
        ("Vehicle,Stop", ["truck,1", "drone,2"]),
        ("Van,Tot,Volgorde", ["9:00,11:00,1", "9:00,12:00,2"]),
    ],
)
def test_what_is_no_route(headers, rows):
    assert locks(table(headers, *rows)) == []


def test_gaps_ties_and_stops_squeezed_in():
    content = table("Route,Seq", "A,10", "A,9", "A,2a", "A,2", "A,9", "A,", ",1", "A,9.5")
    assert locks(content, into=VANS) == [("dcbeha", "van-1")]
    assert "row 6 (e)" in remarks(content) and "are not locked" in remarks(content)
    assert imported(content).sites[5].notes == "Route: A"


def test_a_number_that_is_none_is_refused_with_its_row():
    [problem] = problems(table("Route,Seq", "A,1", "A,2", "A,last"))
    assert 'row 4 (c): Seq: "last" is no place in a route' in problem


def test_a_route_named_only_on_its_first_row():
    content = table("Driver,Stop", "Ana,1", ",2", "Bo,1", ",2", ",1")
    assert locks(content, into=VANS) == [("ab", "van-1"), ("cd", "van-2")]


def test_more_routes_than_trucks():
    content = table("Route,Stop", "R10,1", "R2,1", "Van 1,1")
    found, scenario = reviewed(content, into=VANS), imported(content, into=VANS)
    assert locks(content, into=VANS) == [("b", "van-2"), ("a", None), ("c", "van-1")]
    assert "only 2 trucks" in " ".join(describe_routes(scenario, found.routes))
    assert imported(content).truck.count == 3


def test_unlike_trucks_are_not_handed_out_and_a_vehicle_column_says_whose_a_route_is():
    fleet = Scenario(sites=[HUB], fleet=[{"id": it, "depot": "hub"} for it in ("big", "small")])
    content = table("Route,Stop,Vehicle", "A,1,Small 1", "A,2,Small 1", "B,1,")
    assert locks(content, into=fleet) == [("ab", "small-1"), ("c", None)]
    assert not any(site.truck for site in imported(content, into=fleet).sites)


def test_routes_for_customers_that_are_there_replace_their_locks():
    before = imported(table("Route,Stop", "A,1", "A,2", "A,3"), into=VANS)
    after = table("Route,Stop", "B,2", "B,1")
    assert locks(after, into=before) == [("c", "van-1"), ("ba", "van-2")]


def test_a_door_is_one_visit_only_within_one_stop_and_the_depot_counts_once():
    rows = ["A,0,depot,52,5", "A,1,,52.1,5", "A,1,,52.1,5", "B,0,depot,52,5", "B,1,,52.1,5"]
    scenario = imported("\n".join(["Route,Stop,kind,lat,lon", *rows]), join_visits=True)
    assert [(site.kind, bool(site.visit)) for site in scenario.sites] == [
        ("depot", False),
        *[("customer", True)] * 2,
        ("customer", False),
    ]


@pytest.mark.parametrize("write", [template_csv, template_xlsx])
def test_the_template_with_and_without_its_locks(write):
    locked, free = imported(write("routes")), imported(write("routes"), lock_routes=False)
    assert [it.customers for it in locked.locks] == [("1001", "1003"), ("1002",)]
    assert (free.locks, free.sites, free.truck) == ((), locked.sites, locked.truck)
