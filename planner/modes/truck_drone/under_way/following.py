"""Follows a truck and its drones up to a state from which the search can route them.

That is a site from which the truck can reach each drone that is out. Mostly it is where the last
kept activity ends. Otherwise the truck goes on as it was planned, but launches nothing.
"""

import math
from collections import deque

from planner.model import Activity, InputError
from planner.modes.truck_drone.search.travel import next_window
from planner.modes.truck_drone.tables import ANY_TRUCK, EPSILON, NONE
from planner.modes.truck_drone.under_way.crew import Crew


def follow_until_routable(crew: Crew) -> None:
    while crew.rest and not _can_be_routed(crew):
        _follow(crew, crew.rest.popleft())


def _can_be_routed(crew: Crew) -> bool:
    if crew.is_stationary:
        return not crew.aloft
    if crew.place == NONE or (_is_in_visit(crew) and not crew.must_hurry):
        return False
    rules, last = crew.tables.rules, crew.place
    for sortie, last, time in crew.recoveries():
        has_moved = any(it.start > sortie.launch.start for it in crew.truck.of_type("drive"))
        stays = sortie.launch.site is not None and not has_moved
        stays = stays and crew.tables.drive_min[crew.place, last] <= rules.stop_min
        comes_back = not rules.revisit and last not in (crew.place, crew.record.end)
        if last == NONE or comes_back or (stays and not rules.same_stop):
            return False
        if time > crew.recover_by(sortie, last) + EPSILON:
            return False
    has_road_home = crew.tables.drive_min[last, crew.record.end] < math.inf
    return has_road_home or not crew.truck.of_type("drive")


def _is_in_visit(crew: Crew) -> bool:
    following = next((it for it in crew.rest if it.type == "serve"), None)
    if not (served := crew.served) or following is None or not crew.exists(following):
        return False
    visits = crew.tables.jobs["visit"]
    return bool(visits[served[-1]] == visits[crew.places[str(following.job)]])


def _follow(crew: Crew, activity: Activity) -> None:
    truck = crew.truck
    is_here = activity.path[0] == truck.point  # Several sites may share one address.
    if activity.type == "drive":
        _drive(crew, activity)
    elif activity.type == "serve":
        start = _service(crew, activity, truck.time)
        if is_here and start < math.inf:
            truck.add(activity, start)
    elif activity.type == "recover":
        name = activity.drone or crew.vehicle.id
        if sortie := crew.aloft.pop(name, None):
            if not (is_here or crew.is_stationary):
                truck.add(_straight_to(crew, str(activity.site)), truck.time)
                crew.pull_up()
            truck.add(activity, sortie.track.time)
            recovery = activity.model_copy(update={"drone": None})
            start = truck.activities[-1].start
            sortie.track.add(recovery, start, on_ground=sortie.on_ground or None)
            crew.drones[name] = sortie.track
    elif activity.type != "launch" and is_here:
        truck.add(activity, activity.start)


def _service(crew: Crew, serve: Activity, arrival: float) -> float:
    """When it can start; infinite if the truck may no longer serve that customer."""
    if not crew.exists(serve):
        return math.inf
    job = crew.places[str(serve.job)]
    record, jobs = crew.tables.jobs[job], crew.tables.jobs
    begun = [it for it in crew.served if jobs["lock"][it] == record.lock != NONE]
    in_order = not begun or (
        begun[-1] == crew.served[-1] and jobs["lock_rank"][begun[-1]] < record.lock_rank
    )
    takes_as_long = abs(record.truck_service_min - serve.minutes) < 1e-6
    is_ours = record.by_truck and record.truck in (ANY_TRUCK, crew.number)
    if is_ours and in_order and takes_as_long:
        return next_window(crew.tables, record, arrival)[0]
    return math.inf


def _drive(crew: Crew, drive: Activity) -> None:
    """A stop that is gone is passed over. Without `revisit`, so is one with nothing to do."""
    truck, crew.rest = crew.truck, deque([drive, *crew.rest])
    exists, ends = crew.is_reachable(0), crew.leg_ends(0)
    crew.rest.popleft()
    if crew.place == NONE and not exists:
        name = ends[-1].site
        raise InputError.at(
            "sites", f"{crew.vehicle.id} is on its way to {name}. Leave {name} where it was."
        )
    is_planned_leg = drive.path[0] == truck.point
    if not exists or (drive.site is None and not is_planned_leg):
        return
    if not is_planned_leg:
        if crew.place == crew.places[str(drive.site)]:
            return
        drive = _straight_to(crew, str(drive.site))
    if not crew.tables.rules.revisit and _is_in_vain(crew, drive):
        return
    truck.add(drive, truck.time)
    crew.pull_up()


def _straight_to(crew: Crew, site: str) -> Activity:
    ground, leg = (
        crew.day.geographies[crew.record.type].ground,
        (crew.place, crew.places[site]),
    )
    assert ground is not None
    minutes = float(crew.tables.drive_min[leg] - crew.parking_min(leg[1]))
    return Activity(type="drive", start=0.0, end=minutes, path=tuple(ground.path(*leg)), site=site)


def _is_in_vain(crew: Crew, drive: Activity) -> bool:
    if crew.place == NONE or drive.site is None:
        return False
    arrival = crew.truck.time + drive.minutes + crew.parking_min(crew.places[drive.site])
    is_wanted = False
    for it in crew.rest:
        if it.type == "drive":
            return not is_wanted and it.site is not None
        is_wanted |= it.type == "recover" and it.drone in crew.aloft
        is_wanted |= it.type == "reload"
        is_wanted |= it.type == "serve" and _service(crew, it, arrival) < math.inf
    return False
