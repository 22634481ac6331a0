"""From an OpenStreetMap extract to a city."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from planner.geo.city import City
from planner.geo.city.streets import Street, Streets
from planner.geo.osm.apart import scan_apart
from planner.geo.osm.box import WORLD, Box
from planner.geo.osm.packing import unpacked
from planner.geo.osm.scan import Found, scan
from planner.geo.osm.water import water_of
from planner.model import InputError
from planner.model.errors import naming

_LOSS_WORTH_TELLING = 0.1


class Extracted(NamedTuple):
    city: City
    cut_off_km: float
    """Streets that were left out, since a truck can't get to them and back."""

    def report(self) -> str:
        summary = self.city.summary()
        addresses = f"{summary.addresses:,} address{'' if summary.addresses == 1 else 'es'}"
        return f"{summary.name} is ready: {summary.street_km:,.1f} km of streets, {addresses}."

    def warning(self) -> str | None:
        if self.cut_off_km <= _LOSS_WORTH_TELLING * self.city.summary().street_km:
            return None
        return (
            f"{self.cut_off_km:,.1f} km of streets were left out, as a truck can't get there from "
            "the rest and back. A larger area may hold the roads that join them."
        )


def read_extract(name: str, path: Path, box: Box | None = None, source: str = "") -> Extracted:
    """`source` is what messages call the file, if not by its path."""
    with naming(source or str(path)):
        return _city_from(name, _scan(path, box or WORLD), box)


def _scan(path: Path, box: Box) -> Found:
    with unpacked(path) as (plain, file_format):
        return scan_apart(plain, box) if file_format == "pbf" else scan(plain, file_format, box)


def _city_from(name: str, found: Found, box: Box | None) -> Extracted:
    if not found.roads:
        if box:
            raise InputError.at("", "has no streets in the box. Give it as west,south,east,north.")
        raise InputError.at("", "has no streets that a truck may use. Choose another area.")
    everything = Streets.of(list(_between_junctions(found)))
    streets = everything.connected()
    if not len(streets.kind):
        message = "has only one-way streets that never lead back. Take a larger area."
        raise InputError.at("", message)
    city = City(name, streets, addresses=sorted(set(found.addresses)))
    water = water_of(found.lakes, found.rivers, found.coast, city.bounds)
    cut_off_m = everything.lengths_m().sum() - streets.lengths_m().sum()
    return Extracted(replace(city, water=water), float(cut_off_m) / 1000)


def _between_junctions(found: Found) -> Iterator[Street]:
    roads, barriers = found.roads, found.barriers
    uses = Counter(node for road in roads for node in road.nodes)
    numbers = itertools.count()
    number_of = {node: next(numbers) for node in uses if node not in barriers}

    def junction(node: int) -> int:
        """At a barrier, every street gets a dead end of its own."""
        return next(numbers) if node in barriers else number_of[node]

    for nodes, points, rules in roads:
        inner = (k for k in range(1, len(nodes) - 1) if uses[nodes[k]] > 1 or nodes[k] in barriers)
        for first, last in itertools.pairwise([0, *inner, len(nodes) - 1]):
            ends = junction(nodes[first]), junction(nodes[last])
            lit = [node in found.signals for node in nodes[first : last + 1]]
            signals = sum(lit) - (lit[0] + lit[-1]) / 2
            yield Street(ends, points[first : last + 1], *rules, signals)
