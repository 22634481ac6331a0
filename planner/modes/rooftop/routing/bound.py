"""A bound on the cost of serving every job, from a matching of each job with its successor.

A job costs a *head*, from its drone's depot, and a *tail*, back to it. Two jobs that follow each
other directly save on the tail of one and the head of the other. Each part is priced at its
cheapest vehicle type, by the shortest ways. Without transfers, that is the matching of drops with
pickups which plans a day without times.
"""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.rooftop.day import NONE, Ints
from planner.modes.rooftop.routing.tables import Instance
from planner.modes.rooftop.search.matching import add_rows, completed, empty_matching
from planner.modes.rooftop.search.pairing import Savings
from planner.modes.run import Run
from planner.runtime.records import Records

SHARE_OF_RUN = 0.25
ROWS_AT_ONCE = 128


class Relaxation(NamedTuple):
    bound: float
    """By the instance's weights."""
    successor: Ints
    """[job]: a job or `NONE`."""


class Successions:
    def __init__(self, instance: Instance) -> None:
        jobs = instance.jobs
        _, firsts = np.unique(instance.drones["type"], return_index=True)
        parts = [_Parts(instance, instance.drones[first]) for first in firsts]
        heads, tails = (np.min([it.ends[end] for it in parts], axis=0) for end in range(2))
        # Dearer than any whole plan, so that a job which can't go alone finds company.
        left_out = 1.0 + 4 * len(jobs) * max(it.dearest for it in parts)
        tied = (jobs["partner"] != NONE) & (not instance.has_transfers)
        heads[tied & jobs["is_pickup"]] = tails[tied & jobs["is_drop"]] = np.inf
        heads, tails = np.minimum(heads, left_out), np.minimum(tails, left_out)
        self._apart = np.concatenate([heads, tails])
        counts, columns, amounts = [np.zeros(1, np.int64)], [], []
        for first in range(0, len(jobs), ROWS_AT_ONCE):
            rows = np.arange(first, min(first + ROWS_AT_ONCE, len(jobs)))
            links = np.full((len(rows), len(jobs)), np.inf)
            for part in parts:
                np.minimum(links, part.links(rows), out=links)
            saved = tails[rows, None] + heads - links
            is_open = (saved > 0) & ~jobs["is_pickup"][rows, None] & ~jobs["is_drop"]
            is_open &= ~(tied[rows, None] | tied) | (jobs["partner"] == rows[:, None])
            is_open[np.arange(len(rows)), rows] = False
            counts.append(is_open.sum(axis=1))
            columns.append(np.nonzero(is_open)[1].astype(np.int32))
            amounts.append(saved[is_open])
        starts = np.cumsum(np.concatenate(counts))
        self._savings = Savings(starts, np.concatenate(columns), np.concatenate(amounts))
        self._matching = empty_matching(len(jobs), len(jobs))
        add_rows(self._savings, self._matching, len(jobs))  # These two compile.
        completed(self._savings, self._matching, len(jobs))

    def relax(self, run: Run) -> Relaxation:
        """If the clock or Stop cuts the matching short, its prices still give a bound."""
        savings, matching, row = self._savings, self._matching, 0
        while row < len(matching.mate) and not run.stop.is_set():
            row = add_rows(savings, matching, row)
            if run.seconds is not None and run.elapsed > SHARE_OF_RUN * run.seconds:
                break
        successor, shortfall = completed(savings, matching, row)
        is_taken = savings.column == np.repeat(successor, np.diff(savings.first))
        saved = savings.amount[is_taken].sum() + shortfall
        return Relaxation(max(float(self._apart.sum() - saved), 0.0), successor)


class _Parts:
    """For one vehicle type."""

    def __init__(self, instance: Instance, drone: Records) -> None:
        self._instance, self._drone = instance, drone
        jobs, legs = instance.jobs, instance.legs[drone.type]
        self._legs, home = legs, np.full(len(jobs), drone.home)
        loaded = self._flights(legs["origin"], legs["target"], legs["reach_m"])
        approach = self._flights(home, legs["origin"], drone.empty_reach_m)
        back = self._flights(legs["target"], home, drone.empty_reach_m)
        sortie = 0.0 if instance.has_transfers else instance.cost_per_sortie
        # A drop's flight counts to its tail, since that and what follows share a depot.
        self._before = np.where(jobs["is_drop"], loaded + sortie, 0.0)
        self._after = np.where(jobs["is_drop"], 0.0, loaded)
        self.ends = np.where(jobs["is_drop"], 0.0, approach + loaded + sortie), self._before + back
        costs = np.concatenate([loaded, approach, back]) + sortie
        self.dearest = float(costs.max(initial=0.0, where=np.isfinite(costs)))

    def links(self, rows: Ints) -> Floats:
        """[row, job]: the tail of one and the head of the next, where it flies directly."""
        instance, drone, legs = self._instance, self._drone, self._legs
        ends = legs["target"][rows, None], legs["origin"]
        links = self._before[rows, None] + self._flights(*ends, drone.empty_reach_m) + self._after
        if instance.has_transfers:  # Else the matching would join jobs in rings, across the day.
            jobs, metres = (
                instance.jobs,
                instance.flights.length_m[drone.first_row + ends[0], ends[1]],
            )
            free = (jobs["ready"] + legs["least_min"] + legs["serve_min"])[rows, None]
            served = free + metres / drone.metres_per_min + legs["load_min"] + legs["least_min"]
            links[served > jobs["deadline"] + 1e-6] = np.inf
        return np.asarray(links)

    def _flights(self, origins: Ints, targets: Ints, reach_m: Floats) -> Floats:
        instance, cell = self._instance, (self._drone.first_row + origins, targets)
        length_m = instance.flights.length_m[cell]
        takes_off = instance.has_transfers & instance.at_depot[origins] & (length_m > 0)
        costs = instance.cost_per_m * instance.ground.length_m[cell]
        return np.where(length_m <= reach_m, costs + instance.cost_per_sortie * takes_off, np.inf)
