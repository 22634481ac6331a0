"""What it costs to own the drones. Each field's description says where its default is from."""

from typing import Any, Self

from pydantic import Field, ValidationError

from planner.model import InputError
from planner.model.fields import Amount, Model
from planner.model.messages import describe

WRITE_OFF_DAYS = 750
"""The working days over which the default daily rate of a drone writes it off."""


class Purchase(Model):
    price: Amount | None = Field(
        default=None,
        title="Price of one drone",
        description=f"By default, its daily rate × {WRITE_OFF_DAYS}: 11,250 at the usual 15.",
    )
    life_years: float = Field(
        default=3.0,
        ge=0.1,
        le=100,
        title="Life, in years",
        description="It is worth nothing after that.",
    )
    working_days: float = Field(
        default=250.0, ge=1, le=366, title="Working days a year", description="Five a week."
    )
    pilots: Amount = Field(
        default=2000.0,
        title="Pilots, per drone and year",
        description="One remote pilot at 40,000 a year watches 20 drones.",
    )
    insurance: Amount = Field(
        default=1000.0,
        title="Insurance, per drone and year",
        description="Liability and hull cover for a small parcel drone.",
    )
    unserved_cost: Amount | None = Field(
        default=None,
        title="Cost of a job not served",
        description="A courier's fee, or a lost fare. Without one, serving more comes before cost.",
    )
    prices: dict[str, Amount] = {}  # noqa: RUF012
    """Of the aircraft that have their own, by name."""

    @classmethod
    def of(cls, **given: Any) -> Self:
        """None leaves a default. Raises `InputError`."""
        fields = {name: value for name, value in given.items() if value is not None}
        try:
            return cls.model_validate(fields)
        except ValidationError as error:
            raise InputError(describe(error, cls, fields)) from None

    def outlay(self, aircraft: str, drones: int, write_off: float) -> float:
        """`write_off` is what the scenario's rates charge for these drones each day."""
        price = self.prices.get(aircraft, self.price)
        return write_off * WRITE_OFF_DAYS if price is None else price * drones
