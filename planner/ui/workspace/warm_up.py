"""Loads the map's libraries while the browser loads the page, and then readies the truck search.

The first page needs no search, and would be drawn seconds later if both loaded at once.
"""

import contextlib
import importlib
import threading
from collections.abc import Iterator

MODE = FIRST_EXAMPLE = "truck_drone"
WAIT_FOR_A_VISITOR_S = 5.0

compiling = threading.Event()
"""Set while other processes compile the truck search."""
search_ready = threading.Event()
search_ready.set()

_importing = threading.Lock()
"""Two threads that enter one package together can deadlock."""
_visited = threading.Event()
_visited.set()


def start() -> None:
    _importing.acquire()
    search_ready.clear()
    _visited.clear()
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def wait_for_imports() -> None:
    with _importing:
        pass


@contextlib.contextmanager
def drawing_a_page() -> Iterator[None]:
    """The server's first page goes before the search's imports. Later ones wait for those."""
    with _importing:
        if not _visited.is_set():
            _visited.set()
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
        _visited.wait(WAIT_FOR_A_VISITOR_S)
        with _importing:
            from planner.precompile import precompile
        precompile(compiling.set)
    finally:
        compiling.clear()
        search_ready.set()
