"""Widgets follow edits that are made elsewhere, and never take them back."""

import pytest
import streamlit as st
from streamlit.runtime.scriptrunner import RerunException

from planner.ui.plan.wiring import wired
from planner.ui.session import catch_up, once


@pytest.fixture(autouse=True)
def state(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


def report(widget, value):
    st.session_state[widget["key"]] = value
    widget["on_change"]()


def test_a_replaced_widget_s_late_message_is_no_edit():
    entries = []
    old = wired("speed", 60, entries.append)
    st.session_state[old["key"]] = 60
    new = wired("speed", 50, entries.append)
    assert new["key"] != old["key"]
    report(old, 60)
    assert entries == []


def test_each_entry_counts_once_even_before_the_page_is_redrawn():
    entries = []
    widget = wired("speed", 60, entries.append)
    for value in (65, 65, 60):
        report(widget, value)
    assert entries == [65, 60]


def test_an_entry_whose_callback_was_cut_short_is_made_all_the_same(monkeypatch):
    class Interrupting(dict):
        def get(self, *_):
            raise RerunException(None)

    entries, state = [], st.session_state
    widget = wired("speed", 60, entries.append)
    state[widget["key"]] = 65
    monkeypatch.setattr(st, "session_state", Interrupting())
    with pytest.raises(RerunException):
        widget["on_change"]()
    monkeypatch.setattr(st, "session_state", state)
    catch_up()
    catch_up()
    assert entries == [65]


def test_a_click_that_arrives_twice_adds_once():
    groups = []
    on_click = once(groups.append, "van")
    on_click()
    on_click()
    assert groups == ["van"]
