"""A process that dies at a chosen byte of its write. benchmarks/kills.py does it at large."""

import errno
import os
import stat
from pathlib import Path

import pytest

from benchmarks.kills import Command, Saving, cut, strike
from planner import InputError, Plan, Scenario
from planner.runtime.disk import write_bytes, write_together
from tests.check import days

UNHARMED = {"tries": 1, "cut": 1, "broken": 0, "litter": 0}


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_the_library_opens_whole(tmp_path, share):
    day = days.truck_drone()
    saving = Saving(tmp_path, Scenario.model_validate(day.scenario), Plan.model_validate(day.plan))
    assert strike(saving, cut, share) == UNHARMED


def test_an_output_is_old_or_whole_and_its_draft_is_cleared_away(tmp_path):
    folder = tmp_path / "out"
    command = Command(folder, "example", "rooftop", "-o", folder / "day.json")
    assert strike(command, cut, 0.5) == UNHARMED


def test_a_draft_that_may_still_be_written_is_left_alone(tmp_path):
    young, users = tmp_path / f".skyhaul-{'0' * 32}.tmp", tmp_path / ".skyhaul-notes.tmp"
    young.touch()
    users.touch()
    os.utime(users, (0, 0))
    write_bytes(tmp_path / "plan.json", b"new")
    assert young.exists() and users.exists()


def test_a_full_disk_leaves_no_mixed_set_of_files(tmp_path, monkeypatch):
    room = [True]

    def sync(_):
        if not room:
            raise OSError(errno.ENOSPC, "No space left on device")
        room.pop()

    paths = [tmp_path / "one.plan", tmp_path / "two.plan"]
    write_together(dict.fromkeys(paths, b"old"))
    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(InputError, match=r"two\.plan: can't be written"):
        write_together(dict.fromkeys(paths, b"new"))
    assert list(map(Path.read_bytes, tmp_path.iterdir())) == [b"old", b"old"]


def test_the_draft_of_a_private_file_is_private(tmp_path, monkeypatch):
    modes, path = [], tmp_path / "plan.json"
    path.touch(0o600)
    monkeypatch.setattr(os, "fsync", lambda file: modes.append(os.fstat(file).st_mode))
    write_bytes(path, b"addresses")
    assert list(map(stat.S_IMODE, modes)) == [0o600]
