"""Routes made by hand: a stop on that vehicle is a pin, and one in that position a lock."""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from planner.model import Lock, Scenario
from planner.ui.edits.entries import Fields, find, merged


def assign(scenario: Scenario, customers: Collection[str], vehicle: str) -> Scenario:
    """Pins them to a vehicle, with those that share their visit. They leave their locks."""
    moved = _with_visit(scenario, customers)
    sites = [merged(it, {"truck": vehicle}) if it.id in moved else it for it in scenario.sites]
    return scenario.changed(sites=sites, locks=_without(scenario.locks, moved))


def insert(
    scenario: Scenario,
    customers: Sequence[str],
    truck: str,
    after: Sequence[str],
    before: Sequence[str],
) -> Scenario:
    """Locks them between their new neighbours. At a route's ends, all are on one side."""
    moved = _with_visit(scenario, customers)
    after, before = ([it for it in stop if it not in moved] for stop in (after, before))
    freed = {
        it.id: merged(it, {"truck": None} | ({"serve_by": None} if it.serve_by == "drone" else {}))
        for it in scenario.sites
        if it.id in moved and (it.truck or it.serve_by == "drone")
    }
    scenario = scenario.changed(
        sites=[freed.get(it.id, it) for it in scenario.sites], locks=_without(scenario.locks, moved)
    )
    return lock(scenario, [*after, *moved, *before], truck)


def lock(scenario: Scenario, stretch: Sequence[str], truck: str) -> Scenario:
    """A lock that leads into the stretch or on from it joins it. Others are cut where it is."""
    members = {find(scenario.sites, customer).id for customer in stretch}
    head: list[str] = []
    tail: list[str] = []
    for other in scenario.locks:
        if other.truck in (None, truck):
            head += _run_from(other.customers[::-1], stretch[0], members)[::-1]
            tail += _run_from(other.customers, stretch[-1], members)
    joined = Lock(customers=(*head, *stretch, *tail), truck=truck)
    return scenario.changed(locks=[*_cut(scenario.locks, set(joined.customers)), joined])


def unlock(scenario: Scenario, customers: Collection[str]) -> Scenario:
    """What is locked before them and after them stays so, as two locks."""
    return scenario.changed(locks=_cut(scenario.locks, set(customers)))


def unlock_all(scenario: Scenario) -> Scenario:
    return scenario.changed(locks=[]) if scenario.locks else scenario


def unpin(scenario: Scenario, customers: Collection[str]) -> Scenario:
    lifted = _with_visit(scenario, customers)
    return scenario.changed(
        sites=[merged(it, {"truck": None}) if it.id in lifted else it for it in scenario.sites]
    )


def released_by(scenario: Scenario, customers: Collection[str], changes: Fields) -> Fields:
    """The scenario's `locks` once these customers are pinned, or forced onto a drone."""
    leaves = changes.get("truck") or changes.get("serve_by") == "drone"
    return {"locks": _without(scenario.locks, customers)} if leaves and scenario.locks else {}


def _with_visit(scenario: Scenario, customers: Collection[str]) -> list[str]:
    visits = {find(scenario.sites, customer).visit for customer in customers} - {None}
    return list(
        dict.fromkeys([*customers, *(it.id for it in scenario.sites if it.visit in visits)])
    )


def _without(locks: Iterable[Lock], moved: Collection[str]) -> list[Lock]:
    """For customers that leave a route: their neighbours close the gap."""
    kept = ((it, tuple(name for name in it.customers if name not in moved)) for it in locks)
    return [it.model_copy(update={"customers": customers}) for it, customers in kept if customers]


def _run_from(order: Sequence[str], first: str, taken: Collection[str]) -> list[str]:
    """Those that follow `first`, unless the order runs back into what is `taken`."""
    rest = list(order[order.index(first) + 1 :]) if first in order else []
    return [] if any(it in taken for it in rest) else rest


def _cut(locks: Iterable[Lock], out: set[str]) -> list[Lock]:
    return [
        it.model_copy(update={"customers": tuple(run)})
        for it in locks
        for is_out, run in groupby(it.customers, out.__contains__)
        if not is_out
    ]
