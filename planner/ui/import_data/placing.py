"""Rows without a sure position: asking an address server, and placing them by hand."""

import streamlit as st

from planner.files.intake.addresses import nominatim
from planner.files.intake.entry import Entry
from planner.files.intake.review import Review
from planner.geo.servers import host_of
from planner.model import InputError, Problem
from planner.ui.import_data.messages import line, refusal
from planner.ui.import_data.state import Pending
from planner.ui.text import plain


def ask_which(state: Pending, review: Review) -> Entry | None:
    """The row that the next click on the map places."""
    doubtful = {e.where: e for e in review.entries if e.misplaced or e.doubt}
    entry = None
    row = st.container(horizontal=True, vertical_alignment="bottom")
    if doubtful:
        where = row.selectbox(
            f"{len(doubtful):,} to place or check. **Click the map** where this one belongs:",
            doubtful,
            format_func=lambda where: f"{doubtful[where].source}, {doubtful[where].title}",
            key=state.key(f"placing-{len(doubtful)}"),
        )
        entry = doubtful[where]
        st.caption(line(Problem("", entry.misplaced or entry.doubt)))
    suggested = {where: e.suggestion for where, e in doubtful.items() if e.suggestion}
    with row:
        if entry and entry.suggestion:
            one = {entry.where: entry.suggestion}
            st.button("Take the suggested place", on_click=state.placed.update, args=(one,))
        if len(suggested) > 1:
            label = f"Take all {len(suggested):,} suggestions"
            st.button(label, on_click=state.placed.update, args=(suggested,))
        if state.placed:
            st.button("Take back my last placing", on_click=state.take_back, type="tertiary")
    return entry


def offer_server(state: Pending, review: Review, city: str | None) -> None:
    """Pressing the button is the planner's agreement to send the addresses out."""
    addresses = [address for address in review.addresses_wanted if address not in state.asked]
    if not addresses:
        return
    if (server := nominatim.server()) is None:
        st.caption(
            "Addresses can also be looked up online, once whoever runs Skyhaul has set "
            f"{plain(nominatim.SETTING)} to a Nominatim server."
        )
        return
    try:
        host = host_of(server, nominatim.SETTING)
    except InputError as error:
        st.error(refusal(error))
        return
    noun = "1 address" if len(addresses) == 1 else f"{len(addresses):,} addresses"
    st.caption(f"Only the addresses are sent, to {plain(host)}. Each takes about a second.")
    if not st.button(f"Send {noun} to be looked up", icon=":material/travel_explore:"):
        return
    progress = st.progress(0.0)
    try:
        answers = nominatim.look_up(addresses, review.whereabouts(city))
        for done, (address, match) in enumerate(answers, 1):
            state.asked.add(address)
            if match:
                state.found[address] = match
            progress.progress(done / len(addresses), f"{done:,} of {noun}")
    except InputError as error:
        state.failure = refusal(error)
    st.rerun()
