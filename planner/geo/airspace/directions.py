"""From a table of the stretched plane, which serves both directions, to one for each."""

from typing import NamedTuple

import numpy as np

from planner.geo.blocks import row_blocks
from planner.geo.flights import FlightTable
from planner.geo.projection import Floats


class GroundLengths(NamedTuple):
    """How long a table's ways are over the ground."""

    length_m: Floats
    """[origin, target]: the least of that pair's ways."""
    option_length_m: Floats


class Directions:
    """Gives each pair a chain of options of its own, numbered alike in all that it returns."""

    def __init__(self, table: FlightTable, origin_gain_m: Floats, target_gain_m: Floats) -> None:
        """The gains are broadcast to the table's shape."""
        self._gains_m = origin_gain_m, target_gain_m
        cells = np.flatnonzero(table.first_option != 0)
        first_option = np.zeros(table.first_option.shape, np.int32)
        first_option.flat[cells] = np.arange(1, len(cells) + 1)
        # Option 0 has no way of its own. Then come all first options, all second ones, and so on.
        owners, sources, nexts = [np.zeros(1, np.intp)], [np.zeros(1, np.int32)], [np.array([-1])]
        options, count = table.first_option.ravel()[cells], 1
        while len(cells):
            following, count = table.option_next[options], count + len(cells)
            goes_on = following >= 0
            owners.append(cells)
            sources.append(options)
            nexts.append(np.where(goes_on, count + np.cumsum(goes_on) - 1, -1))
            cells, options = cells[goes_on], following[goes_on]
        self._cells, self._sources = np.concatenate(owners)[1:], np.concatenate(sources)
        self._table = table._replace(
            first_option=first_option,
            option_length_m=table.option_length_m[self._sources],
            option_closure=table.option_closure[self._sources],
            option_next=np.concatenate(nexts).astype(np.int32),
        )

    def outward(self) -> FlightTable:
        """It takes over the given table's lengths, so call it once."""
        return self._in_air(*self._gains_m, out=self._table.length_m)

    def both(self) -> tuple[FlightTable, FlightTable]:
        """`outward`, and the flights back to the origins, still indexed [origin, target]."""
        homeward = self._in_air(*self._gains_m[::-1], out=np.empty_like(self._table.length_m))
        return self.outward(), homeward

    def over_ground(self, lengths: GroundLengths) -> GroundLengths:
        """Renumbers the options, and gives each pair its least length: a slower way may have it."""
        option_length_m = lengths.option_length_m[self._sources]
        np.minimum.at(lengths.length_m.ravel(), self._cells, option_length_m[1:])
        return GroundLengths(lengths.length_m, option_length_m)

    def _in_air(self, start_gain_m: Floats, end_gain_m: Floats, out: Floats) -> FlightTable:
        """Block by block, since allocating another array of a large table's size is slow."""
        start_m, end_m = (np.broadcast_to(it, out.shape) for it in (start_gain_m, end_gain_m))
        for rows in row_blocks(*out.shape):
            np.add(self._table.length_m[rows], start_m[rows] - end_m[rows], out=out[rows])
        cells = np.unravel_index(self._cells, out.shape)
        loss_m = np.append(0.0, start_m[cells] - end_m[cells])
        option_length_m = self._table.option_length_m + loss_m
        return self._table._replace(length_m=out, option_length_m=option_length_m)
