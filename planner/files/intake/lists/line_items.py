"""A shop's export has a row for each item. The rows of one order become one customer."""

from collections import defaultdict
from collections.abc import Sequence

from planner.files.intake.cures import reworded
from planner.files.intake.entry import Entry
from planner.files.intake.lists.cells import Cells
from planner.files.intake.lists.guessing import is_order_number
from planner.files.intake.source import Row
from planner.files.intake.values.words import words
from planner.model import limits
from planner.model.errors import some_of
from planner.model.plural import counted

Line = tuple[Row, Entry]

_SUMMED = ("weight_kg", "pickup_kg", "volume_l")
_HIGHEST = ("service_min", "priority", "ready", "skip_cost")
_SHARED = ("name", "address", "phone", "windows", "serve_by", "truck", "visit")
_MOST_ADDRESSES = 20


def join_line_items(lines: Sequence[Line], cells: Cells, keep_apart: bool) -> set[Entry]:
    """Returns the entries that went into an earlier one.

    With `keep_apart`, a row that gives its own place stays a customer of its own.
    """
    by_number: dict[str, list[list[Line]]] = defaultdict(list)
    for row, entry in lines:
        if number := cells.value(row, "order") or entry.fields.get("id"):
            orders = by_number[number]
            earlier = (it for it in orders[-_MOST_ADDRESSES:] if _continues(it, row, entry, cells))
            order = None if keep_apart and _has_place(entry) else next(earlier, None)
            if order is None:
                orders.append(order := [])
            order.append((row, entry))
    joined = [[e for _, e in it] for orders in by_number.values() for it in orders if len(it) > 1]
    if not joined:
        return set()
    once = [field for field in _SUMMED if _repeats_total(joined, field, cells)]
    for first, *rest in joined:
        _join(first, rest, once)
    weights = "the total weight taken once" if "weight_kg" in once else "their weights summed"
    named = some_of([order[0].fields.get("id", "") for order in joined])
    cells.remark(
        f"The rows of one order became one customer, with {weights}. That holds for "
        f"{counted(len(joined), 'order')}: {named}."
    )
    return {entry for order in joined for entry in order[1:]}


def _has_place(entry: Entry) -> bool:
    return bool(entry.point or entry.misplaced or "address" in entry.fields)


def _continues(order: list[Line], row: Row, entry: Entry, cells: Cells) -> bool:
    """An id that merely stands twice is a fault, so something must say that these are items."""
    first = order[0][1]
    pairs = [(first.fields.get(name), entry.fields.get(name)) for name in _SHARED]
    pairs += [(first.point, entry.point), (first.day, entry.day)]
    if entry.misplaced != first.misplaced and entry.misplaced:
        return False
    if any(ours and theirs and ours != theirs for ours, theirs in pairs):
        return False
    if not _has_place(entry):
        return True
    is_copy = row.cells in (order[0][0].cells, order[-1][0].cells)
    same_id = entry.fields.get("id") == first.fields.get("id")
    is_order = same_id and is_order_number(cells.header("id"))
    return not is_copy and (is_order or bool(cells.header("item") or cells.header("item_kg")))


def _repeats_total(orders: list[list[Entry]], field: str, cells: Cells) -> bool:
    """Whether a column such as "Order weight" gives the whole order's on each of its rows."""
    is_total = {"total", "order", "gesamt"} & {*words(cells.header(field))}
    values = ({entry.fields[field] for entry in it if field in entry.fields} for it in orders)
    return bool(is_total) and all(len(distinct) <= 1 for distinct in values)


def _join(first: Entry, rest: list[Entry], once: list[str]) -> None:
    fields = first.fields
    notes = dict.fromkeys(
        part for entry in (first, *rest) for part in entry.fields.get("notes", "").split("; ")
    )
    for entry in rest:
        for name, value in entry.fields.items():
            if name in _SUMMED and name not in once:
                fields[name] = round(fields.get(name, 0) + value, 9)
            elif name in _HIGHEST:
                fields[name] = max(fields.get(name, value), value)
            elif name == "needs":
                fields[name] = list(dict.fromkeys([*fields.get(name, ()), *value]))
            else:
                fields.setdefault(name, value)
        first.point, first.day = first.point or entry.point, first.day or entry.day
        first.faults += [reworded(fault, f"In {entry.place}, {fault}") for fault in entry.faults]
    if text := "; ".join(filter(None, notes)):
        fields["notes"] = text[: limits.TEXT_CHARACTERS]
