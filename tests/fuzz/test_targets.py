"""A short, seeded round of each fuzz target, which needs no atheris."""

import contextlib
import random

import pytest

from planner.model import InputError
from tests.fuzz.mutations import mutated
from tests.fuzz.targets import TARGETS

# The first two have tests of their own, and the others are slow.
ROUNDS = {"binary_extracts": 0, "imports": 0, "followed_plans": 10, "library_rows": 10}
USUAL_ROUNDS = 40


@pytest.mark.parametrize("name", TARGETS)
def test_samples_are_read_and_damaged_ones_give_a_result_or_a_message(name, home):
    home.mkdir()
    rng = random.Random(1)

    def change_bytes(content):
        at = rng.randrange(len(content) + 1)
        return content[:at] + rng.randbytes(rng.randrange(3)) + content[at + rng.randrange(3) :]

    with TARGETS[name](home) as (samples, read):
        for sample in samples:
            read(sample)
        for seed in range(ROUNDS.get(name, USUAL_ROUNDS)):
            with contextlib.suppress(InputError):
                read(mutated(rng.choice(samples), seed, change_bytes))
