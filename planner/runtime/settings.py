"""Settings of the installation, read from the environment. None is ever part of a scenario."""

import math
import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parents[1]

# A wheel holds app.py, pages and data inside the package; a checkout has them beside it.
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
BUNDLED_DATA = APP_ROOT / "data"
QUIET_S = 180.0


def home() -> Path:
    """Where the user's cities and saved scenarios live."""
    return Path(os.environ.get("SKYHAUL_HOME") or platformdirs.user_data_dir("skyhaul"))


def quiet_seconds() -> float:
    """The most that the dashboard searches on by itself for one plan."""
    try:
        seconds = float(os.environ.get("SKYHAUL_QUIET_SECONDS", ""))
    except ValueError:
        return QUIET_S
    return seconds if math.isfinite(seconds) else QUIET_S


def cache() -> Path:
    """Where compiled code is kept. It can be deleted at any time."""
    return Path(os.environ.get("SKYHAUL_CACHE") or platformdirs.user_cache_dir("skyhaul"))


def scheduler() -> str | None:
    """The Dask cluster that the dashboard offers for studies."""
    return os.environ.get("SKYHAUL_SCHEDULER", "").strip() or None
