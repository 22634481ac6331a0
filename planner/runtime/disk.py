"""Reading and writing whole files, with messages in place of tracebacks."""

import contextlib
import os
import shutil
import time
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path

from planner.model import InputError

PathLike = str | os.PathLike[str]

ABANDONED_AFTER_S = 600
_DRAFT = ".skyhaul-{}.tmp"


def read_bytes(path: PathLike, most_bytes: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            content = file.read(most_bytes + 1)
    except OSError as error:
        message = f"can't be read ({error.strerror}). Check the name and its permissions."
        raise InputError.at("", message, str(path)) from None
    require_size(content, most_bytes, str(path))
    return content


def require_size(content: bytes, most_bytes: int, source: str) -> None:
    if len(content) > most_bytes:
        message = f"is larger than the limit of {most_bytes // 2**20} MB. Split it."
        raise InputError.at("", message, source)


def write_bytes(path: PathLike, content: bytes) -> None:
    """Replaces the file in one step, so that a crash never leaves it half written."""
    write_together({Path(path): content})


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Replaces no file until all are on the disk, so that a full disk never leaves a mixed set."""
    targets = {path: Path(os.path.realpath(path)) for path in contents}
    for folder in {target.parent for target in targets.values()}:
        _remove_abandoned_drafts(folder)
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            if path.exists() and not path.is_file():
                path.write_bytes(content)  # A pipe or device such as /dev/stdout can't be replaced.
            else:
                drafts[path] = _draft_for(targets[path])
                _write_draft(drafts[path], content, targets[path])
        for path, draft in drafts.items():
            draft.replace(targets[path])
    except OSError as error:
        raise _unwritable(path, error.strerror) from None
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def require_writable(path: PathLike, keep: Iterable[PathLike] = ()) -> None:
    """Tells before long work that its result could not be saved, or would replace an input."""
    target = Path(path)
    try:
        if target.is_dir():
            raise _unwritable(path, "it is a folder")
        if not target.exists() or target.is_file():
            draft = _draft_for(Path(os.path.realpath(target)))
            draft.touch(exist_ok=False)
            draft.unlink()
        if target.is_file() and any(Path(it).exists() and target.samefile(it) for it in keep):
            raise InputError.at("", "is also an input. Choose another name.", str(path))
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _unwritable(path: PathLike, cause: str | None) -> InputError:
    message = f"can't be written ({cause}). Choose another place, or make room."
    return InputError.at("", message, str(path))


def _draft_for(target: Path) -> Path:
    return target.with_name(_DRAFT.format(uuid.uuid4().hex))


def _write_draft(draft: Path, content: bytes, target: Path) -> None:
    with draft.open("xb") as file:
        if target.exists():
            shutil.copymode(target, draft)  # First, in case the content is private.
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _remove_abandoned_drafts(folder: Path) -> None:
    """A killed process leaves its draft. A young one may belong to a process that still runs."""
    with contextlib.suppress(OSError):
        for draft in folder.glob(_DRAFT.format("[0-9a-f]" * 32)):
            with contextlib.suppress(OSError):
                if time.time() - draft.stat().st_mtime > ABANDONED_AFTER_S:
                    draft.unlink()
