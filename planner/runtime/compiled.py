"""Compiles functions with numba and keeps the result between runs."""

import contextlib
import functools
import hashlib
import pickle
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, event

from planner.runtime import settings

Function = TypeVar("Function", bound=Callable[..., Any])

plain_int = cast(Callable[[Any], int], np.int64)
"""In compiled code: numba compiles a function again for each width of integer, and each literal."""
plain_bool = cast(Callable[[Any], bool], np.bool_)

_PACKAGE = Path(__file__).resolve().parents[1]
_CACHE_FAULTS = (OSError, EOFError, pickle.UnpicklingError)
_config: Any = numba.config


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
    """As `jit_inline`, for parts of a compiled search. Called from Python, they run as Python."""
    return _part(function, forceinline=True)


def jit_part(function: Function) -> Function:
    """As `jit_inner`, for a function that is too large to be copied into each of its callers."""
    return _part(function)


def jit_spliced(function: Function) -> Function:
    """As `jit_part`, for a large function with one caller: it is compiled only as part of that."""
    return _part(function, inline="always")


def _compile(function: Function, **options: Any) -> Function:
    # Unless it is set, `forceinline` is inherited from whichever caller compiles first.
    options.setdefault("forceinline", False)
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled = numba.njit(**options)(function)
    if numba.extending.is_jitted(compiled):
        with contextlib.suppress(RuntimeError):  # Nowhere to write: compile on every run instead.
            compiled._cache = _Cache(function)  # type: ignore[attr-defined]
    return cast(Function, compiled)


def _part(function: Function, **options: Any) -> Function:
    compiled = _compile(function, _nrt=False, no_cpython_wrapper=True, **options)
    return cast(Function, _Part(compiled)) if numba.extending.is_jitted(compiled) else function


class _Part:
    """A compiled function with no entry from Python, which would only add to the compile time."""

    def __init__(self, compiled: Any) -> None:
        functools.update_wrapper(self, compiled.py_func)
        self.compiled = compiled
        self.py_func, self.targetoptions = compiled.py_func, compiled.targetoptions

    def __call__(self, *arguments: Any) -> Any:
        return self.py_func(*arguments)


@numba.extending.typeof_impl.register(_Part)
def _type_of_part(part: _Part, _: Any) -> Any:
    return numba.typeof(part.compiled)


class _Locator(caching.UserProvidedCacheLocator):
    """A folder named after the sources. Numba's own places could hand back outdated code."""

    def __init__(self, function: Callable[..., Any], source: str) -> None:
        super().__init__(function, source)
        module = function.__module__
        self._folder = settings.cache() / _fingerprint(_callable_from(module)) / module

    def get_cache_path(self) -> str:
        return str(self._folder)

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> "_Locator | None":
        with contextlib.suppress(OSError):
            (locator := cls(function, source)).ensure_cache_path()
            return locator
        return None


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _Cache(caching.FunctionCache):
    """A full disk or a damaged file costs a compilation, never a plan."""

    _impl_class = _Storage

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


def _callable_from(module: str) -> tuple[str, ...]:
    """The sources that a module's compiled code may call. No mode calls another."""
    match module.split("."):
        case ["planner", "geo", *_]:
            return ("geo/**/*.py",)
        case ["planner", "modes", mode, *_]:
            return "geo/**/*.py", "modes/*.py", f"modes/{mode}/**/*.py"
    return "geo/**/*.py", "modes/**/*.py"


@functools.cache
def _fingerprint(patterns: tuple[str, ...]) -> str:
    """Numba notices changes to a function's own file only, not to what it calls elsewhere."""
    digest = hashlib.sha256(str(_config.BOUNDSCHECK).encode() + Path(__file__).read_bytes())
    for pattern in patterns:
        for path in sorted(_PACKAGE.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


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
