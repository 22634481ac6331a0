"""A file as people save it gives the same sites as a clean one."""

import datetime as dt

import openpyxl
import pytest

from benchmarks.oversized import raw_workbook
from planner.files.intake import formats
from planner.model import InputError
from tests.intake.imports import imported, problems, remarks, reviewed, saved, workbook

CLEAN = """id,kind,name,lat,lon,weight_kg,windows
hub,depot,Bodega,-29.915,-71.25,,
007,customer,Peña Müller,-29.905,-71.24,1.5,09:00-11:30
1e3,customer,Café,-29.925,-71.26,0.25,
"""
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
HEADER, _, BODY = CLEAN.partition("\n")
SAVED = {
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": SEMICOLONS,
    "told separator": f"sep=;\n{SEMICOLONS}",
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "dos": CLEAN.encode("cp850") + b"\x1a",
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "separate accents": CLEAN.replace("ñ", "n\u0303"),
    "title": f"Orders, Tuesday\nDate:,2026-03-04\n\n{CLEAN}\n,,,,\n",
    "spaces": CLEAN.replace(",", " , "),
    "fenced": f"```csv\n{CLEAN}```\n",
    "synonyms": f"Order No.,TYPE,Client name,Latitude (°),LNG,Parcel weight [kg],Time slot\n{BODY}",
    "spanish": f"Código,Tipo,Nombre,Latitud,Longitud,Peso,Horario\n{BODY}",
    "grams": CLEAN.replace("weight_kg", "Weight (g)")
    .replace("1.5,", "1500,")
    .replace("0.25", "250"),
    "units in cells": CLEAN.replace("1.5,", "1.5 kg,").replace("0.25", "250g"),
    "guarded ids": CLEAN.replace("007", '="007"'),
    "hemispheres": CLEAN.replace("lat,lon", "Lat (S),Long W").replace(",-", ","),
    "depot column": CLEAN.replace("kind", "Is depot")
    .replace(",depot", ",x")
    .replace("customer", ""),
    "german": "Nr;Art;Kunde;Breite;Länge;Gewicht;Von;Bis\n"
    + SEMICOLONS.partition("\n")[2].replace("09:00-11:30", "9;11:30"),
    "units row": f"{HEADER}\n,,,deg,deg,kg,hh:mm\n{BODY}",
    "header again": f"{CLEAN}{HEADER}\n",
    "total": f"{CLEAN}Total,,,,,1.75,\n",
    "total of all": f"{CLEAN}Total,,,-89.745,-213.75,1.75,\n",
    "one column": """id;kind;name;lat, lon;weight;from;to
hub;Depot;Bodega;29°54.9'S 71°15'W;;;
007;;Peña Müller;-29.905, -71.24;1.5;9am;11.30
1e3;CUSTOMER;Café;POINT (-71.26 -29.925);0.25;;
""",
    "workbook": workbook(
        Depots=[["id", "name", "lat", "lon"], ["hub", "Bodega", -29.915, -71.25]],
        Help=[["Fill in the other sheets"], ["Thanks"]],
        Tuesday=[
            ["Orders"],
            [],
            ["id", "name", "lat", "lon", "weight", "earliest", "latest"],
            ["007", "Peña Müller", -29.905, -71.24, 1.5, dt.time(9), 11.5 / 24],
            ["1e3", "Café", "-29,925", "-71,26", 0.25],
        ],
    ),
}


def test_a_clean_table():
    hub, first, second = imported(CLEAN).sites
    assert (hub.kind, hub.point) == ("depot", (-71.25, -29.915))
    assert (first.id, first.name, first.weight_kg) == ("007", "Peña Müller", 1.5)
    assert (first.windows, second.id, second.windows) == (((60, 210),), "1e3", ())
    assert remarks(CLEAN) == ""


@pytest.mark.parametrize("name", SAVED)
def test_the_same_table_saved_otherwise(name):
    for site, clean in zip(imported(SAVED[name]).sites, imported(CLEAN).sites, strict=True):
        assert site.point == pytest.approx(clean.point, abs=1e-9)
        assert dict(site) | {"lon": 0, "lat": 0} == dict(clean) | {"lon": 0, "lat": 0}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Łukasz Wałęsa", "Małgorzata Dąbrowska"]),
        ("cp1251", ["Иван Петров", "Мария Сидорова"]),
        ("cp932", ["山田さくら", "佐藤タロウ"]),
    ],
)
def test_a_guessed_encoding_is_told(encoding, names):
    table = "name,lat,lon\n" + "".join(f"{name},52.1,5.1\n" for name in names)
    assert [site.name for site in imported(table.encode(encoding)).sites] == names
    assert f"read as {encoding}" in remarks(table.encode(encoding))


def test_an_encoding_that_is_not_detected_can_be_given():
    unmarked = CLEAN.encode("utf-16-le")
    with pytest.raises(InputError, match="give its encoding"):
        formats.read("orders", unmarked)
    assert formats.read("orders", unmarked, "utf-16-le").tables[0].rows[1].cells[2] == "Peña Müller"


def test_rows_that_are_left_out_are_named():
    assert "row 5 is left out: it is a total" in remarks(SAVED["total"])
    assert 'The sheet "Help" is left out' in remarks(SAVED["workbook"])


def test_a_customer_may_be_called_total():
    table = "name,lat,lon\nShell,52.1,5.1\nEsso,52.1,5.2\nTotal,52.2,5.1"
    assert [site.name for site in imported(table).sites] == ["Shell", "Esso", "Total"]


def test_unknown_columns_are_kept_as_notes():
    table = "lat,lon,Type,Gate code,Comment,Truck\n52.1,5.1,Supercenter,0042,Ring,Blue van"
    [site] = imported(table).sites
    assert (site.id, site.kind) == ("customer-1", "customer")
    assert site.notes == "Ring; Type: Supercenter; Gate code: 0042; Truck: Blue van"


def test_a_column_without_a_header_is_kept_too():
    rows = [["lat", "lon"], [52.1, 5.1, "Ring"]]
    for content in ("lat,lon,\n52.1,5.1,Ring", workbook(Sheet=rows)):
        assert imported(content).sites[0].notes == "Column 3: Ring"


def test_a_depot_among_other_sorts_of_place():
    table = "type,lat,lon,Delivery radius\nDepot,52.1,5.1,\nShop,52.1,5.2,\nShop,52.1,5.3,500"
    sites = imported(table).sites
    assert [site.kind for site in sites] == ["depot", "customer", "customer"]
    assert sites[2].notes == "type: Shop; Delivery radius: 500"


def test_the_parts_of_an_address_are_joined():
    table = "Street;Nr;PLZ;Ort;lat;lon\nRingstraße;5;3500;Krems;48,41;15,6"
    assert imported(table).sites[0].address == "Ringstraße 5, 3500 Krems"


def test_a_customer_s_other_fields():
    table = (
        "lat,lon,serve by,Service (s),no launch,truck,window 1 start,window 1 end,window 2 start\n"
        "52.1,5.1,Drone,90,yes,2,09:00,10:00,15:00"
    )
    [site] = imported(table).sites
    assert (site.serve_by, site.service_min, site.no_launch) == ("drone", 1.5, True)
    assert (site.truck, site.windows) == ("truck-2", ((60, 120), (420, 960)))


@pytest.mark.parametrize(
    ("header", "cells", "window", "told"),
    [
        ("earliest,latest", "9,17", (60, 540), ""),
        ("earliest,latest", "930,1100", (90, 180), "930 is 09:30"),
        ("earliest,latest", "30,90", (30, 90), "minutes after"),
        ("window,", "2026-03-04 09:00 - 2026-03-04 11:00,", (60, 180), ""),
        ("earliest_min,latest_min", "9,17", (9, 17), ""),
    ],
)
def test_times_without_a_colon(header, cells, window, told):
    table = f"lat,lon,{header}\n52.1,5.1,{cells}"
    assert imported(table).sites[0].windows == (window,)
    assert told in remarks(table) and bool(told) == bool(remarks(table))


def test_a_window_before_the_start_is_pointed_out():
    assert "due before the day starts" in remarks("lat,lon,window\n52.1,5.1,01:00-03:00")


def test_an_unclear_decimal_mark_is_asked_for():
    table = 'lat,lon,weight\n52.1,5.1,"1,250"'
    assert "may be 1.25 or 1250" in problems(table)[0]
    assert imported(table, decimal=",").sites[0].weight_kg == 1.25
    assert 'thousands: "1,250"' in remarks(f"{table}\n52.1,5.1,2.5")
    assert imported("lat;lon;weight\n52,1;5,1;1,250").sites[0].weight_kg == 1.25
    assert imported("lat,lon,weight\n52.091,5.121,1.250").sites[0].weight_kg == 1.25


def test_every_fault_is_told_with_its_row():
    table = """id,lat,lon,weight,window,kind

a,52.1,5.1,heavy,,
b,52.1,5.1,-1,soon,
c,52.1,,1,,
d,,,1,,
e,52,1,5,1,1,,customer
a,52.1,5.1,1,,
f,52.1,5.1,,,castle
g,52.1,5.1,,8-9; 10-11,depot
h,52.1,5.1,1e12,,
"""
    expected = [
        'row 3 (a): weight: "heavy" is not a number',
        'row 4 (b): weight: "-1" is negative',
        'row 4 (b): window: "soon" is not a time window',
        "row 5 (c): It has no longitude",
        "row 6 (d): It has no position",
        "row 7: It has 8 cells under 6 headers",
        'row 8 (a): Duplicate id "a": row 3 has it too',
        'row 9 (f): "castle" is not understood',
        "row 10 (g): A depot has one window",
        "row 11 (h): Weight is 1000000000000.0",
    ]
    for told, wanted in zip(problems(table), expected, strict=True):
        assert wanted in told


def test_a_stray_quote_swallows_no_rows():
    with pytest.raises(InputError, match="line 2: opens a quote"):
        reviewed('name,lat,lon\n"Ana,52.1,5.1\nBo,52.2,5.1\n"Cy",52.3,5.1\n')


def test_a_table_without_positions_lists_its_headers():
    with pytest.raises(InputError, match=r'No column of longitude .* "lat", "Osten"'):
        reviewed("id,lat,Osten\n1,52.1,5.1")


def test_a_field_that_does_not_fit_the_kind_becomes_a_note():
    table = "kind,lat,lon,weight\ndepot,52.1,5.1,0\nstop,52.1,5.2,3"
    assert [site.notes for site in imported(table).sites] == [None, "weight: 3"]
    assert '"weight" means nothing for a stop' in remarks(table)


def test_what_excel_does_to_ids_times_and_formulas():
    book = openpyxl.Workbook()
    book.active.append(["id", "lat", "lon", "from", "to", "weight"])
    book.active.append([7, 52.1, 5.1, dt.datetime(2026, 3, 4, 23), dt.timedelta(hours=25)])
    book.active.append([8.0, 52.1, 5.1, None, None, "=1+1"])
    book.active["A2"].number_format = "000"
    found = reviewed(saved(book))
    assert (found.good[0].fields["id"], found.good[0].fields["windows"]) == ("007", [(900, 1020)])
    assert 'row 3 (8): weight: "=1+1" is not a number' in str(found.problems()[0])


@pytest.mark.parametrize("closing", ["Deliver by", "Deliver to", "Deliver until"])
def test_a_window_under_deliver_from_keeps_both_its_ends(closing):
    [site] = imported(f"lat,lon,Deliver from,{closing}\n52.1,5.1,13:00,17:00").sites
    assert site.windows == ((300, 540),)


def test_deliver_to_may_name_a_person():
    [site] = imported("lat,lon,Deliver to\n52.1,5.1,The porter").sites
    assert (site.windows, site.notes) == ((), "Deliver to: The porter")


@pytest.mark.parametrize("decimal", [None, ","])
@pytest.mark.parametrize(
    "file",
    [
        workbook(Orders=[["lat", "lon", "weight"], [52, 5, 2.125], [52, 5, "2,5"]]),
        [{"lat": 52, "lon": 5, "weight": weight} for weight in (2.125, "2,5")],
    ],
    ids=["xlsx", "json"],
)
def test_a_stored_number_keeps_its_value_among_texts_with_decimal_commas(file, decimal):
    assert [site.weight_kg for site in imported(file, decimal=decimal).sites] == [2.125, 2.5]
    assert "thousands" not in remarks(file, decimal=decimal)


def test_a_workbook_s_shared_text_is_joined_from_its_runs():
    runs = '<r><t>Caf</t></r><r><rPr><b/></rPr><t>é</t></r><rPh sb="0" eb="1"><t>sound</t></rPh>'
    texts = ["<t>name</t>", "<t>lat</t>", "<t>lon</t>", runs, "<t/>", "<t>a_x005F_x000D_</t>"]
    header = "".join(f'<c t="s"><v>{number}</v></c>' for number in range(3))
    rows = [f'<c t="s"><v>{n}</v></c><c><v>52</v></c><c><v>5</v></c>' for n in range(3, 6)]
    book = raw_workbook(
        "".join(f"<row>{row}</row>" for row in (header, *rows)),
        "".join(f"<si>{text}</si>" for text in texts),
    )
    assert [site.name for site in imported(book).sites] == ["Café", None, "a_x000D_"]
