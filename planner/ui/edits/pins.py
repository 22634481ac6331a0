"""Pins, locks and delays, while the fleet or the depots change under them."""

from collections.abc import Mapping

from planner.explain.words import vehicle_name
from planner.model import Scenario, resolve_fleet
from planner.model.errors import some_of
from planner.model.vehicles import with_pins_carried
from planner.ui.edits.entries import merged


def keeping_pins(before: Scenario, after: Scenario) -> Scenario:
    """Each pin stays with its vehicle, or else in its group. With neither left it is lifted."""
    if not (before.locks or before.delays or any(site.truck for site in before.sites)):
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
    """With these vehicles and groups under new names. None stands for one that is gone."""
    changes: dict[str, object] = {}
    for key, entries in (("sites", scenario.sites), ("locks", scenario.locks)):
        if any(it.truck in names for it in entries):
            changes[key] = [
                merged(it, {"truck": names[it.truck]}) if it.truck and it.truck in names else it
                for it in entries
            ]
    delays = []
    for delay in scenario.delays:
        owner = delay.vehicle if delay.vehicle in names else delay.vehicle.rpartition("-drone-")[0]
        if (name := names.get(owner, owner)) is not None:
            delays.append(delay.model_copy(update={"vehicle": name + delay.vehicle[len(owner) :]}))
    if tuple(delays) != scenario.delays:
        changes["delays"] = delays
    return scenario.changed(**changes) if changes else scenario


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
