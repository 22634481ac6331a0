import datetime as dt
import io

import openpyxl
import pytest

from planner.files.intake import formats
from planner.files.native import to_bytes
from planner.model import InputError, Wind
from planner.modes import MODES, mode_of
from planner.study.days import read_days
from planner.study.samples import sample_days
from tests.compare.cases import random_day
from tests.study.days import BASE, day_of


def read(*contents, scenario=BASE):
    files = [it if isinstance(it, bytes) else it.encode() for it in contents]
    days, remarks = read_days(scenario, [formats.read("orders.csv", it) for it in files])
    return days, " ".join(map(str, remarks))


def orders(days):
    return {it.name: mode_of(it.scenario).job_ids(it.scenario) for it in days}


def test_a_dated_list_gives_its_days_in_order_with_the_scenario_s_depot():
    days, remarks = read(
        "id,kind,date,x,y,weight\n"
        "shed,depot,,9,9,\n"
        "a,,05/13/2027,1,1,1.5\n"
        "a,,05/04/2027,2,2,2\n"
        "b,,05/04/2027,3,3,1\n",
        scenario=day_of(3, locks=[{"customers": ["c0"]}]),
    )
    assert orders(days) == {"2027-05-04": ["a", "b"], "2027-05-13": ["a"]}
    first = days[0].scenario
    assert (first.date, first.sites[0], first.locks) == (dt.date(2027, 5, 4), BASE.sites[0], ())
    assert len(first.sites) == 3 and "depots and zones are left out" in remarks


def test_a_doubt_about_dates_is_told_and_the_whole_list_gives_the_decimal_mark():
    days, remarks = read("id;date;x;y;weight\na;03/04/2027;1;1;1,250\nb;04/04/2027;2;2;0,5\n")
    assert (days[0].name, days[0].scenario.sites[1].weight_kg) == ("2027-04-03", 1.25)
    assert "with the day first" in remarks


def test_windows_that_name_their_day_split_the_list_and_keep_their_clock_times():
    days, _ = read(
        "id,x,y,window start,window end\n"
        "a,1,1,2027-05-04 09:00,2027-05-04 10:00\n"
        "b,2,2,2027-05-06 11:00,2027-05-06 12:00\n"
    )
    assert [it.scenario.sites[1].windows for it in days] == [((60, 120),), ((180, 240),)]


def test_a_list_with_too_many_days_is_refused_before_they_are_read():
    dates = (dt.date(2027, 1, 1) + dt.timedelta(days) for days in range(401))
    with pytest.raises(InputError, match=r"orders\.csv: That makes 401 days; the limit is 400"):
        read("\n".join(["id,date,x,y", *(f"a,{date},1,nowhere" for date in dates)]))


def test_a_doubt_that_only_an_import_can_settle_says_so():
    with pytest.raises(InputError, match=r"(?s)1\.25 or 1250.*import each day first"):
        read('id,x,y,weight\na,1,1,"1,250"\n')


def test_like_sheets_are_days():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title in ("Monday", "Tuesday"):
        sheet = book.create_sheet(title)
        for row in (["id", "x", "y"], [title[0], 5, 5], ["z", 7, 7]):
            sheet.append(row)
    book.save(content)
    assert orders(read(content.getvalue())[0]) == {"Monday": ["M", "z"], "Tuesday": ["T", "z"]}


@pytest.mark.parametrize(
    ("headers", "cells", "speed_kmh", "from_deg"),
    [
        ("wind_kmh,wind_from_deg", "20,270", 20, 270),
        ("Wind speed (m/s),Wind direction", "10,SW", 36, 225),
        ("Wind,Wind from", "10 kt,north-east", 18.52, 45),
        ("WindSpeed,Wind gusts", "25 km/h,60", 25, 0),
    ],
)
def test_a_list_s_wind(headers, cells, speed_kmh, from_deg):
    [day], remarks = read(f"id,x,y,{headers}\na,1,1,,\nb,2,2,{cells}\n")
    assert day.scenario.wind == Wind(speed_kmh=speed_kmh, from_deg=from_deg)
    assert day.jobs == 2 and ("without a direction" in remarks) == (from_deg == 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,date,x,y\na,2027-05-04,1,1\nb,,2,2\n", r"row 3 \(b\): It has no date"),
        ("id,date,x,y\na,2027-05-04,1,1\nc,2027-05-04,1,1\nb,soon,2,2\n", "row 4: date: "),
        ("id,date,x,y\na,2027-05-04,1,1\na,2027-05-04,2,2\n", "Duplicate id"),
        ("id,x,y,wind\na,1,1,gale\n", "row 2: wind: "),
        ("id,x,y\nhub,1,1\n", "A depot has this id too"),
        ("id,kind,x,y\nshed,depot,1,1\n", "has no orders"),
    ],
)
def test_a_fault_names_its_file_and_row(text, message):
    with pytest.raises(InputError, match=f"(?s)orders.csv.*{message}"):
        read(text)


def test_a_scenario_gives_its_orders_and_wind_but_not_its_fleet():
    customer = {"id": "z", "kind": "customer", "x": 9, "y": 9, "windows": [["09:00", "10:00"]]}
    other = BASE.changed(
        start="07:00",
        sites=[{"id": "shed", "kind": "depot", "x": 5, "y": 5}, customer],
        truck={"count": 4, "speed_kmh": 9},
        wind={"speed_kmh": 40, "from_deg": 90},
    )
    windy = BASE.changed(wind={"speed_kmh": 10, "from_deg": 0})
    days, _ = read(to_bytes(other), to_bytes(day_of(1)), scenario=windy)
    assert [(it.name, it.wind_kmh) for it in days] == [("orders", 40), ("orders (2)", 0)]
    hub, order = days[0].scenario.sites
    assert (hub.id, order.windows, days[0].scenario.truck) == ("hub", ((60, 120),), BASE.truck)


def test_a_table_of_driving_times_follows_the_day_s_places():
    table = day_of(2).changed(truck={"matrix_min": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]})
    [day], _ = read("id,x,y\nc1,100,50\n", scenario=table)
    assert day.scenario.truck.matrix_min == ((0, 2), (5, 0))
    assert len(sample_days(table, 1, (5, 5))[0].scenario.truck.matrix_min) == 6
    with pytest.raises(InputError, match="fixed table"):
        read("id,x,y\nnew,7,7\n", scenario=table)


@pytest.mark.parametrize("mode", MODES)
def test_samples_are_seeded_and_span_their_ranges(mode):
    scenario = random_day(mode)
    days = sample_days(scenario, 4, (10, 40), (0, 30), seed=5)
    assert sorted(it.jobs for it in days) == [10, 20, 30, 40]
    assert sorted(it.wind_kmh for it in days) == [0, 10, 20, 30]
    assert days == sample_days(scenario, 4, (10, 40), (0, 30), seed=5)
    assert days != sample_days(scenario, 4, (10, 40), (0, 30), seed=6)
    for day in days:
        assert not list(mode_of(scenario).needs(day.scenario))
        assert len({site.point for site in day.scenario.sites}) == len(day.scenario.sites)
        assert orders(read(to_bytes(day.scenario), scenario=scenario)[0])["orders"] == (
            mode_of(scenario).job_ids(day.scenario)
        )
