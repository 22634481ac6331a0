"""What the panel's contents are made of. Users' text stays text in all of them."""

from collections.abc import Callable, Sequence
from html import escape

import streamlit as st

from planner.drawing.selection import Selection
from planner.model import Scenario
from planner.ui.plan.forms import attempt, select
from planner.ui.session import once
from planner.ui.text import plain
from planner.ui.workspace import Workspace


def heading(title: str, subtitle: str) -> None:
    st.html(f"<h2>{escape(title[:120])}<small>{escape(subtitle)}</small></h2>")


def closable_heading(workspace: Workspace, title: str, subtitle: str) -> None:
    with st.container(horizontal=True, wrap=False):
        heading(title, subtitle)
        st.button("Close", type="tertiary", on_click=select, args=(workspace, None))


def story(sentences: Sequence[str], *, alarm: bool = False, doubt: bool = False) -> None:
    paragraphs = "".join(f"<p>{escape(sentence)}</p>" for sentence in sentences)
    if paragraphs:
        tone = "alarm" if alarm else "doubt" if doubt else ""
        st.html(f'<div class="story {tone}">{paragraphs}</div>')


def edit_button(
    workspace: Workspace, label: str, edit: Callable[[Scenario], Scenario], done: str
) -> None:
    st.button(label, on_click=once(attempt, workspace, edit, done), width="stretch")


def link(
    workspace: Workspace, target: Selection, title: str, note: str = "", key: str = "link"
) -> None:
    st.button(
        f"**{plain(title.strip())}**" + (f"  \n:gray[{plain(note)}]" if note else ""),
        key=f"{key}-{target.kind}-{target.id}-{target.activity}",
        type="tertiary",
        width="stretch",
        wrap=True,
        on_click=select,
        args=(workspace, target),
    )
