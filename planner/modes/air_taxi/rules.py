"""The rules of a taxi's day, compiled: what can follow what, and on how much battery."""

import numpy as np

from planner.geo.flights import SHORTEST, flight_min, next_open
from planner.modes.air_taxi.arrays import EPSILON_MIN, NONE, Instance, Ints, Taxi
from planner.runtime.compiled import jit, jit_inline, jit_no_alloc


@jit_inline
def empty_share(taxi: Taxi, length_m: float) -> float:
    if length_m == np.inf:
        return np.inf
    return taxi.share_per_flight + taxi.share_per_m * length_m if length_m > 0 else 0.0


@jit_no_alloc
def hop(instance: Instance, before: int, after: int) -> tuple[float, float, int]:
    """(departure, length, option) of the shortest way from one trip to the next that is in time.
    With none, the length is infinite."""
    table, trips, taxi = instance.hops, instance.trips, instance.taxi
    ready, deadline = trips.free[before], trips.takeoff[after] + EPSILON_MIN
    length = table.length_m[trips.row[before], trips.column[after]]
    option = table.first_option[trips.row[before], trips.column[after]]
    if option == SHORTEST or length == 0:
        in_time = ready + flight_min(length, taxi.metres_per_min, taxi.updown_min) <= deadline
        return ready, length if in_time else np.inf, SHORTEST
    while option >= 0:
        length = table.option_length_m[option]
        minutes = flight_min(length, taxi.metres_per_min, taxi.updown_min)
        departure = next_open(table, table.option_closure[option], ready, minutes)
        if departure + minutes <= deadline:
            return departure, length, int(option)
        option = table.option_next[option]
    return ready, np.inf, SHORTEST


@jit_inline
def share_home(instance: Instance, depot: int, trip: int) -> float:
    """What a taxi must have left after this trip."""
    inbound = instance.inbound
    first = inbound.first[depot, trip]
    return inbound.share[first] if first < inbound.first[depot, trip + 1] else np.inf


@jit_inline
def charged_at(instance: Instance, depot: int, trip: int, battery: float) -> int:
    """The first moment at which a taxi that flies home after this trip is full again."""
    inbound = instance.inbound
    way = inbound.first[depot, trip]
    while way + 1 < inbound.first[depot, trip + 1] and inbound.share[way + 1] <= battery:
        way += 1
    return inbound.moment[way]


@jit_inline
def battery_from_depot(instance: Instance, depot: int, moment: int, trip: int) -> float:
    """What a taxi that is full at `moment` has left at the trip's pickup."""
    outbound = instance.outbound
    for way in range(outbound.first[depot, trip], outbound.first[depot, trip + 1]):
        if outbound.moment[way] >= moment:
            return instance.taxi.usable - outbound.share[way]
    return -np.inf


@jit_no_alloc
def battery_after(instance: Instance, depot: int, last: int, battery: float, trip: int) -> float:
    """The most that a taxi has left if it takes `trip` next; minus infinity if it can't.

    More battery is never worse, so this one number decides whether a day can be flown.
    """
    if last == NONE:
        battery = battery_from_depot(instance, depot, 0, trip)
    elif trip <= last or instance.trips.takeoff[trip] + EPSILON_MIN < instance.trips.free[last]:
        return -np.inf
    else:
        charged = battery_from_depot(
            instance, depot, charged_at(instance, depot, last, battery), trip
        )
        battery = max(charged, battery - empty_share(instance.taxi, hop(instance, last, trip)[1]))
    battery -= instance.trips.share[trip]
    return battery if battery >= share_home(instance, depot, trip) else -np.inf


@jit
def assign(instance: Instance, depot_of: Ints, trips: Ints, taxis: Ints) -> Ints:
    """Each trip's taxi, or `NONE`. The offers (trips[k], taxis[k]) are made in turn, and a taxi
    accepts a trip that is still open and fits at the end of its day. An offer to `NONE` goes to
    the taxi that it fits and that has waited least."""
    taken_by = np.full(len(instance.trips.takeoff), NONE)
    last, battery = np.full(len(depot_of), NONE), np.zeros(len(depot_of))
    for offer, trip in enumerate(trips):
        if taken_by[trip] != NONE:
            continue
        low, high = (0, len(last)) if taxis[offer] == NONE else (taxis[offer], taxis[offer] + 1)
        chosen, chosen_battery = NONE, 0.0
        for taxi in range(low, high):
            if chosen == NONE or last[taxi] > last[chosen]:
                left = battery_after(instance, depot_of[taxi], last[taxi], battery[taxi], trip)
                if left >= 0:
                    chosen, chosen_battery = taxi, left
        if chosen != NONE:
            taken_by[trip], last[chosen], battery[chosen] = chosen, trip, chosen_battery
    return taken_by
