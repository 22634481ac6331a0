"""The day's wind."""

from typing import Annotated

from pydantic import Field

from planner.model.fields import Model

MOST_WIND_KMH = 1000


class Wind(Model):
    """The same all day and everywhere. It blows from `from_deg`: 0 is north, and 90 east."""

    speed_kmh: Annotated[float, Field(strict=True, ge=0, le=MOST_WIND_KMH)]
    from_deg: Annotated[float, Field(strict=True, ge=0, le=360)]
