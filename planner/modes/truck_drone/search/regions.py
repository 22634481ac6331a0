"""Cuts a large day into regions that can be searched at once, and joins the results."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.steps import HOLD, JOB, KIND, LAUNCH, PLACE, RECOVER, TRUCK, Steps
from planner.modes.truck_drone.tables import NONE


class Region(NamedTuple):
    free: NDArray[np.bool_]
    """[row]: the steps that may change."""
    idle: NDArray[np.bool_]
    """[truck]: it may be used if it is idle."""
    unserved: NDArray[np.int32]


def regions_of_routes(
    steps: Steps,
    unserved: NDArray[np.int32],
    xy: NDArray[np.float64],
    trucks: int,
    count: int,
    rng: np.random.Generator,
) -> list[Region]:
    """Shares all routes out among `count` regions, which are bands across the map."""
    angle = rng.uniform(0, 2 * np.pi)
    along = xy @ (np.cos(angle), np.sin(angle))
    served = steps[steps[:, JOB] != NONE]
    sizes = np.bincount(served[:, TRUCK], minlength=trucks)
    centres = np.bincount(served[:, TRUCK], along[served[:, JOB]], trucks) / np.maximum(sizes, 1)
    order = np.argsort(centres, kind="stable")
    band = np.empty(trucks, int)
    band[order] = (np.cumsum(sizes[order]) - sizes[order] / 2) * count // (sizes.sum() + 1)
    borders = [centres[(sizes > 0) & (band < k)].max(initial=-np.inf) for k in range(1, count)]
    unserved_band = np.searchsorted(borders, along[unserved])
    band[sizes == 0] = (np.arange(np.sum(sizes == 0)) + rng.integers(count)) % count
    regions = [
        Region(band[steps[:, TRUCK]] == k, band == k, unserved[unserved_band == k])
        for k in range(count)
    ]
    return [region for region in regions if region.free.any()]


def regions_of_stretches(
    steps: Steps,
    unserved: NDArray[np.int32],
    xy: NDArray[np.float64],
    trucks: int,
    count: int,
    size: int,
    rng: np.random.Generator,
) -> list[Region]:
    """Up to `count` regions of about `size` jobs, which neither overlap nor touch.

    They are made of *cells*: runs of steps that begin and end at a site with all drones aboard.
    """
    kinds, at_site = steps[:, KIND], steps[:, PLACE] < len(xy)
    all_aboard = np.cumsum((kinds == LAUNCH).astype(int) - (kinds == RECOVER)) == 0
    cut = (all_aboard[:-1] & at_site[:-1] & at_site[1:]) | (np.diff(steps[:, TRUCK]) != 0)
    begins = np.concatenate([[True], cut])
    first_rows, cell_of_row = np.flatnonzero(begins), np.cumsum(begins) - 1
    jobs_in_cell = np.add.reduceat(kinds != RECOVER, first_rows, dtype=int)
    available = np.ones(len(first_rows), bool)

    regions: list[Region] = []
    while len(regions) < count and available.any():
        seed_row = int(rng.choice(np.flatnonzero(available[cell_of_row])))
        centre = xy[steps[seed_row, JOB]]
        if len(unserved) and rng.random() < 0.3:
            centre = xy[rng.choice(unserved)]
        away = np.hypot(*(xy[steps[:, JOB]] - centre).T)
        distance = np.minimum.reduceat(away, first_rows)
        if rng.random() < 0.3:  # Along the route, in place of round a point.
            distance = np.abs(first_rows - seed_row).astype(float)
        nearest = np.flatnonzero(available)[np.argsort(distance[available], kind="stable")]
        chosen = np.zeros_like(available)
        chosen[nearest[: np.searchsorted(np.cumsum(jobs_in_cell[nearest]), size) + 1]] = True
        chosen[1:-1] |= chosen[:-2] & chosen[2:] & available[1:-1]
        available &= ~(chosen | np.roll(chosen, 1) | np.roll(chosen, -1))
        free = chosen[cell_of_row]
        near = np.hypot(*(xy[unserved] - centre).T) <= away[free].max()
        regions.append(Region(free, np.full(trucks, not regions), unserved[near]))
        unserved = unserved[~near]
    return regions


class Patchwork(NamedTuple):
    """Steps with their rows in the solution that was cut up; new steps lie between two rows."""

    steps: Steps
    rows: NDArray[np.float64]

    @classmethod
    def of(cls, steps: Steps) -> "Patchwork":
        return cls(steps, np.arange(len(steps), dtype=float))

    def patched(self, original: Steps, region: Region, result: Steps) -> "Patchwork":
        """With the region's steps replaced by what its search made of them."""
        holds = result[:, KIND] == HOLD
        before_route = np.searchsorted(original[:, TRUCK], result[:, TRUCK]) - 1
        rows = np.maximum.accumulate(np.where(holds, result[:, JOB], before_route)) + 0.5
        kept = ~np.isin(self.rows, np.flatnonzero(region.free))
        steps = np.concatenate([self.steps[kept], result[~holds]])
        rows = np.concatenate([self.rows[kept], rows[~holds]])
        order = np.lexsort((rows, steps[:, TRUCK]))
        return Patchwork(steps[order], rows[order])
