"""Loads the map's libraries while the browser loads the page, and then readies the truck search.

The first map needs no search, and would be painted seconds later if both loaded at once.
"""

import contextlib
import importlib
import threading
from collections.abc import Iterator

from planner.runtime import settings

MODE = FIRST_EXAMPLE = "truck_drone"
WAIT_FOR_A_MAP_S = 6.0

go_ahead = threading.Event()
"""Set once the search may load: a map is painted, or someone waits for a plan."""
compiling = threading.Event()
"""Set while other processes compile the truck search."""
search_ready = threading.Event()
go_ahead.set()
search_ready.set()

_importing = threading.Lock()
"""Two threads that enter one package together can deadlock."""


def start() -> None:
    _importing.acquire()
    go_ahead.clear()
    search_ready.clear()
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def wait_for_imports() -> None:
    with _importing:
        pass


@contextlib.contextmanager
def drawing_a_page() -> Iterator[None]:
    """The server's first pages hold the search's imports back. Later ones wait for those."""
    with _importing:
        if not go_ahead.is_set():
            if not any(settings.cache().glob("*")):  # Compiling takes so long that it can't wait.
                go_ahead.set()
            yield
            return
    yield


def _warm_up() -> None:
    try:
        try:
            # Not streamlit-folium: that only works if it is first imported during a page's run.
            importlib.import_module("folium.plugins")
        finally:
            _importing.release()
        go_ahead.wait(WAIT_FOR_A_MAP_S)
        go_ahead.set()
        with _importing:
            from planner.precompile import precompile
        precompile(compiling.set)
    finally:
        compiling.clear()
        search_ready.set()
