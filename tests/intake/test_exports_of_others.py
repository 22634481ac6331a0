"""What shops, route planners and map sites export."""

import pytest

from planner.files.intake.values.links import NoPin, pin_of
from tests.intake.imports import imported, problems, remarks, reviewed

AT = "-29.905,-71.25"
GOOGLE = "https://www.google.com/maps"
VIEW = "@-29.9,-71.26,14z"


def one(headers, cells, **options):
    [site] = imported(f"lat,lon,{headers}\n{AT},{cells}", **options).sites
    return site


@pytest.mark.parametrize(
    "link",
    [
        f"{GOOGLE}/place/Faro/{VIEW}/data=!4m6!3m5!1s0x1:0x2!8m2!3d-29.915!4d-71.24",
        f"{GOOGLE}/place/Kiosk/{VIEW}/data=!8m2!3d-29.92!4d-71.23!3m5!8m2!3d-29.915!4d-71.24",
        f"{GOOGLE}/place/-29.915,-71.24/{VIEW}",
        f"{GOOGLE}/search/-29.915,+-71.24?entry=tts",
        f"{GOOGLE}/search/?api=1&query=-29.915%2C-71.24",
        f"{GOOGLE}/dir/?api=1&origin=-29.8,-71.2&destination=-29.915,-71.24",
        f"{GOOGLE}/dir/-29.8,-71.2/-29.915,-71.24/{VIEW}",
        "https://maps.google.com/?ll=-29.9,-71.26&q=loc:-29.915,-71.24",
        "https://www.openstreetmap.org/?mlat=-29.915&mlon=-71.24#map=14/-29.9/-71.26",
        "https://maps.apple.com/?ll=-29.915,-71.24&q=Faro",
        "https://waze.com/ul?ll=-29.915%2C-71.24&navigate=yes",
        "https://bing.com/maps?cp=-29.9~-71.26&sp=point.-29.915_-71.24_Faro",
        "geo:0,0?q=-29.915,-71.24(Faro)",
        "geo:-29.915,-71.24",
    ],
)
def test_a_link_gives_its_pin(link):
    assert pin_of(link) == (-71.24, -29.915)
    for header in ("position", "Link", "Address"):
        assert imported(f'id,{header}\na,"{link}"').sites[0].point == (-71.24, -29.915)


@pytest.mark.parametrize(
    ("link", "middle"),
    [
        (f"{GOOGLE}/{VIEW}", (-71.26, -29.9)),
        (f"{GOOGLE}/search/bakery/{VIEW}", (-71.26, -29.9)),
        ("https://www.openstreetmap.org/#map=14/-29.9/-71.26", (-71.26, -29.9)),
        ("https://maps.app.goo.gl/abc123", None),
    ],
)
def test_a_link_without_a_pin_is_pointed_out(link, middle):
    with pytest.raises(NoPin):
        pin_of(link)
    [entry] = reviewed(f'id,Map link\na,"{link}"').bad
    assert entry.suggestion == middle and "copy the place's coordinates" in entry.misplaced


@pytest.mark.parametrize(
    "headers",
    [
        "Address 1&2 (Billing),City (Billing),Address 1&2 (Shipping),City (Shipping)",
        "Billing Address1,Billing City,Shipping Address1,Shipping City",
        "billing_address_1,billing_city,shipping_address_1,shipping_city",
        "Buyer Address 1,Buyer City,Ship To Address 1,Ship To City",
        "bill-address-1,bill-city,ship-address-1,ship-city",
        "Invoice address,Invoice town,Address,Town",
        "Customer address,Country,Delivery address,Delivery town",
        "Pickup Address,Pickup city,Dropoff Address,Dropoff city",
        "Dirección de facturación,Región,Dirección de entrega,Comuna",
        "Sender street,Sender city,Recipient street,Recipient city",
    ],
)
def test_the_parcel_goes_to_the_shipping_address(headers):
    assert one(headers, "Pago 1,Santiago,Faro 12,La Serena").address == "Faro 12, La Serena"


def test_a_billing_address_alone_is_taken_with_a_remark():
    table = f"lat,lon,Billing Street,Billing Phone\n{AT},Pago 1,111"
    [site] = imported(table).sites
    assert (site.address, site.phone) == ("Pago 1", "111")
    assert "no shipping address" in remarks(table)


SHOP = f"""Name,Lineitem name,Lineitem quantity,Lineitem grams,Billing Name,Shipping Name,\
Shipping Street,Shipping Address1,Shipping Address2,Shipping Zip,Shipping City,Phone,\
Shipping Phone,Source,lat,lon
#2001,Jam,2,400,Ada Pay,Ivo Marn,"Faro 12, B",Faro 12,B,'0170,La Serena,1,+569,web,{AT}
#2002,Tea,1,100,Nuria Solt,Nuria Solt,Duna 7,Duna 7,,'0170,La Serena,,,pos,-29.91,-71.24
#2001,Bread,1,700,,,,,,,,,,,,
"""


def test_the_rows_of_one_order_become_one_customer():
    first, second = imported(SHOP).sites
    assert (first.id, first.name, first.phone) == ("#2001", "Ivo Marn", "+569")
    assert (first.address, first.weight_kg) == ("Faro 12, B, 0170 La Serena", 1.5)
    assert "Jam" in first.notes and "Bread" in first.notes and second.weight_kg == 0.1
    assert "became one customer" in remarks(SHOP)
    assert imported(f"{SHOP}Total,,4,1200").sites == (first, second)


@pytest.mark.parametrize(
    ("headers", "rows", "weights"),
    [
        ("Order ID,weight", ["A,1", "A,2"], [3]),
        ("id,weight,SKU", ["A,1,x", "A,1,y", "B,4,x"], [2, 4]),
        ("Order ID,Order weight,SKU", ["A,5,x", "A,5,y"], [5]),
        ("id,Order number,weight,Product", ["1,A,1,x", "2,A,2,y"], [3]),
        ("id,Order number,weight", ["1,A,1", "2,A,2"], [1, 2]),
    ],
)
def test_items_that_repeat_their_address(headers, rows, weights):
    table = "\n".join([f"{headers},lat,lon", *(f"{row},{AT}" for row in rows)])
    assert [site.weight_kg for site in imported(table).sites] == weights


def test_an_order_twice_or_at_two_places_is_no_list_of_items():
    for second in (f"A,x,{AT}", "A,y,-29.91,-71.24"):
        assert "Duplicate id" in problems(f"Order ID,SKU,lat,lon\nA,x,{AT}\n{second}")[0]
    table = f"Order ID,weight,lat,lon\nA,1,{AT}\nA,2,{AT}"
    assert len(imported(table, duplicates="rename").sites) == 2


def test_a_bad_item_holds_up_its_order():
    [told] = problems(f"id,SKU,weight,lat,lon\nA,x,1,{AT}\nA,y,heavy,,")
    assert 'In row 3, weight: "heavy"' in told


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Source", "web"),
        ("Origin", "Chile"),
        ("Service", "Express"),
        ("Due", "$12.50"),
        ("Load", "fragile"),
        ("Shift", "blue"),
        ("Title", "Mrs"),
        ("Date", "soon"),
        ("Order date", "2020-01-01"),
        ("Priority", "Gold"),
        ("Size", "king"),
        ("Visit", "yes"),
        ("Vehicle", "Blue van"),
    ],
)
def test_a_guess_that_the_values_contradict_is_dropped(header, cell):
    site = one(header, cell, day={"date": "2026-05-04"})
    assert site.model_fields_set == {"id", "kind", "lat", "lon", "notes"}
    assert site.notes == f"{header}: {cell}"


def test_a_source_beside_an_address_makes_no_trip():
    [entry] = reviewed("Shipping Street,Source\nFaro 12,web").entries
    assert (entry.kind, entry.fields["address"]) == ("customer", "Faro 12")


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        (
            "Recipient_Name,completeAfter,completeBefore,Time at stop",
            "{},{day} 14:00,{day} 16:00,12",
        ),
        ("Location Name,TW from,TW to,Duration", "{},14:00,16:00,12"),
        ("Alias,Time Window Start,Time Window End,Service Time", "{},2:00 PM,4:00 PM,00:12:00"),
        ("First name,Last name,Earliest time,Latest time,Stop time", "Ivo,Marn,2,4,12 min"),
        ("Ship To Name,Delivery slot,Visit duration", "{},{day} 14:00-16:00,PT12M"),
        ("Cliente,Hora desde,Hora hasta,Duración", "{},2:00,4:00,12"),
        ("name,window start,window end,service", "{},50400,57600,720"),
        ("name,completeAfter,completeBefore,serviceTime", "{},1777903200000,1777910400000,12"),
    ],
)
def test_the_headers_of_route_planners(headers, cells):
    site = one(headers, cells.format("Ivo Marn", day="2026-05-04"))
    assert (site.name, site.windows, site.service_min) == ("Ivo Marn", ((360, 480),), 12)
    assert site.notes is None


def test_nested_json():
    stop = {
        "point": {"lat": -29.905, "lng": -71.25},
        "recipient": {"name": "Ivo", "address": {"street": "Faro 12", "city": "La Serena"}},
        "time_windows": [{"start": "14:00", "end": "16:00"}],
    }
    [site] = imported([stop]).sites
    assert (site.point, site.name) == ((-71.25, -29.905), "Ivo")
    assert (site.address, site.windows) == ("Faro 12, La Serena", ((360, 480),))


def test_a_route_planner_s_request_counts_in_seconds():
    job = {"id": 1, "location": [-71.25, -29.905], "service": 90, "time_windows": [[32400, 39600]]}
    request = {"vehicles": [{"id": 1}], "jobs": [job]}
    [site] = imported(request).sites
    assert (site.point, site.service_min, site.windows) == ((-71.25, -29.905), 1.5, ((60, 180),))
    assert "seconds after midnight" in remarks(request) and '"vehicles"' in remarks(request)
    for window in ([32400.0, 39600.0], ["32400", "39600"], {"start": 32400, "end": 39600}):
        typed = job | {"time_windows": [window], "location": ["-71.25", "-29.905"]}
        assert imported([typed]).sites == (site,)
    assert imported([job | {"time_windows": [[0, 7200]]}]).sites[0].windows == ((0, 120),)
    assert imported([job | {"time_windows": [[30, 90]]}]).sites[0].windows == ((30, 90),)


@pytest.mark.parametrize(
    ("header", "cell", "minutes", "told"),
    [
        ("service", "300", 5, "read as seconds"),
        ("service", "90", 90, "looks like seconds"),
        ("service", "20", 20, ""),
        ("service_min", "300", 300, ""),
    ],
)
def test_a_stop_that_looks_like_seconds(header, cell, minutes, told):
    assert one(header, cell).service_min == minutes
    said = remarks(f"lat,lon,{header}\n{AT},{cell}")
    assert told in said and bool(told) == bool(said)


@pytest.mark.parametrize("header", ["WKT", "wkt_geom", "geometry", "polygon", "Shape"])
def test_points_and_polygons_in_one_column(header):
    table = f"""{header},name,active
"Point (-71.25 -29.905)",Bakery,
"SRID=4326;MULTIPOINT Z ((-71.24 -29.91 5))",Books,
"MultiPolygon (((-71.26 -29.9, -71.255 -29.895, -71.25 -29.9, -71.26 -29.9)))",Stadium,9-11
"LINESTRING (-71.26 -29.9, -71.25 -29.9)",Road,
"""
    day = imported(table)
    assert [site.point for site in day.sites] == [(-71.25, -29.905), (-71.24, -29.91)]
    assert [(zone.name, zone.active) for zone in day.zones] == [("Stadium", ((60, 180),))]
    assert "row 5 is left out: it is a line" in remarks(table)


def test_a_pair_in_brackets_has_its_longitude_first():
    assert imported([{"location": [11.5, 48.1]}]).sites[0].point == (11.5, 48.1)
    assert imported([{"location": "48.1, 11.5"}]).sites[0].point == (11.5, 48.1)
    assert "read as longitude, latitude" in remarks([{"location": [11.5, 48.1]}])


@pytest.mark.parametrize(
    ("header", "today", "other"),
    [
        ("Date", "2026-05-04", "2026-05-05"),
        ("Delivery date", "04/05/2026", "05/05/2026"),
        ("Delivery date", "5/4/26", "5/5/26"),
        ("Fecha", "4 May", "5 May"),
        ("Day", "46146", "46147"),
        ("Earliest", "5/4/2026 9:00", "5/5/2026 9:00"),
        ("Date", "04.05.2026 00:00", "05.05.2026 00:00"),
        ("Earliest", "2026-05-04 09:00", "2026-05-05 09:00"),
    ],
)
def test_other_days_orders_are_named_and_left_out_or_kept(header, today, other):
    table, day = f"id,lat,lon,{header}\nA1,{AT},{today}\nA2,{AT},{other}", {"date": "2026-05-04"}
    assert [site.id for site in imported(table, day=day).sites] == ["A1"]
    assert "Left out 1 order for another day" in remarks(table, day=day)
    assert "row 3 (A2) on 2026-05-05" in remarks(table, day=day, keep_other_days=True)
    assert len(imported(table, day=day, keep_other_days=True).sites) == 2
    assert "several days, and all are kept" in remarks(table)


def test_the_small_hours_of_a_night_shift_are_no_other_day():
    site = one("from,to", "2026-05-05 01:00,2026-05-05 02:00", day={"date": "2026-05-04"})
    assert site.windows == ((1020, 1080),)
