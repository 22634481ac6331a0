"""What OpenStreetMap's tags mean for a delivery van."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from planner.geo.city.streets import KINDS

Tags = Mapping[str, str]

WATER_AREAS = (("natural", "water"), ("waterway", "riverbank"), ("landuse", "reservoir"))
WATER_LINES = (("waterway", "river"), ("waterway", "canal"))
COAST = ("natural", "coastline")

_VEHICLES = ("goods", "motorcar", "motor_vehicle", "vehicle")  # The most specific first.
NODE_KEYS = ("barrier", "access", *_VEHICLES, "maxheight", "maxwidth", "maxweight")
"""A node without any of these is never in the way."""
_OPEN = {"yes", "permissive", "designated", "unknown", "discouraged", *_VEHICLES}
_SHUT = (
    *((key, "yes") for key in ("area", "impassable", "disused", "abandoned", "proposed")),
    *(("status", "impassable"), ("smoothness", "impassable"), ("smoothness", "very_horrible")),
    ("service", "emergency_access"),
)
_OPEN_DURING_WORKS = {"no", "minor", "widening"}
# The smallest van, in metres and tonnes. A limit below this shuts out every truck.
_SMALLEST_VAN = {"maxheight": 2.0, "maxwidth": 1.8, "maxweight": 2.0}
_MEASURE = re.compile(r"""([0-9]{1,6}(?:[.,][0-9]+)?) *(m|t|kg|lbs|st|ft|')? *(?:([0-9]{1,2})")?""")
_METRIC = {"kg": 1e-3, "lbs": 4.536e-4, "st": 0.9072, "ft": 0.3048, "'": 0.3048}
_LOCAL = {"destination", "delivery", "customers"}
_LOCAL_SERVICE = {"driveway", "parking_aisle", "drive-through", "parking"}
_PASSABLE_BARRIERS = {
    *("gate", "lift_gate", "swing_gate", "sliding_gate", "entrance", "sally_port", "arch", "no"),
    *("toll_booth", "border_control", "cattle_grid", "height_restrictor", "kerb"),
}
_KMH_PER = {"mph": 1.609344, "knots": 1.852}
_SPEED = re.compile(r"(?:[a-z-]+:zone:?)?([0-9]{1,3}(?:[.,][0-9]+)?) *(mph|knots|km/?h|kph)?")
_NAMED_KMH = {
    **{"walk": 7.0, "living_street": 10.0, "bicycle_road": 30.0, "urban": 50.0, "rural": 80.0},
    **{"motorway": 110.0, "nsl_single": 96.0, "nsl_dual": 112.0},
}


class Rules(NamedTuple):
    """The fields of a `Street` that come from its tags."""

    kind: str
    is_open: tuple[bool, bool]
    limit_kmh: tuple[float, float]
    can_stop: bool
    local_only: bool


def rules_of(tags: Tags) -> Rules | None:
    """None for a way that a van can't use."""
    kind = tags.get("highway", "")
    if kind not in KINDS or has_any(tags, *_SHUT) or _only_for_car_pools(tags):
        return None
    if tags.get("construction", "no") not in _OPEN_DURING_WORKS:
        return None
    ahead, back = _access(tags, ":forward"), _access(tags, ":backward")
    forward, backward = _directions(tags)
    is_open = forward and ahead != "no", backward and back != "no"
    if not any(is_open):
        return None
    limit = tags.get("maxspeed", "")
    return Rules(
        kind,
        is_open,
        (_kmh(tags.get("maxspeed:forward", limit)), _kmh(tags.get("maxspeed:backward", limit))),
        can_stop=not (
            kind in ("motorway", "motorway_link", "trunk_link")
            or "yes" in (tags.get("motorroad"), tags.get("tunnel"))
        ),
        local_only="local" in (ahead, back)
        or tags.get("service") in _LOCAL_SERVICE
        or tags.get("smoothness") == "horrible",
    )


def blocks_the_way(node_tags: Tags) -> bool:
    """Gates open and bollards stand, unless their own tags say otherwise."""
    barrier, access = node_tags.get("barrier"), _access(node_tags)
    if barrier is None:  # At a crossing or a bus stop, access is about the path or the stop.
        return access == "no" and node_tags.get("highway") not in ("crossing", "bus_stop")
    if node_tags.get("locked") == "yes":
        return access != "local"
    if access:
        return access == "no"
    if barrier == "kerb":
        return node_tags.get("kerb") == "raised" and node_tags.get("highway") != "crossing"
    return barrier not in _PASSABLE_BARRIERS and node_tags.get("bollard") != "rising"


def address_of(tags: Tags) -> tuple[str, str] | None:
    street, number = tags.get("addr:street") or tags.get("addr:place"), tags.get("addr:housenumber")
    return (street, number) if street and number else None


def has_any(tags: Tags, *pairs: tuple[str, str]) -> bool:
    return any(tags.get(key) == value for key, value in pairs)


def _access(tags: Tags, direction: str = "") -> str | None:
    """One of "yes", "local" and "no", or None where the tags are silent."""
    too_small = [key for key in _SMALLEST_VAN if _keeps_vans_out(tags, key, direction)]
    if not all(
        _LOCAL & set(re.split(r"\W+", tags.get(f"{key}:conditional", ""))) for key in too_small
    ):
        return "no"
    for key in (*_VEHICLES, "access"):
        if value := tags.get(key + direction) or tags.get(key):
            values = {part.strip() for part in value.lower().split(";")}
            if not values & (_OPEN | _LOCAL):
                return "no"
            return "yes" if values & _OPEN and not too_small else "local"
    return "local" if too_small else None


def _keeps_vans_out(tags: Tags, key: str, direction: str) -> bool:
    value = tags.get(key + direction) or tags.get(key) or tags.get(f"{key}:physical")
    if not (value and (match := _MEASURE.fullmatch(value.strip()))):
        return False
    limit = float(match[1].replace(",", ".")) * _METRIC.get(match[2], 1.0)
    return 0 < limit + 0.0254 * int(match[3] or 0) < _SMALLEST_VAN[key]


def _only_for_car_pools(tags: Tags) -> bool:
    """Where the lanes are listed, one open lane is enough."""
    return set(tags.get("hov:lanes", tags.get("hov", "")).split("|")) == {"designated"}


def _directions(tags: Tags) -> tuple[bool, bool]:
    keys = (*(f"oneway:{vehicle}" for vehicle in _VEHICLES), "oneway")
    match next((tags[key].lower() for key in keys if key in tags), None):
        case "yes" | "true" | "1":
            return True, False
        case "-1" | "reverse":
            return False, True
        case "no" | "false" | "0" | "alternating":
            return True, True
        case "reversible":  # Its direction changes with the hour, so it can't be relied on.
            return False, False
    implied = tags["highway"] == "motorway" or tags.get("junction") in ("roundabout", "circular")
    return True, not implied


def _kmh(value: str) -> float:
    """The lowest of the limits in a `maxspeed` value, or 0."""
    limits = []
    for part in value.lower().split(";"):
        if match := _SPEED.fullmatch(part.strip()):
            limits.append(float(match[1].replace(",", ".")) * _KMH_PER.get(match[2], 1.0))
        else:
            limits.append(_NAMED_KMH.get(part.strip().rpartition(":")[2], 0.0))
    return min((limit for limit in limits if limit >= 1), default=0.0)
