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
    fill: Callable[[slice], None],
    rows: int,
    columns: int,
    cells: int = CELLS_AT_ONCE,
    *,
    may_compile: bool = True,
) -> None:
    """Calls `fill(block)` for each block, on all cores, and reports the progress.

    If it may compile, the first block is filled on this thread, so that the caller hears of it.
    """
    blocks = list(row_blocks(rows, columns, cells))
    if blocks and (may_compile or len(blocks) == 1):
        fill(blocks[0])
        progress.report(blocks.pop(0).stop / rows)
    if blocks:
        pool = ThreadPoolExecutor(cores())
        try:
            for block, _ in zip(blocks, pool.map(fill, blocks), strict=True):
                progress.report(block.stop / rows)
        finally:
            pool.shutdown(cancel_futures=True)
