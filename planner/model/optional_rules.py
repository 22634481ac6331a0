"""The rules that only some methods keep. A method refuses the others by name."""

from collections.abc import Iterator
from typing import NamedTuple

from planner.model.fields import Model
from planner.model.scenario import Scenario

CUSTOMER_KEYS = (
    "pickup_kg",
    "volume_l",
    "ready",
    "priority",
    "skip_cost",
    "late_min",
    "visit",
    "needs",
)
JOB_KEYS = ("ready", "due", "late_min", "priority")
TRANSFER = "transfer"
"""A rooftop job with both `from` and `to`."""
TRUCK_KEYS = ("capacity_l", "stop_min")
DRONE_KEYS = ("payload_l", "parcels", "land_at_depot", "min_flight_m")
WIND = frozenset({"wind"})
"""With it goes `drone.max_wind_kmh`, which asks for nothing in still air."""
UNDER_WAY = frozenset({"delays", "keep_until", "repair"})
"""The last two are arguments of `solve`, not keys of a file."""
DAY_KEYS = ("fleet", "objective", "locks", "delays")
TRUCK_RULES = WIND | UNDER_WAY | {*DAY_KEYS, *CUSTOMER_KEYS, *TRUCK_KEYS, *DRONE_KEYS}
ROOFTOP_RULES = WIND | UNDER_WAY | {"fleet", TRANSFER, *JOB_KEYS}
OPTIONAL_RULES = TRUCK_RULES | ROOFTOP_RULES


class UsedRule(NamedTuple):
    key: str
    place: str
    """Where it is first given."""


def optional_rules_used(scenario: Scenario, *, has_truck: bool) -> Iterator[UsedRule]:
    """A key at its default asks for nothing. Nor do trucks and customers that aren't planned."""
    parts: list[tuple[str, Model, tuple[str, ...]]]
    parts = [("", scenario, DAY_KEYS), ("drone.", scenario.drone, DRONE_KEYS)]
    if has_truck:
        parts.append(("truck.", scenario.truck, TRUCK_KEYS))
        parts += [(f"{it.label}.", it, CUSTOMER_KEYS) for it in scenario.sites_of("customer")]
    else:
        parts += [(f"{it.label}.", it, JOB_KEYS) for it in scenario.jobs]
    if scenario.mode == "rooftop" and (transfers := [it for it in scenario.jobs if it.is_transfer]):
        yield UsedRule(TRANSFER, f"{transfers[0].label}.from")
    if scenario.is_windy:
        yield UsedRule("wind", "wind")
    seen = set()
    for prefix, part, keys in parts:
        for key in keys:
            given = key not in seen and key in part.model_fields_set
            if given and getattr(part, key) != type(part).model_fields[key].default:
                seen.add(key)
                yield UsedRule(key, prefix + key)
