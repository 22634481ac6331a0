"""The lines that a truck drives through a city's streets, one leg at a time."""

from collections.abc import Sequence

import numpy as np

from planner.geo.dijkstra import Search, explore
from planner.geo.ground.base import Line
from planner.geo.ground.router import Router
from planner.geo.ground.street_map import Kerbs
from planner.geo.projection import as_points
from planner.model import Point

Stretch = tuple[int, float, float]
"""A street, and the metres along it from which and to which it is driven."""


class StreetLines:
    """Most legs pass only a few streets, for which plain Python is quicker than arrays."""

    def __init__(self, router: Router, sites: Sequence[Point], kerbs: Kerbs) -> None:
        self._router, self._map, self._sites = router, router.map, sites
        self._street, self._along_m = kerbs.street.tolist(), kerbs.along_m.tolist()
        self._kerb, self._access_ms = as_points(kerbs.point), router.access_ms(kerbs).tolist()
        self._ends = router.junctions[kerbs.street]
        self._leave_ms = router.to_junctions(kerbs, backward=False)
        self._arrive_ms = router.to_junctions(kerbs, backward=True)

    def drive(self, origin: int, target: int) -> tuple[Line, float]:
        """The line and its minutes, from a search that goes no further than it must."""
        stretches, cost = self._stretches(origin, target)
        points, effort = [self._sites[origin], self._kerb[origin]], [self._access_ms[origin]]
        for street, from_m, to_m in stretches:
            course, backward, here_m = self._map.course(street), to_m < from_m, from_m
            whole_ms = self._router.street_ms.item(street, int(backward))
            ms_per_m = whole_ms / max(course[-1][0], 1e-9) if to_m != from_m else 0.0
            for along_m, point in reversed(course) if backward else course:
                if from_m < along_m <= to_m or to_m <= along_m < from_m:
                    points.append(point)
                    effort.append(abs(along_m - here_m) * ms_per_m)
                    here_m = along_m
        # Only the last stretch can end between two of a street's points.
        effort += [abs(to_m - here_m) * ms_per_m, self._access_ms[target]]
        minutes = self._router.minutes(cost, self._access_ms[origin] + self._access_ms[target])
        return Line([*points, self._kerb[target], self._sites[target]], effort), minutes

    def _stretches(self, origin: int, target: int) -> tuple[list[Stretch], float]:
        router, lengths_m = self._router, self._map.lengths_m
        first, from_m = self._street[origin], self._along_m[origin]
        last, to_m = self._street[target], self._along_m[target]
        starts, ends, leave_ms = self._ends[origin], self._ends[target], self._leave_ms[origin]
        search = Search.on(router.forward)
        arrive_ms = self._arrive_ms[target]
        # The far end of a driveway would otherwise be found only after all the rest of the city.
        margin = max(arrive_ms.tolist())
        explore(
            router.forward,
            starts,
            leave_ms,
            router.marked(ends[arrive_ms < np.inf]),
            margin,
            search,
        )
        by_end = (search.cost[ends] + arrive_ms).tolist()
        if first == last and (ms := router.along(first, np.asarray(to_m - from_m))) <= min(by_end):
            return [(first, from_m, to_m)], float(ms)

        end = by_end.index(min(by_end))
        stretches, junction = [(last, end * lengths_m.item(last), to_m)], ends.item(end)
        while (arc := search.arrived_by.item(junction)) >= 0:
            street, backward = divmod(arc, 2)
            whole_m = lengths_m.item(street)
            stretches.append((street, whole_m, 0.0) if backward else (street, 0.0, whole_m))
            junction = router.junctions.item(street, backward)
        # A street that is a loop has this junction at both its ends.
        left_by = min((side for side in (0, 1) if starts[side] == junction), key=leave_ms.item)
        stretches.append((first, from_m, left_by * lengths_m.item(first)))
        return stretches[::-1], min(by_end)
