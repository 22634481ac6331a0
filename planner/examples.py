"""The scenarios that come with Skyhaul."""

from planner.files.native import load
from planner.model import InputError, Scenario
from planner.model.messages import nearest
from planner.runtime import settings

_FOLDER = settings.BUNDLED_DATA / "examples"


def names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.json"))


def example(name: str) -> Scenario:
    known = names()
    if name not in known:
        raise InputError.at(
            "",
            f'There is no example "{name[:60]}".{nearest(name, known)} '
            f"Choose from: {', '.join(known)}.",
        )
    return load(_FOLDER / f"{name}.json")
