"""Loads the libraries and plans the first example while the browser is loading the page."""

import importlib
import pkgutil
import threading

from planner.examples import example
from planner.modes import mode_of
from planner.ui.workspace.effort import search_seconds
from planner.ui.workspace.search import Request, Search

FIRST_EXAMPLE = "truck_drone"

_loading = threading.Lock()
_searches: list[Search] = []


def start() -> None:
    _loading.acquire()
    threading.Thread(target=_load_and_plan, name="warm-up", daemon=True).start()


def first_search() -> Search | None:
    """Waits for the imports: two threads that enter one package together can deadlock."""
    with _loading:
        return next(iter(_searches), None)


def _load_and_plan() -> None:
    try:
        # Not streamlit-folium: that only works if it is first imported during a page's run.
        importlib.import_module("folium.plugins")
        scenario = example(FIRST_EXAMPLE)
        pkgutil.resolve_name(mode_of(scenario).methods["auto"].target)
        request = Request(scenario, "auto", search_seconds(scenario, "auto", fresh=True), None)
        _searches.append(Search(request, None, lambda: True, lambda _: None, for_all=True))
    finally:
        _loading.release()
