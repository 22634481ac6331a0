"""Widgets follow edits that are made elsewhere, and never take them back."""

import pytest
import streamlit as st

from planner.ui.plan.wiring import wired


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
