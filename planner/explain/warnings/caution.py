"""One warning, and a list of them that is short enough to read."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal, NamedTuple

from planner.model.errors import some_of

TOLD_OF_A_KIND = 3


class Caution(NamedTuple):
    kind: Literal["position", "matrix", "setting", "long_day", "battery", "no_flight", "conflict"]
    text: str
    """Whole sentences that name the subject and the cure. Users' text is not escaped."""
    label: str
    """The subject's name."""
    site: str | None = None
    zone: str | None = None
    vehicle: str | None = None
    activity: int | None = None
    """Its place among the vehicle's activities."""


def condensed(cautions: Iterable[Caution]) -> list[str]:
    """The first few of each kind in full, and the others by name."""
    by_kind = defaultdict(list)
    for caution in cautions:
        by_kind[caution.kind, caution.zone is None].append(caution)
    lines = []
    for alike in by_kind.values():
        told = TOLD_OF_A_KIND + (len(alike) == TOLD_OF_A_KIND + 1)
        lines += [caution.text for caution in alike[:told]]
        if rest := [caution.label for caution in alike[told:]]:
            lines[-1] += f" There are {len(rest):,} more like this: {some_of(rest)}."
    return lines
