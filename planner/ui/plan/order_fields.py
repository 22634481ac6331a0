"""The rules of a customer's order that most orders don't have."""

import streamlit as st

from planner.model import Site, limits
from planner.model.optional_rules import CUSTOMER_KEYS, rules_given
from planner.ui.operations import offers
from planner.ui.plan.forms import Form
from planner.ui.plan.group_fields import known_skills


def show(form: Form, site: Site) -> None:
    """Folded, unless the order has such a rule."""
    scenario = form.workspace.scenario
    has_some = bool(rules_given(site))
    if not (has_some or any(offers(scenario, key) for key in CUSTOMER_KEYS)):
        return
    with st.expander("Priority, pickup and other rules", expanded=has_some):
        hint = "Where not all can be served, an order of 5 weighs as much as five of 1."
        form.count("priority", "Priority", 1, limits.PRIORITY, help=hint)
        hint = "Service may start so long after a window's end."
        form.number("late_min", "May be late by (min)", step=5.0, help=hint)
        hint = "Collected here by a truck, and aboard until it is back at the depot."
        form.number("pickup_kg", "Pickup (kg)", step=0.5, help=hint)
        form.number("volume_l", "Volume (litres)", step=5.0)
        hint = "The parcel can't leave the depot earlier."
        form.clock("ready", "Ready at the depot", empty="From the start", help=hint)
        hint = "Only a group of the fleet with all these skills may serve it."
        form.words("needs", "Needs", known_skills(scenario), help=hint)
        hint = "Orders with the same label are served by one vehicle, one right after another."
        form.text("visit", "Shared visit", placeholder="On its own", help=hint)
        hint = "When you plan for the lowest cost, the order may be left out at this price."
        form.number(
            "skip_cost", "Price of skipping", optional=True, placeholder="Never skipped", help=hint
        )
