"""Customers' pins, while the fleet or the depots change under them."""

from collections.abc import Mapping

from planner.explain.words import vehicle_name
from planner.model import Scenario, resolve_fleet
from planner.model.errors import some_of
from planner.model.vehicles import with_pins_carried
from planner.ui.edits.entries import merged


def keeping_pins(before: Scenario, after: Scenario) -> Scenario:
    """Each pin stays with its vehicle, or else in its group. With neither left it is lifted."""
    if not any(site.truck for site in before.sites):
        return after
    old, new = resolve_fleet(before), resolve_fleet(after)
    by_group = before.fleet is not None and after.fleet is not None
    homes = {it.type.group if by_group else (it.type.kind, it.type.depot.id) for it in new.vehicles}
    gone = {
        it.id
        for it in old.vehicles
        if (it.type.group if by_group else (it.type.kind, it.type.depot.id)) not in homes
    }
    gone |= {it.id for it in before.fleet or ()} - {it.id for it in after.fleet or ()}
    # Lifted first: without `fleet`, another depot's truck may have inherited the name.
    return with_pins_carried(before, repinned(after, dict.fromkeys(gone)))


def repinned(scenario: Scenario, names: Mapping[str, str | None]) -> Scenario:
    if not any(site.truck in names for site in scenario.sites):
        return scenario
    return scenario.changed(
        sites=[
            merged(site, {"truck": names[site.truck]})
            if site.truck and site.truck in names
            else site
            for site in scenario.sites
        ]
    )


def pin_news(before: Scenario, after: Scenario) -> str:
    """Tells of the pins that lost their vehicle in an edit."""
    pins = {site.id: site.truck for site in before.sites if site.truck}
    if not pins:
        return ""
    old, new = resolve_fleet(before), resolve_fleet(after)
    if len(new.vehicles) >= len(old.vehicles) and len(new.types) >= len(old.types):
        return ""
    changes: dict[tuple[str, str | None], list[str]] = {}
    for site in after.sites:
        if (pin := pins.get(site.id)) is None:
            continue
        was, now = old.named(pin), new.named(site.truck or "")
        if site.truck is None or (was and now and was.number != now.number):
            changes.setdefault((pin, site.truck), []).append(site.label)
    return " ".join(
        f"{vehicle_name(before, pin)} is gone. "
        + (f"Now pinned to {vehicle_name(after, heir)}" if heir else "No longer pinned")
        + f": {some_of(labels)}."
        for (pin, heir), labels in changes.items()
    )
