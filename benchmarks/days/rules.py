"""The rules for fleets, orders and cost, each drawn onto a random day that has none."""

import random
from collections.abc import Callable, Collection
from dataclasses import dataclass

from benchmarks.days.sampler import Fields, Sampler
from planner.model import FleetVehicle, Rates, Scenario, resolve_fleet

_RARELY = 0.01
_SKILLS = ("cold", "keys", "Café <b>")


@dataclass
class _Day:
    fields: Fields
    rng: Sampler
    horizon: float
    another_drone: Callable[[], Fields]

    def sites(self, kind: str) -> list[Fields]:
        return [site for site in self.fields["sites"] if site["kind"] == kind]

    def some_customers(self) -> list[Fields]:
        share = self.rng.one_of(0.3, 0.6, 1)
        return [site for site in self.sites("customer") if self.rng.chance(share)]

    @property
    def groups(self) -> list[Fields]:
        """At first, the trucks that the day had without a fleet."""
        if "fleet" not in self.fields:
            count, depots = self.fields["truck"]["count"], self.sites("depot")
            self.fields["fleet"] = [
                {"id": f"van{number}", "depot": depot["id"], "count": count}
                for number, depot in enumerate(depots)
            ]
        groups: list[Fields] = self.fields["fleet"]
        return groups

    def some_groups(self, *kinds: str) -> list[Fields]:
        """At least one, if there is any of these kinds."""
        groups = [it for it in self.groups if it.get("kind", "truck") in kinds]
        return self.rng.sample(groups, self.rng.randint(min(len(groups), 1), len(groups)))

    def parts(self, name: str) -> list[Fields]:
        """Where a key of `truck`, `drone` or `rates` goes: the scenario's, or some groups'."""
        if "fleet" not in self.fields or self.rng.chance(0.5):
            return [self.fields.setdefault(name, {})]
        kinds = ("truck",) if name == "truck" else ("truck", "drone")
        return [group.setdefault(name, {}) for group in self.some_groups(*kinds)]

    def a_depot(self) -> str:
        return str(self.rng.choice(self.sites("depot"))["id"])


def rules_of(mode_name: str, seed: int) -> list[str]:
    """None, one, some or all. An operation that refuses them rarely gets any."""
    rng = random.Random(f"rules {seed}")
    if mode_name == "rooftop" and rng.random() < 0.6:
        groups = ["depot_drones", *rng.sample(["shift", "max_duty_min"], rng.randint(0, 2))]
        return [
            *rng.sample(["transfers", "job_times"], rng.randint(0, 2)),
            *rng.choice([[], groups]),
        ]
    if mode_name != "truck_drone" and rng.random() > _RARELY:
        return []
    count = rng.choice([0, 0, 1, 1, rng.randint(2, len(RULES)), len(RULES)])
    return rng.sample(list(RULES), count)


def add_rules(
    fields: Fields,
    rng: Sampler,
    names: Collection[str],
    horizon: float,
    another_drone: Callable[[], Fields],
) -> None:
    day = _Day(fields, rng, horizon, another_drone)
    for name, draw in RULES.items():
        if name == "locks" and "fleet" in fields:  # The groups are final, and locks need the pins.
            _pin_to_groups(day)
        if name in names:
            draw(day)


def _pin_to_groups(day: _Day) -> None:
    names = [
        name
        for group in day.groups
        for number in range(1, group["count"] + 1)
        for name in (group["id"], f"{group['id']}-{number}")
    ]
    for customer in day.sites("customer"):
        if customer.pop("truck", None) and names:
            customer["truck"] = day.rng.choice(names)


def _fleet(day: _Day) -> None:
    rng, truck = day.rng, day.fields["truck"]
    for number in range(rng.randint(1, 2)):
        count = rng.one_of(0, 1, 1, 1, 2)
        day.groups.append({"id": f"extra {number}", "depot": day.a_depot(), "count": count})
    for group in day.some_groups("truck"):
        speed_kmh = rng.one_of(20, 45) * rng.region.reach_m / 6000
        halts = 0 if "matrix_min" in truck else rng.one_of(0, 1, 2)
        group["truck"] = (
            rng.maybe(0.5, speed_kmh=speed_kmh)
            | rng.maybe(0.4, capacity_kg=rng.one_of(3, 8, 30))
            | rng.maybe(0.3, service_min=rng.one_of(0, 3))
            | rng.maybe(0.2, revisit=rng.chance(0.5))
            | rng.maybe(0.2, halts_per_leg=halts, halt_min=rng.one_of(0, 1))
        )
        group["drone"] = rng.one_of({}, {"count": rng.randint(0, 2)}, day.another_drone())


def _depot_drones(day: _Day) -> None:
    rng = day.rng
    if rng.chance(0.25) or (day.fields["mode"] == "rooftop" and "fleet" not in day.fields):
        day.groups.clear()
    for number in range(rng.one_of(1, 1, 2)):
        drone = {key: value for key, value in day.another_drone().items() if key != "count"}
        day.groups.append(
            {"id": f"express{number}", "kind": "drone", "depot": day.a_depot()}
            | {"count": rng.one_of(0, 1, 1, 1, 2, 2, 3)}
            | rng.maybe(0.5, drone=drone)
        )


def _shift(day: _Day) -> None:
    for group in day.some_groups("truck", "drone"):
        opens = day.rng.one_of(-20, 0, 15, day.rng.uniform(0, day.horizon))
        group["shift"] = [opens, opens + day.rng.one_of(0.4, 0.8, 1.5, 3) * day.horizon]


def _max_duty(day: _Day) -> None:
    for group in day.some_groups("truck", "drone"):
        group["max_duty_min"] = day.rng.one_of(0, *2 * [0.3, 0.6, 1, 2]) * day.horizon


def _end(day: _Day) -> None:
    groups, fields = day.some_groups("truck"), day.fields
    if "matrix_min" not in fields["truck"] and day.rng.chance(0.6):
        yard = {"id": "yard", "kind": "depot", **day.rng.position()}
        fields["sites"].append(yard | day.rng.maybe(0.1, no_launch=True))
    for group in groups:
        group["end"] = day.a_depot()


def _breaks(day: _Day) -> None:
    for group in day.some_groups("truck"):
        windows = day.rng.spans(day.rng.one_of(1, 1, 3), 0.6 * day.horizon)
        minutes = (0, 3, 3, 10, 10, 30)
        group["breaks"] = [{"window": it, "minutes": day.rng.choice(minutes)} for it in windows]


def _skills(day: _Day) -> None:
    for group in day.some_groups("truck", "drone"):
        group["skills"] = day.rng.sample(_SKILLS, day.rng.randint(1, 3))
    for customer in day.some_customers():
        customer["needs"] = day.rng.sample(_SKILLS, day.rng.one_of(0, 1, 1, 2))


def _reload(day: _Day) -> None:
    for group in day.some_groups("truck"):
        group["reload_min"] = day.rng.one_of(0, 2, 8)
        group.setdefault("truck", {}).update(day.rng.maybe(0.8, capacity_kg=day.rng.one_of(3, 6)))


def _pickups(day: _Day) -> None:
    for customer in day.some_customers():
        customer["pickup_kg"] = day.rng.one_of(0, 1, 3, day.rng.uniform(0, 6))
    for truck in day.parts("truck"):
        truck.update(day.rng.maybe(0.7, capacity_kg=day.rng.one_of(6, 12)))


def _volume(day: _Day) -> None:
    for customer in day.some_customers():
        customer["volume_l"] = day.rng.one_of(5, 10, day.rng.uniform(0, 20))
    for truck in day.parts("truck"):
        truck.update(day.rng.maybe(0.8, capacity_l=day.rng.one_of(0, 20, 20, 40, 40, 100)))
    for drone in day.parts("drone"):
        drone.update(day.rng.maybe(0.8, payload_l=day.rng.one_of(0, 10, 10, 15)))


def _visits(day: _Day) -> None:
    """Often at one door with the same windows, but the label alone ties them."""
    rng, customers = day.rng, day.some_customers()
    first: dict[str, Fields] = {}
    for customer in customers:
        customer["visit"] = label = f"door {rng.randint(0, len(customers) // 3)}"
        other = first.setdefault(label, customer)
        if rng.chance(0.6):
            customer.update({key: other[key] for key in ("x", "y", "lon", "lat") if key in other})
        if rng.chance(0.7):
            customer["windows"] = other.get("windows", [])


def _late(day: _Day) -> None:
    for customer in day.some_customers():
        customer["late_min"] = day.rng.one_of(2, 10, 10, day.horizon)
        customer.setdefault("windows", day.rng.spans(2, day.horizon / 2))


def _transfers(day: _Day) -> None:
    ends = [site["id"] for site in (*day.sites("rooftop"), *day.sites("depot"))]
    for job in day.fields["jobs"] if len(ends) > 1 else ():
        if day.rng.chance(0.6):
            job["from"], job["to"] = day.rng.sample(ends, 2)


def _job_times(day: _Day) -> None:
    rng = day.rng
    for job in day.fields["jobs"]:
        [[ready, due]] = rng.spans(1, day.horizon)
        job.update(rng.maybe(0.6, ready=ready) | rng.maybe(0.7, due=due))
        job.update(rng.maybe(0.6, late_min=rng.one_of(2, 20, day.horizon)))
        job.update(rng.maybe(0.4, priority=rng.one_of(2, 5, 1000)))


def _cost(day: _Day) -> None:
    day.fields["objective"] = "cost"
    prices = [name for name in Rates.model_fields if name != "currency"]
    for rates in day.parts("rates"):
        for name in day.rng.sample(prices, day.rng.randint(0, len(prices))):
            rates[name] = day.rng.one_of(0, 0.3, 2.5, 40)


def _skip_cost(day: _Day) -> None:
    day.fields.update(day.rng.maybe(0.8, objective="cost"))
    for customer in day.some_customers():
        customer["skip_cost"] = day.rng.one_of(0, 2, 10, 1000)


def _matrix_km(day: _Day) -> None:
    rng, truck, count = day.rng, day.fields["truck"], len(day.fields["sites"])
    no_road = rng.one_of(0, 0.05, 0.3)

    def matrix(shortest: float) -> list[list[float | None]]:
        def cell() -> float | None:
            some = rng.one_of(shortest, *4 * [rng.uniform(1, 15)])
            return None if rng.chance(no_road / 2) else some

        return [[0 if one == other else cell() for one in range(count)] for other in range(count)]

    for part in (truck, *(group.get("truck", {}) for group in day.fields.get("fleet", ()))):
        part.pop("halts_per_leg", None)
    truck.pop("city", None)
    truck.update(travel="matrix", matrix_min=matrix(rng.one_of(0, 1)))
    truck.update(rng.maybe(0.8, matrix_km=matrix(rng.one_of(0, 1))))


def _vehicles(day: _Day) -> tuple[FleetVehicle, ...]:
    return resolve_fleet(Scenario.model_validate(day.fields)).vehicles


def _locks(day: _Day) -> None:
    """Pins and `serve_by` that contradict a lock are refused, so they are left in only rarely."""
    rng, customers = day.rng, day.some_customers()
    trucks = [it for it in _vehicles(day) if it.type.kind == "truck"]
    names = [name for it in trucks for name in (it.id, it.type.group)]
    rng.shuffle(customers)
    day.fields["locks"] = []
    while customers:
        size = rng.one_of(1, 2, 2, 3, 5, 30)
        members, customers = customers[:size], customers[size:]
        for member in () if rng.chance(_RARELY) else members:
            member.pop("truck", None)
            member.pop("serve_by", None)
        truck = rng.one_of(None, rng.choice(names or [None]))
        day.fields["locks"].append({"customers": [it["id"] for it in members], "truck": truck})


def _delays(day: _Day) -> None:
    rng, vehicles = day.rng, _vehicles(day)
    day.fields["delays"] = [
        {
            "vehicle": rng.choice(vehicles).id,
            "at": rng.time(rng.uniform(-10, day.horizon)),
            "minutes": rng.one_of(0, 3, 3, 25, 25),
        }
        for _ in range(rng.one_of(1, 1, 3) if vehicles else 0)
    ]


def _on_customers(key: str, value: Callable[[_Day], object]) -> Callable[[_Day], None]:
    def draw(day: _Day) -> None:
        for customer in day.some_customers():
            customer[key] = value(day)

    return draw


def _on(part: str, key: str, value: Callable[[Sampler], object]) -> Callable[[_Day], None]:
    def draw(day: _Day) -> None:
        for fields in day.parts(part):
            fields[key] = value(day.rng)

    return draw


def _now_and_then(share: float, draw: Callable[[_Day], None]) -> Callable[[_Day], None]:
    """For a rule that would otherwise take the streets from every day with all the rules."""
    return lambda day: draw(day) if "fleet" not in day.fields or day.rng.chance(share) else None


# In the order in which they are drawn: the groups first, and the matrix once all sites are there.
RULES: dict[str, Callable[[_Day], None]] = {
    "fleet": _fleet,
    "depot_drones": _depot_drones,
    "shift": _shift,
    "max_duty_min": _max_duty,
    "end": _end,
    "breaks": _breaks,
    "skills": _skills,
    "reload_min": _reload,
    "pickup_kg": _pickups,
    "volume_l": _volume,
    "ready": _on_customers("ready", lambda it: it.rng.time(it.rng.uniform(-10, it.horizon / 2))),
    "priority": _on_customers("priority", lambda day: day.rng.one_of(1, 2, 5, 1000)),
    "late_min": _late,
    "visit": _visits,
    "stop_min": _on("truck", "stop_min", lambda rng: rng.one_of(0.5, 2, 5)),
    "parcels": _on("drone", "parcels", lambda rng: rng.one_of(2, 2, 3, 6)),
    "land_at_depot": _on("drone", "land_at_depot", lambda rng: True),
    "min_flight_m": _on(
        "drone", "min_flight_m", lambda rng: rng.one_of(0.001, 0.1, 0.5) * rng.region.reach_m
    ),
    "transfers": _transfers,
    "job_times": _job_times,
    "cost": _cost,
    "skip_cost": _skip_cost,
    "matrix_km": _now_and_then(0.3, _matrix_km),
    "locks": _locks,
    "delays": _delays,
}
