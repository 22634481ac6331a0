"""Driving by the times and lines of an OSRM server."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from planner.geo import progress, servers
from planner.geo.blocks import row_blocks
from planner.geo.ground import speeds
from planner.geo.ground.base import Ground, Line, Tables
from planner.geo.ground.off_street import far_from_server
from planner.geo.ground.osrm_client import OsrmClient
from planner.geo.ground.recent import Positions, tables_between
from planner.geo.ground.street_map import FAR_M
from planner.geo.projection import as_points
from planner.model import InputError, Scenario, Site

_METRES_MARGIN = 1.005  # OSRM's distances can be a little short of the true lengths of its lines.

_client = functools.lru_cache(maxsize=2)(OsrmClient)


class OsrmGround(Ground):
    def __init__(self, scenario: Scenario, sites: Sequence[Site], speed_kmh: float | None) -> None:
        super().__init__(sites)
        if (url := servers.osrm_url()) is None:
            raise InputError.at(
                "truck.travel",
                f"No OSRM server is set up. Put its address in {servers.OSRM_SETTING}, "
                "or drive on a stored city's streets.",
            )
        self._client, self._top_kmh = _client(url), speed_kmh or math.inf
        with progress.part(0, 0):
            self._off_street_m = self._client.table(self.points, self.points[:1])[2].ravel()
        self._legs = tables_between((url, self._top_kmh), self.places, self._work_out)
        for far in np.flatnonzero(self._off_street_m > FAR_M).tolist():
            self._cut_off(far, far_from_server(sites[far], self._off_street_m[far]))
        self._cut_off_islands(sites)

    def _all_legs(self) -> Tables:
        return self._legs

    def _work_out(self, origins: Positions, targets: Positions) -> Tables:
        access_m = self._off_street_m
        access_s = speeds.access_seconds(access_m, self._top_kmh)
        legs = Tables.empty(len(origins), len(targets))
        for rows in row_blocks(len(origins), 1, self._client.table_size):
            starts = origins[rows]
            with progress.part(rows.start / len(origins), rows.stop / len(origins)):
                seconds, metres, _ = self._client.table(self.points[starts], self.points[targets])
            if self._top_kmh < math.inf:
                seconds = np.maximum(seconds, 3.6 * metres * _METRES_MARGIN / self._top_kmh)
            legs.minutes[rows] = (seconds + (access_s[starts, None] + access_s[targets])) / 60
            legs.metres[rows] = metres + (access_m[starts, None] + access_m[targets])
            no_road = np.isinf(seconds) | np.isinf(metres)
            legs.minutes[rows][no_road] = legs.metres[rows][no_road] = np.inf
        return legs

    def _cut_off(self, site: int, reason: str) -> None:
        self.unreachable[site] = reason
        self._legs.cut_off([site])

    def _cut_off_islands(self, sites: Sequence[Site]) -> None:
        """Keeps the largest group of sites that are all joined in both directions."""
        if not sites:
            return
        joined = np.isfinite(self.minutes) & np.isfinite(self.minutes.T)
        hub = int(joined.sum(axis=1).argmax())
        for site in np.flatnonzero(~joined[hub]).tolist():
            if site not in self.unreachable:
                reason = f"{sites[site].label} has no road both to and from {sites[hub].label}."
                self._cut_off(site, reason)

    def _line(self, origin: int, target: int) -> Line:
        if not 0 < self.minutes[origin, target] < math.inf:
            return self._straight(origin, target)
        return Line(as_points(self._client.line(self.places[origin], self.places[target])))
