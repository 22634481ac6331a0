"""Tables to fill in. Their sample rows lie in La Serena."""

import csv
import io

import openpyxl

from planner.model.optional_rules import JOB_KEYS

_ORDER_COLUMNS = (
    *("id", "kind", "name", "lat", "lon", "address", "weight_kg", "windows", "serve_by", "notes"),
    *("pickup_kg", "volume_l", "ready", "priority", "skip_cost", "late_min", "visit", "needs"),
    "truck",
)
_ORDERS: list[tuple[str | float, ...]] = [
    ("hub", "depot", "Warehouse", -29.9150, -71.2520, "", "", "08:00-18:00"),
    ("1001", "customer", "Bakery", -29.9027, -71.2490, "", 1.2, "09:00-11:00", "any"),
    ("1002", "customer", "Clinic", -29.9260, -71.2410, "", 8, "", "truck", "Ring twice"),
]
TEMPLATES: dict[str, list[tuple[str | float, ...]]] = {
    "customers": [
        _ORDER_COLUMNS,
        *(row + ("",) * (len(_ORDER_COLUMNS) - len(row)) for row in _ORDERS),
    ],
    "routes": [
        (
            "route",
            "sequence",
            "id",
            "kind",
            "name",
            "lat",
            "lon",
            "address",
            "weight_kg",
            "windows",
        ),
        ("", "", "hub", "depot", "Warehouse", -29.9150, -71.2520, "", "", "08:00-18:00"),
        ("North", 1, "1001", "customer", "Bakery", -29.9027, -71.2490, "", 1.2, "08:00-11:00"),
        ("North", 2, "1003", "customer", "School", -29.9060, -71.2440, "", 2, ""),
        ("South", 1, "1002", "customer", "Clinic", -29.9260, -71.2410, "", 8, ""),
    ],
    "roofs": [
        ("id", "kind", "name", "lat", "lon", "from", "to", "weight_kg", *JOB_KEYS),
        ("base", "depot", "Base", -29.9150, -71.2520, "", "", "", "", "", "", ""),
        ("roof-a", "roof", "Tower A", -29.9027, -71.2490, "", "", "", "", "", "", ""),
        ("roof-b", "roof", "Tower B", -29.9260, -71.2410, "", "", "", "", "", "", ""),
        ("drop-1", "job", "To tower A", "", "", "", "roof-a", 1.2, "", "", "", ""),
        ("pickup-1", "job", "From tower B", "", "", "roof-b", "", 0.8, "", "", "", ""),
        ("urgent-1", "job", "A to B", "", "", "roof-a", "roof-b", 0.5, "09:00", "09:30", 10, 5),
    ],
    "trips": [
        ("id", "kind", "name", "lat", "lon", "from", "to", "pickup"),
        ("base", "depot", "Base", -29.9150, -71.2520, "", "", ""),
        ("centre", "pad", "Centre", -29.9027, -71.2490, "", "", ""),
        ("port", "pad", "Port", -29.9500, -71.3380, "", "", ""),
        ("trip-1", "trip", "", "", "", "centre", "port", "09:00"),
        ("trip-2", "trip", "", "", "", "port", "centre", "10:30"),
    ],
}


def template_csv(name: str) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(TEMPLATES[name])
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to keep it UTF-8.


def template_xlsx(name: str) -> bytes:
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = name.capitalize()
    for row in TEMPLATES[name]:
        sheet.append([None if cell == "" else cell for cell in row])
    for header in sheet[1]:
        sheet.column_dimensions[header.column_letter].width = 14
    sheet.column_dimensions["A"].number_format = "@"  # As text, an id keeps its leading zeros.
    sheet.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
