"""How long each method can go without looking at Stop, on large days, in CPU time.

python -m benchmarks.stop [--seconds S]
"""

import argparse
import threading
import time
from collections.abc import Iterator

import planner
from benchmarks.papers.hazama_days import day, random_points
from benchmarks.papers.hong_days import hong_day
from benchmarks.papers.tangpattanakul_days import taxi_day
from planner import InputError, Scenario
from planner.modes import mode_of


class WatchedStop(threading.Event):
    """Sets itself after so much CPU time, and notes the longest time between two polls."""

    def __init__(self, after_s: float) -> None:
        super().__init__()
        self.first_poll: float | None = None
        self.longest_s = self.stopped = self._last_poll = 0.0
        self._after_s = after_s

    def is_set(self) -> bool:
        now = time.process_time()
        if self.first_poll is None:
            self.first_poll = self._last_poll = now
        if not super().is_set():
            self.longest_s = max(self.longest_s, now - self._last_poll)
            self._last_poll = self.stopped = now
            if now > self.first_poll + self._after_s:
                self.set()
        return super().is_set()


def days() -> Iterator[Scenario]:
    for customers, stops in ((16, 4), (100, 15), (1000, 50)):
        yield day(random_points(customers, 1), random_points(stops, 1), 6)
    yield hong_day(2000, 5, 1)
    for requests, taxis in ((30, 3), (300, 10), (1000, 30)):
        yield taxi_day(requests, taxis, 1)


def measure(scenario: Scenario, method: str, seconds: float) -> list[float]:
    began, stop = time.process_time(), WatchedStop(seconds)
    planner.solve(scenario, method, seconds=1e6, stop=stop)
    returned = time.process_time()
    for thread in threading.enumerate():
        if thread.name == "highs":
            thread.join()
    preparing_s, writing_s = (
        (stop.first_poll or returned) - began,
        returned - (stop.stopped or returned),
    )
    return [preparing_s, stop.longest_s, writing_s, time.process_time() - returned]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=2.0, help="of search before Stop")
    seconds = parser.parse_args().seconds
    print("| mode | jobs | method | preparing | between polls | Stop to plan | HiGHS winds down |")
    print("| --- | ---: | --- | ---: | ---: | ---: | ---: |")
    for scenario in days():
        mode = mode_of(scenario)
        for method in mode.methods:
            try:
                times = " | ".join(f"{it:.2f} s" for it in measure(scenario, method, seconds))
            except InputError:
                continue  # Too large for this method.
            jobs = len(mode.job_ids(scenario))
            print(f"| {mode.name} | {jobs:,} | {method} | {times} |", flush=True)


if __name__ == "__main__":
    main()
