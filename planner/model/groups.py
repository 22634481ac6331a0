"""The `fleet` of a scenario file: groups of like vehicles. `vehicles.py` resolves them."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from planner.model import limits
from planner.model.fields import WHOLE, Duration, Id, Model, Span, Words
from planner.model.fleet import Drone, Truck
from planner.model.rates import Rates

NUMBERED = re.compile(r"(.+)-([1-9][0-9]{0,8})", re.DOTALL)
"""A vehicle's id: that of its group, and its number."""

_SCENARIO_WIDE = {
    "truck": ("travel", "city", "matrix_min", "matrix_km"),
    "rates": ("currency",),
}
_TRUCKS_ONLY = ("truck", "breaks", "end", "reload_min")


class Break(Model):
    window: Span = Field(description="When it starts.")
    minutes: Duration


class Group(Model):
    # Its vehicles' and their drones' ids are made from it, and are longer.
    id: Annotated[str, Field(min_length=1, max_length=limits.ID_CHARACTERS - 20)]
    kind: Literal["truck", "drone"] = "truck"
    depot: Id
    count: Annotated[int, Field(strict=True, ge=0, le=limits.DRONES), WHOLE] = 1
    shift: Span | None = None
    max_duty_min: Duration | None = None
    breaks: Annotated[tuple[Break, ...], Field(max_length=limits.BREAKS)] = ()
    skills: Words = ()
    end: Id | None = None
    reload_min: Duration | None = None
    truck: Truck | None = Field(default=None, description="Keys that replace the scenario's.")
    drone: Drone | None = Field(default=None, description="Keys that replace the scenario's.")
    rates: Rates | None = Field(default=None, description="Keys that replace the scenario's.")

    def __eq__(self, other: object) -> bool:
        """A key that is given replaces the scenario's, even where it holds the default value."""
        return super().__eq__(other) and all(
            given_keys(getattr(self, part)) == given_keys(getattr(other, part))
            for part in ("truck", "drone", "rates")
        )

    @model_validator(mode="after")
    def _keys_fit_a_group(self) -> Self:
        faults = [
            f'"{part}.{key}" is the same for all groups. Give it in the scenario\'s own "{part}".'
            for part, keys in _SCENARIO_WIDE.items()
            for key in keys
            if key in given_keys(getattr(self, part))
        ]
        if "count" in given_keys(self.truck if self.kind == "truck" else self.drone):
            faults.append(f'"{self.kind}.count" plays no part here. Give the group\'s "count".')
        if self.kind == "drone":
            faults += [
                f'A group of drones has no "{key}". Remove it.'
                for key in _TRUCKS_ONLY
                if getattr(self, key) not in (None, ())
            ]
        elif self.count > limits.TRUCKS:
            faults.append(f'"count" is {self.count}. Give at most {limits.TRUCKS} trucks.')
        if faults:
            raise ValueError(" ".join(faults))
        return self


def given_keys(part: Model | None) -> dict[str, object]:
    """What the file says, without the defaults."""
    if part is None:
        return {}
    return {key: value for key, value in part if key in part.model_fields_set and value is not None}
