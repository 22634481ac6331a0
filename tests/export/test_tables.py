import csv
import datetime
import io
import zipfile

import openpyxl
import pyogrio
import pytest

from planner import InputError
from planner.files.export import FORMATS, export
from tests.check import days
from tests.export.conftest import HOSTILE


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_the_schedule_has_a_row_for_each_activity_and_unserved_job(day):
    rows = rows_of(export(*day.models(), "csv"))
    assert [row["activity"] for row in rows] == [
        *("launch", "drive", "serve", "recover", "drive"),
        *("launch", "fly", "serve", "fly", "wait", "recover"),
        "unserved",
    ]
    serve = rows[2]
    assert (serve["start"], serve["end_min"], serve["job"]) == ("08:07:00", "9.0", "a")
    assert serve["address"] == "Café Øst 1\n2nd floor"


def test_csv_text_is_never_a_formula_and_numbers_stay_numbers(day):
    _, a, b, _ = rows_of(export(*day.models(), "sites"))
    assert (a["name"], a["phone"], b["notes"][:5]) == (f"'{HOSTILE}", "'+31 30 123", "''tis")
    assert b["windows"] == "08:00:07-09:00; 23:00-25:00"
    assert rows_of(export(*days.rooftop().models(), "sites"))[2]["y"] == "-4000.0"


def test_the_workbook_holds_text_as_text_and_times_as_times(day):
    content = export(*day.models(), "xlsx")
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book.sheetnames == ["Schedule", "Sites", "Zones", "Unserved", "Costs"]
    assert book["Schedule"]["C4"].value == datetime.timedelta(hours=8, minutes=7)
    assert (book["Sites"]["C3"].value, book["Sites"]["C3"].data_type) == (HOSTILE, "s")
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_gdal_reads_the_workbook(day, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(export(*day.models(), "xlsx"))
    meta, _, _, columns = pyogrio.raw.read(tmp_path / "plan.xlsx", layer="Sites")
    sites = dict(zip(meta["fields"], columns, strict=True))
    assert list(sites["id"]) == ["hub", "a", "b", "007"]
    assert sites["lat"][0] == pytest.approx(52.09)


@pytest.mark.parametrize("format", FORMATS)
def test_a_plan_that_breaks_a_rule_is_not_exported(day, format):
    day.scenario["drone"]["payload_kg"] = 1
    with pytest.raises(InputError, match="payload, drone-1, 08:04:00"):
        export(*day.models(), format)


def test_an_unknown_format_gets_a_suggestion(day):
    with pytest.raises(InputError, match='Did you mean "geojson"'):
        export(*day.models(), "json")
