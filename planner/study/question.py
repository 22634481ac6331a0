"""What a study asks: its days, its options, and the effort for each row."""

import functools
import itertools
from collections import Counter
from typing import Any, NamedTuple

from planner.compare.axes import with_drone_keys
from planner.compare.counts import Counted
from planner.compare.grid import Cell, Sweep
from planner.compare.run import require_plannable
from planner.explain.words import capital
from planner.model import InputError, Scenario, VehicleType
from planner.model.errors import naming
from planner.model.fields import Model
from planner.model.scenario import Objective
from planner.modes import mode_of
from planner.study.depots import DepotSite, with_depot

DEFAULT_SECONDS = 0.6
MOST_DAYS = 400
MOST_OPTIONS = 60
MOST_ROWS = 5_000


def require_at_most(count: int, most: int, noun: str) -> None:
    if count > most:
        message = f"That makes {count:,} {noun}; the limit is {most:,}. Ask for fewer."
        raise InputError.at("", message)


class Day(Model):
    name: str
    scenario: Scenario
    sampled: bool = False

    @property
    def jobs(self) -> int:
        return len(mode_of(self.scenario).jobs(self.scenario))

    @property
    def wind_kmh(self) -> float:
        return self.scenario.wind.speed_kmh if self.scenario.wind else 0.0


class Aircraft(Model):
    name: str
    keys: dict[str, Any] = {}  # noqa: RUF012
    """They replace those of the scenario's drones."""


OWN_AIRCRAFT = Aircraft(name="own")


class Option(NamedTuple):
    """`aircraft` and `site` are positions in the study's lists. Site 0 is the present depot."""

    cell: Cell
    aircraft: int
    site: int


class Study(Model):
    """The counts are as in a `Sweep`, and `seconds` and `iterations` are for each row."""

    name: str
    days: tuple[Day, ...]
    drones: tuple[int, ...] = ()
    drone_group: str | None = None
    trucks: tuple[int, ...] = ()
    truck_group: str | None = None
    aircraft: tuple[Aircraft, ...] = (OWN_AIRCRAFT,)
    sites: tuple[DepotSite, ...] = ()
    objective: Objective | None = None
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 1

    @functools.cached_property
    def options(self) -> list[Option]:
        """Without drones, the aircraft makes no difference, so that option stands once."""
        sweep = self.sweep(0, 0, 0)
        flying = {cell for cell in sweep.cells if self.drones_of(sweep.scenario_for(cell))}
        variants = itertools.product(range(1 + len(self.sites)), range(len(self.aircraft)))
        return [
            Option(cell, aircraft, site)
            for site, aircraft in variants
            for cell in sweep.cells
            if cell in flying or not aircraft
        ]

    @property
    def rows(self) -> int:
        return len(self.days) * len(self.options)

    @functools.cached_property
    def typical_day(self) -> int:
        """The median in volume, among those calm enough for the first aircraft if there are any."""
        days = range(len(self.days))
        calm = [day for day in days if not self.too_windy(self.sweep(day, 0, 0).largest)] or days
        return sorted(calm, key=lambda day: self.days[day].jobs)[len(calm) // 2]

    def sweep(self, day: int, aircraft: int, site: int) -> Sweep:
        if (key := (day, aircraft, site)) not in self._sweeps:
            self._sweeps[key] = self._new_sweep(*key)
        return self._sweeps[key]

    def scenario_for(self, day: int, option: Option) -> Scenario:
        return self.sweep(day, option.aircraft, option.site).scenario_for(option.cell)

    def counted_types(self, scenario: Scenario) -> list[VehicleType]:
        """The groups whose drones would be bought. Those of other groups are there anyway."""
        return Counted(scenario, "drones", self.drone_group).types()

    def drones_of(self, scenario: Scenario) -> int:
        return sum(kind.drones for kind in self.counted_types(scenario))

    def too_windy(self, scenario: Scenario) -> bool:
        flying = [kind.drone for kind in self.counted_types(scenario) if kind.drones]
        return bool(flying) and not any(drone.can_fly_in(scenario.wind) for drone in flying)

    @functools.cached_property
    def names(self) -> list[str]:
        """Of the options, such as "2 drones, Matternet M2, depot at North"."""
        return [capital(", ".join(self._name_parts(it))) or "As now" for it in self.options]

    def require_sound(self) -> None:
        """Raises `InputError` for what would otherwise show only after many searches."""
        for things, noun in ((self.aircraft, "aircraft"), (self.sites, "depot sites")):
            for name, uses in Counter(it.name for it in things).items():
                if uses > 1:
                    raise InputError.at("", f'Two {noun} are called "{name}". Rename one.')
        if not self.days:
            raise InputError.at("", "There are no days to plan. Give some.")
        require_at_most(len(self.days), MOST_DAYS, "days")
        require_at_most(len(self.options), MOST_OPTIONS, "options")
        require_at_most(self.rows, MOST_ROWS, "plans")
        for option in {it._replace(cell=self.options[0].cell) for it in self.options}:
            require_plannable(self.sweep(0, option.aircraft, option.site))
        for number, day in enumerate(self.days):
            with naming(day.name):
                require_plannable(self.sweep(number, 0, 0))

    @functools.cached_property
    def _sweeps(self) -> dict[tuple[int, int, int], Sweep]:
        return {}

    def _new_sweep(self, day: int, aircraft: int, site: int) -> Sweep:
        scenario = self.days[day].scenario
        if keys := self.aircraft[aircraft].keys:
            scenario = with_drone_keys(scenario, self.counted_types(scenario), lambda _: keys)
        if site:
            scenario = with_depot(scenario, self.sites[site - 1])
        has_limit = self.seconds is not None or self.iterations is not None
        return Sweep(
            scenario,
            self.drones,
            self.trucks,
            seconds=self.seconds if has_limit else DEFAULT_SECONDS,
            iterations=self.iterations,
            # Each day has its own two seeds, so the spread over the days holds that of the seeds.
            seed=self.seed + 2 * day,
            drone_group=self.drone_group,
            truck_group=self.truck_group,
            objective=self.objective,
            independent=True,
        )

    def _name_parts(self, option: Option) -> list[str]:
        sweep = self.sweep(0, option.aircraft, option.site)
        cell, scenario, parts = option.cell, sweep.scenario_for(option.cell), []
        if self.drones:
            drones = sweep.counted_drones
            text = drones.text(cell.drones or 0, scenario)
            parts.append(text if drones.total(scenario) else f"no {drones.noun}s")
        if self.trucks:
            parts.append(sweep.counted_trucks.text(cell.trucks or 0, scenario))
        if self.aircraft != (OWN_AIRCRAFT,) and self.drones_of(scenario):
            aircraft = self.aircraft[option.aircraft]
            parts.append("own aircraft" if aircraft == OWN_AIRCRAFT else aircraft.name)
        if self.sites:
            parts.append(self.sites[option.site - 1].text if option.site else "present depot")
        return parts
