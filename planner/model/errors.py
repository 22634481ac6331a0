"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

PROBLEMS_SHOWN = 50


class Problem(NamedTuple):
    """Where the input is wrong, and a sentence or two on what is wrong and the cure."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(Exception):
    """Input that can't be used, with all its problems. `source` names the file, if any."""

    def __init__(self, problems: Iterable[Problem], source: str = "") -> None:
        self.problems = [Problem(*map(_encodable, problem)) for problem in problems]
        self.source = _encodable(source)
        super().__init__(self.problems, source)

    @classmethod
    def at(cls, place: str, message: str, source: str = "") -> "InputError":
        return cls([Problem(place, message)], source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        if len(self.problems) == 1:
            return f"{prefix}{self.problems[0]}"
        lines = [f"{prefix}{len(self.problems)} problems"]
        lines += [f"  - {problem}" for problem in self.problems[:PROBLEMS_SHOWN]]
        if len(self.problems) > PROBLEMS_SHOWN:
            lines.append(f"  … and {len(self.problems) - PROBLEMS_SHOWN} more")
        return "\n".join(lines)


@contextmanager
def naming(source: str) -> Iterator[None]:
    """An `InputError` from inside is about this file."""
    try:
        yield
    except InputError as error:
        raise InputError(error.problems, source) from None


def _encodable(text: str) -> str:
    """Input can hold half of a surrogate pair, which no screen or file accepts."""
    escaped = text.encode(errors="backslashreplace").decode()
    return text if escaped == text else escaped  # Keeps a subclass, with its cures.


def some_of(names: Sequence[str], most: int = 6) -> str:
    """A list of names short enough for a message: "a, b, c and 12 more"."""
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"
