"""The scenarios that come with Skyhaul, and their plans."""

from planner.files.native import load, load_plan
from planner.model import InputError, Plan, Scenario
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


def example_plan(name: str) -> Plan:
    """The checker passed it when it was made, and a test holds it to today's rules."""
    return load_plan(_FOLDER / "plans" / f"{name}.json")
