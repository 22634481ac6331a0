"""Asks an OSRM server for tables and lines."""

import functools
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from planner.geo import progress
from planner.geo.projection import Floats
from planner.geo.servers import OSRM_SETTING, host_of, session_for
from planner.model import InputError, Point, limits

_USUAL_TABLE_SIZE = 100
_ROUND_THE_EARTH_M = 4.1e7
_TIMEOUTS_S = (5, 60)
_LINES_KEPT = 2 * limits.SITES


class _TooBig(Exception):
    pass


class OsrmClient:
    def __init__(self, url: str) -> None:
        self._url, self.host = url, host_of(url, OSRM_SETTING)
        self._session = session_for(url)
        self.table_size = _USUAL_TABLE_SIZE
        self.line = functools.lru_cache(_LINES_KEPT)(self._line)

    def table(self, origins: Floats, targets: Floats) -> Floats:
        """[seconds, metres, metres from the origin to its street][origin, target].

        The first two are infinite where there is no way. Blocks shrink until the server takes them.
        """
        while True:
            size = self.table_size
            try:
                return self._in_blocks(origins, targets, size)
            except _TooBig:
                if size == 1:
                    raise self._failure("refuses even the smallest table") from None
                self.table_size = size // 2

    def _in_blocks(self, origins: Floats, targets: Floats, size: int) -> Floats:
        table = np.empty((3, len(origins), len(targets)))
        firsts = range(0, len(origins), size), range(0, len(targets), size)
        blocks = list(itertools.product(*firsts))
        for done, (row, column) in enumerate(blocks, 1):
            rows, columns = slice(row, row + size), slice(column, column + size)
            table[:, rows, columns] = self._block(origins[rows], targets[columns])
            progress.report(done / len(blocks))
        return table

    def _block(self, origins: Floats, targets: Floats) -> Floats:
        numbers = [str(number) for number in range(len(origins) + len(targets))]
        options = (
            f"sources={';'.join(numbers[: len(origins)])}"
            f"&destinations={';'.join(numbers[len(origins) :])}&annotations=duration,distance"
        )
        with self._answer("table", np.vstack([origins, targets]), options) as answer:
            block = np.empty((3, len(origins), len(targets)))
            ways = np.array([answer["durations"], answer["distances"]], dtype=np.float64)
            block[:2] = np.where(np.isnan(ways), np.inf, ways.clip(0)).reshape(block[:2].shape)
            block[2] = [[float(source["distance"])] for source in answer["sources"]]
            if not ((block[2] >= 0) & (block[2] < _ROUND_THE_EARTH_M)).all():
                raise ValueError("no distance")
            return block

    def _line(self, origin: Point, target: Point) -> Floats:
        options = "overview=full&geometries=geojson"
        with self._answer("route", np.array([origin, target]), options) as answer:
            line = answer["routes"][0]["geometry"]["coordinates"]
            points = np.array([origin, *line, target], dtype=np.float64)
            if not (np.abs(points) <= (180, 90)).all():
                raise ValueError("not on the globe")
            return points

    @contextmanager
    def _answer(self, service: str, points: Floats, options: str) -> Iterator[Any]:
        """Also turns what goes wrong while the answer is read into a message."""
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        url = f"{self._url}/{service}/v1/driving/{places}?{options}&generate_hints=false"
        try:
            reply = self._session.get(url, timeout=_TIMEOUTS_S)
        except OSError:
            raise self._failure("does not answer") from None
        if reply.status_code in (413, 414, 431) and service == "table":
            raise _TooBig
        try:
            answer = reply.json()
            if answer["code"] == "TooBig" and service == "table":
                raise _TooBig
            if answer["code"] != "Ok":
                reason = str(answer.get("message", answer["code"]))[:200]
                raise self._failure(f"refuses the request ({reason})")
            yield answer
        except (LookupError, OverflowError, RecursionError, TypeError, ValueError):
            raise self._failure(f"gives no OSRM answer (HTTP {reply.status_code})") from None

    def _failure(self, what: str) -> InputError:
        message = f"The OSRM server at {self.host} {what}. Check the server and {OSRM_SETTING}."
        return InputError.at("truck.travel", message)
