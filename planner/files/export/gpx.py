"""GPX 1.1. Each truck has a route through its stops, and a track along its streets."""

import html
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree import ElementTree as xml

from planner.explain.words import late_by
from planner.files.export import records
from planner.files.export.credit import LICENCE, street_credit
from planner.files.export.markup import add, to_bytes
from planner.geo.city.city import OSM_COPYRIGHT
from planner.model import Activity, Plan, Point, Scenario, Site, Vehicle
from planner.model.units import span, time_of_day, weight


class Halt(NamedTuple):
    arrival: Activity
    name: str
    details: str


def write(scenario: Scenario, plan: Plan) -> bytes:
    return of_trucks(scenario, busy_trucks(plan))


def busy_trucks(plan: Plan) -> list[Vehicle]:
    return [vehicle for vehicle in plan.vehicles if vehicle.kind == "truck" and vehicle.activities]


def of_trucks(scenario: Scenario, trucks: Sequence[Vehicle]) -> bytes:
    root = xml.Element(
        "gpx", version="1.1", creator="Skyhaul", xmlns="http://www.topografix.com/GPX/1/1"
    )
    _metadata(scenario, add(root, "metadata"))
    sites = {site.id: site for site in scenario.sites}
    halts = [list(_halts(scenario, sites, truck)) for truck in trucks]
    for halt in itertools.chain(*halts):
        _waypoint(scenario, root, "wpt", halt)
    for truck, own in zip(trucks, halts, strict=True):
        route = add(root, "rte")
        add(route, "name", truck.id)
        for halt in own:
            _waypoint(scenario, route, "rtept", halt)
    for truck in trucks:
        _track(scenario, add(root, "trk"), truck)
    return to_bytes(root)


def _metadata(scenario: Scenario, metadata: xml.Element) -> None:
    add(metadata, "name", records.title_of(scenario))
    if credit := street_credit(scenario):
        add(metadata, "desc", html.escape(credit, quote=False))
        add(add(metadata, "copyright", author="OpenStreetMap contributors"), "license", LICENCE)
        add(add(metadata, "link", href=OSM_COPYRIGHT), "text", "© OpenStreetMap contributors")


def _halts(scenario: Scenario, sites: dict[str, Site], truck: Vehicle) -> Iterator[Halt]:
    """The start, and the end of each drive, with what is done there."""
    first = truck.activities[0]
    start = first.model_copy(
        update={"end": first.start, "path": first.path[:1], "site": truck.depot}
    )
    stays = [(start, list[Activity]())]
    for activity in truck.activities:
        if activity.type == "drive":
            stays.append((activity, []))
        else:
            stays[-1][1].append(activity)
    for arrival, work in stays:
        site = sites.get(arrival.site or "")
        served = [(sites[it.job], it.start) for it in work if it.type == "serve" and it.job]
        details = [site.address, site.phone, site.notes] if site else []
        for customer, at in served:
            late_min = customer.lateness(at) if customer.late_min else 0.0
            details += [
                None if customer is site else f"Also {customer.label}",
                f"Collect {weight(customer.pickup_kg)}" if customer.pickup_kg else None,
                f"{customer.label} is {late_by(late_min)}" if late_min else None,
            ]
        details += [
            f"{it.type.capitalize()} {span(scenario, it.start, it.end)}"
            for it in work
            if it.type in ("break", "reload", "delay")
        ]
        is_late = any(customer.late_min and customer.lateness(at) for customer, at in served)
        name = f"{site.label if site else 'Halt for drones'}{' (late)' if is_late else ''}"
        yield Halt(arrival, name, "; ".join(filter(None, details)))


def _waypoint(scenario: Scenario, parent: xml.Element, tag: str, halt: Halt) -> None:
    arrival = halt.arrival
    point = _point(parent, tag, arrival.path[-1], records.moment(scenario, arrival.end))
    add(point, "name", f"{time_of_day(scenario, arrival.end)} {halt.name}")
    if halt.details:
        add(point, "desc", html.escape(halt.details, quote=False))  # Apps show this field as HTML.


def _track(scenario: Scenario, track: xml.Element, truck: Vehicle) -> None:
    add(track, "name", truck.id)
    segment = add(track, "trkseg")
    for leg in records.legs(truck):
        _point(segment, "trkpt", leg.path[0], records.moment(scenario, leg.start))
        for point in leg.path[1:-1]:
            _point(segment, "trkpt", point, None)
        _point(segment, "trkpt", leg.path[-1], records.moment(scenario, leg.end))


def _point(parent: xml.Element, tag: str, point: Point, moment: str | None) -> xml.Element:
    lon = (round(point[0], 8) + 180) % 360 - 180  # GPX has no longitude 180, only -180.
    element = add(parent, tag, lat=f"{point[1]:.8f}", lon=f"{lon:.8f}")
    if moment is not None:
        add(element, "time", moment)
    return element
