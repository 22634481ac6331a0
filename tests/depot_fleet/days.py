"""Small days for the two modes without a truck: by hand, and at random."""

import random

from planner import Scenario


def day(mode, places, jobs, drone=(), **fields):
    """`places` maps ids to (x, y) in km; those that start with "hub" are depots. 1 km a minute."""
    kind = "rooftop" if mode == "rooftop" else "pad"
    sites = [
        {
            "id": name,
            "kind": "depot" if name.startswith("hub") else kind,
            "x": 1e3 * x,
            "y": 1e3 * y,
        }
        for name, (x, y) in places.items()
    ]
    return Scenario.model_validate(
        {
            "mode": mode,
            "coordinates": "plane",
            "sites": sites,
            "jobs": jobs,
            "drone": {"speed_kmh": 60, **dict(drone)},
            **fields,
        }
    )


def circle(x, y, radius, **fields):
    return {"id": "fair", "x": 1e3 * x, "y": 1e3 * y, "radius_m": 1e3 * radius, **fields}


def reasons(plan):
    return {entry.job: entry.reason for entry in plan.unserved}


def random_day(mode, seed, jobs=6, drones=2, timed=True):
    """Within what an exhaustive search can do: on a plane, with at least one drone."""
    rng = random.Random(seed)
    kind = "rooftop" if mode == "rooftop" else "pad"
    depots = [f"hub{number}" for number in range(rng.choice([1, 1, 2, 2]))]
    others = [f"site{number}" for number in range(rng.randint(2, jobs))]
    points = []
    for _ in depots + others:
        is_shared = points and rng.random() < 0.12
        points.append(
            rng.choice(points) if is_shared else (rng.uniform(0, 8e3), rng.uniform(0, 8e3))
        )
    sites = [
        {"id": name, "kind": "depot" if name in depots else kind, "x": x, "y": y}
        | ({"service_min": rng.uniform(0, 3)} if rng.random() < 0.1 else {})
        for name, (x, y) in zip(depots + others, points, strict=True)
    ]
    fields = {
        "mode": mode,
        "coordinates": "plane",
        "start": rng.choice(["08:00", "23:30"]),
        "sites": sites,
        "zones": [_zone(rng, number, timed) for number in range(rng.choice([0, 1, 2, 3]))],
        "drone": _drone(rng, mode, rng.randint(1, drones)),
    }
    if mode == "rooftop":
        fields["jobs"] = _parcels(rng, others, jobs)
        fields["cost_per_km"] = rng.choice([0.7, 0.7, 2.0, 0.0])
        fields["cost_per_sortie"] = rng.choice([0.3, 0.3, 5.0, 0.0])
    else:
        fields["jobs"] = _trips(rng, others + depots[:1], jobs)
        fields["horizon_min"] = rng.choice([1440, 1440, 90])
    return Scenario.model_validate(fields)


def _zone(rng, number, timed):
    x, y, size = rng.uniform(1e3, 7e3), rng.uniform(1e3, 7e3), rng.uniform(300, 1800)
    corners = [(x - size, y - size / 2), (x + size, y - size / 3), (x, y + size)]
    zone = {"id": f"zone{number}"}
    if rng.random() < 0.5:
        zone |= {"x": x, "y": y, "radius_m": size}
    else:
        zone["polygon"] = corners
    if timed and rng.random() < 0.7:
        begins = [rng.uniform(-10, 80) for _ in range(rng.randint(1, 2))]
        zone["active"] = [[begin, begin + rng.uniform(2, 40)] for begin in begins]
    return zone


def _drone(rng, mode, count):
    minutes = rng.uniform(4, 12) if mode == "rooftop" else rng.uniform(14, 45)
    watt_hours = minutes * 10
    loads = [
        {"kg": kg, "cruise_w": rng.uniform(400, 800), "updown_wh": rng.uniform(0, 10)}
        for kg in (0, 2, 4)
    ]
    battery = rng.choice(
        [
            {},
            {"model": "endurance", "minutes": minutes},
            {"model": "range", "km": minutes * 1.2, "full_load_factor": 1.6},
            {"model": "power", "capacity_wh": watt_hours, "base_w": 450, "w_per_kg": 60},
            {"model": "measured", "capacity_wh": watt_hours, "hover_w": 500, "loads": loads},
        ]
    )
    battery |= {"reserve": rng.choice([0, 0.1]), "charge_min": rng.choice([0, 2, 15])}
    return {
        "count": count,
        "speed_kmh": rng.choice([50, 60, 90]),
        "payload_kg": 4,
        "service_min": rng.choice([0, 1.5]),
        "takeoff_min": rng.choice([0, 0.5]),
        "landing_min": rng.choice([0, 0.7]),
        "clearance_m": rng.choice([0, 0, 150]),
        "battery": battery,
    }


def _parcels(rng, roofs, count):
    jobs = []
    for number in range(count):
        end = rng.choice(["from", "to"])
        job = {"id": f"job{number}", end: rng.choice(roofs), "weight_kg": rng.uniform(0, 4.3)}
        if jobs and end not in jobs[-1] and "with" not in jobs[-1] and rng.random() < 0.3:
            job["with"] = jobs[-1]["id"]
        jobs.append(job)
    return jobs


def _trips(rng, pads, count):
    return [
        {
            "id": f"job{number}",
            **dict(zip(("from", "to"), rng.sample(pads, 2), strict=True)),
            "pickup": rng.choice([rng.uniform(-3, 100), 10 * rng.randint(0, 10)]),
            "weight_kg": rng.uniform(0, 4.2),
        }
        for number in range(count)
    ]
