"""Fuzzes one reader with atheris, for some seconds of CPU time. From the project's root:

    python -m tests.fuzz.readers plans 60

The readers are in `targets.py`. Each new fault is printed, and its input kept in the current
folder as `fault-…`. Further arguments are libFuzzer's.
"""

import functools
import os
import re
import shutil
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

import atheris

ROOT = Path(__file__).parents[2]
# Numba can't compile instrumented code.
COMPILED = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for path in ROOT.glob("planner/**/*.py")
    if b"jit" in path.read_bytes()
]

with atheris.instrument_imports(["planner"], exclude=COMPILED):
    from planner.model import InputError
    from tests.fuzz.mutations import mutated
    from tests.fuzz.targets import TARGETS


def cpu_seconds():
    """With those of child processes."""
    return sum(os.times()[:4])


class Campaign:
    def __init__(self, name, read, seconds, folder):
        self.name, self.read, self.folder = name, read, folder
        self.ends_at = cpu_seconds() + seconds
        self.runs, self.refused, self.faults = 0, 0, set()

    def try_one(self, content):
        self.runs += 1
        try:
            self.read(content)
        except InputError as error:
            str(error).encode()
            self.refused += 1
        except Exception as error:
            self.note(error, content)
        if cpu_seconds() > self.ends_at:
            self.end()

    def note(self, error, content):
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if re.search("planner|fuzz", frame.filename)]
        if (place := (type(error), ours[-1].filename, ours[-1].lineno)) not in self.faults:
            self.faults.add(place)
            path = Path(f"fault-{self.name}-{len(self.faults)}")
            path.write_bytes(content)
            print(path, "".join(traceback.format_exception(error)), sep="\n", flush=True)

    def end(self):
        counts = f"{self.runs:,} runs, {self.refused:,} refused, {len(self.faults)} faults"
        print(f"{self.name}: {counts}", flush=True)
        shutil.rmtree(self.folder)
        os._exit(bool(self.faults))  # libFuzzer never returns.


def mutate(samples, content, most_bytes, seed):
    if seed % 2:  # The corpus fills with refused files, whose offspring get no further.
        content = samples[seed // 2 % len(samples)]
    return mutated(content, seed, lambda part: atheris.Mutate(part, most_bytes))[:most_bytes]


def main(name, seconds, *options):
    warnings.simplefilter("error", RuntimeWarning)
    folder = Path(tempfile.mkdtemp(prefix="skyhaul-fuzz-"))
    os.environ["SKYHAUL_HOME"] = str(folder)
    with TARGETS[name](folder) as (samples, read):
        (corpus := folder / "corpus").mkdir()
        for number, sample in enumerate(samples):
            (corpus / str(number)).write_bytes(sample)
            read(sample)
        campaign = Campaign(name, read, float(seconds), folder)
        longest = f"-max_len={max(10_000, 2 * max(map(len, samples)))}"
        arguments = [name, str(corpus), longest, "-timeout=120", "-verbosity=0", *options]
        atheris.Setup(
            arguments, campaign.try_one, custom_mutator=functools.partial(mutate, samples)
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
