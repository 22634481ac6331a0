"""Large tables are filled in blocks of rows, so that working arrays stay small."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

from planner.cores import cores
from planner.geo import progress

CELLS_AT_ONCE = 2**16


def row_blocks(rows: int, columns: int, cells: int = CELLS_AT_ONCE) -> Iterator[slice]:
    step = max(1, cells // max(1, columns))
    return (slice(first, min(first + step, rows)) for first in range(0, rows, step))


def for_each_block(
    fill: Callable[[slice], None], rows: int, columns: int, cells: int = CELLS_AT_ONCE
) -> None:
    """Calls `fill(block)` for each block, on all cores, and reports the progress."""
    blocks = list(row_blocks(rows, columns, cells))
    for block in progress.reported(blocks[:1], rows):
        fill(block)  # On this thread, so that the caller hears of any compiling.
    if len(blocks) > 1:
        pool = ThreadPoolExecutor(cores())
        try:
            for block, _ in zip(blocks[1:], pool.map(fill, blocks[1:]), strict=True):
                progress.report(block.stop / rows)
        finally:
            pool.shutdown(cancel_futures=True)
