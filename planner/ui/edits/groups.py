"""The groups of a fleet."""

import itertools
from collections.abc import Iterable, Sequence
from string import ascii_uppercase
from typing import Literal

from planner.model import Group, InputError, Scenario, VehicleType, resolve_fleet
from planner.model.errors import some_of
from planner.model.groups import given_keys
from planner.modes import mode_of
from planner.ui.edits.entries import Fields, find, merged
from planner.ui.edits.pins import keeping_pins, repinned

Part = Literal["truck", "drone", "rates"]

_LUNCH = {"window": ("12:00", "13:30"), "minutes": 30.0}
_SHORT_BREAK_MIN = 15.0
_BETWEEN_BREAKS_MIN = 180.0


def type_of(scenario: Scenario, group_id: str) -> VehicleType:
    return next(it for it in resolve_fleet(scenario).types if it.group == group_id)


def as_groups(scenario: Scenario) -> Scenario:
    """The same vehicles, as one group for each depot."""
    if scenario.fleet is not None:
        return scenario
    types = resolve_fleet(scenario).types
    if not types:
        raise InputError.at("", "A fleet starts from a depot. Add one on the map first.")
    names = [types[0].kind] if len(types) == 1 else _free_names(types[0].kind, (), len(types))
    groups = [
        {"id": name, "kind": it.kind, "depot": it.depot.id, "count": it.count}
        for name, it in zip(names, types, strict=True)
    ]
    return _with_groups(scenario, groups)


def without_groups(scenario: Scenario) -> Scenario:
    """Every depot gets the vehicles of the first group that suits the operation."""
    wanted = "truck" if mode_of(scenario).has_truck else "drone"
    groups = sorted(scenario.fleet or (), key=lambda group: group.kind != wanted)
    parts = {part: given_keys(getattr(scenario, part)) for part in ("truck", "drone", "rates")}
    for group in groups[:1]:
        parts = {part: keys | given_keys(getattr(group, part)) for part, keys in parts.items()}
        parts[group.kind]["count"] = max(group.count, 1)
    return keeping_pins(
        scenario, Scenario.model_validate(merged(scenario, {"fleet": None, **parts}))
    )


def add(scenario: Scenario, kind: Literal["truck", "drone"], depot_id: str = "") -> Scenario:
    """The new group is the last. New trucks carry no drones until they are given some."""
    scenario = as_groups(scenario)
    groups = scenario.fleet or ()
    is_plain = kind == "truck" or not mode_of(scenario).has_truck
    stem = kind if is_plain else "depot drone"
    taken = [group.id for group in groups]
    name = _free_names(stem, taken)[0] if stem in taken else stem
    depots = [depot.id for depot in scenario.sites_of("depot")]
    if not depots:
        raise InputError.at("", "A fleet starts from a depot. Add one on the map first.")
    group = {"id": name, "kind": kind, "depot": depot_id or depots[0]}
    return _with_groups(
        scenario, [*groups, group | ({"drone": {"count": 0}} if kind == "truck" else {})]
    )


def duplicate(scenario: Scenario, group_id: str) -> Scenario:
    """The copy is the last."""
    groups = scenario.fleet or ()
    stem, _, letter = group_id.rpartition(" ")
    stem = stem if stem and letter in tuple(ascii_uppercase) else group_id
    [name] = _free_names(stem, [group.id for group in groups])
    return _with_groups(scenario, [*groups, merged(find(groups, group_id), {"id": name})])


def remove(scenario: Scenario, group_id: str) -> Scenario:
    """Without its last group, the scenario has one kind of vehicle at each depot again."""
    kept = [group for group in scenario.fleet or () if group.id != group_id]
    return _with_groups(scenario, kept) if kept else without_groups(scenario)


def change(scenario: Scenario, group_id: str, changes: Fields) -> Scenario:
    groups = scenario.fleet or ()
    changed, name = find(groups, group_id), changes.get("id", group_id)
    if not name:
        raise InputError.at("", "A group needs a name: its vehicles are called after it.")
    if name != group_id and any(group.id == name for group in groups):
        raise InputError.at("", f"Another group is called “{name}”. Choose another name.")
    after = scenario.changed(fleet=[merged(it, changes) if it is changed else it for it in groups])
    if name == group_id:
        return keeping_pins(scenario, after)
    old, new = resolve_fleet(scenario).vehicles, resolve_fleet(after).vehicles
    return repinned(after, {group_id: name} | {a.id: b.id for a, b in zip(old, new, strict=False)})


def change_part(scenario: Scenario, group_id: str | None, part: Part, changes: Fields) -> Scenario:
    """Changes a group's truck, drones or rates; with no group, the scenario's own."""
    defaults = getattr(scenario, part)
    if group_id is None:
        return keeping_pins(scenario, scenario.changed(**{part: merged(defaults, changes)}))
    # A group can't unset a default, so a limit that it drops moves into the other groups.
    dropped = {key: it for key, it in given_keys(defaults).items() if changes.get(key, 0) is None}
    changed = find(scenario.fleet or (), group_id)

    def with_keys(group: Group) -> Group | Fields:
        own = given_keys(getattr(group, part))
        if group is changed:
            keys = {key: it for key, it in {**own, **changes}.items() if it is not None}
        else:
            keys = own if part == "truck" and group.kind == "drone" else dropped | own
        return merged(group, {part: keys or None})

    groups = [with_keys(group) for group in scenario.fleet or ()]
    return scenario.changed(fleet=groups, **{part: merged(defaults, dict.fromkeys(dropped))})


def add_break(scenario: Scenario, group_id: str) -> Scenario:
    """Lunch, or a short break some hours after the last."""
    breaks = find(scenario.fleet or (), group_id).breaks
    new: Fields = _LUNCH
    if breaks:
        window = tuple(time + _BETWEEN_BREAKS_MIN for time in breaks[-1].window)
        new = {"window": window, "minutes": _SHORT_BREAK_MIN}
    return change(scenario, group_id, {"breaks": [*breaks, new]})


def change_break(scenario: Scenario, group_id: str, index: int, changes: Fields | None) -> Scenario:
    """None removes it."""
    breaks = find(scenario.fleet or (), group_id).breaks
    new = [] if changes is None else [merged(it, changes) for it in breaks[index : index + 1]]
    kept = [*breaks[:index], *new, *breaks[index + 1 :]]
    return change(scenario, group_id, {"breaks": kept or None})


def require_unused(scenario: Scenario, depot_id: str) -> None:
    """Its vehicles are not sent elsewhere, or taken away, unasked."""
    users = [f"“{it.id}”" for it in scenario.fleet or () if depot_id in (it.depot, it.end)]
    if users:
        message = f"This depot is in use. First choose another for {some_of(users, 2)}."
        raise InputError.at("", message)


def _with_groups(scenario: Scenario, groups: Sequence[Group | Fields]) -> Scenario:
    return keeping_pins(scenario, scenario.changed(fleet=groups))


def _free_names(stem: str, taken: Iterable[str], count: int = 1) -> list[str]:
    """Letters, as a number would run into that of the vehicle. The stem alone stands for A."""
    used = {f"{name} A" if name == stem else name for name in taken}
    letters = (
        "".join(word)
        for length in itertools.count(1)
        for word in itertools.product(ascii_uppercase, repeat=length)
    )
    names = (name for letter in letters if (name := f"{stem} {letter}") not in used)
    return list(itertools.islice(names, count))
