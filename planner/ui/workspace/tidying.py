"""Frees what drawn pages and closed tabs leave behind.

They leave cycles of few but large objects. Python's collector counts objects, so it would come
only after hundreds of megabytes; Streamlit's, after every run, would slow each drag.
"""

import gc
import threading
import time

SHORTEST_PAUSE_S = 15.0
SHARE_OF_TIME = 0.01


def start() -> None:
    threading.Thread(target=_collect_now_and_then, name="tidying", daemon=True).start()


def _collect_now_and_then() -> None:
    pause_s = SHORTEST_PAUSE_S
    while True:
        time.sleep(pause_s)
        young, *older = gc.get_count()
        if young > 1000 or any(older):  # Otherwise the server has been idle.
            started = time.thread_time()
            gc.collect()
            pause_s = max(SHORTEST_PAUSE_S, (time.thread_time() - started) / SHARE_OF_TIME)
