"""What a carrier's list says about an order besides its place: returns, sizes, priorities."""

import contextlib
import functools
import math
import re
from typing import Any

from planner.files.intake.lists.cells import Cells
from planner.files.intake.lists.columns import DIRECTIONS, SIDES, parse_direction
from planner.files.intake.lists.headers import read_header
from planner.files.intake.source import Row
from planner.files.intake.values.numbers import CENTIMETRES, is_number, parse_amount
from planner.files.intake.values.parcels import LOW, SIZE_LITRES, litres, parse_priority, parse_size
from planner.files.intake.values.words import key, parse_flag, parse_list, quoted
from planner.model import Scenario, limits, resolve_fleet

_CURRENCY = re.compile(r"(?:US|R)?[$€£¥]|\b[A-Z]{3}\b")


class Orders:
    """Each method reads one field of a row, as those of `Cells` do."""

    def __init__(self, cells: Cells, scenario: Scenario) -> None:
        self._cells, self._scenario = cells, scenario
        self._spellings = {
            key(skill): skill for group in scenario.fleet or () for skill in group.skills
        }
        self._skills = set(self._spellings)

    def weight(self, row: Row, field: str) -> float | None:
        """The row's own, or else that of its items."""
        cells = self._cells
        if (own := cells.amount(row, field)) is not None:
            return own
        if (each := cells.amount(row, "item_kg")) is None:
            return None
        count = parse_amount(cells.value(row, "quantity") or "1", {"a number": 1.0}, 1.0, ".")
        return round(each * count, 9)

    def direction(self, row: Row, field: str) -> str:
        if text := self._cells.value(row, field):
            with contextlib.suppress(ValueError):
                return "pickup" if parse_flag(text) else "delivery"
            with contextlib.suppress(ValueError):
                return parse_direction(text)
            self._cells.remark(f"{quoted(text)} is no delivery or pickup; its rows are deliveries.")
        told = (self._cells.value(row, "kind"), self._cells.title)  # A sheet may be "Returns".
        return next((parse_direction(text) for text in told if is_direction(text)), "delivery")

    def volume(self, row: Row, field: str) -> float | None:
        cells = self._cells
        if (own := cells.amount(row, field)) is not None:
            return own
        sides = [cells.amount(row, side) for side in SIDES]
        if known := [side for side in sides if side is not None]:
            if len(known) < len(sides):
                raise ValueError("Its length, width or height is missing. Give all three, or none.")
            return litres(known)
        if not (size := cells.value(row, "size")):
            return None
        volume_l = parse_size(size, CENTIMETRES.get(read_header(cells.header("size")).unit, 1.0))
        if key(size) in SIZE_LITRES:
            cells.remark(
                "Sizes in words are taken as litres: XS 1, S 5, M 20, L 60, XL 120 and XXL 250. "
                "For other figures, give a volume or the dimensions."
            )
        return volume_l

    def ready_to_due(self, row: Row, field: str) -> list[tuple[float, float]] | None:
        """A rooftop job's times are read as one window, so that a night passes midnight."""
        cells = self._cells
        begin = cells.value(row, "ready") or cells.value(row, "pickup")
        if (
            begin
            and (end := cells.value(row, "window_end"))
            and not cells.value(row, "window_start")
        ):
            return [cells.times.span(begin, end)]
        if len(spans := cells.windows(row, field) or []) > 1:
            raise ValueError("A parcel for a roof has one span, from ready to due. Keep one.")
        return spans or None

    def as_job_times(self, row: Row, fields: dict[str, Any]) -> None:
        """Turns the window and the pickup time that were read into `ready` and `due`."""
        cells = self._cells
        if "pickup" in fields:
            cells.remark(f"{quoted(cells.header('pickup'))} is read as the earliest time to leave.")
            fields["ready"] = max(fields.get("ready", -math.inf), fields.pop("pickup"))
        for begin, end in fields.pop("windows", ()):
            if cells.value(row, "windows") or cells.value(row, "window_end"):
                fields["due"] = end
            if begin > 0 or cells.value(row, "window_start"):
                fields["ready"] = max(fields.get("ready", -math.inf), begin)

    def priority(self, row: Row, field: str) -> int | None:
        text = self._cells.value(row, field)
        rank = min((parse_priority(text) if text else 1) + self._priority_shift, limits.PRIORITY)
        if not text and self._priorities_are_numbers:
            return None
        return rank if rank > 1 else None

    @functools.cached_property
    def _priorities_are_numbers(self) -> bool:
        return any(map(is_number, self._cells.column("priority")))

    @functools.cached_property
    def _priority_shift(self) -> int:
        """1 if the list has "low" or 0. A scenario's lowest priority is 1, so all move up."""
        ranks = {}
        for text in dict.fromkeys(self._cells.column("priority")):
            with contextlib.suppress(ValueError):
                ranks[text] = parse_priority(text)
        shift = int(LOW in ranks.values())
        header = quoted(self._cells.header("priority"))
        if self._priorities_are_numbers and len(ranks) > 1:
            raised = ", and each is raised by 1, as the lowest is 1" * shift
            self._cells.remark(f"In {header}, a higher number counts as more important{raised}.")
        elif ranks and not self._priorities_are_numbers:
            read = {
                key(t): f"{quoted(t)} as {min(r + shift, limits.PRIORITY)}"
                for t, r in ranks.items()
            }
            self._cells.remark(
                f"In {header}, read {', '.join(read.values())}. When not all fit into the day, "
                "higher numbers are served first."
            )
        return shift

    def money(self, row: Row, field: str) -> float | None:
        text = self._cells.value(row, field)
        return self._cells.number(_CURRENCY.sub("", text) or text, field) if text else None

    def needs(self, row: Row, field: str) -> list[str] | None:
        """Case makes no new need. Each is spelt as in the fleet, or else as it first stands."""
        named = parse_list(self._cells.value(row, field))
        spelt = (self._spellings.setdefault(key(word) or word, word) for word in named)
        needs = list(dict.fromkeys(spelt))
        for need in needs:
            if key(need) not in self._skills:
                self._cells.remark(
                    f"No vehicle has the skill {quoted(need)} yet. Give it to one, or those who "
                    "need it stay unserved."
                )
        return needs or None

    def pin(self, row: Row, field: str) -> str | None:
        """None also for a column that names none of the fleet: that is kept as a note."""
        text = self._cells.value(row, field)
        if not text or (vehicle := self._vehicle(text)):
            return vehicle if text else None
        if self._cells.header(field) == field and re.fullmatch(r"\S+", text):  # As exported.
            self._cells.remark(f"No vehicle or group is called {quoted(text)} yet. Add it.")
            return text
        if self._names_vehicles:
            raise ValueError(f"No vehicle or group is called {quoted(text)}. Correct it.")
        header = quoted(self._cells.header(field))
        self._cells.remark(
            f"{header} names none of the scenario's vehicles, and is kept as a note."
        )
        return None

    @functools.cached_property
    def _names_vehicles(self) -> bool:
        return any(map(self._vehicle, {*self._cells.column("truck")}))

    def _vehicle(self, text: str) -> str | None:
        if self._scenario.fleet is not None:
            return text if text in self._vehicles.values() else self._vehicles.get(key(text))
        # The import may itself bring the depots whose trucks these are.
        is_truck = "truck" in key(self._cells.header("truck") + text)
        number = re.fullmatch(r"(?:truck)?0*([1-9][0-9]{0,3})", key(text))
        return f"truck-{number[1]}" if number and is_truck else None

    @functools.cached_property
    def _vehicles(self) -> dict[str, str]:
        names = [vehicle.id for vehicle in resolve_fleet(self._scenario).vehicles]
        return {key(it): it for it in (*names, *(group.id for group in self._scenario.fleet or ()))}


def is_direction(text: str) -> bool:
    return bool({key(text), key(text).removesuffix("s")} & DIRECTIONS.keys())


def make_pickup(fields: dict[str, Any], direction: str) -> None:
    """Makes a pickup or an exchange of a row that was read as a delivery."""
    weight_kg = fields.pop("weight_kg", 0) if direction == "pickup" else fields.get("weight_kg", 0)
    if weight_kg:
        fields.setdefault("pickup_kg", weight_kg)
    told = direction.capitalize()
    if direction == "pickup" and (volume_l := fields.pop("volume_l", None)):
        told += f" of {volume_l:g} l"  # Only deliveries count towards a truck's volume.
    if not fields.get("pickup_kg"):
        fields["serve_by"] = "truck"  # Nothing else would keep a drone from going.
    fields["notes"] = "; ".join(filter(None, (told, fields.get("notes"))))
