"""The settings that cure an import's problems. The command and the page each name them."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Self


class Cure(Enum):
    CITY = auto()
    COLUMN = auto()
    DATE = auto()
    DECIMAL = auto()
    DUPLICATES = auto()
    ENCODING = auto()
    EPSG = auto()
    GEOCODE = auto()
    GROUND = auto()
    HEIGHT = auto()
    NO_SWAP = auto()
    OTHER_DAYS = auto()
    PLANE = auto()
    START = auto()
    SWAP = auto()
    TIME_ZONE = auto()


class Message(str):
    """Sentences for the user, with the settings that the last of them advises."""

    cures: tuple[Cure, ...]

    def __new__(cls, text: str, *cures: Cure) -> Self:
        message = super().__new__(cls, text)
        message.cures = cures
        return message

    def __str__(self) -> Self:
        """So that `str(error)` keeps the cures of an error's message."""
        return self


def cures_of(text: str) -> tuple[Cure, ...]:
    return text.cures if isinstance(text, Message) else ()


def reworded(message: str, text: str) -> Message:
    """`text` with the cures of `message`."""
    return Message(text, *cures_of(message))


def worded(text: str, names: Mapping[Cure, str]) -> str:
    """The text with its cures in brackets, as far as `names` has them."""
    named = ", ".join(dict.fromkeys(names[cure] for cure in cures_of(text) if cure in names))
    return f"{text.removesuffix('.')} ({named})." if named else text
