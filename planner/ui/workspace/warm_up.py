"""Loads the libraries and plans the first example while the browser is loading the page."""

import importlib
import pkgutil
import sys
import threading
import time
from collections.abc import Callable

from streamlit.components.v1 import custom_component

from planner.examples import example
from planner.modes import mode_of
from planner.ui.workspace.effort import search_seconds
from planner.ui.workspace.search import Request, Search

FIRST_EXAMPLE = "truck_drone"
LOOK_EVERY_S = 0.02

_loading = threading.Lock()
_searches: list[Search] = []


def start(is_serving: Callable[[], bool]) -> None:
    """Lets the server begin first: imports would hold up the browser, which has its own core."""
    _loading.acquire()
    threading.Thread(target=_load_and_plan, args=(is_serving,), name="warm-up", daemon=True).start()


def first_search() -> Search | None:
    """Waits for the imports: two threads that enter one package together can deadlock."""
    with _loading:
        return next(iter(_searches), None)


def _load_and_plan(is_serving: Callable[[], bool]) -> None:
    try:
        while not is_serving():
            time.sleep(LOOK_EVERY_S)
        _import_folium()
        scenario = example(FIRST_EXAMPLE)
        pkgutil.resolve_name(mode_of(scenario).methods["auto"].target)
        request = Request(scenario, "auto", search_seconds(scenario, "auto", fresh=True), None)
        _searches.append(Search(request, None, lambda: True, lambda _: None, for_all=True))
    finally:
        _loading.release()


def _import_folium() -> None:
    """Without pandas: it is slow to load, and the map is never handed a table.

    Folium takes pandas only if it finds it; Streamlit loads it to look at a component's arguments.
    Not streamlit-folium: that only works if it is first imported during a page's run.
    """
    custom_component.is_dataframe_like = lambda obj: False
    sys.modules.setdefault("pandas", None)  # type: ignore[arg-type]
    try:
        importlib.import_module("folium.plugins")
    finally:
        if sys.modules["pandas"] is None:
            del sys.modules["pandas"]
