"""The base model and the field types that the files share."""

from contextvars import ContextVar
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from planner.model import limits
from planner.model.clock import DAY_MIN, parse_clock

DEFAULT_START = "08:00"

# Nested fields need the scenario's start to turn "HH:MM" into minutes.
_DEFAULT_START_MIN = parse_clock(DEFAULT_START)
start_of_day: ContextVar[float] = ContextVar("start_of_day", default=_DEFAULT_START_MIN)


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


@dataclass(frozen=True)
class OptionalRule:
    """Marks a field that only some methods keep. The others refuse it, unless at its default."""

    name: str
    """It completes "This method can't plan with …"."""
    label: str | None = None
    """With one, a truck's or a drone's number gets a field in the sidebar."""
    hint: str | None = None


def _minutes_after_start(value: Any) -> Any:
    return parse_clock(value) - start_of_day.get() if isinstance(value, str) else value


def _end_of_day(value: Any) -> Any:
    minutes = _minutes_after_start(value)
    return minutes + DAY_MIN if isinstance(value, str) and minutes < 0 else minutes


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _not_vanishing(value: float) -> float:
    """Dividing by such a number overflows."""
    if 0 < value < limits.LEAST_QUANTITY:
        raise ValueError(f"is {value}, too small to reckon with. Give a larger number.")
    return value


def span_in_minutes(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError('must be a pair [from, to], such as ["09:00", "11:00"], inside a list.')
    begin, end = (_minutes_after_start(time) for time in value)
    if isinstance(begin, int | float) and isinstance(end, int | float) and end < begin:
        if not isinstance(value[1], str) or end + DAY_MIN < begin:
            raise ValueError("ends before it begins. Swap the two times.")
        end += DAY_MIN
    return begin, end


# Programs that know only one kind of number write 2 as 2.0.
WHOLE = BeforeValidator(_whole)
_NOT_VANISHING = AfterValidator(_not_vanishing)

Number = Annotated[float, Field(strict=True, ge=-limits.QUANTITY, le=limits.QUANTITY)]
Amount = Annotated[float, Field(strict=True, ge=0, le=limits.QUANTITY), _NOT_VANISHING]
Positive = Annotated[float, Field(strict=True, gt=0, le=limits.QUANTITY), _NOT_VANISHING]
Duration = Annotated[float, Field(strict=True, ge=0, le=limits.MINUTES)]
Longitude = Annotated[float, Field(strict=True, ge=-180, le=180)]
Latitude = Annotated[float, Field(strict=True, ge=-90, le=90)]
Text = Annotated[str, Field(max_length=limits.TEXT_CHARACTERS)]
Id = Annotated[str, Field(min_length=1, max_length=limits.ID_CHARACTERS)]
Words = Annotated[tuple[Id, ...], Field(max_length=limits.SKILLS)]

# A clock time earlier than the start is a negative number of minutes.
_Minutes = Annotated[float, Field(strict=True, ge=-DAY_MIN, le=limits.MINUTES)]
Time = Annotated[
    _Minutes, BeforeValidator(_minutes_after_start, json_schema_input_type=float | str)
]
EndOfDay = Annotated[Duration, BeforeValidator(_end_of_day, json_schema_input_type=float | str)]
Span = Annotated[
    tuple[_Minutes, _Minutes],
    BeforeValidator(span_in_minutes, json_schema_input_type=tuple[float | str, float | str]),
]
Spans = Annotated[tuple[Span, ...], Field(max_length=limits.WINDOWS)]
