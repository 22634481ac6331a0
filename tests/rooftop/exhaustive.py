"""Small days with times, and their best plans by trying every order on every drone."""

import functools
import math
import random
from itertools import combinations, pairwise

from planner.geo.airspace import Airspace
from planner.geo.flights import SHORTEST
from planner.geo.projection import Projection
from planner.model import resolve_fleet
from planner.modes import mode_of
from tests.depot_fleet.days import random_day
from tests.depot_fleet.physics import Physics


def timed_day(seed, jobs=8):
    """With zones and wind. Half of the days have transfers, and half have groups."""
    rng = random.Random(f"timed {seed}")
    plain = random_day("rooftop", seed, jobs=jobs)
    names, has_transfers = [site.id for site in plain.sites], rng.random() < 0.5
    entries = plain.to_dict()["jobs"]
    for job in entries:
        if has_transfers and rng.random() < 0.7:
            job["from"], job["to"] = rng.sample(names, 2)
        ready = rng.uniform(0, 60)
        job |= {"ready": ready} if rng.random() < 0.7 else {}
        job |= {"due": ready + rng.uniform(5, 50)} if rng.random() < 0.8 else {}
        job |= {"late_min": rng.choice([0, 0, 10, 60]), "priority": rng.choice([1, 1, 2, 3, 20])}
    changes = {"jobs": entries}
    if rng.random() < 0.5:
        changes["wind"] = {"speed_kmh": rng.uniform(5, 30), "from_deg": rng.uniform(0, 360)}
    if rng.random() < 0.5:
        depots = [site.id for site in plain.sites_of("depot")]
        changes["fleet"] = [_group(rng, name, depots) for name in ("a", "b")]
    return plain.changed(**changes)


def _group(rng, name, depots):
    group = {"id": name, "kind": "drone", "depot": rng.choice(depots), "count": rng.randint(1, 2)}
    opens = rng.uniform(0, 30)
    group |= {"shift": [opens, opens + rng.uniform(30, 120)]} if rng.random() < 0.5 else {}
    own = {"speed_kmh": 75, "payload_kg": 3, "clearance_m": 60, "service_min": 0.5}
    return group | {"drone": dict(rng.sample(sorted(own.items()), rng.randint(0, 3)))}


def rank_of(scenario, plan):
    return tuple(mode_of(scenario).rank(scenario, plan))


def best_rank(scenario):
    """(the priorities of the unserved, the lateness, the cost)"""
    best = {frozenset(): (0.0, 0.0)}
    for kind in resolve_fleet(scenario).types:
        days = _Drone(scenario, kind).best_days()
        for _ in range(kind.count):
            joined = {}
            for served, (late, cost) in best.items():
                for own, (more_late, more) in days.items():
                    if not served & own:
                        _keep(joined, served | own, (late + more_late, cost + more))
            best = joined
    return min(
        (sum(job.priority for job in scenario.jobs if job.id not in served), round(late, 6), cost)
        for served, (late, cost) in best.items()
    )


def _keep(table, key, value):
    old = table.get(key)
    if old is None or (round(value[0], 7), value[1]) < (round(old[0], 7), old[1]):
        table[key] = value


class _Drone:
    def __init__(self, scenario, kind):
        self.scenario, self.drone, self.home = scenario, kind.drone, kind.depot.id
        self.shift = kind.shift if kind.group else (0.0, math.inf)
        self.physics = Physics(scenario.changed(drone=kind.drone, zones=[]))
        self.sites = {site.id: site for site in scenario.sites}
        self.depots = {site.point for site in scenario.sites_of("depot")}
        self.has_transfers = any(job.origin and job.destination for job in scenario.jobs)
        self.ties = [{job.id, job.partner} for job in scenario.jobs if job.partner]
        # For each choice of timed zones to go round: an airspace, and when the others are active.
        timed = [zone for zone in scenario.zones if zone.active is not None]
        self.layers = []
        for size in range(len(timed) + 1):
            for avoided in combinations(timed, size):
                zones = [zone for zone in scenario.zones if zone.active is None]
                zones += [zone.model_copy(update={"active": None}) for zone in avoided]
                spans = [span for zone in timed if zone not in avoided for span in zone.active]
                airspace = Airspace(scenario.changed(zones=zones), Projection(None), kind.drone)
                self.layers.append((airspace, spans))
        self.ways = functools.cache(self._ways)

    def best_days(self):
        """For each set of jobs that it can serve, the least (lateness, cost)."""
        days = {frozenset(): (0.0, 0.0)}
        # A state: the jobs served, the place, the time, whether it has flown, and has just dropped.
        states = {(frozenset(), self.home, self.shift[0], False, False): (0.0, 0.0)}
        while states:
            following = {}
            for (served, *at), (late, cost) in states.items():
                is_tied = any(len(tie & served) == 1 for tie in self.ties)
                if served and not is_tied:
                    for time, _, more in self.fly(*at[:3], self.home, 0.0):
                        if time <= self.shift[1]:
                            _keep(days, served, (late, cost + more))
                for job in self.scenario.jobs:
                    if job.id not in served:
                        for after, more_late, more in self.serve(*at, job, is_tied):
                            _keep(
                                following,
                                (served | {job.id}, *after),
                                (late + more_late, cost + more),
                            )
            states = following
        return days

    def serve(self, place, time, flown, has_dropped, job, is_tied):
        origin, target = job.origin or self.home, job.destination or self.home
        roof = self.sites[origin].kind == "rooftop"
        load_min, ready = roof * self.physics.service_min(origin), job.ready or 0.0
        needed = ready - load_min - self.drone.battery.charge_min
        fetches = [(*it, True) for it in self.fly(place, time, flown, origin, 0.0, needed=needed)]
        if self.home not in (place, origin) and not is_tied:
            for then, swaps, cost in self.fly(place, time, flown, self.home, 0.0):
                onward = self.fly(self.home, then, swaps, origin, 0.0, needed=needed)
                fetches += [(there, swapped, cost + more, False) for there, swapped, more in onward]
        for there, swaps, cost, is_direct in fetches:
            if self.has_transfers:
                legs = (place, origin), (origin, target)
                begins = any(self.begins_sortie(*leg) for leg in legs)
            else:
                begins = not (is_direct and has_dropped and job.origin)
                cost += begins * self.scenario.cost_per_sortie
            if begins and is_tied:
                continue
            loaded = self.fly(origin, there + load_min, swaps, target, job.weight_kg, ready)
            for served, has_flown, more in loaded:
                late = 0.0 if job.due is None else max(served - job.due, 0.0)
                if late <= job.late_min:
                    done = served + self.physics.service_min(job.destination or origin)
                    yield (target, done, has_flown, job.origin is None), late, cost + more

    def begins_sortie(self, one, other):
        return self.sites[other].point != self.sites[one].point in self.depots

    def fly(self, place, time, flown, target, kg, ready=0.0, needed=-math.inf):
        """(arrival, has flown, cost) of the way that arrives first, and of all by `needed`."""
        ways = self.ways(place, target, kg)
        if ways and self.sites[place].point == self.sites[target].point:
            return [(max(time, ready), flown, 0.0)]
        time, flights = max(time + flown * self.drone.battery.charge_min, ready), []
        sortie = self.has_transfers and self.begins_sortie(place, target)
        for minutes, km, spans in ways:
            leaves = min(
                it
                for it in [time, *(end for _, end in spans if end > time)]
                if all(it >= end or it + minutes <= begin for begin, end in spans)
            )
            cost = self.scenario.cost_per_km * km + sortie * self.scenario.cost_per_sortie
            flights.append((round(leaves + minutes, 9), True, cost))
        return {it for it in flights if it == min(flights) or it[0] <= needed}

    def _ways(self, one, other, kg):
        ways, ends = [], (self.sites[one].point, self.sites[other].point)
        for airspace, spans in self.layers if self.drone.can_fly_in(self.scenario.wind) else ():
            table = airspace.table(*([end] for end in ends))
            if self.physics.share(air_m := float(table.length_m[0, 0]), kg) <= self.physics.usable:
                path = airspace.path(table, *ends, SHORTEST)
                km = sum(math.dist(*piece) for piece in pairwise(path)) / 1000
                ways.append((self.physics.minutes(air_m), km, spans))
        return ways
