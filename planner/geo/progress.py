"""Lets a caller follow the work on a large table, and abandon it."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

Watcher = Callable[[float], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """`watcher(fraction)` is called on this thread between blocks of rows.

    The fraction runs from 0 to 1 for each table. To abandon the work, the watcher may raise:
    nothing unfinished is kept.
    """
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(fraction: float) -> None:
    if watcher := _watcher.get():
        watcher(fraction)


@contextmanager
def part(start: float, end: float) -> Iterator[None]:
    """What is reported inside counts as this stretch of the whole."""
    whole = _watcher.get()
    with watching(lambda fraction: whole(start + fraction * (end - start)) if whole else None):
        yield


def unreported() -> AbstractContextManager[None]:
    """For a table that is only a step in one block of another."""
    return watching(lambda _: None)
