"""Ties a widget to a value that can also change elsewhere: by an undo, or a preset."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from planner.ui.session import finished_later, token


def wired(name: str, value: object, on_entry: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments of a widget that shows `value`. It gets a new key once it shows another.

    Setting the old widget's value instead would let a late message from the browser edit it back.
    """
    generations = st.session_state.setdefault("generations", {})
    stem = f"{name}-{token()}"
    if st.session_state.get(f"{stem}-{generations.get(name, 0)}", value) != value:
        generations[name] = generations.get(name, 0) + 1
    key = f"{stem}-{generations.get(name, 0)}"
    return {"key": key, "on_change": on_new_entry(key, value, on_entry)}


def on_new_entry(key: str, value: object, on_entry: Callable[[Any], object]) -> Callable[[], None]:
    """A slow browser repeats the values of widgets that are gone; Streamlit calls that a change."""

    def on_change() -> None:
        nonlocal value
        if (entered := st.session_state.get(key, value)) != value:
            value = entered
            on_entry(entered)

    return finished_later(on_change)
