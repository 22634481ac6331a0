"""Seeded days that are like the open one, at other volumes and in other winds."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from planner.geo.projection import Projection
from planner.model import InputError, Job, Scenario, Site, limits
from planner.model.scenario import axes
from planner.model.wind import MOST_WIND_KMH
from planner.modes import mode_of
from planner.study.days import with_sites
from planner.study.question import MOST_DAYS, Day

NEIGHBOURS = 3
PICKUP_SHIFT_MIN = 30


def usual_volumes(scenario: Scenario) -> tuple[int, int]:
    jobs = len(mode_of(scenario).jobs(scenario))
    return max(round(0.7 * jobs), 1), max(round(1.3 * jobs), 1)


def sample_days(
    scenario: Scenario,
    count: int,
    volumes: tuple[int, int],
    winds_kmh: tuple[float, float] | None = None,
    seed: int = 1,
) -> list[Day]:
    """Volumes and winds are spread evenly over their ranges, each in a random order.

    Orders are drawn with replacement: without, days near the open one's size would all be alike.
    """
    _require_sound(scenario, count, volumes, winds_kmh, seed)
    rng = np.random.default_rng(seed)
    sizes = rng.permutation(np.rint(_spread(volumes, count))).astype(int).tolist()
    speeds = rng.permutation(_spread(winds_kmh or (0, 0), count)).round(1).tolist()
    bare, days = scenario.changed(locks=[], delays=[]), []
    for number, (size, speed_kmh) in enumerate(zip(sizes, speeds, strict=True), 1):
        if mode_of(scenario).has_truck:
            others = [site for site in scenario.sites if site.kind != "customer"]
            day = with_sites(bare, [*others, *_customers(scenario, size, rng)], [scenario])
        else:
            day = bare.changed(jobs=_jobs(scenario, size, rng))
        from_deg = float(rng.integers(360))
        if winds_kmh is not None:
            from_deg = scenario.wind.from_deg if scenario.wind else from_deg
            day = day.changed(wind={"speed_kmh": speed_kmh, "from_deg": from_deg})
        days.append(Day(name=f"Sample {number}", scenario=day, sampled=True))
    return days


def _spread(bounds: tuple[float, float], count: int) -> np.ndarray:
    return np.linspace(*bounds, count) if count > 1 else np.array([sum(bounds) / 2])


def _require_sound(
    scenario: Scenario,
    count: int,
    volumes: tuple[int, int],
    winds_kmh: tuple[float, float] | None,
    seed: int,
) -> None:
    if not mode_of(scenario).jobs(scenario):
        raise InputError.at("", "The scenario has no orders to draw days from. Add some.")
    for name, (low, high), least, most in (
        ("sample", (count, count), 1, MOST_DAYS),
        ("volume", volumes, 1, limits.SITES - len(scenario.sites)),
        ("wind", winds_kmh or (0, 0), 0, MOST_WIND_KMH),
    ):
        if high < low:
            raise InputError.at(name, f"{low:g}-{high:g} runs backwards. Write {high:g}-{low:g}.")
        if low < least or high > most:
            raise InputError.at(name, f"Give from {least} to {most:,}.")
    if seed < 0:
        raise InputError.at("seed", f"is {seed}. Give a number of 0 or more.")


def _customers(scenario: Scenario, size: int, rng: np.random.Generator) -> list[Site]:
    """One that is drawn again moves part of the way to a neighbour, and so stays in the town."""
    customers, projection = scenario.sites_of("customer"), Projection.of(scenario)
    xy = projection.to_xy([site.point for site in customers])
    may_move = scenario.truck.matrix_min is None and len(customers) > 1
    uses: Counter[int] = Counter()
    taken, drawn = {site.id for site in scenario.sites}, []
    for index in np.sort(rng.integers(len(customers), size=size)).tolist():
        uses[index] += 1
        site = customers[index]
        if uses[index] > 1:
            changes: dict[str, Any] = {"id": _copy_id(site.id, taken), "visit": None}
            if may_move:
                near = np.argsort(np.hypot(*(xy - xy[index]).T), kind="stable")[1 : NEIGHBOURS + 1]
                step = rng.uniform(0.2, 0.8) * (xy[rng.choice(near)] - xy[index])
                [point] = projection.to_points(xy[index] + step)
                changes |= dict(zip(axes(scenario), np.round(point, 6).tolist(), strict=True))
            site = site.model_copy(update=changes)
        drawn.append(site)
    return drawn


def _jobs(scenario: Scenario, size: int, rng: np.random.Generator) -> list[Job]:
    """Tied parcels are drawn together. A trip that is drawn again leaves at another time."""
    units, taken = _tied(scenario.jobs), {job.id for job in scenario.jobs}
    seen: set[int] = set()
    drawn: list[Job] = []
    while len(drawn) < size:
        index = int(rng.integers(len(units)))
        unit = units[index][: size - len(drawn)]
        ids = {job.id: _copy_id(job.id, taken) if index in seen else job.id for job in unit}
        for job in unit:
            changes: dict[str, Any] = {"id": ids[job.id], "partner": ids.get(job.partner or "")}
            if index in seen and job.pickup is not None:
                shift = int(rng.integers(-PICKUP_SHIFT_MIN, PICKUP_SHIFT_MIN + 1))
                pickups = [it.pickup for it in scenario.jobs if it.pickup is not None]
                changes["pickup"] = min(max(job.pickup + shift, min(pickups)), max(pickups))
            drawn.append(job.model_copy(update=changes))
        seen.add(index)
    return drawn


def _tied(jobs: Sequence[Job]) -> list[list[Job]]:
    units: dict[str, list[Job]] = {}
    leaders = {job.id: min(job.id, job.partner) for job in jobs if job.partner}
    leaders |= {job.partner: leaders[job.id] for job in jobs if job.partner}
    for job in jobs:
        units.setdefault(leaders.get(job.id, job.id), []).append(job)
    return list(units.values())


def _copy_id(stem: str, taken: set[str]) -> str:
    number = 2
    while (name := f"{stem[: limits.ID_CHARACTERS - 10]}~{number}") in taken:
        number += 1
    taken.add(name)
    return name
