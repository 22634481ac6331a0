"""Scans a binary extract in a process of its own.

osmium crashes on some damaged ones, such as one with a zero byte in a tag. That would end the
dashboard for all its users.
"""

import gc
import os
import pickle
import subprocess
import sys
from pathlib import Path

from planner.geo.osm.box import Box
from planner.geo.osm.packing import damaged
from planner.geo.osm.scan import Found, scan
from planner.model import InputError

_PYTHON_ERROR = 1


def scan_apart(path: Path, box: Box) -> Found:
    ended = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=pickle.dumps((path, box)),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    if ended.returncode == _PYTHON_ERROR:
        raise RuntimeError(ended.stderr.decode(errors="replace"))
    if ended.returncode:
        raise damaged("the reader broke off; it may also have run out of memory")
    result: Found | InputError | MemoryError = pickle.loads(ended.stdout)
    if isinstance(result, Exception):
        raise result
    return result


def _answer(path: Path, box: Box) -> Found | InputError | MemoryError:
    try:
        return scan(path, "pbf", box)
    except (InputError, MemoryError) as error:
        return error


if __name__ == "__main__":
    gc.disable()  # It would keep walking millions of points.
    pickle.dump(_answer(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
