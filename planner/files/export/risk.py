"""The flights' ground risk as a table, and their footprints as GeoJSON and KML."""

import html
import json
from collections.abc import Callable, Iterator, Sequence
from xml.etree import ElementTree as xml

import shapely

from planner.files.export import records, shapes
from planner.files.export.markup import add, to_bytes
from planner.files.export.records import Record
from planner.files.export.tables import Table, to_csv
from planner.model import InputError, Scenario
from planner.model.plural import counted
from planner.risk.footprints import Footprint
from planner.risk.grid import Grid

UNKNOWN, OUTSIDE = "unknown", "outside SORA"
DISCLAIMER = "This is an input to a risk assessment, not an authorisation."
_COLUMNS = (
    *("vehicle", "start", "start_min", "end_min", "job", "people_per_km2", "igrc"),
    *("covered_share", "people_per_km2_at_least", "igrc_at_least"),
    *("contingency_m", "contingency_height_m", "buffer_m", "height_m"),
)
_FINEST_SIDE_M = 133  # Wider cells are nearer to 200 m alone than in twos.


def row_of(scenario: Scenario, footprint: Footprint) -> Record:
    """Where the grid leaves a gap, what it does cover is only a lower bound."""
    flight, volumes, density = footprint.flight, footprint.volumes, footprint.people_per_km2
    igrc = None if density is None else footprint.igrc or OUTSIDE
    found = (density, igrc) if footprint.is_known else (UNKNOWN, UNKNOWN)
    values = (
        *(footprint.vehicle, scenario.clock(flight.start, seconds=True), flight.start, flight.end),
        *(flight.job, *found, footprint.covered_share, density, igrc),
        *(volumes.contingency_m, volumes.contingency_height_m, volumes.buffer_m),
        footprint.height_m,
    )
    return dict(zip(_COLUMNS, values, strict=True))


def summary(footprints: Sequence[Footprint]) -> str:
    flights = counted(len(footprints), "flight")
    covered = [it for it in footprints if it.people_per_km2 is not None]
    if not covered:
        return f"{flights}, whose ground risk is not known." if footprints else "No drone flies."
    density = max(it.people_per_km2 or 0.0 for it in covered)
    classes = [it.igrc for it in covered]
    at_least = "" if all(it.is_known for it in footprints) else "at least "
    worst = OUTSIDE if None in classes else f"{at_least}{max(filter(None, classes))}"
    return (
        f"{flights} over {at_least or 'up to '}{density:,.0f} people per km². "
        f"The highest intrinsic ground risk class is {worst}."
    )


def doubts(
    footprints: Sequence[Footprint], grid: Grid, smoothing: str = "--smooth"
) -> Iterator[str]:
    """`smoothing` is how the reader asks for that."""
    if unknown := sum(not footprint.is_known for footprint in footprints):
        yield (
            f"The population map doesn't cover all the ground under {counted(unknown, 'flight')}. "
            "Their class is unknown."
        )
    if (
        len(grid.cells)
        and not grid.is_smoothed
        and (side_m := grid.typical_side_m()) < _FINEST_SIDE_M
    ):
        yield (
            f"The cells are {side_m:.0f} m wide. SORA smooths a map to about 200 m, which may give "
            f"lower densities than these. To do so, use {smoothing}."
        )


def table(scenario: Scenario, footprints: Sequence[Footprint]) -> bytes:
    return to_csv(Table(list(_COLUMNS), [row_of(scenario, it) for it in footprints]))


def geojson(scenario: Scenario, footprints: Sequence[Footprint]) -> bytes:
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Polygon", "coordinates": rings},
            "properties": fields,
        }
        for fields, rings in _areas(scenario, footprints)
    ]
    collection = {"type": "FeatureCollection", "description": DISCLAIMER, "features": features}
    return f"{json.dumps(collection, ensure_ascii=False, allow_nan=False)}\n".encode()


def kml(scenario: Scenario, footprints: Sequence[Footprint]) -> bytes:
    if scenario.coordinates == "plane":
        raise InputError.at("KML", "It needs places on Earth. Choose another format.")
    root = xml.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = add(root, "Document")
    add(document, "name", records.title_of(scenario))
    add(document, "description", DISCLAIMER)
    style = add(document, "Style", id="footprint")
    add(add(style, "PolyStyle"), "color", "40b27200")
    add(add(style, "BalloonStyle"), "text", "$[description]")
    for fields, rings in _areas(scenario, footprints):
        placemark = add(document, "Placemark")
        add(placemark, "name", f"{fields['vehicle']} {fields['start']}: {fields['area']}")
        lines = (f"{name}: {value}" for name, value in fields.items() if value is not None)
        add(placemark, "description", "<br>".join(map(html.escape, lines)))
        add(placemark, "styleUrl", "#footprint")
        polygon = add(placemark, "Polygon")
        for number, ring in enumerate(rings):
            line = add(
                add(polygon, "innerBoundaryIs" if number else "outerBoundaryIs"), "LinearRing"
            )
            add(line, "coordinates", " ".join(f"{lon:.7f},{lat:.7f}" for lon, lat in ring))
    return to_bytes(root)


WRITERS: dict[str, Callable[[Scenario, Sequence[Footprint]], bytes]] = {
    ".csv": table,
    ".geojson": geojson,
    ".kml": kml,
}


def _areas(
    scenario: Scenario, footprints: Sequence[Footprint]
) -> Iterator[tuple[Record, list[list[tuple[float, float]]]]]:
    for it in footprints:
        named = {"ground risk buffer": it.area, "contingency volume": it.contingency_area}
        for name, area in named.items():
            rings = shapes.rings_of(shapely.orient_polygons(area))
            yield {"area": name, **row_of(scenario, it)}, rings
