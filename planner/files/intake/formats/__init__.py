"""One reader for each format. A file's content tells its format; its name is not trusted."""

import re
from typing import Any
from xml.etree.ElementTree import Element

from planner.files.intake import limits
from planner.files.intake.cures import Cure, Message
from planner.files.intake.formats.containers import parse_xml, unpack
from planner.files.intake.formats.delimited import read_delimited
from planner.files.intake.formats.geojson import read_features
from planner.files.intake.formats.gpx import read_gpx
from planner.files.intake.formats.kml import read_kml
from planner.files.intake.formats.openair import is_openair, read_openair
from planner.files.intake.formats.own import read_own
from planner.files.intake.formats.text import decode
from planner.files.intake.source import Source
from planner.files.intake.values.words import quoted
from planner.files.native import parse_json
from planner.model import InputError, Scenario
from planner.model.errors import naming, some_of
from planner.model.plural import counted
from planner.runtime.disk import require_size

_CHOOSE = "Save it as CSV, XLSX, GeoJSON, KML, KMZ or GPX."
# With any comments before it, so that the refusal can name those.
_JSON = re.compile(r"(?>//.*\s*|/\*(?s:.*?)\*/\s*)*(\{|\[\s*[\[{\]])")
_ORDERS = ("jobs", "orders", "stops", "visits", "tasks", "services", "deliveries", "customers")
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "is an old Excel file, or one with a password. Save it as XLSX or CSV.",
    b"%PDF": f"is a PDF. {_CHOOSE}",
    b"\x1f\x8b": "is compressed with gzip. Unpack it first.",
}


def read(
    name: str, content: bytes, encoding: str | None = None, *, csv_rows: int = limits.ROWS
) -> Source:
    """Any bytes give a source with something in it, or an `InputError`."""
    require_size(content, limits.FILE_BYTES, name)
    remarks: list[str] = []
    with naming(name):
        for start, message in _UNREAD.items():
            if content.startswith(start):
                raise InputError.at("", message)
        if content.startswith(b"PK\x03\x04"):
            source = _read_archive(content, encoding, remarks)
        else:
            source = _read_text(decode(content, encoding, remarks), remarks, csv_rows)
        source.name, source.remarks = name, remarks + source.remarks
        _require_something(source)
    return source


def _read_archive(content: bytes, encoding: str | None, remarks: list[str]) -> Source:
    members = unpack(content)
    if "[Content_Types].xml" in members:
        from planner.files.intake.formats.workbook import read_workbook  # Slow to import.

        return read_workbook(content, members)
    maps = [
        member
        for name, member in members.items()
        if name.lower().endswith(".kml") and not name.startswith("__MACOSX")
    ]
    if not maps:
        raise InputError.at("", f"is an archive, but neither XLSX nor KMZ. Unpack it. {_CHOOSE}")
    limits.require(sum(member.count(b"<") for member in maps), limits.ELEMENTS, "XML tags")
    return read_kml(*(_tree(decode(member, encoding, remarks)) for member in maps))


def _tree(text: str) -> Element:
    """Counts in the text first, which is far quicker than reading it."""
    limits.require(text.count("</Placemark>"), limits.FEATURES, "placemarks")
    limits.require(text.count("<wpt "), limits.ROWS, "points")
    return parse_xml(text)


def _read_text(text: str, remarks: list[str], csv_rows: int) -> Source:
    start = text.lstrip()[:2000]
    if not start:
        raise InputError.at("", "is empty. Choose another file.")
    if re.match(r"<[?!\w]", start):
        return _read_xml(text)
    if _JSON.match(start):
        return _read_json(text, remarks)
    if len(re.findall("[\x00-\x08\x0e-\x1f]", start)) > 5 + len(start) // 20:
        message = f"is not text. {_CHOOSE} If it is one of these, give its encoding."
        raise InputError.at("", Message(message, Cure.ENCODING))
    return read_openair(text) if is_openair(text) else read_delimited(text, csv_rows)


def _read_xml(text: str) -> Source:
    if re.search(r"(?i)<(!doctype )?html", text[:500]):
        raise InputError.at("", f"is a web page. {_CHOOSE}")
    root = _tree(text)
    if root.tag == "gpx":
        return read_gpx(root)
    if root.tag in ("kml", "document", "folder", "placemark"):
        return read_kml(root)
    raise InputError.at("", f"is XML, but neither KML nor GPX. {_CHOOSE}")


def _read_json(text: str, remarks: list[str]) -> Source:
    limits.require(text.count("[") + text.count("{"), limits.ELEMENTS, "lists and objects")
    limits.require(text.count(","), limits.VALUES, "values")
    if '"skyhaul"' not in text:  # Our own files list each leg too, and those are not read.
        limits.require(text.count('"Feature"') // 2, limits.FEATURES, "features")
    document = parse_json(text.encode(errors="replace"))
    if isinstance(document, dict):
        if str(document.get("format")).startswith("skyhaul."):
            return Source(scenario=Scenario.model_validate(document))
        if "skyhaul" in document:
            if (scenario := read_own(document)) is not None:
                return Source(scenario=scenario)
            remarks.append("It was changed since Skyhaul wrote it, and is read as any map file.")
        document = _orders_in(document, remarks)
    try:
        return read_features(document)
    except RecursionError:
        raise InputError.at("", "is nested too deeply. Choose another file.") from None


def _orders_in(document: dict[str, Any], remarks: list[str]) -> Any:
    """A route planner's request lists its vehicles beside its orders."""
    lists = [name for name, it in document.items() if isinstance(it, list) and it]
    orders = [name for name in lists if name.lower() in _ORDERS]
    if len(orders) != 1 or len(lists) == 1 or "features" in lists:
        return document
    others = some_of([quoted(name) for name in lists if name not in orders])
    remarks.append(f"Only its {quoted(orders[0])} are read. Left out: {others}.")
    return document[orders[0]]


def _require_something(source: Source) -> None:
    unused = ", ".join(counted(count, noun) for noun, count in (+source.passed_over).items())
    if not (source.areas or source.scenario or any(table.rows for table in source.tables)):
        found = f"only {unused}, and no points or areas" if unused else "no rows, points or areas"
        raise InputError.at("", f"holds {found}. Choose another file.")
    if unused:
        source.remarks.append(f"Only points and areas are imported. Left out: {unused}.")
