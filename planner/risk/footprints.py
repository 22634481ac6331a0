"""The ground that each flight puts at risk, and the people on it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from planner.geo.projection import Floats, Projection
from planner.model import Activity, Drone, InputError, Plan, Scenario, Vehicle, resolve_fleet
from planner.model.heights import flight_height_m, heights_of
from planner.modes.mode import Bounds
from planner.risk.grid import METRES_PER_DEGREE, Grid
from planner.risk.sora import Descent, Volumes, intrinsic_class, volumes

SURROUNDINGS_M = 5_000
# Districts that were drawn one by one leave slivers between them.
_SLIVER_M = 10.0
_STRAIGHT_M = 1_000
_ARC_STEPS = 8


@dataclass(frozen=True)
class Footprint:
    vehicle: str
    flight: Activity
    height_m: float
    volumes: Volumes
    area: shapely.Polygon
    """Flight geography, contingency volume and ground risk buffer, seen from above."""
    contingency_area: shapely.Polygon
    covered_share: float
    people_per_km2: float | None
    """The highest where the grid covers it; None if it covers none."""
    igrc: int | None
    """For that density. None also outside SORA."""

    @property
    def is_known(self) -> bool:
        return self.covered_share == 1


def volumes_of(scenario: Scenario, drone: Drone, height_m: float, descent: Descent) -> Volumes:
    if drone.size_m is None:
        message = "is missing. Give the drone's largest dimension in metres, rotors included."
        raise InputError.at("drone.size_m", message)
    wind_m_s = scenario.wind.speed_kmh / 3.6 if scenario.wind else 0.0
    return volumes(drone.size_m, (drone.speed_kmh or 0.0) / 3.6, height_m, descent, wind_m_s)


def widest_reach_m(scenario: Scenario, descent: Descent) -> float:
    drones = (kind.drone for kind in resolve_fleet(scenario).types if kind.drones)
    sizes = (volumes_of(scenario, it, heights_of(scenario, it)[-1], descent) for it in drones)
    return max((it.reach_m for it in sizes), default=0.0)


def surroundings(scenario: Scenario, plan: Plan, descent: Descent) -> Bounds:
    """The part of a population map that can matter: round the sites and the flights."""
    points = [site.point for site in scenario.sites]
    points += [point for _, flight in _flights(plan) for point in flight.path]
    low, high = np.min(points, axis=0), np.max(points, axis=0)
    margin = np.full(2, SURROUNDINGS_M + widest_reach_m(plan.fleet_of(scenario), descent))
    if scenario.coordinates != "plane":
        narrowing = np.cos(np.radians(min(max(-low[1], high[1]), 89.0)))
        margin /= METRES_PER_DEGREE * np.array([narrowing, 1.0])
    west, south, east, north = np.concatenate([low - margin, high + margin]).tolist()
    return west, south, east, north


def footprints_of(scenario: Scenario, plan: Plan, grid: Grid, descent: Descent) -> list[Footprint]:
    scenario = plan.fleet_of(scenario)
    fleet, projection = resolve_fleet(scenario), Projection.of(scenario)
    flights = [(it, fleet.type_of(it).drone, flight) for it, flight in _flights(plan)]
    heights = [flight_height_m(scenario, drone, flight) for _, drone, flight in flights]
    sizes = [
        volumes_of(scenario, it[1], height, descent)
        for it, height in zip(flights, heights, strict=True)
    ]
    paths = [shapely.LineString(projection.to_xy(flight.path)) for *_, flight in flights]
    areas = [widened(path, it.reach_m, projection) for path, it in zip(paths, sizes, strict=True)]
    flight_of, cell_of = shapely.STRtree(grid.cells).query(np.array(areas, object), "intersects")
    highest = np.full(len(areas), -1.0)
    np.maximum.at(highest, flight_of, grid.people_per_km2[cell_of])
    covered = grid.union(np.unique(cell_of))
    shapely.prepare(covered)
    footprints = []
    for (vehicle, drone, flight), height_m, size, path, area, density in zip(
        flights, heights, sizes, paths, areas, highest.tolist(), strict=True
    ):
        top_m_s = max(drone.top_speed_kmh or 0.0, drone.speed_kmh or 0.0) / 3.6
        igrc = intrinsic_class(
            drone.size_m or 0.0, top_m_s, density, up_to_250_g=descent.up_to_250_g
        )
        footprints.append(
            Footprint(
                vehicle.id,
                flight,
                height_m,
                size,
                area,
                widened(path, size.reach_m - size.buffer_m, projection),
                _covered_share(area, covered, grid) if density >= 0 else 0.0,
                density if density >= 0 else None,
                igrc if density >= 0 else None,
            )
        )
    return footprints


def widened(shape: shapely.Geometry, metres: float, projection: Projection) -> shapely.Polygon:
    """From the local plane to the scenario's coordinates. No arc cuts into the reach."""
    area = shape.buffer(metres / np.cos(np.pi / 4 / _ARC_STEPS), quad_segs=_ARC_STEPS)
    return unprojected(area, projection)


def unprojected(area: shapely.Polygon, projection: Projection) -> shapely.Polygon:
    def to_points(xy: Floats) -> Floats:
        points = np.array(projection.to_points(xy))
        if projection.centre:  # Past the date line it runs on, and stays whole.
            points[:, 0] -= 360 * np.round((points[:, 0] - projection.centre[0]) / 360)
        return points

    return shapely.transform(area.segmentize(_STRAIGHT_M), to_points)


def _flights(plan: Plan) -> Iterator[tuple[Vehicle, Activity]]:
    for vehicle in plan.vehicles:
        for activity in vehicle.activities:
            if activity.type == "fly" and len(set(activity.path)) > 1:
                yield vehicle, activity


def _covered_share(area: shapely.Polygon, covered: shapely.Geometry, grid: Grid) -> float:
    if covered.covers(area):
        return 1.0
    gaps = area - covered
    return 1.0 if gaps.buffer(-_SLIVER_M / 2 / grid.unit_m).is_empty else 1 - gaps.area / area.area
