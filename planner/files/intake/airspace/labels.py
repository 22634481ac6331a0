"""Tells the places in a map file from the points that only belong to its zones."""

import contextlib
from collections.abc import Sequence

import shapely

from planner.files.intake.airspace.area import Area, Polygon
from planner.files.intake.formats.records import Record
from planner.files.intake.lists.columns import KINDS
from planner.files.intake.lists.headers import read_header
from planner.files.intake.values.words import as_text, key, tidy
from planner.model.errors import some_of
from planner.model.plural import counted

_OF_AN_ORDER = {"weight_kg", "windows", "window_start", "window_end", "service_min", "serve_by"}
_OF_A_PLACE = {"is_depot", "address", "phone"}
# A file is taken for an airspace map if it has this many zones, and no more points than zones,
# and this share of its points lies on them.
_FEWEST_ZONES = 3
_SHARE_ON_ZONES = 0.6


def without_labels(
    records: Sequence[Record], areas: Sequence[Area], remarks: list[str], marked: Sequence[str] = ()
) -> list[Record]:
    """The records that are places. `marked` names those that the file itself styles as labels."""
    plain = [record for record in records if areas and record.position and _is_plain(record)]
    names, styled = {key(area.name) for area in areas} - {""}, set(marked)
    labels = [it for it in plain if it.place in styled or _titles(it) & names]
    if len(areas) >= max(_FEWEST_ZONES, len(plain)) and plain:
        on_zones = {it.place for it in (*labels, *_within(plain, areas))}
        labels = plain if len(on_zones) >= _SHARE_ON_ZONES * len(plain) else labels
    left_out = {label.place for label in labels}
    if labels:
        remarks.append(
            f"Left out {counted(len(labels), 'label')} of zones: "
            f"{some_of([_name(it)[:50] or it.place for it in labels], 3)}. "
            'If they are places, give them a "kind", or put them in a folder named "Customers".'
        )
    # Drawing programs save a circle as a bare point, and a marker too.
    bare = [it.place for it in plain if it.place not in left_out and _is_bare(it)]
    if len(bare) > len(areas):
        remarks.append(
            f"{some_of(bare, 3)}: These points have no radius, so they are read as places. "
            'If one is a zone, give it a "radius" in metres.'
        )
    elif bare:
        left_out.update(bare)
        remarks.append(
            f"{some_of(bare, 3)}: This point has no radius and no name, so it is left out. "
            'Give it a "radius" in metres if it is a zone, or a "name" if it is a place.'
        )
    return [record for record in records if record.place not in left_out]


def _fields(record: Record) -> list[tuple[str, str]]:
    texts = ((name, as_text(value)) for name, value in record.properties.items())
    return [(read_header(name).field, text) for name, text in texts if text]


def _is_plain(record: Record) -> bool:
    """Whether nothing says that it is a customer, a depot or the like."""
    return not any(
        field in _OF_AN_ORDER | _OF_A_PLACE or (field == "kind" and key(text) in KINDS)
        for field, text in _fields(record)
    )


def _is_bare(record: Record) -> bool:
    return not any(
        as_text(value)
        for name, value in record.properties.items()
        if not name.startswith("marker-")
    )


def _name(record: Record) -> str:
    return next((tidy(text) for field, text in _fields(record) if field == "name"), "")


def _titles(record: Record) -> set[str]:
    name = key(_name(record))
    return {name, name.removesuffix("label"), name.removeprefix("label")}


def _within(records: Sequence[Record], areas: Sequence[Area]) -> list[Record]:
    """Those in the box round an outline. What can't be read is refused later, by name."""
    boxes, found = [], []
    unreadable = (TypeError, ValueError, LookupError, OverflowError)
    for shape in (shape for area in areas for shape in area.shapes):
        with contextlib.suppress(*unreadable):
            corners = shape.rings[0] if isinstance(shape, Polygon) else [shape.centre]
            x, y = ([float(corner[axis]) for corner in corners] for axis in (0, 1))
            boxes.append(shapely.box(min(x), min(y), max(x), max(y)))
    tree = shapely.STRtree(boxes)
    for record in records:
        with contextlib.suppress(*unreadable):
            if len(tree.query(shapely.Point(float(record.position[0]), float(record.position[1])))):
                found.append(record)
    return found
