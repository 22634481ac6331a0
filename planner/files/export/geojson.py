"""GeoJSON (RFC 7946), with flat properties and the colours of the simplestyle convention."""

import json
from collections.abc import Iterator
from typing import Any

from planner.drawing.colours import NEUTRAL_COLOUR, ZONE_COLOUR, vehicle_colours
from planner.files.export import records, shapes
from planner.files.export.credit import street_credit
from planner.files.export.records import Record
from planner.model import Plan, Scenario


def write(scenario: Scenario, plan: Plan) -> bytes:
    settings = {
        key: value
        for key, value in scenario.to_dict().items()
        if key not in ("sites", "jobs", "zones")
    }
    settings |= {"start": scenario.start, "coordinates": scenario.coordinates}
    collection = {
        "type": "FeatureCollection",
        **_attribution(street_credit(scenario)),
        "skyhaul": settings,
        "features": list(features(scenario, plan)),
    }
    return f"{json.dumps(collection, ensure_ascii=False, allow_nan=False)}\n".encode()


def features(scenario: Scenario, plan: Plan) -> Iterator[Record]:
    """From the bottom of the map to its top."""
    colours = vehicle_colours(plan)
    yield from _zones(scenario)
    yield from _legs(scenario, plan, colours)
    outcomes = records.outcomes(scenario, plan)
    by_customer = scenario.has_trucks
    points = {site.id: site.point for site in scenario.sites}
    for job in scenario.jobs:
        ends = [points[end] for end in (job.origin, job.destination) if end is not None]
        fields = records.record_of(scenario, job) | records.exact_times(job)
        outcome = {} if by_customer else outcomes.get(job.id, {})
        geometry = {"type": "MultiPoint", "coordinates": ends} if ends else None
        yield _feature(geometry, fields | _marked(outcome, colours))
    for site in scenario.sites:
        fields = records.record_of(scenario, site) | records.exact_times(site)
        outcome = outcomes.get(site.id, {}) if by_customer else {}
        yield _feature(_geometry("Point", [site.point]), fields | _marked(outcome, colours))


def _marked(outcome: Record, colours: dict[str, str]) -> Record:
    idle = ZONE_COLOUR if outcome.get("status") == "unserved" else NEUTRAL_COLOUR
    return outcome | {"marker-color": colours.get(outcome.get("vehicle", ""), idle)}


def _zones(scenario: Scenario) -> Iterator[Record]:
    style = {"stroke": ZONE_COLOUR, "stroke-width": 1, "fill": ZONE_COLOUR, "fill-opacity": 0.2}
    for zone in scenario.zones:
        fields = records.record_of(scenario, zone) | records.exact_times(zone)
        parts = [shapes.rings_of(part) for part in shapes.zone_parts(scenario, zone)]
        given = [[*ring, ring[0]] for ring in (zone.polygon, *zone.holes) if ring]
        if parts == [given]:  # The geometry says the same, corner for corner.
            del fields["polygon"]
            fields.pop("holes", None)
        yield _feature(_geometry("Polygon", parts), fields | style)


def _legs(scenario: Scenario, plan: Plan, colours: dict[str, str]) -> Iterator[Record]:
    credit = street_credit(scenario)
    for vehicle, leg, record in records.activity_records(scenario, plan):
        if records.is_leg(leg):
            driven = vehicle.kind == "truck"
            style = {"stroke": colours[vehicle.id], "stroke-width": 4 if driven else 2}
            # On each line too, since a GIS keeps only the features.
            fields = {"kind": "leg", **record, **(_attribution(credit) if driven else {}), **style}
            yield _feature(_geometry("LineString", shapes.line_parts(scenario, leg.path)), fields)


def _attribution(credit: str | None) -> Record:
    return {"attribution": credit} if credit else {}


def _geometry(kind: str, parts: list[Any]) -> Record | None:
    if len(parts) == 1:
        return {"type": kind, "coordinates": parts[0]}
    return {"type": f"Multi{kind}", "coordinates": parts} if parts else None


def _feature(geometry: Record | None, properties: Record) -> Record:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
