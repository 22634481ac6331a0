"""Files that are past one of the limits in docs/limits.md, both just past and far past."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from planner.files.intake.templates import template_xlsx

MB = 2**20
_SHEET = "xl/worksheets/sheet1.xml"
_SPREADSHEET = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_TEXTS_TYPE = (
    b'<Override PartName="/xl/sharedStrings.xml" ContentType="application/vnd.openxmlformats-'
    b'officedocument.spreadsheetml.sharedStrings+xml"/>'
)
_HEADER = ["id", "name", "lat", "lon", "weight", "window", "phone", "notes"]


class Case(NamedTuple):
    command: str
    """Which command reads it: `solve` a scenario, `check` a plan, `import` all else."""
    title: str
    content: Callable[[], str | bytes]
    told: str
    """Words that the refusal must hold."""


def _many(part: str, count: int, separator: str = ",") -> str:
    """`part` again and again, with its number in place of each #."""
    if "#" not in part:
        return separator.join([part] * count)
    return separator.join(part.replace("#", str(number)) for number in range(count))


def _sites(count: int, more: str = "") -> str:
    return _many(f'{{"id":"c#","kind":"customer","lon":5.1#,"lat":52.1#{more}}}', count)


def _windows(count: int) -> str:
    return f',"windows":[{_many("[0,60]", count)}]'


def _zone(corners: int) -> str:
    return f'{{"zones":[{{"id":"z","polygon":[{_many("[5.1#,52.1#]", corners)}]}}]}}'


def _plan(**fields: Any) -> str:
    return json.dumps({"mode": "rooftop", "status": "partial", "objective": 0, **fields})


def _rows(count: int, columns: int = len(_HEADER)) -> list[list[str]]:
    more = [f"extra {number}" for number in range(columns - len(_HEADER))]
    return [_HEADER + more] + [
        [f"c{n}", f"Name {n}", f"52.1{n}", f"5.1{n}", "1.5", "9:00-11:00", f"+31 {n}", "Ring"]
        + ["7"] * len(more)
        for n in range(count)
    ]


def _csv(count: int, columns: int = len(_HEADER)) -> str:
    return "\n".join(map(",".join, _rows(count, columns)))


def _zip(members: Mapping[str, str | bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def raw_workbook(rows: str, strings: str = "") -> bytes:
    with zipfile.ZipFile(io.BytesIO(template_xlsx("customers"))) as archive:
        members: dict[str, str | bytes] = {name: archive.read(name) for name in archive.namelist()}
        types = archive.read("[Content_Types].xml")
    sheet = f'<dimension ref="A1"/><sheetData>{rows}</sheetData>'
    members[_SHEET] = f"<worksheet {_SPREADSHEET}>{sheet}</worksheet>"
    members["xl/sharedStrings.xml"] = f"<sst {_SPREADSHEET}>{strings}</sst>"
    types = types.replace(b"</Types>", _TEXTS_TYPE + b"</Types>")
    return _zip(members | {"[Content_Types].xml": types})


def _xlsx(count: int, columns: int = len(_HEADER)) -> bytes:
    """As Excel writes it: texts in a table of their own, and a formatted blank at a row's end."""
    strings: dict[str, int] = {}

    def cell(text: str) -> str:
        if text.replace(".", "").isdigit():
            return f"<c><v>{text}</v></c>"
        return f'<c t="s"><v>{strings.setdefault(text, len(strings))}</v></c>'

    rows = "".join(
        f'<row>{"".join(map(cell, row))}<c s="0"/></row>' for row in _rows(count, columns)
    )
    return raw_workbook(rows, "".join(f"<si><t>{text}</t></si>" for text in strings))


def _geojson(kind: str, coordinates: str, count: int) -> str:
    geometry = f'{{"type":"{kind}","coordinates":{coordinates}}}'
    feature = f'{{"type":"Feature","properties":{{"id":"f#","name":"N"}},"geometry":{geometry}}}'
    return f'{{"type":"FeatureCollection","features":[{_many(feature, count)}]}}'


def _kml(count: int) -> str:
    point = "<Point><coordinates>5.1#,52.1#,0</coordinates></Point>"
    return f"<kml>{_many(f'<Placemark><name>N#</name>{point}</Placemark>', count, '')}</kml>"


def _gpx(count: int) -> str:
    point = '<wpt lat="52.1#" lon="5.1#"><name>N#</name></wpt>'
    return f"<gpx>{_many(point, count, '')}</gpx>"


def _openair(count: int, shape: str = "V X=52:00:00 N 5:00:00 E\nDC 1.#") -> str:
    return _many(f"AC R\nAN Area #\nAL GND\n{shape}", count, "\n")


_CIRCLE = '{"id":"z#","lon":5,"lat":52,"radius_m":9}'
_TRIANGLE = "[[[5.1#,52],[5.2,52],[5.2,52.1],[5.1#,52]]]"
_CORNERS = "\n".join(
    f"DP 52:0{y}:00.# N 5:0{x}:00 E" for x, y in ("10", "20", "31", "22", "12", "01")
)
_CROWD = f"{_sites(9_000, _windows(100))},{_sites(1, _windows(101))}"
_STAY = {"type": "wait", "start": 0, "end": 0, "path": [[5, 52]]}
_DRONE = {"id": "d", "kind": "drone", "depot": "hub"}

CASES = [
    Case("solve", "65 MB", lambda: " " * 65 * MB, "64 MB"),
    Case("solve", "10,001 sites", lambda: f'{{"sites":[{_sites(10_001)}]}}', "10,000"),
    Case("solve", "290,000 sites", lambda: f'{{"sites":[{_sites(290_000)}]}}', "10,000"),
    Case("solve", "2,001 zones", lambda: f'{{"zones":[{_many(_CIRCLE, 2_001)}]}}', "2,000"),
    Case("solve", "990,000 corners to a zone", lambda: _zone(990_000), "10,000"),
    Case("solve", "101 windows after 900,000", lambda: f'{{"sites":[{_CROWD}]}}', "100"),
    Case("solve", "a billion drones", lambda: '{"drone":{"count":1000000000}}', "200"),
    Case("solve", "101 trucks", lambda: '{"truck":{"count":101}}', "100"),
    Case("solve", "nested 900,000 deep", lambda: "[" * 900_000, "nested"),
    Case("solve", "30 million values", lambda: f"[{_many('0', 30_000_000)}]", "8,000,000"),
    Case("check", "65 MB", lambda: " " * 65 * MB, "64 MB"),
    Case(
        "check",
        "310,000 activities",
        lambda: _plan(vehicles=[_DRONE | {"activities": [_STAY] * 310_000}]),
        "300,000",
    ),
    Case(
        "check",
        "290,000 unserved jobs",
        lambda: _plan(unserved=[{"job": "j", "reason": "Far."}] * 290_000),
        "20,000",
    ),
    Case("import", "CSV, 10,001 sites", lambda: _csv(10_001), "10,000"),
    Case("import", "CSV, 500,000 rows", lambda: _csv(500_000), "20,000"),
    Case("import", "CSV, 2.1 million cells", lambda: _csv(7_000, 300), "2,000,000"),
    Case("import", "XLSX, 10,001 sites", lambda: _xlsx(10_001), "10,000"),
    Case("import", "XLSX, 20,000 sites", lambda: _xlsx(20_000), "10,000"),
    Case("import", "XLSX, 100,000 rows", lambda: _xlsx(100_000), "20,000"),
    Case("import", "XLSX, 2.1 million cells", lambda: _xlsx(7_000, 300), "2,000,000"),
    Case(
        "import",
        "XLSX, 9 million cells in a row",
        lambda: raw_workbook(f"<row>{'<c/>' * 9_000_000}</row>"),
        "columns",
    ),
    Case(
        "import",
        "XLSX, 9 million texts",
        lambda: raw_workbook("", "<si/>" * 9_000_000),
        "2,500,000",
    ),
    Case("import", "XLSX, 129 MB unpacked", lambda: raw_workbook(" " * 129 * MB), "128 MB"),
    Case(
        "import", "GeoJSON, 20,000 sites", lambda: _geojson("Point", "[5.1#,52]", 20_000), "10,000"
    ),
    Case("import", "GeoJSON, 50,000 points", lambda: _geojson("Point", "[5,52]", 50_000), "20,000"),
    Case(
        "import", "GeoJSON, 400,000 points", lambda: _geojson("Point", "[5,52]", 400_000), "50,000"
    ),
    Case("import", "GeoJSON, 2,001 zones", lambda: _geojson("Polygon", _TRIANGLE, 2_001), "2,000"),
    Case(
        "import", "GeoJSON, 20,000 zones", lambda: _geojson("Polygon", _TRIANGLE, 20_000), "2,000"
    ),
    Case("import", "JSON, 30 million values", lambda: f"[[{_many('0', 30_000_000)}]]", "8,000,000"),
    Case("import", "KML, 50,000 points", lambda: _kml(50_000), "20,000"),
    Case("import", "KMZ, 240,000 points", lambda: _zip({"doc.kml": _kml(240_000)}), "50,000"),
    Case(
        "import",
        "KMZ, nested 990,000 deep",
        lambda: _zip({"doc.kml": "<a>" * 990_000 + "</a>" * 990_000}),
        "nested",
    ),
    Case("import", "KMZ, 30 million tags", lambda: _zip({"a.kml": "<a/>" * 30_000_000}), "tags"),
    Case("import", "KMZ, 129 MB unpacked", lambda: _zip({"a.kml": " " * 129 * MB}), "128 MB"),
    Case("import", "KMZ, 60,000 files", lambda: _zip({str(n): "" for n in range(60_000)}), "5,000"),
    Case("import", "GPX, 490,000 points", lambda: _gpx(490_000), "20,000"),
    Case("import", "OpenAir, 2,001 zones", lambda: _openair(2_001), "2,000"),
    Case("import", "OpenAir, 49,000 zones", lambda: _openair(49_000), "2,000"),
    Case("import", "OpenAir, 49,000 outlines", lambda: _openair(49_000, _CORNERS), "2,000"),
    Case("import", "OpenAir, 390,000 areas", lambda: _openair(390_000), "50,000"),
]
