"""Zones that keep the flights' footprints off crowded ground."""

from typing import Any

import numpy as np
import shapely

from planner.geo.projection import Projection
from planner.model import InputError, Scenario, limits
from planner.risk.footprints import unprojected, widest_reach_m
from planner.risk.grid import Grid
from planner.risk.sora import Descent

_PREFIX = "crowded-area-"
# Detours are quicker to find round few corners, so an outline may be this much wider.
_SLACK_M = 20.0


def without_crowded_zones(scenario: Scenario) -> Scenario:
    return scenario.changed(zones=[it for it in scenario.zones if not it.id.startswith(_PREFIX)])


def keep_away(scenario: Scenario, grid: Grid, people_per_km2: float, descent: Descent) -> Scenario:
    """With a zone round the denser cells, in place of those from an earlier limit."""
    projection = Projection.of(scenario)
    crowded = grid.union(np.flatnonzero(grid.people_per_km2 > people_per_km2))
    reach_m = 1.01 * widest_reach_m(scenario, descent) + _SLACK_M
    closed = shapely.transform(crowded, projection.to_xy).buffer(reach_m).simplify(_SLACK_M / 2)
    name = f"Over {people_per_km2:,g} people per km²"
    zones = [
        {"id": f"{_PREFIX}{number}", "name": name, **_outline(unprojected(part, projection))}
        for number, part in enumerate(shapely.get_parts(closed), 1)
        if not part.is_empty
    ]
    others = without_crowded_zones(scenario).zones
    if len(others) + len(zones) > limits.ZONES:
        message = f"That makes {len(zones):,} zones, too many for a scenario. Raise the limit."
        raise InputError.at("", message)
    return scenario.changed(zones=[*others, *zones])


def _outline(area: shapely.Polygon) -> dict[str, Any]:
    outline, *holes = (ring.coords[:-1] for ring in shapely.get_rings(area))
    return {"polygon": outline} | ({"holes": holes} if holes else {})
