"""Random days that draw from every field of a scenario at once.

A field that a mode refuses is drawn rarely, so that most days get planned. Only `osrm` is never
drawn, as it needs a server.
"""

import math
from collections.abc import Collection

from benchmarks.days.dice import Dice, Fields
from benchmarks.days.rules import add_rules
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
    mode, dice = MODES[mode_name], Dice(f"{mode_name} {seed}")
    if jobs is None:
        jobs = dice.randint(0, dice.one_of(3, 5, 5, 5, 9, 9, 14, 30))
    horizon = 50 + 3 * jobs
    alone = mode.fixed_stops and not dice.chance(5 * _RARELY)
    depots, trucks = (1, 1) if alone else (dice.one_of(1, 1, 1, 2, 3), dice.one_of(1, 1, 1, 2))
    sites = [_depot(dice, number, horizon) for number in range(depots)]
    places = {
        "stop": dice.randint(1, 4) if mode.fixed_stops else dice.one_of(0, 0, 1, 3),
        "rooftop": dice.randint(1, jobs + 1),
        "pad": dice.randint(2, jobs + 2),
    }
    for kind, count in places.items():
        count = count if kind in mode.site_kinds else int(dice.chance(0.02))
        sites += [_site(dice, f"{kind}{number}", kind) for number in range(count)]
    customers = jobs if mode.has_truck else int(dice.chance(0.02))
    window_share = _RARELY if mode.fixed_stops else dice.one_of(0, 0.3, 1)
    sites += [
        _customer(dice, mode, number, depots * trucks)
        | dice.maybe(window_share, windows=dice.spans(dice.one_of(1, 1, 3), horizon))
        for number in range(customers)
    ]
    if dice.chance(0.3):
        dice.shuffle(sites)
    zones = [_zone(dice, number, horizon) for number in range(dice.one_of(0, 0, 1, 1, 2, 4))]
    day: Fields = {
        "mode": mode.name,
        "start": dice.start,
        "coordinates": "wgs84" if dice.region.centre else "plane",
        "sites": sites,
        "jobs": _jobs(dice, mode, sites, jobs, horizon),
        "zones": zones,
        "truck": _truck(dice, trucks, len(sites), jobs),
        "drone": _drone(dice, mode),
        **_settings(dice, horizon),
    }
    for zone in zones:
        zone.update(dice.maybe(0.05, calendar=_calendar(dice)))
    day["drone"] |= dice.maybe(0.2, size_m=dice.one_of(0.9, 3), top_speed_kmh=130)
    add_rules(day, dice, rules, horizon, lambda: _drone(dice, mode))
    for drone in (day["drone"], *(it["drone"] for it in day.get("fleet", ()) if it.get("drone"))):
        drone |= dice.maybe(0.3, heights_m=dice.one_of([60], [80, 60], [40, 60, 80]))
        drone |= dice.maybe(0.3, separation_m=dice.one_of(0, 50, 2000))
    _add_wind(day, Dice(f"wind {mode_name} {seed}"))
    return Scenario.model_validate(day)


def _add_wind(day: Fields, dice: Dice) -> None:
    if dice.chance(0.2):
        speed_kmh = (day["drone"].get("speed_kmh") or 60) * dice.one_of(0, 0.2, 0.5, 0.5, 0.9, 1)
        from_deg = dice.one_of(0, 90, 360, 360 * dice.random(), 360 * dice.random())
        day["wind"] = {"speed_kmh": min(speed_kmh, 1000), "from_deg": from_deg}
        day["drone"] |= dice.maybe(0.3, max_wind_kmh=speed_kmh * dice.one_of(0.9, 1, 2))


def _texts(dice: Dice, *names: str) -> Fields:
    return {name: dice.choice(_TEXTS) for name in names} if dice.chance(0.1) else {}


def _site(dice: Dice, name: str, kind: str) -> Fields:
    return (
        {"id": name, "kind": kind, **dice.position()}
        | _texts(dice, "name", "address", "phone", "notes")
        | dice.maybe(0.1, no_launch=True)
        | dice.maybe(0.15, service_min=dice.one_of(0, 1.3, 4))
    )


def _depot(dice: Dice, number: int, horizon: float) -> Fields:
    opens = dice.one_of(-20, 0, 15)
    shift = [opens, opens + dice.one_of(0.8, 1.2, 1.5, 3) * horizon]
    return _site(dice, f"hub{number}", "depot") | dice.maybe(0.3, windows=[shift])


def _weight_kg(dice: Dice) -> float:
    return dice.one_of(0, 0.5, 2, 3, dice.uniform(0, 3), dice.uniform(0, 3), dice.uniform(0, 8))


def _customer(dice: Dice, mode: Mode, number: int, trucks: int) -> Fields:
    return (
        _site(dice, f"c{number}", "customer")
        | {"weight_kg": _weight_kg(dice)}
        | dice.maybe(0.15, serve_by="drone")
        | dice.maybe(_RARELY if mode.fixed_stops else 0.15, serve_by="truck")
        | dice.maybe(0.1, truck=f"truck-{dice.randint(1, trucks)}")
    )


def _jobs(dice: Dice, mode: Mode, sites: list[Fields], count: int, horizon: float) -> list[Fields]:
    kinds = ("rooftop",) if "rooftop" in mode.site_kinds else mode.site_kinds
    ends = [site["id"] for site in sites if site["kind"] in kinds]
    jobs: list[Fields] = []
    for number in range(2 * dice.chance(0.02) if mode.has_truck else count):
        job = {"id": f"job{number}", "weight_kg": _weight_kg(dice), **_texts(dice, "name", "notes")}
        if ("rooftop" in kinds) != dice.chance(_RARELY):
            end = dice.one_of("from", "to")
            job[end] = dice.choice(ends)
            if jobs and jobs[-1].keys().isdisjoint((end, "with")) and dice.chance(0.3):
                job["with"] = jobs[-1]["id"]
        else:
            pickup = dice.one_of(dice.uniform(-3, 2 * horizon), 10 * dice.randint(0, 10))
            job |= {"from": dice.choice(ends), "to": dice.choice(ends), "pickup": dice.time(pickup)}
            job |= dice.maybe(0.5 if mode.has_truck else _RARELY, **{"with": "job0"})
        jobs.append(job)
    return jobs


def _zone(dice: Dice, number: int, horizon: float) -> Fields:
    (x, y), size = dice.xy(), dice.region.reach_m * dice.one_of(0.5, *2 * [dice.uniform(0.02, 0.5)])

    def ring(*corners: tuple[float, float]) -> list[tuple[float, float]]:
        return [dice.point(x + size * east, y + size * north) for east, north in corners]

    def square(half: float) -> list[tuple[float, float]]:
        return ring((-half, -half), (half, -half), (half, half), (-half, half))

    turns = sorted(dice.uniform(0, math.tau) for _ in range(dice.randint(3, 8)))
    star = [
        (r * math.cos(turn), r * math.sin(turn)) for turn in turns for r in [dice.random() + 0.2]
    ]
    shape: Fields = dice.one_of(
        *4 * [{**dice.position((x, y)), "radius_m": size}],
        {"polygon": square(1)},
        {"polygon": square(1), "holes": [square(0.6)]},
        {"polygon": ring(*star)},
        {"polygon": ring((-3, 0), (3, 0), (3, 0.05), (-3, 0.05))},
        {"polygon": ring((-1, -1), (1, -1), (1, 1), (0, -0.5), (-1, 1))},
    )
    hours = dice.maybe(0.6, active=dice.spans(3, horizon)) | dice.maybe(0.02, active=[])
    return {"id": f"zone{number}", **shape, **hours, **_texts(dice, "name", "notes")}


def _calendar(dice: Dice) -> Fields:
    """Round the date that `_settings` gives, and the day's start."""
    offset = dice.one_of("", "Z")
    hours = {"days": dice.sample(WEEKDAYS, dice.randint(1, 7)), "begin": dice.start, "end": "08:30"}
    period = (
        dice.maybe(0.5, begin=f"2027-04-03T08:10{offset}")
        | dice.maybe(0.5, end=f"2027-04-04T00:20{offset}")
        | dice.maybe(0.5, weekly=[hours])
    )
    return {"periods": [period]}


def _truck(dice: Dice, count: int, sites: int, jobs: int) -> Fields:
    truck = (
        {"count": count, "service_min": dice.one_of(0, 1.5), "halt_min": dice.one_of(0, 0.5)}
        | dice.maybe(0.4, revisit=False)
        | dice.maybe(0.25, capacity_kg=dice.one_of(0, 3, 2 + jobs, 2 + jobs))
    )
    if dice.chance(0.15):
        shortest = dice.one_of(0, 1)
        matrix = [
            [
                0 if one == other else dice.one_of(shortest, *4 * [dice.uniform(1, 15)])
                for one in range(sites)
            ]
            for other in range(sites)
        ]
        return truck | {"travel": "matrix", "matrix_min": matrix}
    truck["halts_per_leg"] = dice.one_of(0, 0, 0, 0, 1, 2, 3)
    speed = {"speed_kmh": dice.one_of(30, 60) * dice.region.reach_m / 6000}
    if dice.region.city:
        return truck | {"travel": "roads", "city": dice.region.city} | dice.maybe(0.5, **speed)
    return truck | {"travel": dice.one_of("euclidean", "manhattan"), **speed}


def _drone(dice: Dice, mode: Mode) -> Fields:
    scale = dice.region.reach_m / 6000
    durations = ("launch_min", "recover_min", "service_min", "takeoff_min", "landing_min")
    speed_kmh, battery = dice.one_of(50, 60, 120) * scale, _battery(dice, mode, scale)
    return (
        {"count": dice.one_of(0, *5 * [1], *4 * [2], 3, 4), "speed_kmh": speed_kmh}
        | {"battery": battery}
        | {name: dice.one_of(0, 0, 0.5, dice.random()) for name in durations}
        | dice.maybe(
            1 if "full_load_factor" in battery else 0.8, payload_kg=dice.one_of(0, *9 * [3])
        )
        | dice.maybe(5 * _RARELY if mode.fixed_stops else 0.4, same_stop=False)
        | dice.maybe(0.3, clearance_m=dice.one_of(1, 200) * scale)
        | dice.maybe(0.3, round_min=dice.one_of(0.7, 1, 5))
    )


def _battery(dice: Dice, mode: Mode, scale: float) -> Fields:
    minutes = dice.one_of(12, dice.uniform(4, 30)) * (2 if mode.may_decline else 1)
    loads = [
        {"kg": kg, "cruise_w": dice.uniform(400, 900), "updown_wh": dice.uniform(0, 12)}
        for kg in dice.sample([0, 1, 3, 4], dice.randint(1, 3))
    ]
    hover_w = dice.one_of(0, 350, 900)
    model: Fields = dice.one_of(
        {},
        {"model": "endurance", "minutes": minutes},
        {"model": "range", "km": minutes * scale} | dice.maybe(0.7, full_load_factor=1.6),
        {"model": "power", "capacity_wh": 10 * minutes, "base_w": dice.one_of(0, 450, 450, 450)}
        | dice.maybe(0.7, w_per_kg=120)
        | dice.maybe(0.5, hover_w=hover_w),
        {"model": "measured", "capacity_wh": 12 * minutes, "hover_w": hover_w, "loads": loads}
        | dice.maybe(0.5, serve_w=20),
    )
    return model | {"reserve": dice.one_of(0, 0.2), "charge_min": dice.one_of(0, 0, 2, 6, 15)}


def _settings(dice: Dice, horizon: float) -> Fields:
    prices = {name: dice.one_of(0, 2.5) for name in Rates.model_fields if name != "currency"}
    return (
        _texts(dice, "name")
        | dice.maybe(0.3, horizon_min=dice.time(dice.one_of(0.5, 1.5) * horizon))
        | dice.maybe(0.4, cost_per_km=dice.one_of(0, 2), cost_per_sortie=dice.one_of(0, 5))
        | dice.maybe(0.1, rates={"currency": dice.choice(_TEXTS), **prices})
        | dice.maybe(0.2, date="2027-04-03")
        | dice.maybe(0.2, time_zone=dice.one_of("America/Santiago", "Pacific/Fiji"))
        | dice.maybe(0.2, cruise_height_m=dice.one_of(0, 90))
    )
