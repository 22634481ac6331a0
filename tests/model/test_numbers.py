"""Every number that a file or a flag can hold, found from the models and the commands."""

import json
import math
import shutil

import pytest

from planner import InputError, Plan, Scenario
from planner.cli import build_app, main
from planner.files.native import parse
from tests.promises.released_files import FILES, RELEASES, fields_of, model_of, parts_of, raw, uses

SIGNED = {"lon", "lat", "x", "y", "polygon", "holes", "path", "windows", "active", "pickup"}
SIGNED |= {"window", "shift", "ready", "due", "at", "kept_until"}
# In a plan these are for the checker to judge, or only say how it was made.
JUDGED_LATER = {"start", "end", "objective", "bound", "seed"}
UNBOUNDED = {"objective", "bound", "seed"}


def is_number(annotation):
    return any(part is int or part is float for part in parts_of(annotation))


NUMERIC = {
    (model, key)
    for root in (Scenario, Plan)
    for model, key, annotation in fields_of(root)
    if is_number(annotation)
}


def number_of(owner, key):
    """A document, and the place of a number in that field: (model, document, container, key)."""
    for path in FILES:
        model, document = model_of(path), raw(path)
        for use in uses(model, document):
            if (use.model, use.key) == (owner, key):
                container = use.container
                while isinstance(container[key], list):
                    container, key = container[key], 0
                return model, document, container, key
    raise LookupError


@pytest.mark.parametrize(
    ("owner", "name"), sorted(NUMERIC, key=str), ids=lambda it: getattr(it, "__name__", it)
)
def test_an_impossible_number_is_refused_by_name(owner, name):
    model, document, container, key = number_of(owner, name)
    impossible = [math.nan, math.inf, -math.inf, "1 kg", [1]]
    impossible += [] if name in UNBOUNDED else [1e300, -1e300, 10**400, -(10**400)]
    impossible += [] if name in SIGNED | JUDGED_LATER else [-1, -1e-9]
    for container[key] in impossible:
        with pytest.raises(InputError) as caught:
            parse(model, json.dumps(document).encode(), "file")
        assert any(name in problem.place for problem in caught.value.problems), container[key]


COMMANDS = {
    "solve": "day.json -o plan.json --iterations 1",
    "compare": "day.json -o table.csv --drones 1 --iterations 1",
    "risk": "day.json plan.json --population la-serena -o risk.csv",
    "simulate": "day.json plan.json -o replay.json --runs 1",
    "study": "day.json day.json -o study.csv --drones 1 --iterations 1",
    "import": "sites.csv -o new.json",
}
FLAGS = [
    (command.name or command.callback.__name__, f"--{name.replace('_', '-')}")
    for command in build_app().registered_commands
    for name, annotation in command.callback.__annotations__.items()
    if is_number(annotation)
]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(RELEASES[0] / "rooftop.scenario.json", "day.json")
    shutil.copy(RELEASES[0] / "rooftop.plan.json", "plan.json")
    (tmp_path / "sites.csv").write_text("lat,lon\n52.1,5.1\n")

    def run(command, flag, value):
        with pytest.raises(SystemExit) as ended:
            main([command, *COMMANDS[command].split(), f"{flag}={value}"])
        return ended.value.code, capsys.readouterr().err

    return run


@pytest.mark.parametrize(("command", "flag"), FLAGS)
def test_an_impossible_flag_is_refused_by_name(run, command, flag):
    for value in ("nan", "inf", "-inf", "-1000", "1e999", "x"):
        status, told = run(command, flag, value)
        assert status == 2 and flag.removeprefix("--") in told.lower(), (value, told)


@pytest.mark.parametrize("command", ["solve", "compare"])
@pytest.mark.parametrize(
    ("flag", "value"),
    [("--seconds", 1e308), ("--seconds", 5e-324), ("--seed", 10**400), ("--iterations", 10**400)],
    ids=["long", "short", "seed", "iterations"],
)
def test_an_extreme_flag_does_no_harm(run, command, flag, value):
    status, told = run(command, flag, value)
    assert status == 0 or (status == 2 and flag.removeprefix("--") in told), told
