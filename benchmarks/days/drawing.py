"""Random days that draw from every field of a scenario at once.

A field that a mode refuses is drawn rarely, so that most days get planned. Only `osrm` is never
drawn, as it needs a server.
"""

import math
from collections.abc import Collection

from benchmarks.days.rules import add_rules
from benchmarks.days.sampler import Fields, Sampler
from planner import Scenario
from planner.model import Rates
from planner.model.calendar import WEEKDAYS
from planner.modes import MODES
from planner.modes.mode import Mode

_RARELY = 0.002
_TEXTS = ("Café Ñandú", "=1+1", "<b>A & B</b>", 'The "Mill", 2nd\nfloor', "東京", "{0} 100%")


def random_day(
    mode_name: str, seed: int, jobs: int | None = None, rules: Collection[str] = ()
) -> Scenario:
    """`rules` names those of `rules.py` that it gets. The day beneath them is the same."""
    mode, rng = MODES[mode_name], Sampler(f"{mode_name} {seed}")
    if jobs is None:
        jobs = rng.randint(0, rng.one_of(3, 5, 5, 5, 9, 9, 14, 30))
    horizon = 50 + 3 * jobs
    alone = mode.fixed_stops and not rng.chance(5 * _RARELY)
    depots, trucks = (1, 1) if alone else (rng.one_of(1, 1, 1, 2, 3), rng.one_of(1, 1, 1, 2))
    sites = [_depot(rng, number, horizon) for number in range(depots)]
    places = {
        "stop": rng.randint(1, 4) if mode.fixed_stops else rng.one_of(0, 0, 1, 3),
        "rooftop": rng.randint(1, jobs + 1),
        "pad": rng.randint(2, jobs + 2),
    }
    for kind, count in places.items():
        count = count if kind in mode.site_kinds else int(rng.chance(0.02))
        sites += [_site(rng, f"{kind}{number}", kind) for number in range(count)]
    customers = jobs if mode.has_truck else int(rng.chance(0.02))
    window_share = _RARELY if mode.fixed_stops else rng.one_of(0, 0.3, 1)
    sites += [
        _customer(rng, mode, number, depots * trucks)
        | rng.maybe(window_share, windows=rng.spans(rng.one_of(1, 1, 3), horizon))
        for number in range(customers)
    ]
    if rng.chance(0.3):
        rng.shuffle(sites)
    zones = [_zone(rng, number, horizon) for number in range(rng.one_of(0, 0, 1, 1, 2, 4))]
    day: Fields = {
        "mode": mode.name,
        "start": rng.start,
        "coordinates": "wgs84" if rng.region.centre else "plane",
        "sites": sites,
        "jobs": _jobs(rng, mode, sites, jobs, horizon),
        "zones": zones,
        "truck": _truck(rng, trucks, len(sites), jobs),
        "drone": _drone(rng, mode),
        **_settings(rng, horizon),
    }
    for zone in zones:
        zone.update(rng.maybe(0.05, calendar=_calendar(rng)))
    day["drone"] |= rng.maybe(0.2, size_m=rng.one_of(0.9, 3), top_speed_kmh=130)
    add_rules(day, rng, rules, horizon, lambda: _drone(rng, mode))
    for drone in (day["drone"], *(it["drone"] for it in day.get("fleet", ()) if it.get("drone"))):
        drone |= rng.maybe(0.3, heights_m=rng.one_of([60], [80, 60], [40, 60, 80]))
        drone |= rng.maybe(0.3, separation_m=rng.one_of(0, 50, 2000))
    _add_wind(day, Sampler(f"wind {mode_name} {seed}"))
    day |= Sampler(f"margin {mode_name} {seed}").maybe(0.1, safety_margin=0.15)
    return Scenario.model_validate(day)


def _add_wind(day: Fields, rng: Sampler) -> None:
    if rng.chance(0.2):
        speed_kmh = (day["drone"].get("speed_kmh") or 60) * rng.one_of(0, 0.2, 0.5, 0.5, 0.9, 1)
        from_deg = rng.one_of(0, 90, 360, 360 * rng.random(), 360 * rng.random())
        day["wind"] = {"speed_kmh": min(speed_kmh, 1000), "from_deg": from_deg}
        day["drone"] |= rng.maybe(0.3, max_wind_kmh=speed_kmh * rng.one_of(0.9, 1, 2))


def _texts(rng: Sampler, *names: str) -> Fields:
    return {name: rng.choice(_TEXTS) for name in names} if rng.chance(0.1) else {}


def _site(rng: Sampler, name: str, kind: str) -> Fields:
    return (
        {"id": name, "kind": kind, **rng.position()}
        | _texts(rng, "name", "address", "phone", "notes")
        | rng.maybe(0.1, no_launch=True)
        | rng.maybe(0.15, service_min=rng.one_of(0, 1.3, 4))
    )


def _depot(rng: Sampler, number: int, horizon: float) -> Fields:
    opens = rng.one_of(-20, 0, 15)
    shift = [opens, opens + rng.one_of(0.8, 1.2, 1.5, 3) * horizon]
    return _site(rng, f"hub{number}", "depot") | rng.maybe(0.3, windows=[shift])


def _weight_kg(rng: Sampler) -> float:
    return rng.one_of(0, 0.5, 2, 3, rng.uniform(0, 3), rng.uniform(0, 3), rng.uniform(0, 8))


def _customer(rng: Sampler, mode: Mode, number: int, trucks: int) -> Fields:
    return (
        _site(rng, f"c{number}", "customer")
        | {"weight_kg": _weight_kg(rng)}
        | rng.maybe(0.15, serve_by="drone")
        | rng.maybe(_RARELY if mode.fixed_stops else 0.15, serve_by="truck")
        | rng.maybe(0.1, truck=f"truck-{rng.randint(1, trucks)}")
    )


def _jobs(
    rng: Sampler, mode: Mode, sites: list[Fields], count: int, horizon: float
) -> list[Fields]:
    kinds = ("rooftop",) if "rooftop" in mode.site_kinds else mode.site_kinds
    ends = [site["id"] for site in sites if site["kind"] in kinds]
    jobs: list[Fields] = []
    for number in range(2 * rng.chance(0.02) if mode.has_truck else count):
        job = {"id": f"job{number}", "weight_kg": _weight_kg(rng), **_texts(rng, "name", "notes")}
        if ("rooftop" in kinds) != rng.chance(_RARELY):
            end = rng.one_of("from", "to")
            job[end] = rng.choice(ends)
            if jobs and jobs[-1].keys().isdisjoint((end, "with")) and rng.chance(0.3):
                job["with"] = jobs[-1]["id"]
        else:
            pickup = rng.one_of(rng.uniform(-3, 2 * horizon), 10 * rng.randint(0, 10))
            job |= {"from": rng.choice(ends), "to": rng.choice(ends), "pickup": rng.time(pickup)}
            job |= rng.maybe(0.5 if mode.has_truck else _RARELY, **{"with": "job0"})
        jobs.append(job)
    return jobs


def _zone(rng: Sampler, number: int, horizon: float) -> Fields:
    (x, y), size = rng.xy(), rng.region.reach_m * rng.one_of(0.5, *2 * [rng.uniform(0.02, 0.5)])

    def ring(*corners: tuple[float, float]) -> list[tuple[float, float]]:
        return [rng.point(x + size * east, y + size * north) for east, north in corners]

    def square(half: float) -> list[tuple[float, float]]:
        return ring((-half, -half), (half, -half), (half, half), (-half, half))

    turns = sorted(rng.uniform(0, math.tau) for _ in range(rng.randint(3, 8)))
    star = [
        (r * math.cos(turn), r * math.sin(turn)) for turn in turns for r in [rng.random() + 0.2]
    ]
    shape: Fields = rng.one_of(
        *4 * [{**rng.position((x, y)), "radius_m": size}],
        {"polygon": square(1)},
        {"polygon": square(1), "holes": [square(0.6)]},
        {"polygon": ring(*star)},
        {"polygon": ring((-3, 0), (3, 0), (3, 0.05), (-3, 0.05))},
        {"polygon": ring((-1, -1), (1, -1), (1, 1), (0, -0.5), (-1, 1))},
    )
    hours = rng.maybe(0.6, active=rng.spans(3, horizon)) | rng.maybe(0.02, active=[])
    return {"id": f"zone{number}", **shape, **hours, **_texts(rng, "name", "notes")}


def _calendar(rng: Sampler) -> Fields:
    """Round the date that `_settings` gives, and the day's start."""
    offset = rng.one_of("", "Z")
    hours = {"days": rng.sample(WEEKDAYS, rng.randint(1, 7)), "begin": rng.start, "end": "08:30"}
    period = (
        rng.maybe(0.5, begin=f"2027-04-03T08:10{offset}")
        | rng.maybe(0.5, end=f"2027-04-04T00:20{offset}")
        | rng.maybe(0.5, weekly=[hours])
    )
    return {"periods": [period]}


def _truck(rng: Sampler, count: int, sites: int, jobs: int) -> Fields:
    truck = (
        {"count": count, "service_min": rng.one_of(0, 1.5), "halt_min": rng.one_of(0, 0.5)}
        | rng.maybe(0.4, revisit=False)
        | rng.maybe(0.25, capacity_kg=rng.one_of(0, 3, 2 + jobs, 2 + jobs))
    )
    if rng.chance(0.15):
        shortest = rng.one_of(0, 1)
        matrix = [
            [
                0 if one == other else rng.one_of(shortest, *4 * [rng.uniform(1, 15)])
                for one in range(sites)
            ]
            for other in range(sites)
        ]
        return truck | {"travel": "matrix", "matrix_min": matrix}
    truck["halts_per_leg"] = rng.one_of(0, 0, 0, 0, 1, 2, 3)
    speed = {"speed_kmh": rng.one_of(30, 60) * rng.region.reach_m / 6000}
    if rng.region.city:
        return truck | {"travel": "roads", "city": rng.region.city} | rng.maybe(0.5, **speed)
    return truck | {"travel": rng.one_of("euclidean", "manhattan"), **speed}


def _drone(rng: Sampler, mode: Mode) -> Fields:
    scale = rng.region.reach_m / 6000
    durations = ("launch_min", "recover_min", "service_min", "takeoff_min", "landing_min")
    speed_kmh, battery = rng.one_of(50, 60, 120) * scale, _battery(rng, mode, scale)
    return (
        {"count": rng.one_of(0, *5 * [1], *4 * [2], 3, 4), "speed_kmh": speed_kmh}
        | {"battery": battery}
        | {name: rng.one_of(0, 0, 0.5, rng.random()) for name in durations}
        | rng.maybe(1 if "full_load_factor" in battery else 0.8, payload_kg=rng.one_of(0, *9 * [3]))
        | rng.maybe(5 * _RARELY if mode.fixed_stops else 0.4, same_stop=False)
        | rng.maybe(0.3, clearance_m=rng.one_of(1, 200) * scale)
        | rng.maybe(0.3, round_min=rng.one_of(0.7, 1, 5))
    )


def _battery(rng: Sampler, mode: Mode, scale: float) -> Fields:
    minutes = rng.one_of(12, rng.uniform(4, 30)) * (2 if mode.may_decline else 1)
    loads = [
        {"kg": kg, "cruise_w": rng.uniform(400, 900), "updown_wh": rng.uniform(0, 12)}
        for kg in rng.sample([0, 1, 3, 4], rng.randint(1, 3))
    ]
    hover_w = rng.one_of(0, 350, 900)
    model: Fields = rng.one_of(
        {},
        {"model": "endurance", "minutes": minutes},
        {"model": "range", "km": minutes * scale} | rng.maybe(0.7, full_load_factor=1.6),
        {"model": "power", "capacity_wh": 10 * minutes, "base_w": rng.one_of(0, 450, 450, 450)}
        | rng.maybe(0.7, w_per_kg=120)
        | rng.maybe(0.5, hover_w=hover_w),
        {"model": "measured", "capacity_wh": 12 * minutes, "hover_w": hover_w, "loads": loads}
        | rng.maybe(0.5, serve_w=20),
    )
    return model | {"reserve": rng.one_of(0, 0.2), "charge_min": rng.one_of(0, 0, 2, 6, 15)}


def _settings(rng: Sampler, horizon: float) -> Fields:
    prices = {name: rng.one_of(0, 2.5) for name in Rates.model_fields if name != "currency"}
    return (
        _texts(rng, "name")
        | rng.maybe(0.3, horizon_min=rng.time(rng.one_of(0.5, 1.5) * horizon))
        | rng.maybe(0.4, cost_per_km=rng.one_of(0, 2), cost_per_sortie=rng.one_of(0, 5))
        | rng.maybe(0.1, rates={"currency": rng.choice(_TEXTS), **prices})
        | rng.maybe(0.2, date="2027-04-03")
        | rng.maybe(0.2, time_zone=rng.one_of("America/Santiago", "Pacific/Fiji"))
        | rng.maybe(0.2, cruise_height_m=rng.one_of(0, 90))
    )
