import contextlib
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.files.intake import formats, limits
from planner.model import InputError
from tests.intake.imports import imported, workbook, zipped
from tests.intake.samples import SAMPLES, import_leniently

ENTITIES = '<!DOCTYPE kml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><kml>&b;</kml>'


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b"", "is empty"),
        (b"id,lat,lon\n", "holds no rows"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old Excel"),
        (bytes(range(1, 200)), "is not text"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"<osm/>", "neither KML nor GPX"),
        (b"<kml><Placemark>", "not valid XML"),
        (b'{"features": [', "not valid JSON"),
        (b'// Zones\n/* of\n2026 */ {"features": []}', "line 1, .*has no comments"),
        (b'{"features": [{},\n]}', "Remove the comma after the last entry"),
        (
            b"<kml><Placemark><Point><coordinates>5,12,52,09</coordinates></Point></Placemark></kml>",
            "placemark 1: .*decimal commas",
        ),
        (b'{"type": "Point", "coordinates": [-71,25, -29,91]}', "feature 1: .*decimal commas"),
        (b'{"format": "skyhaul.scenario", "version": 9}', "newer Skyhaul"),
        (b'{"format": "skyhaul.plan"}', "Choose a scenario"),
        (b"[" * 100_000, "nested too deeply"),
        (b"<kml>" + b"<Folder>" * 5000 + b"</Folder>" * 5000 + b"</kml>", "nested more than"),
        (ENTITIES.encode(), "XML entities"),
        (ENTITIES.encode("utf-16"), "XML entities"),
        (zipped({"doc.kml": ENTITIES}), "XML entities"),
        (zipped({"[Content_Types].xml": ENTITIES}), "XML entities"),
        (zipped({"[Content_Types].xml": ENTITIES.encode("utf-16")}), "XML entities"),
        (zipped({"doc.kml": ENTITIES.encode("utf-16-le").decode().encode("utf-32")}), "entities"),
        (zipped({"[Content_Types].xml": "<Types/>"}), "damaged workbook"),
        (zipped({"nameless": "x"}).replace(b"nameless", b"\0ameless"), "neither XLSX nor KMZ"),
        (zipped({"orders.shp": "x"}), "neither XLSX nor KMZ"),
        (workbook(Sheet=[["lat", "lon"], [52, 5]])[:-100], "cut short"),
        (b"lat,lon\n" + b"1,2\n" * (limits.ROWS + 1), "more rows than the limit of 20,000"),
        (b"lat,lon\n" + b"a" * (limits.CELL_CHARACTERS + 1), "characters in one cell"),
        (b"<kml><coordinates>" + b"," * 2_000_001 + b"</coordinates></kml>", "more coordinates"),
        (b"[[" + b"0," * 8_000_001, "more values"),
        (b"<kml>" + b"</Placemark>" * 50_001, "more placemarks"),
        (b"AC R\nAN a\n" * 50_002, "more areas"),
        (b"lat," * 600 + b"\n1", "more columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(content, told):
    with pytest.raises(InputError, match=f"^upload: .*{told}"):
        formats.read("upload", content)


def test_an_entity_never_reads_a_file(tmp_path):
    (tmp_path / "private").write_text("private words")
    doctype = f'<!DOCTYPE gpx [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]>'
    with pytest.raises(InputError, match="XML entities"):
        imported(f'{doctype}<gpx><wpt lat="1" lon="2"><name>&e;</name></wpt></gpx>')


def test_size_limits(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="larger than the limit of 1 MB"):
        formats.read("upload", b" " * (2**20 + 1))
    bomb = zipped({"doc.kml": b" " * 2**21})
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        formats.read("upload", bomb)
    lying = bomb.replace(struct.pack("<I", 2**21), struct.pack("<I", 100))
    with pytest.raises(InputError, match="is damaged"):
        formats.read("upload", lying)


def test_more_than_a_scenario_holds():
    with pytest.raises(InputError, match="10,001 sites; the limit is 10,000"):
        imported("lat,lon\n" + "52.1,5.1\n" * 10_001)
    with pytest.raises(InputError, match=r"^file1: .*2,001 zones; .* Import the sites first"):
        imported("lat,lon,radius\n" + "52.1,5.1,100\n" * 2001)


def test_openair_is_read_no_further_than_the_limit_of_zones(monkeypatch):
    monkeypatch.setattr(limits, "CORNERS", 10_000)
    circles = "V X=52:00:00 N 5:00:00 E\n" + "AC R\nDC 1\n" * 2001
    too_fine = "AC R\n" + "DA 1,0,360\n" * 60
    with pytest.raises(InputError, match=r"^file1: has more corners"):
        imported("V X=52:00:00 N 5:00:00 E\n" + too_fine)
    with pytest.raises(InputError, match=r"^file1: .*at least 2,001 zones"):
        imported(circles + too_fine)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_fuzzer_s_samples_are_sound(name):
    scenario = imported(SAMPLES[name])
    assert scenario.sites or scenario.zones


@settings(max_examples=300)
@given(st.sampled_from(list(SAMPLES.values())), st.data())
def test_damaged_files_give_a_result_or_a_message(sample, data):
    begin = data.draw(st.integers(0, len(sample)))
    end = begin + data.draw(st.integers(0, 12))
    patch = data.draw(st.binary(max_size=3) | st.sampled_from([b"null", b"1e999", b"-", b"[]"]))
    with contextlib.suppress(InputError):
        result = import_leniently(sample[:begin] + patch + sample[end:])
        assert result.model_validate(result.to_dict()) == result


def test_only_the_sheets_that_are_read_count_towards_the_limits(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 5)
    short, long = [["lat", "lon"], [52, 5]], [["lat", "lon"]] + [[52, 5]] * 60
    assert len(imported(workbook(Sites=short, Schedule=long)).sites) == 1
    with pytest.raises(InputError, match="more rows"):
        imported(workbook(Sites=long, Schedule=short))


def test_names_in_and_of_an_upload_are_never_paths(tmp_path, monkeypatch):
    (inner := tmp_path / "a/b").mkdir(parents=True)
    monkeypatch.chdir(inner)
    names = ("../up.kml", "..\\..\\up.kml", str(tmp_path / "absolute.kml"))
    source = formats.read("../upload.kmz", zipped(dict.fromkeys(names, SAMPLES["kml"])))
    assert len(source.areas) == 3
    assert sorted(tmp_path.rglob("*")) == [inner.parent, inner]


def test_a_radius_in_feet_may_be_written_in_quotes():
    [zone] = imported(SAMPLES["ed269"].replace(b"900", b'"900"')).zones
    assert zone.radius_m == pytest.approx(274.32)
