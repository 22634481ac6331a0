"""Exhaustive searches under the rules for fleets and orders. They read a scenario's raw fields,
and share nothing with the search, the checker or the resolver of the fleet.

Days are on a plane. Trucks without drones drive whole minutes, so whole departures suffice.
"""

import functools
import itertools
import math
from typing import NamedTuple

LATEST_DEPARTURE = 45


class Outcome(NamedTuple):
    """Less is better. Under `cost`, lateness is in the objective."""

    unserved: int
    late_min: float
    objective: float


class Vehicle:
    """One of a group, with the scenario's defaults filled in."""

    def __init__(self, day, group):
        self.day, self.group, self.by_cost = day, group, day.get("objective") == "cost"
        self.truck, self.drone, self.rates = (
            day.get(part, {}) | group.get(part, {}) for part in ("truck", "drone", "rates")
        )
        self.sites = {site["id"]: site for site in day["sites"]}
        self.home, self.shift = group["depot"], group.get("shift", (0, math.inf))
        self.customers = frozenset(
            name
            for name, site in self.sites.items()
            if site["kind"] == "customer"
            and set(site.get("needs", ())) <= set(group.get("skills", ()))
            and site.get("truck") in (None, group["id"])
        )

    def total(self, key, names):
        return sum(self.sites[name].get(key, 0) for name in names)

    def road(self, a, b):
        """(minutes, km), or None where there is no road."""
        if "matrix_min" in self.truck:
            row, column = map(list(self.sites).index, (a, b))
            leg = tuple(self.truck[key][row][column] for key in ("matrix_min", "matrix_km"))
            return None if None in leg else leg
        km = sum(abs(self.sites[a][axis] - self.sites[b][axis]) for axis in "xy") / 1000
        return km * 60 / self.truck["speed_kmh"], km

    def air_km(self, a, b):
        return math.dist(*((self.sites[it]["x"], self.sites[it]["y"]) for it in (a, b))) / 1000

    def service(self, name, arrival):
        """(start, lateness) in the customer's one window, or None if it is missed."""
        site = self.sites[name]
        [(opens, closes)] = site.get("windows", [(0, math.inf)])
        start = max(arrival, opens)
        return (
            (start, max(start - closes, 0)) if start <= closes + site.get("late_min", 0) else None
        )

    def keeps_visits(self, order):
        labels = [self.sites[name].get("visit") for name in order]
        return all(
            len(list(run)) == sum(site.get("visit") == label for site in self.sites.values())
            for label, run in itertools.groupby(labels)
            if label
        )

    def parcels(self, left):
        """Each order of customers that one sortie can carry."""
        flyable = sorted(it for it in left if not self.sites[it].get("pickup_kg"))
        for count in range(1, self.drone.get("parcels", 1) + 1):
            for order in itertools.permutations(flyable, count):
                if (
                    self.total("weight_kg", order) <= self.drone.get("payload_kg", math.inf)
                    and self.total("volume_l", order) <= self.drone.get("payload_l", math.inf)
                    and self.keeps_visits(order)
                ):
                    yield order

    def flights(self, origin, order, target):
        """(km, minutes, Wh) with a `power` battery and no time at the doors; None if too short."""
        legs = [self.air_km(*it) for it in itertools.pairwise([origin, *order, target])]
        if min(legs[0], legs[-1]) * 1000 < self.drone["min_flight_m"]:
            return None
        battery, per_km = self.drone["battery"], 60 / self.drone["speed_kmh"]
        loads = [self.total("weight_kg", order[done:]) for done in range(len(legs))]
        watts = [battery["base_w"] + battery["w_per_kg"] * load for load in loads]
        wh = sum(km * per_km * w for km, w in zip(legs, watts, strict=True)) / 60
        return sum(legs), sum(legs) * per_km, wh

    def flying_price(self, km, wh):
        return self.rates["drone_per_km"] * km + self.rates["drone_per_kwh"] * wh / 1000


def best_of_fleet(day):
    """For trucks without drones, which don't revisit, and depot drones."""
    best = {frozenset(): (0, 0)}
    by_cost, fixed = day.get("objective") == "cost", 0
    for group in day["fleet"]:
        vehicle, flies = Vehicle(day, group), group.get("kind") == "drone"
        own = {frozenset(): (0, 0)}
        for served, late, end, cost in (_drone_days if flies else _truck_days)(vehicle):
            value = (0, cost + late * vehicle.rates["late_per_min"]) if by_cost else (late, end)
            own[served] = min(own.get(served, value), value)
        for _ in range(group.get("count", 1)):
            best = _joined(best, own, sum if by_cost else max)
            fixed += vehicle.rates["drone_per_day"] if flies and by_cost else 0
    outcomes = []
    for served, (late, value) in best.items():
        out = [it for it in day["sites"] if it["kind"] == "customer" and it["id"] not in served]
        skipped = [it["skip_cost"] for it in out if by_cost and "skip_cost" in it]
        failed = sum(it.get("priority", 1) for it in out if not (by_cost and "skip_cost" in it))
        outcomes.append(Outcome(failed, late, value + fixed + sum(skipped)))
    return min(outcomes)


def _joined(some, others, together):
    joined = {}
    for (one, a), (other, b) in itertools.product(some.items(), others.items()):
        if one.isdisjoint(other):
            value = a[0] + b[0], together((a[1], b[1]))
            joined[one | other] = min(joined.get(one | other, value), value)
    return joined


def _truck_days(van):
    """(served, lateness, end, cost) of every order, split into trips, with a break anywhere."""
    group, rates = van.group, van.rates
    [rest] = group.get("breaks", [None])
    opens = van.shift[0]
    may_gain = van.by_cost or "max_duty_min" in group or rest
    for trips in _trips(van):
        steps, km = _steps(van, trips)
        if steps is None:
            continue
        served = frozenset(itertools.chain(*trips))
        with_break = range(len(steps)) if rest else ()
        for variant in (steps, *([*steps[:at], ("break", rest), *steps[at:]] for at in with_break)):
            for departure in range(opens, LATEST_DEPARTURE if may_gain else opens + 1):
                if (timed := _timed(van, variant, departure)) is None:
                    break
                late, end = timed
                owes = rest and departure <= rest["window"][0] and end >= rest["window"][1]
                if (owes and variant is steps) or end - departure > group.get("max_duty_min", end):
                    continue
                driver = rates["driver_per_hour"] * (end - departure) / 60
                yield (
                    served,
                    late,
                    end,
                    rates["truck_per_km"] * km + driver + rates["truck_per_day"],
                )


def _trips(van):
    for count in range(1, len(van.customers) + 1):
        for order in filter(van.keeps_visits, itertools.permutations(sorted(van.customers), count)):
            may_reload = [False, True] if "reload_min" in van.group else [False]
            for reloads in itertools.product(may_reload, repeat=count - 1):
                cuts = [0, *itertools.compress(range(1, count), reloads), count]
                trips = [order[a:b] for a, b in itertools.pairwise(cuts)]
                if all(_fits(van, trip) and van.keeps_visits(trip) for trip in trips):
                    yield trips


def _fits(van, trip):
    loads = (
        van.total("pickup_kg", trip[:done]) + van.total("weight_kg", trip[done:])
        for done in range(len(trip) + 1)
    )
    by_volume = van.total("volume_l", trip) <= van.truck.get("capacity_l", math.inf)
    return by_volume and max(loads) <= van.truck.get("capacity_kg", math.inf)


def _steps(van, trips):
    steps, km = [], 0
    for number, trip in enumerate(trips, 1):
        end = van.home if number < len(trips) else van.group.get("end", van.home)
        steps.append(("ready", max(van.sites[it].get("ready", 0) for it in trip)))
        for origin, target in itertools.pairwise([van.home, *trip, end]):
            if (road := van.road(origin, target)) is None:
                return None, 0
            parks = target != end and road[1] > 0
            steps.append(("busy", road[0] + parks * van.truck.get("stop_min", 0)))
            steps += [("serve", target)] if target != end else []
            km += road[1]
        steps += [("busy", van.group["reload_min"])] if number < len(trips) else []
    return steps, km


def _timed(van, steps, time):
    late = 0
    for kind, detail in steps:
        if kind == "busy":
            time += detail
        elif kind == "ready":
            time = max(time, detail)
        elif kind == "break":
            if time > detail["window"][1]:
                return None
            time = max(time, detail["window"][0]) + detail["minutes"]
        elif (service := van.service(detail, time)) is None:
            return None
        else:
            time, late = service[0] + van.truck.get("service_min", 0), late + service[1]
    return (late, time) if time <= van.shift[1] else None


def _drone_days(drone, served=frozenset(), free=None, cost=0):
    """For customers without windows."""
    battery, home = drone.drone["battery"], drone.home
    for order in drone.parcels(drone.customers - served):
        flown = drone.flights(home, order, home)
        if flown is None or flown[2] > battery["capacity_wh"]:
            continue
        ready = max(drone.sites[it].get("ready", 0) for it in order)
        start = max(ready, drone.shift[0] if free is None else free + battery["charge_min"])
        end = start + drone.drone["launch_min"] + flown[1] + drone.drone["recover_min"]
        if end <= drone.shift[1]:
            now = served.union(order), end, cost + drone.flying_price(flown[0], flown[2])
            yield now[0], 0, *now[1:]
            yield from _drone_days(drone, *now)


def best_of_tandem(day):
    """For one truck with one drone that needs no charging, and customers without windows. They
    meet at any site, so every step adds its own minutes or its own cost."""
    [group] = day["fleet"]
    van = Vehicle(day, group)
    drone, rates, end = van.drone, van.rates, group.get("end", van.home)
    battery = drone["battery"]

    def price(minutes, km):
        by_cost = rates["driver_per_hour"] * minutes / 60 + rates["truck_per_km"] * km
        return by_cost if van.by_cost else minutes

    @functools.cache
    def drive(*places):
        legs = [(van.road(a, b), b) for a, b in itertools.pairwise(places) if a != b]
        parks = sum(van.sites[to]["kind"] != "depot" for _, to in legs)
        minutes = sum(it[0] for it, _ in legs) + parks * van.truck.get("stop_min", 0)
        return minutes, sum(it[1] for it, _ in legs)

    def sorties(here, left):
        for order, there in itertools.product(van.parcels(left), van.sites):
            if (flown := van.flights(here, order, there)) is None:
                continue
            lands = drone.get("land_at_depot") and there in (van.home, end)
            others = sorted(left.difference(order))
            for count in range(len(others) + 1):
                for driven in itertools.permutations(others, count):
                    minutes, km = drive(here, *driven, there)
                    minutes = max(minutes + count * van.truck["service_min"], flown[1])
                    wh = flown[2] + (0 if lands else battery["base_w"] * (minutes - flown[1]) / 60)
                    if wh <= battery["capacity_wh"]:
                        value = price(minutes + drone["launch_min"] + drone["recover_min"], km)
                        value += van.flying_price(flown[0], wh) if van.by_cost else 0
                        yield value + rest(there, left.difference(order, driven))

    @functools.cache
    def from_launch(here, left):
        return min(sorties(here, left), default=math.inf)

    @functools.cache
    def rest(here, left):
        if not left:
            return price(*drive(here, end))
        serving = price(van.truck["service_min"], 0)
        launch_places = van.sites.keys() - ({end} - {van.home})
        return min(
            *(price(*drive(here, it)) + serving + rest(it, left - {it}) for it in left),
            *(price(*drive(here, it)) + from_launch(it, left) for it in launch_places),
        )

    fixed = rates["truck_per_day"] + rates["drone_per_day"] if van.by_cost else 0
    return Outcome(0, 0, rest(van.home, van.customers) + fixed)
