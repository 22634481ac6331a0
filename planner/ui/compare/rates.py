"""The editable rates behind cost, energy and CO₂."""

from typing import Any

import streamlit as st

from planner.costs import assumptions
from planner.explain.words import capital, listed
from planner.model import Rates, Scenario, limits
from planner.model.groups import given_keys
from planner.modes import mode_of
from planner.ui.text import plain
from planner.ui.workspace.state import Workspace

_FIELD_PX = 230


def offer_rates(workspace: Workspace) -> None:
    with st.expander("Rates for cost, energy and CO₂"):
        if edited := rates_form(workspace.scenario, "compare-rates"):
            workspace.edit(edited, "Changed the rates")
            st.rerun()


def rates_form(scenario: Scenario, key: str) -> Scenario | None:
    """Gives the scenario with its new rates, once they are applied."""
    if on_rates := assumptions(scenario)[1:]:  # The first is about a plan, and its objective.
        st.caption(plain(" ".join(on_rates)))
    if own := [f"“{group.id}”" for group in scenario.fleet or () if given_keys(group.rates)]:
        st.caption(
            f"These rates hold where a group has none of its own. {plain(listed(own))} "
            f"{'has' if len(own) == 1 else 'have'} some: see *Rates* in the sidebar of *Plan*."
        )
    mode, values = mode_of(scenario), {}
    # The rates are part of the key, so that undo or another scenario refills the fields.
    key = f"{key}-{hash(scenario.rates)}"
    with st.form(key, border=False):
        with st.container(horizontal=True):
            for name, field in Rates.model_fields.items():
                if name == "late_per_min" and not any(it.late_min for it in scenario.sites):
                    continue
                if mode.has_truck or not name.startswith(("truck", "driver")):
                    title = (field.title or "").replace("Drone", capital(mode.drone_noun))
                    with st.container(width=_FIELD_PX, gap="xxsmall"):
                        values[name] = _input(title, getattr(scenario.rates, name))
                        default = str(field.default).removesuffix(".0")
                        st.caption(plain(f"Default: {default}. {field.description}"))
        if not st.form_submit_button("Apply rates", type="primary"):
            return None
    edits = {name: new for name, new in values.items() if new != getattr(scenario.rates, name)}
    kept = scenario.rates.model_dump(exclude_unset=True)
    return scenario.changed(rates=kept | edits) if edits else None


def _input(title: str, value: Any) -> Any:
    if isinstance(value, str):
        return st.text_input(title, value, max_chars=max(12, len(value)))
    return st.number_input(
        title, 0.0, limits.QUANTITY, value, step=1.0 if value >= 10 else 0.01, format="%g"
    )
