"""How long trucks take between sites, and the lines that they drive."""

from collections.abc import Callable, Sequence

from planner.geo.ground.base import Ground
from planner.geo.ground.osrm import OsrmGround
from planner.geo.ground.plain import EuclideanGround, ManhattanGround, MatrixGround
from planner.geo.ground.roads import RoadGround
from planner.geo.ground.slowed import SlowedGround
from planner.model import Scenario, Site

__all__ = ["Ground", "ground_for"]

_BY_TRAVEL: dict[str, Callable[[Scenario, Sequence[Site], float | None], Ground]] = {
    "euclidean": EuclideanGround,
    "manhattan": ManhattanGround,
    "matrix": MatrixGround,
    "roads": RoadGround,
    "osrm": OsrmGround,
}


def ground_for(scenario: Scenario, sites: Sequence[Site], speed_kmh: float | None = None) -> Ground:
    """Driving between `sites` in the way that the scenario's `truck.travel` names, with its margin.

    `speed_kmh` replaces that of the scenario's truck. On streets it is a top speed.
    """
    truck, margin = scenario.truck, scenario.safety_margin
    ground = _BY_TRAVEL[truck.travel](scenario, sites, speed_kmh or truck.speed_kmh)
    return SlowedGround(ground, sites, 1 + margin) if margin else ground
