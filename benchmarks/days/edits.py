"""What a planner might change before planning again from the last plan."""

import random

from benchmarks.days.drawing import random_day
from benchmarks.days.rules import RULES
from benchmarks.days.sampler import Fields
from planner import InputError, Scenario
from planner.model.optional_rules import CUSTOMER_KEYS, optional_rules_used


def edited(scenario: Scenario, seed: int) -> Scenario:
    """One edit, drawn again until the result is a valid file."""
    rng = random.Random(seed)
    while True:
        fields = scenario.to_dict()
        has_rules = any(it.key != "wind" for it in optional_rules_used(scenario))
        rng.choice(_EDITS + _EDITS_OF_RULES if has_rules else _EDITS)(fields, rng)
        try:
            return Scenario.model_validate(fields)
        except InputError:
            continue


def _move_site(day: Fields, rng: random.Random) -> None:
    site, other, share = rng.choice(day["sites"]), rng.choice(day["sites"]), rng.random()
    for axis in ("x", "y", "lat"):
        if axis in site:
            site[axis] += min(2 * share, 1) * (other[axis] - site[axis])


def _remove_one(day: Fields, rng: random.Random) -> None:
    if entries := day[rng.choice(["sites", "jobs", "zones"])]:
        entries.pop(rng.randrange(len(entries)))


def _copy_one(day: Fields, rng: random.Random) -> None:
    if entries := day[rng.choice(["sites", "jobs"])]:
        copy = {**rng.choice(entries), "id": "copy", "with": None}
        entries.append({key: value for key, value in copy.items() if value is not None})


def _swap_ids(day: Fields, rng: random.Random) -> None:
    entries = day["jobs"] or day["sites"]
    one, other = rng.choice(entries), rng.choice(entries)
    one["id"], other["id"] = other["id"], one["id"]


def _reorder(day: Fields, rng: random.Random) -> None:
    for key in ("sites", "jobs"):
        rng.shuffle(day[key])


def _add_zone(day: Fields, rng: random.Random) -> None:
    site = rng.choice(day["sites"])
    centre = {axis: site[axis] for axis in ("x", "y", "lon", "lat") if axis in site}
    hours = rng.choice([None, [[0, 20]], [[10, 40]]])
    day["zones"].append({"id": "new", **centre, "radius_m": 800, "active": hours})


def _change_count(day: Fields, rng: random.Random) -> None:
    day[rng.choice(["drone", "drone", "truck"])]["count"] += rng.choice([-1, 1])


def _borrow_settings(day: Fields, rng: random.Random) -> None:
    other, key = (
        random_day(day["mode"], rng.randrange(2**32), 0).to_dict(),
        rng.choice(["drone", "truck"]),
    )
    day[key] = other[key] | {"count": day[key]["count"]}


def _change_group(day: Fields, rng: random.Random) -> None:
    if not (groups := day.get("fleet")):
        return
    group, key = rng.choice(groups), rng.choice(["count", "shift", "breaks", "end", "reload_min"])
    if key == "count":
        group[key] = group.get(key, 1) + rng.choice([-1, 1])
    elif key in group:
        del group[key]
    else:
        rng.shuffle(groups)


def _borrow_order(day: Fields, rng: random.Random) -> None:
    other = random_day(day["mode"], rng.randrange(2**32), 1, RULES).to_dict()
    order = {key: it[key] for it in other["sites"] for key in CUSTOMER_KEYS if key in it}
    rng.choice(day["sites"]).update(order)


def _change_objective(day: Fields, rng: random.Random) -> None:
    day["objective"] = "finish" if day.get("objective") == "cost" else "cost"


_EDITS_OF_RULES = (_change_group, _change_group, _borrow_order, _change_objective)
_EDITS = (
    _move_site,
    _move_site,
    _remove_one,
    _copy_one,
    _swap_ids,
    _reorder,
    _add_zone,
    _change_count,
    _borrow_settings,
)
