"""The scenario file: everything that the planner enters."""

import contextlib
import datetime
import zoneinfo
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, cast

from pydantic import (
    Field,
    ModelWrapValidatorHandler,
    ValidationError,
    field_validator,
    model_validator,
)

from planner.model import limits
from planner.model.calendar import PlannedDay
from planner.model.clock import DAY_MIN, format_clock, parse_clock
from planner.model.consistency import inconsistencies, oversized
from planner.model.dispatch import Delay, Lock, locks_among
from planner.model.document import require_format
from planner.model.errors import InputError
from planner.model.fields import (
    DEFAULT_START,
    Amount,
    EndOfDay,
    Model,
    OptionalRule,
    Text,
    start_of_day,
)
from planner.model.fleet import Drone, Truck
from planner.model.groups import Group, given_keys
from planner.model.messages import describe, nearest
from planner.model.places import Job, Site, SiteKind, Zone, axes_of
from planner.model.rates import Rates
from planner.model.vehicles import with_pins_carried
from planner.model.wind import Wind

ModeName = Literal["truck_drone", "fixed_route", "rooftop", "air_taxi"]
MODES_WITH_TRUCKS = ("truck_drone", "fixed_route")
Objective = Literal["finish", "cost"]
_Groups = Annotated[tuple[Group, ...], Field(max_length=limits.GROUPS)]


class Scenario(Model):
    """A day to plan. It is immutable, and all its times are minutes after `start`.

    It may be a draft, with no depot for example: planning says what is still needed.
    """

    format: Literal["skyhaul.scenario"] = "skyhaul.scenario"
    version: Literal[1] = 1
    name: Text = ""
    mode: ModeName = "truck_drone"
    start: str = DEFAULT_START
    date: datetime.date | None = None
    time_zone: Text | None = None
    cruise_height_m: Amount | None = None
    coordinates: Literal["wgs84", "plane"] = "wgs84"
    sites: tuple[Site, ...] = ()
    jobs: tuple[Job, ...] = ()
    zones: tuple[Zone, ...] = ()
    truck: Truck = Truck()
    drone: Drone = Drone()
    horizon_min: EndOfDay = 1440.0
    cost_per_km: Amount = 0.7
    cost_per_sortie: Amount = 0.3
    rates: Rates = Rates()
    objective: Annotated[Objective, OptionalRule("planning for the lowest cost")] = "finish"
    fleet: Annotated[_Groups | None, OptionalRule("the groups of vehicles")] = None
    wind: Wind | None = None
    safety_margin: Annotated[float, Field(strict=True, ge=0, le=1)] = 0.0
    locks: Annotated[
        tuple[Lock, ...], Field(max_length=limits.SITES), OptionalRule("locked stops")
    ] = ()
    delays: Annotated[
        tuple[Delay, ...], Field(max_length=limits.DELAYS), OptionalRule("delays")
    ] = ()

    @field_validator("start")
    @classmethod
    def _start_is_a_time_of_day(cls, start: str) -> str:
        if parse_clock(start) >= DAY_MIN:
            raise ValueError('must lie within the day. Give a time from "00:00" to "23:59".')
        return start

    @field_validator("time_zone")
    @classmethod
    def _time_zone_exists(cls, name: str | None) -> str | None:
        try:
            return name and zoneinfo.ZoneInfo(name).key
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError('is not known. Give a name such as "America/Santiago".') from None

    @model_validator(mode="wrap")
    @classmethod
    def _tell_all_problems(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(data, cls):
            return data
        raw = require_format(data, "skyhaul.scenario")
        if problems := list(oversized(raw)):
            raise InputError(problems)
        start = parse_clock(DEFAULT_START)
        with contextlib.suppress(ValueError):  # The field's own validation tells this.
            start = parse_clock(str(raw.get("start", DEFAULT_START)))
        token = start_of_day.set(start)
        try:
            scenario = validate(raw)
            if any(zone.calendar for zone in scenario.zones):
                day = planned_day(scenario)
                zones = tuple(zone.on_day(day) for zone in scenario.zones)
                if zones != scenario.zones:
                    scenario = validate({**raw, "zones": zones})
        except ValidationError as error:
            raise InputError([*describe(error, cls, raw), *inconsistencies(raw)]) from None
        finally:
            start_of_day.reset(token)
        if problems := list(inconsistencies(raw)):
            raise InputError(problems)
        return scenario

    def to_dict(self) -> dict[str, Any]:
        """The file's content: only what was set, under the format's name and version."""
        fields = self.model_dump(mode="json", exclude_unset=True, exclude_none=True)
        return {"format": self.format, "version": self.version, "mode": self.mode, **fields}

    def changed(self, **fields: Any) -> Self:
        """A validated copy with these top-level fields replaced.

        Customers that are gone from new `sites` leave their locks.
        """
        kept = {name: getattr(self, name) for name in self.model_fields_set}
        if self.locks and "sites" in fields:
            sites = (it if isinstance(it, Mapping) else vars(it) for it in fields["sites"])
            left = {str(it.get("id")) for it in sites if it.get("kind") == "customer"}
            kept["locks"] = locks_among(self.locks, left)
        return self.model_validate({**kept, **fields})

    def with_counts(
        self,
        *,
        drones: int | None = None,
        trucks: int | None = None,
        group_drones: Mapping[str, int] | None = None,
    ) -> Self:
        """A copy with another number of drones on each truck, or of trucks in each group.

        `group_drones` gives the drones on one group's trucks, or the size of a group of drones.
        """
        changes: dict[str, Any] = {
            name: {**given_keys(getattr(self, name)), "count": count}
            for name, count in (("drone", drones), ("truck", trucks))
            if count is not None and count != getattr(self, name).count
        }
        groups, by_group = self.fleet or (), group_drones or {}
        names = [group.id for group in groups]
        for name in sorted(by_group.keys() - names):
            cure = f"Choose from: {', '.join(names)}." if names else 'Give the scenario a "fleet".'
            raise InputError.at("drones", f'No group is "{name}".{nearest(name, names)} {cure}')
        recounted = tuple(_recounted(it, drones, trucks, by_group.get(it.id)) for it in groups)
        if recounted != groups:
            changes["fleet"] = [it.model_dump(exclude_unset=True) for it in recounted]
        return cast(Self, with_pins_carried(self, self.changed(**changes))) if changes else self

    @property
    def has_trucks(self) -> bool:
        """Whether its operation has them. Then the customers are the jobs."""
        return self.mode in MODES_WITH_TRUCKS

    @property
    def is_windy(self) -> bool:
        return self.wind is not None and self.wind.speed_kmh > 0

    def sites_of(self, *kinds: SiteKind) -> list[Site]:
        return [site for site in self.sites if site.kind in kinds]

    def clock(self, minutes: float, *, seconds: bool = False) -> str:
        """The clock time that lies `minutes` after the start."""
        return format_clock(parse_clock(self.start) + minutes, seconds=seconds)


def _recounted(group: Group, drones: int | None, trucks: int | None, own: int | None) -> Group:
    if group.kind == "drone":
        return group if own is None else group.model_copy(update={"count": own})
    changes: dict[str, Any] = {} if trucks is None else {"count": trucks}
    if own is None and "count" in given_keys(group.drone):
        own = drones
    if own is not None:
        changes["drone"] = (group.drone or Drone()).model_copy(update={"count": own})
    return group.model_copy(update=changes)


def planned_day(scenario: Scenario) -> PlannedDay:
    """It lasts 24 hours, or up to two weeks where windows, shifts or the horizon reach further."""
    spans = [span for site in scenario.sites for span in site.windows]
    spans += [group.shift for group in scenario.fleet or () if group.shift]
    times = [time for job in scenario.jobs for time in (job.ready, job.due) if time]
    minutes = max(DAY_MIN, scenario.horizon_min, *times, *(end for _, end in spans))
    return PlannedDay(scenario.date, scenario.start, scenario.time_zone, min(minutes, 14 * DAY_MIN))


def axes(scenario: Scenario) -> tuple[str, str]:
    return axes_of(scenario.coordinates == "plane")
