"""Loads the libraries while the browser is loading the page, and then readies the truck search."""

import importlib
import threading

from planner.examples import example, example_plan
from planner.store.library import passes

MODE = FIRST_EXAMPLE = "truck_drone"

compiling = threading.Event()
"""Set while other processes compile the truck search."""
search_ready = threading.Event()
search_ready.set()

_loading = threading.Lock()


def start() -> None:
    _loading.acquire()
    search_ready.clear()
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def wait_for_imports() -> None:
    """Two threads that enter one package together can deadlock."""
    with _loading:
        pass


def _warm_up() -> None:
    try:
        try:
            # Not streamlit-folium: that only works if it is first imported during a page's run.
            importlib.import_module("folium.plugins")
            from planner.precompile import precompile

            # The first page checks this plan too, and will find the city and its legs in memory.
            passes(example(FIRST_EXAMPLE), example_plan(FIRST_EXAMPLE))
        finally:
            _loading.release()
        precompile(compiling.set)
    finally:
        compiling.clear()
        search_ready.set()
