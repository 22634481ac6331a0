"""What each activity of a finished plan takes from a drone's battery."""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.model import Drone, Job, Scenario, Site, Vehicle
from planner.modes.battery import drain, metres_per_min, updown_min


class Use(NamedTuple):
    load_kg: float
    share: float
    """Of a full battery."""


class BatteryUse:
    def __init__(self, scenario: Scenario) -> None:
        self._flies_sorties, self._in_wind = scenario.has_trucks, scenario.is_windy
        jobs: Sequence[Site | Job] = scenario.sites if scenario.has_trucks else scenario.jobs
        self._weights: dict[str | None, float] = {job.id: job.weight_kg for job in jobs}

    def of(self, drone: Vehicle, model: Drone, km: Sequence[float]) -> Iterator[Use]:
        """One for each activity. `km` has their lengths."""
        drain_at = functools.cache(functools.partial(drain, model))
        aloft, is_out, clock = False, False, 0.0
        for activity, load_kg, length in zip(drone.activities, self._loads(drone), km, strict=True):
            rates = drain_at(load_kg)
            # On a sortie, all the time between launch and recovery is spent in the air.
            share = rates.per_hover_min * max(activity.start - clock, 0.0) if aloft else 0.0
            aloft |= is_out and activity.type in ("fly", "serve")
            if activity.type == "fly" and length:
                air_m = length * 1000
                if self._in_wind:
                    air_m = (activity.minutes - updown_min(model)) * metres_per_min(model)
                share += rates.per_flight + rates.per_m * air_m
            elif aloft and activity.type == "serve":
                share += rates.per_serve_min * activity.minutes
            elif aloft and (activity.type == "delay" or activity.on_ground):
                aloft = False
            elif aloft and activity.type == "wait":
                share += rates.per_hover_min * activity.minutes
            elif self._flies_sorties and activity.type in ("launch", "recover"):
                aloft = is_out = activity.type == "launch"
            clock = activity.end
            yield Use(load_kg, share)

    def _loads(self, drone: Vehicle) -> list[float]:
        """Read backwards: a parcel is aboard until its service ends."""
        loads, load_kg = [], 0.0
        for activity in reversed(drone.activities):
            weight_kg = self._weights.get(activity.job, 0.0)
            if not self._flies_sorties:
                # A wait names no job: it holds that of the flight or service that it waits for.
                load_kg = load_kg if activity.type in ("wait", "delay") else weight_kg
            elif activity.type == "serve":
                load_kg += weight_kg
            elif activity.type == "launch":
                load_kg = 0.0
            loads.append(load_kg)
        return loads[::-1]
