"""Times for flight tables and street tables, each beside a plain way of doing a part of the job.

    python -m benchmarks.geography

The baseline for flights only finds, with Shapely, which straight lines meet a zone. That for
streets is SciPy's Dijkstra from as many junctions. Large baselines are scaled from a sample.
"""

import resource
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

import planner
from data.population import draw_points
from planner import Scenario
from planner.examples import example
from planner.geo.airspace import Airspace
from planner.geo.city import load_city
from planner.geo.ground import ground_for, recent
from planner.geo.outlines import outline_of
from planner.geo.projection import WGS84, Projection

EXAMPLE = example("truck_drone")
TOWN = (-71.35, -30.0, -71.2, -29.86)
SAMPLE = 100


def seconds(work: Callable[..., object], *arguments: Any) -> float:
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def day(customers: int, **fields: Any) -> Scenario:
    sites = [
        {"id": f"c{k}", "kind": "customer", "lon": lon, "lat": lat}
        for k, (lon, lat) in enumerate(draw_points(customers, np.random.default_rng(customers)))
    ]
    return EXAMPLE.changed(sites=[EXAMPLE.sites[0], *sites], **fields)


def many_zones(count: int, timed_share: float) -> list[dict[str, Any]]:
    """Circles and hexagons in turn. Each timed one has hours of its own."""
    rng, zones = np.random.default_rng(1), []
    for k, (lon, lat) in enumerate(rng.uniform(TOWN[:2], TOWN[2:], (count, 2)).tolist()):
        radius_m, opens = rng.uniform(50, 200), rng.uniform(0, 240)
        ring = [WGS84.fwd(lon, lat, bearing, radius_m)[:2] for bearing in range(0, 360, 60)]
        shape = {"polygon": ring} if k % 2 else {"lon": lon, "lat": lat, "radius_m": radius_m}
        hours = [(opens, opens + 60)] if rng.random() < timed_share else None
        zones.append({"id": f"z{k}", **shape, "active": hours})
    return zones


def flight_row(title: str, scenario: Scenario, targets: int | None = None) -> str:
    projection = Projection.of(scenario)
    xy = projection.to_xy([site.point for site in scenario.sites])
    ours = seconds(lambda: Airspace(scenario, projection).table(xy, xy[:targets]))
    outlines = [outline_of(zone, scenario.drone.clearance_m, projection) for zone in scenario.zones]
    index = shapely.STRtree([core.buffer(reach_m) for core, reach_m in filter(None, outlines)])
    ends = np.stack(np.broadcast_arrays(xy[:SAMPLE, None], xy[:targets]), axis=2).reshape(-1, 2, 2)
    plain = seconds(lambda: index.query(shapely.linestrings(ends), "intersects"))
    return f"| flights: {title} | {ours:.3f} s | {plain * len(xy) / SAMPLE:.3f} s |"


def flight_rows() -> Iterator[str]:
    flight_row("compiling", day(2))
    yield flight_row("100 × 100, 2 zones", day(100))
    yield flight_row("3,000 × 100, 2 zones", day(3000), 100)
    for size in (1000, 2000, 5000):
        yield flight_row(f"{size:,} × {size:,}, 2 zones", day(size))
    for share in (0, 0.2, 1):
        title = f"100 × 100, 500 zones, {share:.0%} timed"
        yield flight_row(title, day(100, zones=many_zones(500, share)))


def street_rows() -> Iterator[str]:
    streets = load_city("la-serena").streets
    arcs = np.vstack([streets.junctions, streets.junctions[:, ::-1]])[streets.is_open.T.ravel()]
    lengths_m = np.tile(streets.lengths_m(), 2)[streets.is_open.T.ravel()]
    graph = coo_array((lengths_m, tuple(arcs.T))).tocsr()
    one_search = seconds(lambda: dijkstra(graph, indices=range(SAMPLE))) / SAMPLE
    ground_for(EXAMPLE, day(100).sites).minutes.sum()  # Compiles.
    for size in (100, 1000, 5000):
        sites, plain = day(size).sites, f"{one_search * size:.3f} s"
        recent.forget()
        for title, chosen in (("afresh", sites[:-1]), ("one moved", sites[1:])):
            ours = seconds(lambda sites: ground_for(EXAMPLE, sites).minutes, chosen)
            yield f"| streets: {size:,} sites, {title} | {ours:.3f} s | {plain} |"


def planning_row() -> str:
    def plan(scenario: Scenario) -> None:
        planner.solve(scenario, seconds=1)

    free, zoned = day(100, zones=[]), day(100, zones=many_zones(500, 0.2))
    plan(day(100))
    return (
        f"| a checked plan for 100 customers, 1 s of search: 500 zones (20% timed) against none "
        f"| {seconds(plan, zoned):.1f} s | {seconds(plan, free):.1f} s |"
    )


def main() -> None:
    print("| what | Skyhaul | baseline |\n| --- | ---: | ---: |")
    for rows in (flight_rows(), street_rows()):
        for row in rows:
            print(row, flush=True)
    print(planning_row())
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:,.0f} MB")


if __name__ == "__main__":
    main()
