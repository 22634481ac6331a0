"""Settles where each drone that is in the air meets its truck."""

import math
from collections import deque

from planner.model import Activity, InputError
from planner.modes.truck_drone.search.travel import may_recover
from planner.modes.truck_drone.tables import EPSILON, NONE
from planner.modes.truck_drone.under_way.crew import Crew
from planner.modes.truck_drone.under_way.sortie import SortieUnderWay

MEETING_PLACES_TRIED = 20


def settle_returns(crew: Crew) -> None:
    """Each drone meets the truck where it was to or, if that is gone, as near as it can."""
    stranded = {}
    for name, sortie in crew.aloft.items():
        planned = crew.recovery_of(name)
        if not crew.is_reachable(index := crew.rest.index(planned)):
            stranded[name] = next(it.site for it in crew.leg_ends(index) if not crew.exists(it))
        elif not _goes_round_new_zones(crew, sortie, planned):
            sortie.fly_to(planned, round_new_zones=False)
    for name, gone in stranded.items():
        if not (_meets_on_the_way(crew, name) or _meets_off_the_way(crew, name)):
            raise InputError.at(
                "sites",
                f"{name} is in the air, and can meet {crew.vehicle.id} only by way of {gone}. "
                f"Leave {gone} where it was until the drone is back.",
            )


def _goes_round_new_zones(crew: Crew, sortie: SortieUnderWay, planned: Activity) -> bool:
    """If its battery lasts, and waiting for it doesn't keep the truck beyond its shift."""
    if not sortie.fly_to(planned, round_new_zones=True):
        return False
    record, place = crew.record, crew.places.get(planned.site or "", int(crew.record.end))
    home = sortie.track.time + planned.minutes + crew.tables.drive_min[place, record.end]
    closes = min(record.closes, crew.truck.activities[0].start + record.max_duty_min)
    is_no_later = sortie.track.time <= planned.start + EPSILON
    may_overrun = crew.truck.of_type("delay") or sortie.track.of_type("delay")
    is_in_time = is_no_later or may_overrun or home <= closes
    return bool(is_in_time and sortie.recover_by >= planned.start - 1e-4)


def _meets_on_the_way(crew: Crew, name: str) -> bool:
    """At one of the truck's stops before the drone's next recovery, at the planned time."""
    index = crew.rest.index(crew.recovery_of(name))
    own = [at for at, it in enumerate(crew.rest) if it.type == "recover" and it.drone == name]
    until = own[1] if len(own) > 1 else len(crew.rest)
    drives = [
        at for at, it in enumerate(crew.rest) if it.type == "drive" and it.site and at < until
    ]
    stops = [(at, crew.rest[at].site, crew.rest[at].end) for at in drives if crew.is_reachable(at)]
    stops += [(-1, crew.truck.site, crew.truck.time)] * (crew.place != NONE)
    planned = crew.rest
    for at, site, arrival in sorted(stops, key=lambda stop: abs(stop[0] - index)):
        place = crew.places[str(site)]
        moved = _moved(crew, name, place)
        if moved and crew.aloft[name].recover_by >= arrival + crew.parking_min(place):
            rest = planned.copy()
            del rest[index]
            rest.insert(at + (at < index), moved)
            _reorder(crew, rest)
            if _meets_all_in_time(crew):
                return True
    _reorder(crew, planned)
    return False


def _reorder(crew: Crew, rest: deque[Activity]) -> None:
    order = [it.drone for it in rest if it.type == "recover"]
    crew.rest = rest
    crew.aloft = dict(sorted(crew.aloft.items(), key=lambda it: order.index(it[0])))


def _meets_all_in_time(crew: Crew) -> bool:
    """As far as that can be told: not beyond a halt, or a recovery that has yet to be moved."""
    known = (it for it in crew.recoveries() if it[2] < math.inf)
    return all(time <= crew.recover_by(sortie, place) for sortie, place, time in known)


def _meets_off_the_way(crew: Crew, name: str) -> bool:
    """At a site near the drone's last customer, if the truck drives straight there."""
    sortie, index = crew.aloft[name], crew.rest.index(crew.recovery_of(name))
    lengths_m = crew.tables.flights.length_m[crew.places[str(sortie.jobs[-1])]]
    near = lengths_m[: len(crew.day.sites)].argsort()[:MEETING_PLACES_TRIED].tolist()
    for place in near if crew.tables.rules.revisit and crew.place != NONE else ():
        has_road = crew.tables.drive_min[crew.place, place] < math.inf
        if has_road and (moved := _moved(crew, name, place)):
            crew.rest[index] = moved
            if _meets_all_in_time(crew):
                crew.must_hurry = True
                return True
    return False


def _moved(crew: Crew, name: str, place: int) -> Activity | None:
    """Its recovery at this place instead, with its way there written; None if it can't be."""
    sortie, site = crew.aloft[name], crew.day.sites[place]
    moved = sortie.recovery.model_copy(
        update={"path": (site.point,), "site": site.id, "drone": name}
    )
    may_meet = may_recover(crew.tables, crew.record, place)
    may_meet &= crew.tables.rules.same_stop or moved.path != sortie.launch.path
    return moved if may_meet and sortie.fly_to(moved, round_new_zones=True) else None
