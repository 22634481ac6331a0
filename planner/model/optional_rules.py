"""The rules that only some methods keep. A method refuses the others by name.

A key becomes one where its field is declared, through `fields.OptionalRule`.
"""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from planner.model.fields import Model, OptionalRule
from planner.model.fleet import Drone, Truck
from planner.model.places import Job, Site
from planner.model.scenario import Scenario


@functools.cache
def declared_rules(model: type[Model]) -> dict[str, OptionalRule]:
    fields = model.model_fields.items()
    return {key: it for key, field in fields for it in field.metadata if type(it) is OptionalRule}


CUSTOMER_KEYS, JOB_KEYS = tuple(declared_rules(Site)), tuple(declared_rules(Job))
TRUCK_KEYS, DRONE_KEYS = tuple(declared_rules(Truck)), tuple(declared_rules(Drone))
TRANSFER = "transfer"
"""A rooftop job with both `from` and `to`."""
WIND = frozenset({"wind"})
"""With it goes `drone.max_wind_kmh`, which asks for nothing in still air."""
UNDER_WAY = frozenset({"delays", "keep_until", "repair"})
"""The last two are arguments of `solve`, not keys of a file."""
TRUCK_RULES = WIND.union(UNDER_WAY, declared_rules(Scenario), CUSTOMER_KEYS, TRUCK_KEYS, DRONE_KEYS)
ROOFTOP_RULES = WIND | UNDER_WAY | {"fleet", TRANSFER, *JOB_KEYS}
RULE_NAMES = {"wind": "the wind", TRANSFER: "the jobs between two named places"} | {
    key: rule.name
    for model in (Scenario, Site, Job, Truck, Drone)
    for key, rule in declared_rules(model).items()
}


class UsedRule(NamedTuple):
    key: str
    place: str
    """Where it is first given."""


def rules_given(part: Model) -> list[str]:
    """A key at its default asks for nothing."""
    model, given = type(part), part.model_fields_set
    keys = (key for key in declared_rules(model) if key in given)
    return [key for key in keys if getattr(part, key) != model.model_fields[key].default]


def optional_rules_used(scenario: Scenario) -> Iterator[UsedRule]:
    """Trucks and customers count only in an operation that plans them."""
    parts: list[tuple[str, Model]] = [("", scenario), ("drone.", scenario.drone)]
    if scenario.has_trucks:
        parts.append(("truck.", scenario.truck))
        parts += [(f"{it.label}.", it) for it in scenario.sites_of("customer")]
    else:
        parts += [(f"{it.label}.", it) for it in scenario.jobs]
    if scenario.mode == "rooftop" and (transfers := [it for it in scenario.jobs if it.is_transfer]):
        yield UsedRule(TRANSFER, f"{transfers[0].label}.from")
    if scenario.is_windy:
        yield UsedRule("wind", "wind")
    seen = set()
    for prefix, part in parts:
        for key in rules_given(part):
            if key not in seen:
                seen.add(key)
                yield UsedRule(key, prefix + key)
