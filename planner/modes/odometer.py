"""How far a vehicle goes in each of its activities."""

import functools
from collections.abc import Sequence
from itertools import chain, product

import numpy as np

from planner.geo.projection import WGS84, Floats
from planner.model import Activity, Point, Scenario, Vehicle

# How exact a plan has to be.
_WITHIN_MIN, _WITHIN_M, _WITHIN_M_ON_PLANE = 0.002, 1.0, 0.02


class Odometer:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._on_plane = scenario.coordinates == "plane"

    def km(self, vehicle: Vehicle) -> list[float]:
        """For each activity the length of its path, or for a drive that in `matrix_km`."""
        km = self._paths_km(vehicle.activities)
        if vehicle.kind == "truck" and self._scenario.truck.matrix_km is not None:
            self._read_matrix(vehicle, km)
        return km

    def _paths_km(self, activities: Sequence[Activity]) -> list[float]:
        if not activities:
            return []
        sizes = np.array([len(it.path) for it in activities])
        numbers = chain.from_iterable(chain.from_iterable(it.path for it in activities))
        corners, ends = np.fromiter(numbers, np.float64).reshape(-1, 2), np.cumsum(sizes)
        segments_m = self._metres(corners, np.roll(corners, -1, axis=0))
        segments_m[ends - 1] = 0.0  # These lead from one path to the next.
        km: list[float] = (np.add.reduceat(segments_m, ends - sizes) / 1000).tolist()
        return km

    def _metres(self, starts: Floats, ends: Floats) -> Floats:
        if self._on_plane:
            return np.hypot(*(ends - starts).T)
        return np.asarray(WGS84.inv(*starts.T, *ends.T)[2])

    def _read_matrix(self, truck: Vehicle, km: list[float]) -> None:
        """A leg may be written as several drives, which then share its length by their time."""
        here, leg = truck.depot, []
        for index, activity in enumerate(truck.activities):
            if activity.type == "drive":
                leg.append(index)
                if activity.site is None and not self._sites_at(activity.path[-1]):
                    continue
                drives = [truck.activities[it] for it in leg]
                minutes = sum(drive.minutes for drive in drives)
                if (leg_km := self._leg_km(here, drives, minutes)) is not None:
                    for it, drive in zip(leg, drives, strict=True):
                        km[it] = leg_km * (drive.minutes / minutes if minutes else 1 / len(leg))
                leg = []
            here = activity.site or activity.job or here

    def _leg_km(self, last_named: str, drives: list[Activity], minutes: float) -> float | None:
        """Of the sites that share a place, the leg joins two that lie its minutes apart."""
        truck, last = self._scenario.truck, drives[-1]
        assert truck.matrix_min is not None and truck.matrix_km is not None
        named_origin, named_target = self._index.get(last_named), self._index.get(last.site or "")
        origins = sorted(self._sites_at(drives[0].path[0]), key=lambda it: it != named_origin)
        targets = self._sites_at(last.path[-1]) if named_target is None else [named_target]
        slow = 1 + self._scenario.safety_margin
        for origin, target in product(origins, targets):
            apart, km = truck.matrix_min[origin][target], truck.matrix_km[origin][target]
            if apart is not None and km is not None and abs(apart * slow - minutes) <= _WITHIN_MIN:
                return km
        return None

    def _sites_at(self, point: Point) -> list[int]:
        within_m = _WITHIN_M_ON_PLANE if self._on_plane else _WITHIN_M
        # A degree of latitude is never shorter than 110 km.
        margin = within_m if self._on_plane else within_m / 110_000
        near = np.flatnonzero(np.abs(self._points[:, 1] - point[1]) <= margin)
        metres = self._metres(self._points[near], np.full((len(near), 2), point, np.float64))
        found: list[int] = near[metres <= within_m].tolist()
        return found

    @functools.cached_property
    def _index(self) -> dict[str, int]:
        return {site.id: index for index, site in enumerate(self._scenario.sites)}

    @functools.cached_property
    def _points(self) -> Floats:
        return np.array([site.point for site in self._scenario.sites], np.float64).reshape(-1, 2)
