"""JSON in which any value may be of another type than it should."""

from collections.abc import Mapping
from typing import Any

Json = Mapping[str, Any]


def mapping(value: Any) -> Json:
    return value if isinstance(value, Mapping) else {}


def listed(value: Any) -> list[Any]:
    """Files often give one thing where the standard has a list."""
    return value if isinstance(value, list) else [] if value in (None, "") else [value]
