"""Follows a drone's battery through a finished plan."""

from collections.abc import Iterator
from typing import NamedTuple

from planner.model import Activity, Scenario, Vehicle
from planner.modes import mode_of
from planner.modes.battery import drain
from planner.modes.figures import activity_km


class Draw(NamedTuple):
    """One activity of a drone. `used` and `left` are shares of a full battery."""

    activity: Activity
    load_kg: float
    used: float
    left: float


def draws(scenario: Scenario, drone: Vehicle) -> Iterator[Draw]:
    mode = mode_of(scenario)
    weights = {job.id: job.weight_kg for job in mode.jobs(scenario)}
    aloft, left, clock = False, 1.0, 0.0
    for activity, job in zip(drone.activities, _parcels_aboard(drone), strict=True):
        load_kg = weights.get(job or "", 0.0)
        rates = drain(scenario.drone, load_kg)
        if activity.type in ("launch", "charge") or mode.swaps_on_landing:
            left = 1.0
        # From a truck, all the time between launch and recovery is spent in the air.
        used = rates.per_hover_min * max(activity.start - clock, 0.0) if aloft else 0.0
        if activity.type == "fly":
            used += float(rates.flight(activity_km(scenario, activity) * 1000))
        elif aloft and activity.type == "serve":
            used += rates.per_serve_min * activity.minutes
        elif aloft and activity.type == "wait":
            used += rates.per_hover_min * activity.minutes
        elif mode.has_truck and activity.type in ("launch", "recover"):
            aloft = activity.type == "launch"
        left, clock = left - used, activity.end
        yield Draw(activity, load_kg, used, left)


def _parcels_aboard(drone: Vehicle) -> list[str | None]:
    """A wait names no job: it holds that of the flight or service that it waits for."""
    aboard: list[str | None] = []
    for activity in reversed(drone.activities):
        aboard.append(aboard[-1] if activity.type == "wait" and aboard else activity.job)
    return aboard[::-1]
