"""Where a depot should go: screens many sites by estimates, and plans the best in full."""

import itertools
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from planner.compare.grid import Row, Sweep
from planner.compare.run import Case, require_plannable, run_cases
from planner.geo.ground import ground_for
from planner.geo.projection import Projection
from planner.model import InputError, Plan, Point, Scenario, Site, resolve_fleet
from planner.model.scenario import axes
from planner.modes import mode_of
from planner.modes.mode import Bounds
from planner.study.depots import DepotSite, depot_of, with_depot
from planner.study.statistics import Floats

MOST_SITES = 400
FINALISTS = 12
DEFAULT_SECONDS = 1.5


def grid_over(scenario: Scenario, bounds: Bounds, count: int) -> list[Point]:
    """At most `count` points, in the middles of cells that are about square."""
    west, south, east, north = bounds
    on_globe = scenario.coordinates != "plane"
    squeeze = math.cos(math.radians((south + north) / 2)) if on_globe else 1.0
    shape = (east - west) * squeeze / (north - south) if north > south else count
    columns = min(max(round(math.sqrt(count * shape)), 1), count)
    rows = count // columns
    across = west + (east - west) * (np.arange(columns) + 0.5) / columns
    across = (across + 180) % 360 - 180 if on_globe else across
    up = north - (north - south) * (np.arange(rows) + 0.5) / rows
    return list(
        dict.fromkeys((round(x, 6), round(y, 6)) for y in up.tolist() for x in across.tolist())
    )


@dataclass
class SiteSearch:
    """`seconds` and `iterations` are for each site that is planned in full."""

    scenario: Scenario
    sites: Sequence[DepotSite]
    seconds: float | None = DEFAULT_SECONDS
    iterations: int | None = None
    seed: int = 1
    finalists: int = FINALISTS
    estimates: Floats | None = field(default=None, init=False)
    """For each site; less is better. Infinite where no truck gets there."""
    shortlist: list[int] = field(default_factory=list, init=False)
    present: Row | None = field(default=None, init=False)
    planned: dict[int, Row] = field(default_factory=dict, init=False)
    """By the site's position. It is replaced, never changed, as rows come in."""

    def __post_init__(self) -> None:
        if not 0 < len(self.sites) <= MOST_SITES:
            raise InputError.at("", f"Give from 1 to {MOST_SITES} sites.")
        if not mode_of(self.scenario).jobs(self.scenario):
            raise InputError.at("", "The day has no orders to place a depot for. Add some.")
        require_plannable(self._case(self.scenario).sweep)
        require_plannable(self._case(with_depot(self.scenario, self.sites[0])).sweep)

    def rows(
        self,
        scheduler: str | None = None,
        stop: threading.Event | None = None,
        on_compiling: Callable[[], object] = lambda: None,
    ) -> Iterator[Row]:
        """The day as it is comes first: it is the yardstick, and its routes guide the screening."""
        for _, row in run_cases([self._case(self.scenario)], scheduler, stop, on_compiling):
            if row.plan is None:
                raise InputError.at("", row.refusal)
            screens = _screens(self.scenario, row.plan, self.sites)
            self.estimates, self.shortlist = screens[0], _shortlist(screens, self.finalists)
            self.present = row
            yield row
        cases = [self._case(with_depot(self.scenario, self.sites[at])) for at in self.shortlist]
        for at, row in run_cases(cases, scheduler, stop):
            self.planned = {**self.planned, self.shortlist[at]: row}
            yield row

    @property
    def measure(self) -> str:
        """The figure that sites are ranked by, after their service."""
        is_finish = mode_of(self.scenario).objective_figure(self.scenario, 0).unit == "clock"
        return "objective" if is_finish else "money"

    def standing(self, row: Row) -> tuple[float, ...]:
        """Less is better."""
        if row.rank is None:
            return (math.inf,)
        declined = row.rank.objective if mode_of(self.scenario).maximise else 0.0
        service = row.rank.unserved, row.rank.late_min, round(declined, 6)
        return *service, row.figures[self.measure].value

    def ranked(self) -> list[tuple[int, Row]]:
        rows = [(at, row) for at, row in self.planned.items() if row.plan]
        return sorted(rows, key=lambda pair: (self.standing(pair[1]), pair[0]))

    def _case(self, scenario: Scenario) -> Case:
        sweep = Sweep(
            scenario,
            (),
            seconds=self.seconds,
            iterations=self.iterations,
            seed=self.seed,
            independent=True,
        )
        return Case(sweep, sweep.cells[0])


def _shortlist(screens: Sequence[Floats], count: int) -> list[int]:
    """The screens take turns, and the first has every other turn."""
    orders = [iter(np.argsort(screen, kind="stable").tolist()) for screen in screens]
    turns = [order for other in orders[1:] for order in (orders[0], other)] or orders
    possible = np.isfinite(screens[0])
    chosen: list[int] = []
    for order in itertools.islice(itertools.cycle(turns), min(count, int(possible.sum()))):
        chosen.append(next(at for at in order if possible[at] and at not in chosen))
    return chosen


def _screens(scenario: Scenario, plan: Plan, sites: Sequence[DepotSite]) -> list[Floats]:
    """Estimates of each site's worth, the most telling first. No single one suits every day.

    They are the way to the average job and to the farthest, and for trucks the detour that puts
    the site on today's routes.
    """
    depot, count = depot_of(scenario, sites[0]), len(sites)
    staying = [it for it in scenario.sites_of("depot") if sites[0].added or it is not depot]
    places = _places_served(scenario)
    candidates = [
        depot.model_copy(update=dict(zip(axes(scenario), site.point, strict=True)))
        for site in sites
    ]
    homes = count + len(staying)
    out, back, between = _ways(scenario, [*candidates, *staying], places)
    if mode_of(scenario).fixed_stops:
        return [out[:count, 0] + back[:count, -1]]
    reached = np.isfinite(out + back).any(axis=0)
    both_ways = (out + back)[:, reached]
    nearest = np.minimum(both_ways[:count], both_ways[count:homes].min(axis=0, initial=np.inf))
    possible = np.isfinite(both_ways[:count]).any(axis=1) | (not reached.any())
    average, farthest = nearest.sum(axis=1) / max(reached.sum(), 1), nearest.max(axis=1, initial=0)
    screens = [average, farthest]
    if trips := _trips(plan, places):
        detours = np.array([_detours(trip, out, back, between) for trip in trips])
        best = np.minimum(detours[:, :count], detours[:, count:].min(1, initial=np.inf)[:, None])
        detour = best.sum(axis=0)
        # A second depot splits the routes, so today's say less about it.
        screens = [average, detour] if sites[0].added else [detour, average]
        if len(trips) > 1 and not sites[0].added:
            # The detour alone favours any site beside a route, however far the others start.
            screens.insert(0, detour + average * (len(trips) - 1) / 2)
    return [np.where(possible, screen, np.inf) for screen in screens]


def _places_served(scenario: Scenario) -> list[Site]:
    """A place stands once for each job there."""
    mode = mode_of(scenario)
    if mode.has_truck:
        return scenario.sites_of("stop" if mode.fixed_stops else "customer")
    sites = {site.id: site for site in scenario.sites}
    ends = [sites[end] for job in scenario.jobs for end in (job.origin, job.destination) if end]
    return [site for site in ends if site.kind != "depot"] or ends


def _ways(
    scenario: Scenario, homes: list[Site], places: list[Site]
) -> tuple[Floats, Floats, Floats]:
    """[home, place] out and back, and [place, place]: minutes by truck, or else metres by air."""
    if trucks := resolve_fleet(scenario).trucks:
        speed_kmh = trucks[0].type.truck.speed_kmh
        table, count = ground_for(scenario, [*homes, *places], speed_kmh).minutes, len(homes)
        return table[:count, count:], table[count:, :count].T, table[count:, count:]
    projection = Projection.of(scenario)
    starts, ends = (projection.to_xy([it.point for it in sites]) for sites in (homes, places))
    metres = np.linalg.norm(starts[:, None] - ends, axis=2)
    return metres, metres, np.zeros((0, 0))


def _trips(plan: Plan, places: list[Site]) -> list[list[int]]:
    """The customers that a truck drives to between two calls at a depot."""
    positions = {site.id: at for at, site in enumerate(places)}
    trips: list[list[int]] = []
    for truck in (vehicle for vehicle in plan.vehicles if vehicle.kind == "truck"):
        trips.append([])
        for activity in truck.activities:
            if activity.type == "reload":
                trips.append([])
            elif activity.type == "drive" and activity.site in positions:
                trips[-1].append(positions[activity.site])
    return [trip for trip in trips if trip]


def _detours(trip: list[int], out: Floats, back: Floats, between: Floats) -> Floats:
    """For each home, the least that it adds to the trip's customers driven as a ring."""
    onward = np.roll(trip, -1)
    return np.asarray((back[:, trip] + out[:, onward] - between[trip, onward]).min(axis=1))
