"""One thing that an import would add, and the choices that steer the import."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from planner.model import Point
from planner.model.places import axes_of

Group = Literal["sites", "jobs", "zones"]
Duplicates = Literal["refuse", "rename", "replace"]


def noun_for(kind: str) -> str:
    """What messages call an entry of this kind."""
    return "roof" if kind == "rooftop" else kind


class Match(NamedTuple):
    """Where an address was found."""

    point: Point
    doubt: str = ""
    """Empty for a certain match."""


class RouteStop(NamedTuple):
    route: str
    number: tuple[float, str]
    """With any letter after it."""


@dataclass(frozen=True)
class Options:
    epsg: int | None = None
    swap: bool | None = None
    """None: take latitude and longitude as written, but refuse those that look swapped."""
    decimal: str | None = None
    duplicates: Duplicates = "refuse"
    ground_m: float | None = None
    """The highest ground in the area, above the sea."""
    city: str | None = None
    """The city whose address points are searched."""
    found: Mapping[str, Match] = field(default_factory=dict)
    """What an address server said, by address."""
    placed: Mapping[str, Point] = field(default_factory=dict)
    """Positions that the user gave by hand, by `Entry.where`."""
    keep_other_days: bool = False
    join_visits: bool = False
    lock_routes: bool = True


@dataclass(eq=False)
class Entry:
    source: str
    place: str
    group: Group
    fields: dict[str, Any]
    """As in a scenario file, without the position."""
    point: Point | None = None
    faults: list[str] = field(default_factory=list)
    """Why it can't be imported."""
    misplaced: str = ""
    """Why its position can't be used. Placing it by hand cures this."""
    suggestion: Point | None = None
    doubt: str = ""
    """What is odd about a position that is used all the same."""
    warnings: list[str] = field(default_factory=list)
    """What else is odd about it."""
    day: dt.date | None = None
    """The day that its list gives for it."""
    stop: RouteStop | None = None
    """Its place in a route, if its list gives one."""
    ends: dict[str, "Entry"] = field(default_factory=dict)
    """For a job: the imported entries that its "from", "to" and "with" refer to."""
    is_implied: bool = False
    """A site that has no row of its own: a trip gave its coordinates."""
    wants_address: bool = False
    """Its address is still to be found."""
    known: bool = False
    """The scenario has it already."""

    @property
    def where(self) -> str:
        return f"{self.source}, {self.place}"

    @property
    def title(self) -> str:
        """Its place in the file, with something to know it by."""
        name = next((self.fields[k] for k in ("name", "id", "address") if k in self.fields), "")
        return f"{self.place} ({' '.join(str(name)[:200].split())[:50]})" if name else self.place

    @property
    def problems(self) -> list[str]:
        return [*self.faults, self.misplaced] if self.misplaced else self.faults

    @property
    def kind(self) -> str:
        return str(self.fields.get("kind", self.group.removesuffix("s")))

    def complete(self, on_plane: bool) -> dict[str, Any]:
        """All its fields, as a scenario file would have them."""
        axes = axes_of(on_plane)
        position = dict(zip(axes, self.point, strict=True)) if self.point else {}
        ends = {key: end.fields["id"] for key, end in self.ends.items()}
        return {**self.fields, **position, **ends}

    def in_parts(self, shapes: list[dict[str, Any]]) -> list["Entry"]:
        """One zone for each shape. The later ones are numbered: "park", "park-2"."""
        parts = []
        for number, shape in enumerate(shapes, 1):
            fields = {**self.fields, **shape}
            if number > 1 and "id" in fields:
                fields["id"] = f"{fields['id']}-{number}"
            parts.append(replace(self, fields=fields, faults=list(self.faults)))
        return parts
