"""Large tables are filled in blocks of rows, so that working arrays stay small."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar

from planner.geo import progress
from planner.runtime.cores import cores

CELLS_AT_ONCE = 2**16
_MOST_WORKERS = 8  # Each holds working arrays, and more would wait for the memory bus.

_is_worker = ContextVar("is_worker", default=False)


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

    If `fill` may have to be compiled, the first block is filled on this thread, so that the caller
    is told of the compilation. A call from inside another call's `fill` starts no more threads.
    """
    blocks = list(row_blocks(rows, columns, cells))
    alone = blocks if len(blocks) < 2 + may_compile or _is_worker.get() else blocks[:may_compile]
    for block in alone:
        fill(block)
        progress.report(block.stop / rows)
    if blocks := blocks[len(alone) :]:
        workers = min(cores(), _MOST_WORKERS)
        pool = ThreadPoolExecutor(workers, initializer=_is_worker.set, initargs=(True,))
        try:
            for block, _ in zip(blocks, pool.map(fill, blocks), strict=True):
                progress.report(block.stop / rows)
        finally:
            pool.shutdown(cancel_futures=True)
