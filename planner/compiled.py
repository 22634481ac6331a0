"""Compiles functions with numba and keeps the result between runs."""

import contextlib
import functools
import hashlib
import inspect
import pickle
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, event

from planner import settings

Function = TypeVar("Function", bound=Callable[..., Any])

plain_int = cast(Callable[[Any], int], np.int64)
"""In compiled code: numba compiles a function again for each width of integer, and each literal."""

_PACKAGE = Path(__file__).resolve().parent
_CACHE_FAULTS = (OSError, EOFError, pickle.UnpicklingError)
_config: Any = numba.config
_configuring = threading.Lock()


def jit(function: Function) -> Function:
    """Compiles on first call; the compiled function releases the GIL."""
    return _compile(function)


def jit_no_alloc(function: Function) -> Function:
    """For hot code that creates no arrays.

    Numba counts references to every array in a named tuple on each call, which can cost more
    than the work itself. This turns the counting off.
    """
    return _compile(function, _nrt=False)


def jit_inline(function: Function) -> Function:
    """As `jit_no_alloc`, for small functions that should vanish into their callers."""
    return _compile(function, _nrt=False, forceinline=True)


def jit_inner(function: Function) -> Function:
    """As `jit_inline`, for functions that only compiled code calls. They compile faster."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)


def jit_part(function: Function) -> Function:
    """As `jit_no_alloc`, for functions that only compiled code calls. They compile faster."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def jit_spliced(function: Function) -> Function:
    """As `jit_part`, for a large function with one caller: it is compiled only as part of that."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, inline="always")


def _compile(function: Function, **options: Any) -> Function:
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled = numba.njit(**options)(function)
    if numba.extending.is_jitted(compiled):
        with contextlib.suppress(RuntimeError):  # Nowhere to write: compile on every run instead.
            compiled._cache = _Cache(function)  # type: ignore[attr-defined]
    return cast(Function, compiled)


class _Cache(caching.FunctionCache):
    """A full disk or a damaged file costs a compilation, never a plan."""

    def __init__(self, function: Callable[..., Any]) -> None:
        folder = settings.cache() / _fingerprint(Path(inspect.getfile(function)))
        with _configuring:
            usual = _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES
            # Numba's other places have no fingerprint, so they could hand back outdated code.
            _config.CACHE_DIR = str(folder)
            _config.CACHE_LOCATOR_CLASSES = "UserProvidedCacheLocator"
            try:
                super().__init__(function)
            finally:
                _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES = usual

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except _CACHE_FAULTS:
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(*_CACHE_FAULTS):
            super().save_overload(signature, result)


@functools.cache
def _fingerprint(source: Path) -> str:
    """Numba notices changes to a function's own file only, not to what it calls elsewhere."""
    digest = hashlib.sha256(str(_config.BOUNDSCHECK).encode())
    for path in sorted(_compiled_sources(source, set())):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _compiled_sources(source: Path, found: set[Path]) -> set[Path]:
    found.add(source)
    for line in source.read_text(encoding="utf-8").splitlines():
        if line.startswith(("from planner.geo.", "from planner.modes.")):
            path = _PACKAGE.parent.joinpath(*line.split()[1].split(".")).with_suffix(".py")
            if path.is_file() and path not in found:
                _compiled_sources(path, found)
    return found


class _FirstCompilation(event.Listener):
    def __init__(self, notify: Callable[[], None]) -> None:
        self._pending = [notify]
        self._thread = threading.current_thread()

    def on_start(self, _: event.Event) -> None:
        if self._pending and threading.current_thread() is self._thread:
            self._pending.pop()()

    def on_end(self, _: event.Event) -> None:
        pass


@contextlib.contextmanager
def when_compiling(notify: Callable[[], None]) -> Iterator[None]:
    """Calls `notify` once if this thread has to compile, so that the user can be told."""
    with event.install_listener("numba:compile", _FirstCompilation(notify)):
        yield
