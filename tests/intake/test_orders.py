"""Returns, sizes, priorities, skills, pins and visits."""

import pytest

from planner.files.intake.merge import new_draft
from planner.files.intake.templates import TEMPLATES
from planner.model import Scenario
from planner.model.optional_rules import CUSTOMER_KEYS, optional_rules_used
from tests.intake.imports import imported, problems, remarks, reviewed, workbook

FLEET = Scenario(
    sites=[{"id": "hub", "kind": "depot", "lon": 5, "lat": 52}],
    fleet=[{"id": "Reefer", "depot": "hub", "count": 2, "skills": ["cold"]}],
)


def table(headers, *rows):
    return "\n".join([f"lat,lon,{headers}", *(f"52,5,{row}" for row in rows)])


def customers(headers, *rows, **options):
    return imported(table(headers, *rows), **options).sites_of("customer")


def test_every_column_of_the_template_is_read():
    headers = TEMPLATES["customers"][0]
    assert {*CUSTOMER_KEYS, "truck"} <= {*headers}
    cells = "a,customer,A,52,5,,1,9-11,any,,8,30,09:30,5,12.5,20,door,Cold; lift,reefer-2"
    [_, site] = imported(f"{','.join(headers)}\n{cells}", into=FLEET).sites
    assert [getattr(site, key) for key in (*CUSTOMER_KEYS, "truck")] == [
        *(8, 30, 90, 5, 12.5, 20, "door", ("cold", "lift"), "Reefer-2")
    ]


@pytest.mark.parametrize(
    ("header", "delivery", "pickup"),
    [
        ("Order type", "Delivery", "Pickup"),
        ("Type", "Entrega", "Devolución"),
        ("kind", "customer", "return"),
        ("Task type", "D", "P"),
        ("Order type", "D", "P"),
        ("Pickup", "FALSE", "TRUE"),
        ("Is return", "", "yes"),
        ("Stop type", "Drop-off", "Collection"),
    ],
)
def test_a_row_marked_as_a_pickup(header, delivery, pickup):
    sites = customers(f"{header},Weight", f"{delivery},1", f"{pickup},2")
    assert [(site.weight_kg, site.pickup_kg) for site in sites] == [(1, 0), (0, 2)]


def test_exchanges_and_pickups_without_a_weight():
    exchange, bare = customers("Type,Weight,Volume", "Exchange,3,5", "Pickup,,5")
    assert (exchange.weight_kg, exchange.pickup_kg, exchange.volume_l) == (3, 3, 5)
    assert (bare.serve_by, bare.volume_l, bare.notes) == ("truck", 0, "Pickup of 5 l")
    assert "only a truck" in problems(table("Type,serve_by", "Pickup,drone"))[0]


def test_a_sheet_of_returns_and_a_column_of_their_weights():
    rows = [["lat", "lon", "weight"], [52, 5, 2]]
    sites = imported(workbook(Deliveries=rows, Returns=rows)).sites
    assert [(site.weight_kg, site.pickup_kg) for site in sites] == [(2, 0), (0, 2)]
    assert customers("Return weight (g)", "500")[0].pickup_kg == 0.5


def test_a_pickup_at_a_roof_flies_to_the_depot():
    orders = table("id,Order type,weight", "a,Delivery,1", "b,Pickup,2")
    jobs = imported(orders, day={"mode": "rooftop"}).jobs
    assert [(job.origin, job.destination) for job in jobs] == [(None, "a"), ("b", None)]


@pytest.mark.parametrize(
    ("cells", "priorities"),
    [
        (["normal", "High", "URGENT", ""], [1, 10, 100, 1]),
        (["low", "", "medium", "high priority"], [1, 2, 2, 11]),
        (["L", "M", "H", "C"], [1, 2, 11, 1000]),
        (["1", "5", "1000", ""], [1, 5, 1000, 1]),
        (["0", "3"], [1, 4]),
        (["yes", "no"], [10, 1]),
    ],
)
def test_priorities_as_words_or_numbers(cells, priorities):
    assert [site.priority for site in customers("Priority", *cells)] == priorities
    assert "higher number" in remarks(table("Priority", *cells))


def test_a_priority_that_is_none():
    told = problems(table("Priority", "1", "2", "2.5", "someday"))
    assert "whole number" in told[0] and "low, normal, high or urgent" in told[1]


@pytest.mark.parametrize(
    ("headers", "cells", "litres"),
    [
        ("Volume (m³)", "0.02", 20),
        ("volume_m3", "0.02", 20),
        ("Volume", "500 ml", 0.5),
        ("Volume", "0.02 m3", 20),
        ("Dimensions", "30x20x10", 6),
        ("Dimensions (mm)", "300 × 200 × 100", 6),
        ("Parcel size", "0.3 x 0.2 x 0.1 m", 6),
        ("Size", "10in x 10in x 10in", 16.387064),
        ("Length,Width,Height", "30,20,10", 6),
        ("Länge (mm),Breite (mm),Höhe (mm)", "300,200,100", 6),
        ("Size", "M", 20),
        ("Package size", "Extra large", 120),
        ("Product,Size", "Shirt,M", 0),
        ("Height", "30", 0),
    ],
)
def test_parcel_sizes(headers, cells, litres):
    assert customers(headers, cells)[0].volume_l == pytest.approx(litres)


def test_a_row_of_units_and_a_currency():
    [site] = imported("lat,lon,volume,skip cost\n,,m³,$\n52,5,0.5,$12.50").sites
    assert (site.volume_l, site.skip_cost) == (500, 12.5)


def test_ready_beside_due_is_a_window():
    assert customers("ready,due", "09:00,10:00")[0].windows == ((60, 120),)
    [site] = customers("Ready,window", "09:00,10-11")
    assert (site.ready, site.windows) == (60, ((120, 180),))


def test_a_pin_names_a_vehicle_or_a_group():
    pinned = customers("Vehicle", "reefer", "Reefer 2", "", into=FLEET)
    assert [site.truck for site in pinned] == ["Reefer", "Reefer-2", None]
    [told] = problems(table("Truck", "reefer", "reefer-3"), into=FLEET)
    assert 'No vehicle or group is called "reefer-3"' in told


def test_a_skill_that_no_vehicle_has_is_told():
    said = remarks(table("Skills", "COLD", "lift"), into=FLEET)
    assert '"lift"' in said and "cold" not in said.lower()


def test_a_fixed_route_keeps_what_it_can_t_plan_as_a_note():
    [site] = customers("priority", "5", day={"mode": "fixed_route"})
    assert (site.priority, site.notes) == (1, "priority: 5")


DOORS = """id,lat,lon,address,window,serve_by,weight
a,52,5,"Faro 12, flat 1",9-11,,4
b,52.000001,5,"Faro 12, flat 2",09:00-11:00,truck,4
later,52,5,,14-16,,
flown,52,5,,9-11,drone,
next door,52.0002,5,,9-11,,
c,52.1,5,Faro 12,,,
d,52.1,5,Faro 12,,,
"""


def test_orders_at_one_address_with_the_same_windows_become_a_visit():
    day = imported(DOORS, join_visits=True)
    visits = {site.id: site.visit for site in day.sites if site.visit}
    assert visits == {"a": "Faro 12", "b": "Faro 12", "c": "Faro 12 (2)", "d": "Faro 12 (2)"}
    assert imported(DOORS, into=day, join_visits=True) == day
    assert not any(site.visit for site in imported(DOORS).sites)


def test_no_visit_is_made_that_no_truck_could_carry():
    small = Scenario(truck={"capacity_kg": 5})
    [visit] = reviewed(DOORS, into=small).visits
    assert [order.fields["id"] for order in visit] == ["c", "d"]


def test_the_command_s_draft_is_realistic_and_asks_for_no_optional_rule():
    draft = new_draft("Draft", [])
    drone = draft.drone
    assert min(drone.takeoff_min, drone.landing_min, drone.battery.charge_min) > 0
    assert drone.battery.reserve == 0.2
    assert list(optional_rules_used(draft)) == []


def test_a_need_has_one_spelling_throughout_a_list():
    sites = imported("lat,lon,needs\n52.1,5.1,Cold\n52.2,5.1,COLD.\n52.3,5.1,cold; lift").sites
    assert [site.needs for site in sites] == [("Cold",), ("Cold",), ("Cold", "lift")]
