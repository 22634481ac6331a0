"""What the server remembers of one connection of a tab.

A tab outlives its session when the server restarts or the connection is cut for long. It then
sends the last value of every widget to a new session, which must not take those for new entries.
"""

import secrets
from collections.abc import Callable
from typing import TypeVar

import streamlit as st

State = TypeVar("State")


def token() -> str:
    """Differs in each session."""
    return str(st.session_state.setdefault("token", secrets.token_hex(4)))


def finished_later(callback: Callable[[], None]) -> Callable[[], None]:
    """For a callback that reads `st.session_state`, where a newer interaction can cut it short.

    `catch_up` then calls it again, so it must do nothing twice.
    """
    unfinished = st.session_state.setdefault("unfinished", [])

    def call() -> None:
        unfinished.append(callback)
        try:
            callback()
        except Exception:  # Streamlit's interruptions are no `Exception`.
            unfinished.remove(callback)
            raise
        unfinished.remove(callback)

    return call


def once(action: Callable[..., object], *arguments: object) -> Callable[[], None]:
    """For a button that adds something. While a timer redraws, one click can arrive twice."""
    is_spent = False

    def on_click() -> None:
        nonlocal is_spent
        if not is_spent:
            is_spent = True
            action(*arguments)

    return on_click


def catch_up() -> None:
    unfinished = st.session_state.setdefault("unfinished", [])
    while unfinished:
        again = finished_later(unfinished[0])
        del unfinished[0]
        again()


def enter_page(title: str) -> bool:
    """Tells whether a new visit begins."""
    if st.session_state.get("visit", ("",))[0] == title:
        return False
    st.session_state["visit"] = title, {}
    return True


def for_this_visit(kind: Callable[[], State]) -> State:
    """One `kind()`, until the tab turns to another page."""
    _, kept = st.session_state.setdefault("visit", ("", {}))
    state: State = kept.setdefault(kind, kind())
    return state
