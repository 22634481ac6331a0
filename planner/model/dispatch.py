"""What a dispatcher adds to a day: routes fixed by hand, and vehicles that are held up."""

from collections.abc import Container, Iterable
from typing import Annotated

from pydantic import Field

from planner.model import limits
from planner.model.fields import Duration, Id, Model, Time


class Lock(Model):
    """One truck serves these itself, in this order, and none of its other customers between."""

    customers: Annotated[tuple[Id, ...], Field(min_length=1, max_length=limits.SITES)]
    truck: Id | None = None


class Delay(Model):
    """The vehicle stands for so long, from the end of what it is doing at `at`."""

    vehicle: Id
    at: Time
    minutes: Duration


def locks_among(locks: Iterable[Lock], customers: Container[str]) -> tuple[Lock, ...]:
    """The locks, cut down to these customers. One that is left empty is dropped."""
    return tuple(
        lock.model_copy(update={"customers": left})
        for lock in locks
        if (left := tuple(name for name in lock.customers if name in customers))
    )
