"""Ctrl-C during a search: the first ends it early, the second quits."""

import contextlib
import os
import signal
import threading
import time
from collections.abc import Iterator

INTERRUPTED = 130
ECHO_S = 0.1
"""`timeout` and some launchers send one interrupt twice: to the process, and to its group."""

_STOPPING = b"\nStopping with the best plan so far. Press Ctrl-C again to quit without it.\n"
_SHOW_CURSOR = b"\x1b[?25h\n"


@contextlib.contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    stop = threading.Event()
    interrupts: list[float] = []

    def interrupt(*_: object) -> None:
        interrupts.append(time.monotonic())
        if len(interrupts) == 1:
            stop.set()
            _write(_STOPPING)
        elif interrupts[-1] - interrupts[0] > ECHO_S:
            if os.isatty(2):
                _write(_SHOW_CURSOR)  # The progress bar hid it.
            # An exception would wait for the solvers' threads, or get lost in the compiler.
            os._exit(INTERRUPTED)

    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


def _write(message: bytes) -> None:
    """The signal may have come in the middle of a print, or have ended the reader of a pipe."""
    with contextlib.suppress(OSError):
        os.write(2, message)
