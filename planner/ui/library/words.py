"""Names and times as the Library page shows them."""

from datetime import UTC, datetime, timedelta

import streamlit as st

from planner.store import Entry


def name_of(entry: Entry) -> str:
    return " ".join(entry.name.split())[:200] or "Untitled"


def when(moment: datetime) -> str:
    """In the browser's time zone."""
    behind = timedelta(minutes=st.context.timezone_offset or 0)
    moment, today = moment - behind, (datetime.now(UTC) - behind).date()
    day = "today" if moment.date() == today else f"{moment.day} {moment:%b %Y}"
    return f"{day} at {moment:%H:%M}"
