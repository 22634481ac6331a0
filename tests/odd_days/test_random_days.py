"""A few of the days that `python -m benchmarks.random_days` tries by the thousand."""

import typing
from collections import Counter

import pytest
from pydantic import BaseModel

from benchmarks.days.drawing import random_day
from benchmarks.days.faults import Fault
from benchmarks.days.rules import RULES, rules_of
from benchmarks.days.trials import hold_against, try_day
from planner import Scenario, solve
from planner.model import Unserved
from planner.modes import MODES
from tests.fixed_route.days import day

# The first two can't vary. `osrm` needs a server, and has tests of its own.
NEVER_DRAWN = {("Scenario", "format"), ("Scenario", "version"), ("Truck", "travel", "osrm")}


def parts_of(annotation):
    yield annotation
    for argument in typing.get_args(annotation):
        yield from parts_of(argument)


def choices_in(model):
    """Each field, and each value that a field is limited to, in a model and those inside it."""
    for name, field in model.model_fields.items():
        yield model.__name__, name
        for part in parts_of(field.annotation):
            if typing.get_origin(part) is typing.Literal:
                yield from ((model.__name__, name, value) for value in typing.get_args(part))
            elif isinstance(part, type) and issubclass(part, BaseModel):
                yield from choices_in(part)


def choices_made(entry):
    """A field counts only where it differs from its default."""
    model = type(entry)
    for name, value in entry:
        if value != model.model_fields[name].default:
            yield model.__name__, name
        for part in value if isinstance(value, tuple) else [value]:
            if isinstance(part, str | int):
                yield model.__name__, name, part
            elif isinstance(part, BaseModel):
                yield from choices_made(part)


@pytest.mark.parametrize("mode", MODES)
def test_every_field_and_every_choice_is_drawn(mode):
    missing = {it for it in choices_in(Scenario) if it[:2] != ("Scenario", "mode")} - NEVER_DRAWN
    for seed in range(2000):
        if not (
            missing := missing
            - set(choices_made(random_day(mode, seed, rules=RULES if seed % 2 else ())))
        ):
            break
    assert missing == set()


@pytest.mark.parametrize("mode", MODES)
def test_random_days_are_planned_and_no_method_contradicts_another(mode):
    tally = Counter()
    for seed in range(1, 16):
        drawn = random_day(mode, seed, rules=rules_of(mode, seed))
        if seed % 8 == 2:  # `exact` gets these days, and would refuse the further rules.
            drawn = random_day(mode, seed).changed(wind=None)
        try_day(drawn, seed, tally)
    assert tally["planned"] > 10
    assert tally["replanned"] and tally["with exact"]


@pytest.mark.parametrize(
    ("spoiled", "fault"),
    [
        ({"unserved": (Unserved(job="c1", reason="It is out of range."),)}, "False reason"),
        ({"bound": 3.0}, "False bound"),
    ],
)
def test_a_false_claim_is_noticed(spoiled, fault):
    scenario = day([(1, 0)], [(2, 0)])
    plan = solve(scenario, iterations=1)
    with pytest.raises(Fault, match=fault):
        hold_against(scenario, plan.model_copy(update=spoiled), plan)
