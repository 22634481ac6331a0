"""Changes to a file that often leave its archive or its JSON whole, as random bytes seldom do."""

import contextlib
import copy
import json
import math
import random

from planner.files.intake.formats.containers import unpack
from planner.model import InputError
from tests.intake.imports import zipped

ODD_VALUES = [None, True, 10**400, math.nan, math.inf, "", "x", "\ud800", "../x", [], [[]], {}]
ODD_NUMBERS = [0, -1, 1, 5e-324, 1e-9, 90, -90, 180, -180, 1e7, 1e9, -1e9, 1e308]


def mutated(content, seed, change_bytes):
    rng = random.Random(seed)
    with contextlib.suppress(InputError, ValueError, IndexError, RecursionError):
        if content.startswith(b"PK") and rng.random() < 0.9:
            members = unpack(content)
            name = rng.choice(list(members))
            return zipped(members | {name: change_bytes(members[name])})
        if rng.random() < 0.85:
            document = json.loads(content)
            for _ in range(rng.choice([1, 1, 2, 3])):
                spoil(document, rng)
            return json.dumps(document).encode()
    return change_bytes(content)


def slots(value):
    """Every (container, key) in a document."""
    keys = value if isinstance(value, dict) else range(len(value) * isinstance(value, list))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


def spoil(document, rng):
    places = list(slots([document]))[1:]
    container, key = rng.choice(places)
    value, draw = container[key], rng.random()
    if draw < 0.15:
        del container[key]
    elif draw < 0.25 and isinstance(container, list):
        container.insert(rng.randrange(len(container)), copy.deepcopy(value))
    elif draw < 0.4:
        container[key] = copy.deepcopy(rng.choice([*ODD_VALUES, [value], json.dumps(value)]))
    elif draw < 0.8 and isinstance(value, int | float) and abs(value) < 1e300:
        container[key] = rng.choice([*ODD_NUMBERS, value + 1e-3, value - 1e-3, value * 2, -value])
    else:  # What stands under the same key elsewhere: another id, type, time or path.
        twins = [other[name] for other, name in places if name == key]
        alike = [twin for twin in twins if type(twin) is type(value)]
        container[key] = copy.deepcopy(rng.choice(alike))
