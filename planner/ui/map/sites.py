"""How each site is marked on the map: its colour, state, caption and the text under the pointer."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from planner.drawing.colours import vehicle_colours
from planner.drawing.itinerary import itineraries
from planner.explain.words import duration, late_by, vehicle_name
from planner.model import Job, Plan, Scenario, Site
from planner.model.units import time_of_day, weight
from planner.modes import mode_of
from planner.modes.figures import activities, lateness
from planner.modes.under_way import Past
from planner.ui.operations import KIND_NAMES, depot_letters, operation_of, skipped_jobs
from planner.ui.stops import stop_uses
from planner.ui.text import spans_text

Marks = dict[str, dict[str, Any]]

TIP_LINES = 7
MOST_NAMED = 30


def site_marks(scenario: Scenario, plan: Plan | None) -> list[dict[str, Any]]:
    operation = operation_of(scenario)
    # Those who plan from roof to roof know the roofs by name.
    ends = {end for it in scenario.jobs if it.is_transfer for end in (it.origin, it.destination)}
    named = {
        it.id for it in scenario.sites if it.name and it.id in ends and len(ends) <= MOST_NAMED
    }
    marks = {site.id: _plain_mark(scenario, site, named) for site in scenario.sites}
    depots, letters = scenario.sites_of("depot"), depot_letters(scenario)
    for depot in depots:
        marks[depot.id]["mark"] = letters.get(depot.id) if len(depots) > 1 else "D"
        if len(depots) > 1:  # Sentences name a depot by its label, not its letter.
            marks[depot.id]["caption"] = depot.label
    if mode_of(scenario).fixed_stops:
        _mark_stops(scenario, plan, marks)
    if plan is not None and operation.jobs != "trips":
        _mark_service(scenario, plan, marks)
        _mark_progress(scenario, plan, marks)
    for lock in scenario.locks:
        for customer in marks.keys() & lock.customers:
            marks[customer]["locked"] = True
    for mark in marks.values():
        if len(mark["tip"]) > TIP_LINES:
            mark["tip"][TIP_LINES - 1 :] = ["…"]
    return list(marks.values())


def _plain_mark(scenario: Scenario, site: Site, named_ends: Collection[str]) -> dict[str, Any]:
    facts = [KIND_NAMES[site.kind]]
    if site.weight_kg:
        facts.append(weight(site.weight_kg))
    if site.pickup_kg:
        facts.append(f"pickup of {weight(site.pickup_kg)}")
    if site.priority > 1:
        facts.append(f"priority {site.priority}")
    if site.needs:
        facts.append(f"needs {', '.join(site.needs)}")
    if site.windows:
        facts.append(spans_text(scenario, site.windows))
    if site.truck:
        facts.append(f"pinned to {vehicle_name(scenario, site.truck)}")
    tip = [site.label, " · ".join(facts)]
    mark: dict[str, Any] = {"id": site.id, "kind": site.kind, "at": site.point, "tip": tip}
    if site.address:
        mark["address"] = site.address
    if site.kind not in mode_of(scenario).site_kinds:
        mark["state"] = "foreign"
        tip.append("Kept for another operation; not planned in this one")
    elif (
        site.kind == "pad"
        or site.id in named_ends
        or (site.kind == "depot" and site.name not in (None, "Depot"))
    ):
        mark["caption"] = site.label
    return mark


def _mark_stops(scenario: Scenario, plan: Plan | None, marks: Marks) -> None:
    uses = stop_uses(plan) if plan else {}
    truck_colour = next(iter(vehicle_colours(plan).values()), None) if plan else None
    for number, stop in enumerate(scenario.sites_of("stop"), 1):
        mark = marks[stop.id]
        mark["mark"] = str(number)
        if use := uses.get(stop.id):
            mark["tip"].append(str(use))
            if use.parcels:
                mark |= {"colour": truck_colour, "caption": duration(use.standing_min)}
            else:
                mark |= {"state": "unused", "caption": "unused"}


def _mark_service(scenario: Scenario, plan: Plan, marks: Marks) -> None:
    """Customers and roofs take the colour of what serves them, and roofs their depot's letter."""
    parcels = {} if mode_of(scenario).has_truck else {job.id: job for job in scenario.jobs}
    colours, labels = vehicle_colours(plan), {site.id: site.label for site in scenario.sites}
    several_depots = len(scenario.sites_of("depot")) > 1
    collected = {load.job: load.start for load in activities(plan, "drone", "load")}
    letters = defaultdict(set)
    for vehicle in plan.vehicles:
        who = vehicle_name(scenario, vehicle.id)
        who += f" from {labels[vehicle.depot]}" if several_depots else ""
        for job, start in ((a.job, a.start) for a in vehicle.activities if a.type == "serve"):
            site_id = _place(parcels[job]) if job in parcels else str(job)
            deed, time = "delivers", start
            if job in parcels and parcels[job].destination is None:
                deed, time = "picks up", collected.get(job, start)
            elif job in collected:
                source = marks[str(parcels[str(job)].origin)]
                source.setdefault("colour", colours[vehicle.id])
                source.setdefault("routes", []).append(vehicle.id)
                source["tip"].append(f"{who} picks up at {time_of_day(scenario, collected[job])}")
            if marks[site_id]["kind"] == "depot":
                continue
            marks[site_id]["colour"] = colours[vehicle.id]
            marks[site_id].setdefault("routes", []).append(vehicle.truck or vehicle.id)
            if vehicle.kind == "drone" and not parcels:
                marks[site_id]["flown"] = True
            marks[site_id]["tip"].append(f"{who} {deed} at {time_of_day(scenario, time)}")
            if job in parcels and several_depots and not parcels[job].is_transfer:
                letters[site_id].add(marks[vehicle.depot].get("mark"))
    for mark in marks.values():
        if len(set(mark.get("routes", ()))) > 1:  # No one colour is true of it.
            del mark["colour"]
    for site_id, found in letters.items():
        marks[site_id]["mark"] = found.pop() if len(found) == 1 else "+"
    for job, minutes in lateness(scenario, plan).items():
        mark = marks[_place(parcels[job]) if parcels else job]
        mark["late"] = True
        # Early in the tip, which is cut short at a lab with many jobs.
        who = f"{parcels[job].label} is " if parcels else ""
        mark["tip"].insert(2 if parcels else len(mark["tip"]), f"{who}{late_by(minutes)}")
    for truck in plan.vehicles:
        if truck.kind == "truck" and not truck.activities:
            marks[truck.depot]["tip"].append(f"{vehicle_name(scenario, truck.id)} stays here")
    skipped = skipped_jobs(scenario, plan)
    for failure in plan.unserved:
        if failure.job in parcels and parcels[failure.job].is_transfer:
            continue  # It is drawn as a line: its two ends may have many other jobs.
        mark = marks[_place(parcels[failure.job]) if parcels else failure.job]
        is_skipped = failure.job in skipped
        mark["state"] = "skipped" if is_skipped else "unserved"
        mark["tip"].insert(2, f"{'Skipped' if is_skipped else 'Not served'}. {failure.reason}")


def _mark_progress(scenario: Scenario, plan: Plan, marks: Marks) -> None:
    """Stops get their numbers, and a place is done when all its jobs are."""
    for stop in (stop for itinerary in itineraries(plan) for stop in itinerary.stops):
        for serve in stop.serves:
            marks[str(serve.job)]["number"] = stop.number
    done = Past.kept_by(plan).jobs
    parcels = () if scenario.has_trucks else scenario.jobs
    places = {_place(it) for it in parcels if it.id in done} if parcels else set(done)
    awaited = {end for it in parcels if it.id not in done for end in (it.origin, it.destination)}
    for site_id in places - awaited:
        if marks[site_id]["kind"] != "depot":
            marks[site_id]["done"] = True


def _place(parcel: Job) -> str:
    return str(parcel.destination or parcel.origin)
