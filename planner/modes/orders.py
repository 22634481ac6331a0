"""Which customers go together, and which vehicles may serve them."""

from collections.abc import Sequence

from planner.model import Fleet, Scenario, Site, VehicleType
from planner.model.units import listed


def visit_of(scenario: Scenario, customer: Site) -> list[Site]:
    """The customer, and all that share its visit."""
    if customer.visit is None:
        return [customer]
    mates = (it for it in scenario.sites_of("customer") if it.visit == customer.visit)
    return [customer, *(it for it in mates if it.id != customer.id)]


def pin_allows(fleet: Fleet, customer: Site, kind: VehicleType) -> bool:
    """Whether its pin, if it has one, lets some vehicle of this kind serve it."""
    pinned = fleet.named(customer.truck or "")
    return pinned.type is kind if pinned else customer.truck in (None, kind.group)


def skills(words: Sequence[str]) -> str:
    """Such as: the skills “cold” and “lift”."""
    return f"the skill{'s' * (len(words) > 1)} {listed([f'“{word}”' for word in words])}"
