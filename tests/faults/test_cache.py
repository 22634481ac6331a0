"""Trouble with the cache of compiled code costs a compilation, and nothing else."""

import errno

import pytest
from numba.core.caching import IndexDataCacheFile

from planner.cli.progress import tell_of_compiling
from planner.runtime.compiled import jit


def successor(number):
    return number + 1


def run_afresh():
    compiled = jit(successor)
    assert compiled(1) == 2
    return "loaded" if compiled.stats.cache_hits else "compiled"


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SKYHAUL_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_file_that_is_cut_short_is_made_again(cache, ending):
    assert run_afresh() == "compiled"
    [path] = cache.rglob(f"*.{ending}")
    path.write_bytes(path.read_bytes()[:40])
    assert [run_afresh(), run_afresh()] == ["compiled", "loaded"]


def test_a_full_disk(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert [run_afresh(), run_afresh()] == ["compiled", "compiled"]


def test_without_its_folder_nothing_is_kept_and_the_user_is_told(cache, monkeypatch, capsys):
    cache.touch()
    monkeypatch.setenv("SKYHAUL_CACHE", str(cache / "below a file"))
    assert [run_afresh(), run_afresh()] == ["compiled", "compiled"]
    tell_of_compiling()
    assert "on every run. Set SKYHAUL_CACHE" in capsys.readouterr().err
