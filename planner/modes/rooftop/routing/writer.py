"""Writes the activities of one drone's jobs."""

import copy
import math
from collections.abc import Mapping
from typing import Self

from planner.geo.airspace import Airspace
from planner.geo.flights import FlightTable
from planner.model import Job, Site, VehicleType
from planner.modes.battery import service_min
from planner.modes.depot_fleet import ActivityWriter, Way


def shift_of(kind: VehicleType) -> tuple[float, float]:
    """Without groups, a depot's window is for trucks alone."""
    return (0.0, math.inf) if kind.group is None else kind.shift


def ends_of(job: Job, home: Site, sites: Mapping[str, Site]) -> tuple[Site, Site, Site]:
    """(origin, target, the site whose `service_min` its serve takes)"""
    origin = home if job.origin is None else sites[job.origin]
    target = home if job.destination is None else sites[job.destination]
    return origin, target, origin if job.destination is None else target


class JobWriter(ActivityWriter):
    def __init__(self, kind: VehicleType, airspace: Airspace, sites: Mapping[str, Site]) -> None:
        super().__init__(kind.drone, airspace, kind.depot)
        self.kind, self.sites = kind, sites
        self.is_charged, self.is_after_drop = True, False
        self.notes: list[str] = []

    def copy(self) -> Self:
        writer = copy.copy(self)
        writer.activities, writer.notes = list(self.activities), list(self.notes)
        return writer

    @property
    def closes(self) -> float:
        """When its working time ends: with its shift, or with the longest duty since it began."""
        closes, most = shift_of(self.kind)[1], self.kind.max_duty_min
        if most is None or not self.activities:
            return closes
        return min(closes, self.activities[0].start + most)

    def swap_battery(self) -> None:
        if not self.is_charged and (minutes := self.kind.drone.battery.charge_min):
            self.stay("charge", minutes)
        self.is_charged = True

    def fly(self, table: FlightTable, target: Site, way: Way, job: Job | None = None) -> None:
        if way.length_m > 0:
            self.swap_battery()
            self.is_charged = False
        super().fly(table, target, way, job)
        self.is_after_drop &= target is not self.home

    def load(self, job: Job, target: Site, departure: float) -> None:
        """A parcel with a ready time is loaded last. At a depot it is aboard at once."""
        if self.place.kind != "rooftop":
            return
        minutes = service_min(self.kind.drone, self.place)
        if (job.ready or 0.0) > 0:
            if target.point != self.place.point:
                self.swap_battery()
            self.time = max(self.time, departure - minutes)
        self.stay("load", minutes, job)

    def serve(self, job: Job) -> None:
        self.time = max(self.time, job.ready or 0.0)  # It may have needed no flight.
        self.stay(
            "serve", service_min(self.kind.drone, ends_of(job, self.home, self.sites)[2]), job
        )
        self.is_after_drop = job.origin is None
