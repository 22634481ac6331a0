"""Runs a paper's method, then `auto` for no longer, and counts where `auto` is worse."""

import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import planner
from planner import Plan, Scenario
from planner.modes import mode_of
from planner.modes.run import Progress


class PairedRun(NamedTuple):
    paper: Plan
    auto: Plan
    seconds: float

    @property
    def paper_succeeded(self) -> bool:
        """Whether the method served everyone with a plan of its own."""
        fell_back = any("its starting plan" in note for note in self.paper.notes)
        return not (self.paper.unserved or fell_back)


class Comparison:
    def __init__(self, keep_losses_in: Path | None, most_seconds: float | None = None) -> None:
        self._folder, self._most_seconds = keep_losses_in, most_seconds
        self._runs: dict[tuple[str, str], PairedRun] = {}
        self._losses: list[str] = []

    def run(self, scenario: Scenario, method: str) -> PairedRun:
        """Several tables may ask for one pair of runs; it is made once."""
        text = scenario.model_dump_json(exclude_none=True, by_alias=True)
        if (text, method) not in self._runs:
            paper, seconds = searched(scenario, method, self._most_seconds)
            auto = planner.solve(scenario, seconds=seconds)
            self._runs[text, method] = PairedRun(paper, auto, seconds)
            rank = partial(mode_of(scenario).rank, scenario)
            if rank(auto) > (*rank(paper)[:2], rank(paper).objective + 1e-3):
                self._lost(scenario, method, text)
        return self._runs[text, method]

    def print_score(self) -> None:
        print(f"\n`auto` was worse in {len(self._losses)} of {len(self._runs)} runs.")
        for loss in self._losses:
            print(f"- {loss}")

    def _lost(self, scenario: Scenario, method: str, text: str) -> None:
        paper, auto, seconds = self._runs[text, method]
        fleet = f"{scenario.drone.count} drones, {scenario.truck.halts_per_leg} halts"
        ours, theirs = (f"{p.objective:.2f} ({len(p.unserved)} unserved)" for p in (auto, paper))
        self._losses.append(
            f"{scenario.name}, {fleet}: {ours} against {theirs} by `{method}` in {seconds:.2f} s"
        )
        if self._folder is not None:
            self._folder.mkdir(parents=True, exist_ok=True)
            (self._folder / f"{method}-{len(self._losses)}.json").write_text(text, encoding="utf-8")


def searched(scenario: Scenario, method: str, seconds: float | None = None) -> tuple[Plan, float]:
    """The plan, and the seconds since its search began: preparing and compiling don't count."""
    began = time.monotonic()

    def note(progress: Progress) -> None:
        nonlocal began
        if progress.stage == "searching":
            began = time.monotonic() - progress.seconds

    plan = planner.solve(scenario, method, seconds=seconds, on_progress=note)
    return plan, time.monotonic() - began


def percent_above(value: float, base: float) -> float:
    return round(100 * (value / base - 1), 6) + 0.0  # Adding 0 turns -0.0 into 0.0.
