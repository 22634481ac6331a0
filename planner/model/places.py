"""Sites, jobs and no-fly zones."""

import contextlib
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from planner.model import limits
from planner.model.calendar import Calendar, PlannedDay
from planner.model.fields import (
    WHOLE,
    Amount,
    Duration,
    Id,
    Latitude,
    Longitude,
    Model,
    Number,
    OptionalRule,
    Positive,
    Spans,
    Text,
    Time,
    Words,
    span_in_minutes,
)

_ROUNDING_MIN = 1e-6

Point = tuple[float, float]
SiteKind = Literal["depot", "customer", "stop", "rooftop", "pad"]
Priority = Annotated[
    int, Field(strict=True, ge=1, le=limits.PRIORITY), WHOLE, OptionalRule("priorities")
]
_Ready = Annotated[Time | None, OptionalRule("the times when parcels are ready")]
_Lateness = Annotated[Duration, OptionalRule("allowed lateness")]
Ring = Annotated[
    tuple[tuple[Number, Number], ...],
    Field(min_length=3, max_length=limits.ZONE_VERTICES, fail_fast=True),
]


def axes_of(on_plane: bool) -> tuple[str, str]:
    """The keys of a position."""
    return ("x", "y") if on_plane else ("lon", "lat")


class _Placed(Model):
    id: Id
    name: Text | None = None
    lon: Longitude | None = None
    lat: Latitude | None = None
    x: Number | None = None
    y: Number | None = None

    @property
    def point(self) -> Point:
        """(lon, lat), or (x, y) on a plane."""
        first, second = (self.x, self.y) if self.lon is None else (self.lon, self.lat)
        if first is None or second is None:
            raise ValueError(f"{self.id} has no position")
        return first, second

    @property
    def label(self) -> str:
        return self.name or self.id


class Site(_Placed):
    kind: SiteKind
    address: Text | None = None
    phone: Text | None = None
    notes: Text | None = None
    weight_kg: Amount = 0.0
    windows: Spans = ()
    serve_by: Literal["any", "truck", "drone"] = "any"
    service_min: Duration | None = None
    no_launch: bool = False
    truck: Id | None = Field(default=None, description="The vehicle or group it is pinned to.")
    pickup_kg: Annotated[Amount, OptionalRule("pickups")] = 0.0
    volume_l: Annotated[Amount, OptionalRule("parcels' volumes")] = 0.0
    ready: _Ready = None
    priority: Priority = 1
    skip_cost: Annotated[Amount | None, OptionalRule("orders that may be skipped")] = None
    late_min: _Lateness = 0.0
    visit: Annotated[Id | None, OptionalRule("orders that share a visit")] = None
    needs: Annotated[Words, OptionalRule("skills that orders need")] = ()

    def lateness(self, start: float) -> float:
        """The minutes by which a service that starts then is after the last window that opened."""
        closed = [closes for opens, closes in self.windows if opens <= start + _ROUNDING_MIN]
        late = start - max(closed, default=start)
        return late if late > _ROUNDING_MIN else 0.0


class Job(Model):
    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    id: Id
    name: Text | None = None
    origin: Id | None = Field(default=None, alias="from")
    destination: Id | None = Field(default=None, alias="to")
    weight_kg: Amount = 0.0
    pickup: Time | None = None
    partner: Id | None = Field(default=None, alias="with")
    notes: Text | None = None
    ready: _Ready = Field(default=None, description="Its flight leaves no earlier.")
    due: Annotated[Time | None, OptionalRule("the times when parcels are due")] = Field(
        default=None, description="Its serve starts by then."
    )
    late_min: _Lateness = 0.0
    priority: Priority = 1

    @model_validator(mode="before")
    @classmethod
    def _due_rolls_over(cls, data: Any) -> Any:
        """As in a window, a clock time before `ready` is on the next day."""
        if isinstance(data, dict) and isinstance(data.get("due"), str) and "ready" in data:
            with contextlib.suppress(ValueError):  # The fields' own validation tells this.
                return {**data, "due": span_in_minutes((data["ready"], data["due"]))[1]}
        return data

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def is_transfer(self) -> bool:
        """Whether it names both its ends."""
        return self.origin is not None and self.destination is not None

    def lateness(self, start: float) -> float:
        """The minutes by which a serve that starts then is after `due`."""
        late = 0.0 if self.due is None else start - self.due
        return late if late > _ROUNDING_MIN else 0.0


class Zone(_Placed):
    radius_m: Positive | None = None
    polygon: Ring | None = None
    holes: Annotated[tuple[Ring, ...], Field(max_length=limits.HOLES)] = ()
    active: Spans | None = Field(default=None, description="Omitted for always.")
    calendar: Calendar | None = Field(default=None, description='"active" follows it.')
    notes: Text | None = None

    def on_day(self, day: PlannedDay) -> Self:
        """With `active` as its calendar has it, unless `active` is for that day already."""
        if self.calendar is None or self.calendar.applied_to == str(day):
            return self
        calendar = self.calendar.model_copy(update={"applied_to": str(day)})
        return self.model_copy(update={"active": calendar.active_on(day), "calendar": calendar})

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if (self.radius_m is None) == (self.polygon is None):
            raise ValueError('needs one shape. Give a centre with "radius_m", or a "polygon".')
        if self.holes and self.polygon is None:
            raise ValueError('only a polygon can have "holes". Remove them.')
        if self.polygon is not None and len(set(self.polygon)) < 3:
            raise ValueError("its polygon has no area. Give at least three different corners.")
        return self
