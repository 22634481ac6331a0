"""Orders at one address with the same windows, which one vehicle can bring in one visit."""

from collections import defaultdict
from collections.abc import Sequence

from planner.files.intake.entry import Entry
from planner.model import Scenario, resolve_fleet

_MEASURES = {"weight_kg": "capacity_kg", "pickup_kg": "capacity_kg", "volume_l": "capacity_l"}


def possible_visits(
    entries: Sequence[Entry], scenario: Scenario, by_route: bool
) -> list[list[Entry]]:
    """A visit is served whole or not at all, so only orders that can't hinder each other join."""
    if scenario.mode != "truck_drone":
        return []
    digits = 0 if scenario.coordinates == "plane" else 5  # About a metre.
    doors: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        fields = entry.fields
        is_free = "visit" not in fields and fields.get("serve_by") != "drone"
        if entry.kind == "customer" and entry.point and is_free:
            door = tuple(round(axis, digits) for axis in entry.point)
            windows = tuple(sorted(map(tuple, fields.get("windows", ()))))
            stop = entry.stop if by_route else None
            terms = fields.get("truck"), fields.get("ready"), "skip_cost" in fields, stop
            doors[door, windows, terms, frozenset(fields.get("needs", ()))].append(entry)
    trucks = [kind.truck for kind in resolve_fleet(scenario).types if kind.kind == "truck"]
    if scenario.fleet is None:
        trucks = [scenario.truck]  # The depot may come with the list.
    return [
        orders
        for orders in doors.values()
        if len(orders) > 1 and any(_fits(orders, dict(truck)) for truck in trucks)
    ]


def label_visits(visits: Sequence[Sequence[Entry]], taken: set[str | None]) -> None:
    """Each is called after its address, or its first order."""
    for orders in visits:
        first = orders[0].fields
        label = stem = first.get("address", first["id"]).partition(",")[0][:60] or "visit"
        number = 1
        while label in taken:
            number += 1
            label = f"{stem} ({number})"
        taken.add(label)
        for order in orders:
            order.fields["visit"] = label


def _fits(orders: Sequence[Entry], truck: dict[str, float | None]) -> bool:
    return all(
        (most := truck[limit]) is None or sum(it.fields.get(name, 0) for it in orders) <= most
        for name, limit in _MEASURES.items()
    )
