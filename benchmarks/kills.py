"""Kills Skyhaul in the middle of every kind of write, and looks at what is left.

Each victim is a fork of this process. One series gets SIGKILL once its first bytes are on the disk.
In the other the kernel ends it at a chosen byte, through the limit on a file's size. A kill counts
only if it left a draft or SQLite's journal behind: that shows that the write had not ended.
"""

import argparse
import contextlib
import io
import itertools
import os
import random
import resource
import signal
import sqlite3
import tempfile
import time
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import planner
from planner.cli import main as skyhaul
from planner.examples import example
from planner.files.export import FORMATS
from planner.runtime.disk import ABANDONED_AFTER_S
from planner.store import Library

LATEST_KILL_S = 0.001
TRIES_PER_KILL = 30
OLD = b"an earlier version"
TOWN = """<osm version="0.6">
<node id="1" lon="5.00" lat="52.00"/><node id="2" lon="5.01" lat="52.00"/>
<node id="3" lon="5.01" lat="52.01"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="highway" v="residential"/>
</way></osm>"""


class Command:
    """A command that replaces files in `folder`. It is run once, to learn what they should be."""

    def __init__(self, folder: Path, *arguments: str | Path) -> None:
        self.folder, self._arguments = folder, [str(argument) for argument in arguments]
        folder.mkdir(parents=True)
        self.write()
        self._whole = {path: _content(path) for path in folder.iterdir()}
        self.size = max(path.stat().st_size for path in self._whole)

    def reset(self) -> None:
        for path in self._whole:
            path.write_bytes(OLD)

    def write(self) -> None:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            try:
                skyhaul(self._arguments)
            except SystemExit as end:
                assert not end.code, f"{self._arguments} failed"

    def is_whole(self) -> bool:
        return all(_content(path) in (OLD, whole) for path, whole in self._whole.items())

    def leftovers(self) -> set[Path]:
        return set(self.folder.iterdir()) - set(self._whole)


class Saving:
    """An edit of a saved scenario, beside another that must come to no harm."""

    def __init__(self, folder: Path, scenario: planner.Scenario, plan: planner.Plan) -> None:
        self.folder, self._library = folder, Library(folder / "library.sqlite3")
        self._other, self._saved = (self._library.create(scenario, plan) for _ in range(2))
        self._edited = scenario.changed(name="Edited " * 20, sites=scenario.sites[::-1])
        self._start = self._library.path.read_bytes()
        self.write()
        pairs = itertools.zip_longest(self._start, self._library.path.read_bytes())
        self.size = max(offset for offset, (old, new) in enumerate(pairs) if old != new)
        """As far as the edit reaches: the file's last pages belong to other tables."""
        self.reset()

    def reset(self) -> None:
        self._library.path.write_bytes(self._start)

    def write(self) -> None:
        saved = self._library.load(self._saved.id)
        self._library.save(saved.id, saved.revision, self._edited, saved.plan)

    def is_whole(self) -> bool:
        saved, other = (self._library.load(each.id) for each in (self._saved, self._other))
        with contextlib.closing(sqlite3.connect(self._library.path)) as database:
            sound = database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        edited = self._saved._replace(revision=2, scenario=self._edited)
        return sound and other == self._other and saved in (self._saved, edited)

    def leftovers(self) -> set[Path]:
        return set(self.folder.iterdir()) - {self._library.path}


Write = Command | Saving


def _content(path: Path) -> object:
    """Archives hold the time of day, so their members' names stand for them."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return archive.testzip(), archive.namelist()
    return path.read_bytes()


def _sizes(folder: Path) -> set[tuple[str, int]]:
    with contextlib.suppress(FileNotFoundError):
        return {(it.name, size) for it in os.scandir(folder) if (size := it.stat().st_size)}
    return set()


def _fork(write: Write, most_bytes: int | None = None) -> int:
    if victim := os.fork():
        return victim
    try:
        if most_bytes is not None:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        write.write()
    finally:
        os._exit(0)


def kill(write: Write, share: float) -> bool:
    """Tells whether the victim died of it."""
    before, victim = _sizes(write.folder), _fork(write)
    while not _sizes(write.folder) - before:
        if os.waitpid(victim, os.WNOHANG)[0]:
            return False
        time.sleep(0.0001)
    time.sleep(share * LATEST_KILL_S)
    os.kill(victim, signal.SIGKILL)
    return os.WIFSIGNALED(os.waitpid(victim, 0)[1])


def cut(write: Write, share: float) -> bool:
    return os.WIFSIGNALED(os.waitpid(_fork(write, int(share * write.size)), 0)[1])


def strike(write: Write, end: Callable[[Write, float], bool], share: float) -> Counter[str]:
    write.reset()
    landed = end(write, share) and bool(write.leftovers())
    broken = not write.is_whole()
    for path in write.leftovers():
        os.utime(path, (0, time.time() - ABANDONED_AFTER_S - 1))
    write.write()
    litter = len(write.leftovers())
    return Counter({"tries": 1, end.__name__: landed, "broken": broken, "litter": litter})


def every_write(root: Path) -> Iterator[tuple[str, Write]]:
    scenario, day, planned = example("truck_drone"), root / "day.json", root / "plan.json"
    plan = planner.solve(scenario, iterations=100)
    planner.save(scenario, day)
    planner.save(plan, planned)
    yield "library", Saving(root / "library", scenario, plan)
    lines: dict[str, tuple[str | Path, ...]] = {
        f"export {name}": ("export", day, planned, "--format", name) for name in FORMATS
    }
    lines["solve"] = ("solve", day, "--iterations", "0")
    lines["compare"] = ("compare", day, "--drones", "1", "--iterations", "0")
    for name, line in lines.items():
        yield name, Command(root / name, *line, "-o", root / name / "output")
    missions = root / "missions"
    yield (
        "export to .plan files",
        Command(missions, "export", day, planned, "-o", missions / "m.plan"),
    )
    (root / "town.osm").write_text(TOWN)
    os.environ["SKYHAUL_HOME"] = str(root)
    yield "city add", Command(root / "cities", "city", "add", "town", root / "town.osm")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=7, help="for each kind of write")
    kills, rng, total = parser.parse_args().kills, random.Random(1), Counter[str]()
    columns = ("tries", "kill", "cut", "broken", "litter")
    print("| write | tries | killed in it | cut in it | broken | left after the next write |")
    print("| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as root:
        tempfile.tempdir = root  # Victims can't tidy up their own scratch files.
        for name, write in every_write(Path(root)):
            found = Counter[str]()
            while found["kill"] < kills and found["tries"] < kills * TRIES_PER_KILL:
                found += strike(write, kill, rng.random())
            for _ in range(2):
                found += strike(write, cut, rng.random())
            print(f"| {name} |", *(f"{found[column]} |" for column in columns), flush=True)
            total += found
    print("| all |", *(f"{total[column]} |" for column in columns))
    raise SystemExit(bool(total["broken"] or total["litter"]))


if __name__ == "__main__":
    main()
