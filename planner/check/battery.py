"""What a drone spends, in the unit of its battery: minutes, watt-hours or kilometres."""

from bisect import bisect_left
from collections.abc import Iterator

from planner.check.geometry import SLACK_MIN, Geometry
from planner.check.tracks import Step, Track
from planner.check.violation import Violation

_UNITS = {"endurance": "min", "power": "Wh", "measured": "Wh", "range": "km"}


class Meter:
    """Counts from a full battery."""

    def __init__(self, geometry: Geometry, drone: Track) -> None:
        self._slack_m, self._in_wind = geometry.slack_m, geometry.wind_kmh > 0
        self._drone = drone.type.drone
        self._battery = self._drone.battery
        self.spent = 0.0
        self.slack = 0.0

    def fly(self, minutes: float, length_m: float, load_kg: float) -> None:
        battery = self._battery
        cruise_min = max(minutes - self._drone.takeoff_min - self._drone.landing_min, 0.0)
        if battery.model == "range":
            share = load_kg / self._drone.payload_kg if self._drone.payload_kg else 0.0
            per_m = (1 + ((battery.full_load_factor or 1.0) - 1) * share) / 1000
            if self._in_wind:  # A range is flown through the air.
                self._spend(cruise_min, per_m * (self._drone.speed_kmh or 0.0) / 0.06, SLACK_MIN)
            else:
                self._spend(length_m, per_m, self._slack_m)
        elif battery.model == "measured":
            cruise_w, updown_wh = self._measured(load_kg)
            self.spent += updown_wh
            self._run(cruise_min, cruise_w)
        else:
            self._run(minutes, self._loaded_w(load_kg))

    def hover(self, minutes: float, load_kg: float) -> None:
        hover_w = self._battery.hover_w
        self._run(minutes, self._loaded_w(load_kg) if hover_w is None else hover_w)

    def serve(self, minutes: float, load_kg: float) -> None:
        battery = self._battery
        if battery.model != "measured":
            self._run(minutes, self._loaded_w(load_kg))
        elif battery.serve_w is None:
            self.hover(minutes, load_kg)
        else:
            self._run(minutes, battery.serve_w)

    def verdict(self, track: Track, step: Step, what: str) -> Iterator[Violation]:
        battery = self._battery
        full = battery.minutes or battery.capacity_wh or battery.km
        if full is None:
            return
        usable = full * (1 - battery.reserve)
        if self.spent > usable * (1 + 1e-9) + self.slack:
            unit = _UNITS[battery.model]
            message = f"{what} needs {self.spent:.3f} {unit}; the battery gives {usable:.3f}."
            yield track.broke("battery", step, message)

    def _run(self, minutes: float, watts: float) -> None:
        if self._battery.model != "range":
            per_min = 1.0 if self._battery.model == "endurance" else watts / 60
            self._spend(max(minutes, 0.0), per_min, SLACK_MIN)

    def _spend(self, amount: float, rate: float, slack: float) -> None:
        self.spent += amount * rate
        self.slack = max(self.slack, slack * rate)

    def _loaded_w(self, load_kg: float) -> float:
        return (self._battery.base_w or 0.0) + (self._battery.w_per_kg or 0.0) * load_kg

    def _measured(self, load_kg: float) -> tuple[float, float]:
        """(cruise_w, updown_wh). Beyond the table, its nearest row holds."""
        rows = sorted(self._battery.loads or (), key=lambda row: row.kg)
        index = bisect_left(rows, load_kg, key=lambda row: row.kg)
        low, high = rows[max(index - 1, 0)], rows[min(index, len(rows) - 1)]
        share = 0.0 if low is high else (load_kg - low.kg) / (high.kg - low.kg)
        return (
            low.cruise_w + share * (high.cruise_w - low.cruise_w),
            low.updown_wh + share * (high.updown_wh - low.updown_wh),
        )
