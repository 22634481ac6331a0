"""What a plan has to say about its delays."""

from collections.abc import Iterator

from planner.model import Plan, Vehicle
from planner.model.units import duration, time_of_day
from planner.modes.truck_drone.day import Day

_WORTH_TELLING_MIN = 0.002


def delay_notes(day: Day, plan: Plan) -> Iterator[str]:
    delayed = {it.truck or it.id for it in plan.vehicles if _has_delay(it)}
    for vehicle in plan.vehicles:
        if vehicle.id in delayed and vehicle.activities:
            yield from _overruns(day, vehicle)
        elif vehicle.truck in delayed:
            kind = day.fleet.type_of(vehicle)
            depots = (kind.depot.id, kind.end.id) if kind.drone.land_at_depot else ()
            for wait in vehicle.activities:
                if wait.on_ground and wait.site not in depots:
                    until = time_of_day(day.scenario, wait.end)
                    yield f"{vehicle.id} waits on the ground for {vehicle.truck} until {until}."


def _has_delay(vehicle: Vehicle) -> bool:
    return any(it.type == "delay" for it in vehicle.activities)


def _overruns(day: Day, vehicle: Vehicle) -> Iterator[str]:
    kind, (first, *_), last = day.fleet.type_of(vehicle), vehicle.activities, vehicle.activities[-1]
    after = f"After its delay, {vehicle.id}"
    if (over := last.end - kind.shift[1]) > _WORTH_TELLING_MIN:
        yield f"{after} is back {duration(over)} after the end of its shift."
    over = 0.0 if kind.max_duty_min is None else last.end - first.start - kind.max_duty_min
    if over > _WORTH_TELLING_MIN:
        yield f"{after} is on duty {duration(over)} longer than it may be."
    for taken in (it for it in vehicle.activities if it.type == "break"):
        ends = [it.window[1] for it in kind.breaks if it.window[0] <= taken.start + 1e-6]
        if ends and (over := taken.start - max(ends)) > _WORTH_TELLING_MIN:
            yield f"{after} starts its break {duration(over)} late."
