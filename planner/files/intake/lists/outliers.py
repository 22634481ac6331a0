"""Points out the positions that don't fit with the others."""

import numpy as np

from planner.files.intake.cures import Cure, Message
from planner.files.intake.entry import Entry
from planner.geo.cluster import Cluster
from planner.model import Point


def point_out(
    entries: list[Entry], present: list[Point], cities: list[Point], may_be_swapped: bool
) -> list[str]:
    """Marks the entries that look swapped or lie far off, and returns remarks on the whole.

    `present` are the scenario's sites and `cities` the middles of the user's cities.
    """
    placed = [(entry, entry.point) for entry in entries if entry.point]
    if not placed:
        return []
    points = [point for _, point in placed]
    swapped = [(lat, lon) for lon, lat in points]
    own, home = Cluster.of(points), Cluster.of(present) if present else None
    known = [*([home] if home else []), *(Cluster.of([city]) for city in cities)]

    def at_known(candidates: list[Point]) -> np.ndarray:
        return np.any([np.zeros(len(points), bool), *(c.holds(candidates) for c in known)], axis=0)

    far = ~own.holds(points) & ~(home.holds(points) if home else np.zeros(len(points), bool))
    fits_swapped = ~at_known(points) & (at_known(swapped) | (far & own.holds(swapped)))
    for (entry, (lon, lat)), is_far, fits, km in zip(
        placed, far, fits_swapped, own.km(points), strict=True
    ):
        if fits and may_be_swapped and abs(lon) <= 90:
            entry.point, entry.suggestion = None, (lat, lon)
            entry.misplaced = Message(
                f"Latitude {lat:.6g} and longitude {lon:.6g} look swapped. Correct them, swap "
                "them for all rows, or take all as written.",
                Cure.SWAP,
                Cure.NO_SWAP,
            )
        elif is_far:
            entry.doubt = f"It lies {km:,.0f} km from the rest. Check its position."
    kept = [entry.point for entry in entries if entry.point]
    if home and kept and not home.holds(kept).any():
        return [
            f"The new places are {home.km(kept).min():,.0f} km or more from the scenario's sites."
        ]
    return []
