"""Runs a sweep's searches on a Dask cluster, which repeats those of a worker that is lost."""

import functools
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from planner.compare.grid import Row
from planner.model import InputError

CONNECT_S = 10.0
WORKER_WAIT_S = 30.0
_LOOK_EVERY_S = 0.5


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._threads, self._looked, self._last_worker = 0, 0.0, time.monotonic()

    def submit(self, step: Callable[..., Row], *arguments: Any) -> Future[Row]:
        # A worker dies of a task that it can't unpack. So the task is a local function, which
        # travels as code, and a missing Skyhaul becomes an error of the call inside it.
        def search(packed: bytes) -> Any:
            return pickle.loads(packed)()

        call = pickle.dumps(functools.partial(step, *arguments))
        future: Future[Row] = self._executor.submit(search, call)
        return future

    def slots(self) -> int:
        now = time.monotonic()
        if now - self._looked > _LOOK_EVERY_S:
            if self._client.status != "running":
                raise ConnectionError
            self._threads, self._looked = sum(self._client.nthreads().values()), now
        if self._threads:
            self._last_worker = now
        elif now - self._last_worker > WORKER_WAIT_S:
            raise _refusal(self._address, "has no workers. Start one with `dask worker`.")
        return max(self._threads, 1)


@contextmanager
def cluster_workers(address: str) -> Iterator[_Cluster]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        message = 'A cluster needs Dask. Install it with: pip install "skyhaul[cluster]"'
        raise InputError.at("scheduler", message) from None
    if not address.strip():
        raise InputError.at("scheduler", "is empty. Give an address such as tcp://127.0.0.1:8786.")
    try:
        client = Client(address, timeout=CONNECT_S, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        fault = "can't be reached. Start `dask scheduler`, and give the address that it prints."
        raise _refusal(address, fault) from None
    try:
        yield _Cluster(client, address)
    except KilledWorker:
        fault = "lost one worker after another on one search. Give the workers more memory."
        raise _refusal(address, fault) from None
    except (OSError, CancelledError):
        raise _refusal(address, "was lost. Start it again, and run this once more.") from None
    except ImportError:
        fault = "has a worker that can't load Skyhaul. Install this version for every worker."
        raise _refusal(address, fault) from None
    finally:
        client.close()


def _refusal(address: str, fault: str) -> InputError:
    return InputError.at("", f"The scheduler at {address[:200]} {fault}")
