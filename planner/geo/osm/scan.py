"""Picks roads, water and addresses out of an OpenStreetMap file."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import osmium
from osmium.filter import IdFilter, KeyFilter
from osmium.osm import NODE, RELATION, WAY

from planner.geo.city import Address
from planner.geo.osm import tags as meaning
from planner.geo.osm.box import Box
from planner.geo.osm.packing import damaged
from planner.geo.osm.tags import COAST, WATER_AREAS, WATER_LINES, Rules, Tags
from planner.model import InputError, Point

MOST_STREET_POINTS = 3_000_000
_ADDRESS_KEY = "addr:housenumber"
_WATER_KEYS = ("natural", "waterway", "landuse")

Line = list[Point]


class Road(NamedTuple):
    nodes: list[int]
    points: Line
    rules: Rules


@dataclass
class Found:
    roads: list[Road] = field(default_factory=list)
    barriers: set[int] = field(default_factory=set)
    signals: set[int] = field(default_factory=set)
    addresses: list[Address] = field(default_factory=list)
    lakes: list[list[Line]] = field(default_factory=list)
    """Each as the pieces of its outline."""
    rivers: list[Line] = field(default_factory=list)
    coast: list[Line] = field(default_factory=list)


def scan(path: Path, file_format: str, box: Box) -> Found:
    try:
        return _Scan(path, file_format, box).found
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise damaged(error) from None


class _Scan:
    """Ways are cut where a node is absent, as in a clipped file, or outside the box."""

    def __init__(self, path: Path, file_format: str, box: Box) -> None:
        self.found = Found()
        self._file, self._box = osmium.io.File(str(path), file_format), box
        self._locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self._locations.ignore_errors()
        self._drawn_nodes: dict[int, Point] | None = None
        self._lakes_of_way: dict[int, list[list[Line]]] = {}
        self._street_points = 0
        # One pass for each kind, since the file may hold them in any order.
        self._read_nodes_and_relations()
        self._read_ways()
        self._read_lake_shores()

    def _read(self, entities: Any, *filters: Any) -> Iterator[Any]:
        processor: Any = osmium.FileProcessor(self._file, entities)
        for step in filters:
            processor.with_filter(step)
        return (thing for thing in processor if thing.visible)

    def _read_nodes_and_relations(self) -> None:
        wanted = KeyFilter(*meaning.NODE_KEYS, "highway", _ADDRESS_KEY, *_WATER_KEYS)
        for thing in self._read(NODE | RELATION, self._locations, wanted):
            tags = dict(thing.tags)
            if thing.is_node():
                if meaning.blocks_the_way(tags):
                    self.found.barriers.add(thing.id)
                if tags.get("highway") == "traffic_signals":
                    self.found.signals.add(thing.id)
                if thing.location.valid():
                    self._note_address(tags, [(thing.lon, thing.lat)])
            elif meaning.has_any(tags, *WATER_AREAS):
                self.found.lakes.append([])
                for member in thing.members:
                    if member.type == "w" and member.ref > 0:
                        self._lakes_of_way.setdefault(member.ref, []).append(self.found.lakes[-1])

    def _read_ways(self) -> None:
        wanted = KeyFilter("highway", _ADDRESS_KEY, *_WATER_KEYS)
        for way in self._read(WAY, wanted, self._locations):
            tags = dict(way.tags)
            if rules := meaning.rules_of(tags):
                self._note_road(way, rules)
            elif meaning.has_any(tags, COAST):
                self.found.coast += self._lines(way)
            elif meaning.has_any(tags, *WATER_AREAS):
                self.found.lakes.append(self._lines(way))
            elif meaning.has_any(tags, *WATER_LINES) and "tunnel" not in tags:
                self.found.rivers += self._lines(way)
            elif _ADDRESS_KEY in tags:
                self._note_address(tags, list(dict.fromkeys(itertools.chain(*self._lines(way)))))

    def _read_lake_shores(self) -> None:
        if self._lakes_of_way:
            for way in self._read(WAY, IdFilter(self._lakes_of_way), self._locations):
                for lake in self._lakes_of_way.get(way.id, ()):
                    lake += self._lines(way)

    def _note_road(self, way: Any, rules: Rules) -> None:
        for run in self._runs(way, self._box):
            self.found.roads.append(
                Road([node for node, _ in run], [point for _, point in run], rules)
            )
            self._street_points += len(run)
        if self._street_points > MOST_STREET_POINTS:
            message = f"has over {MOST_STREET_POINTS:,} street points. Cut it to a smaller box."
            raise InputError.at("", message)

    def _note_address(self, tags: Tags, outline: Line) -> None:
        if outline and (address := meaning.address_of(tags)):
            lon, lat = (round(sum(axis) / len(axis), 7) for axis in zip(*outline, strict=True))
            if self._box.holds((lon, lat)):
                self.found.addresses.append(Address(*address, lon, lat))

    def _lines(self, way: Any) -> list[Line]:
        return [[point for _, point in run] for run in self._runs(way, None)]

    def _runs(self, way: Any, box: Box | None) -> Iterator[list[tuple[int, Point]]]:
        run: list[tuple[int, Point]] = []
        for node in way.nodes:
            point = self._point_of(node)
            if point is None or (box and not box.holds(point)):
                if len(run) > 1:
                    yield run
                run = []
            elif not run or run[-1][0] != node.ref:
                run.append((node.ref, point))
        if len(run) > 1:
            yield run

    def _point_of(self, node: Any) -> Point | None:
        if (location := node.location).valid():
            return location.lon, location.lat
        if node.ref >= 0:
            return None
        if self._drawn_nodes is None:  # Editors give new nodes negative ids, which osmium skips.
            self._drawn_nodes = {
                new.id: (new.lon, new.lat)
                for new in self._read(NODE)
                if new.id < 0 and new.location.valid()
            }
        return self._drawn_nodes.get(node.ref)
