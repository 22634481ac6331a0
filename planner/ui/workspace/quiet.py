"""The searches that go on while the planner looks at a plan: for a better one, and the baseline."""

from collections.abc import Callable, Generator
from dataclasses import dataclass

from planner.model import Plan, Scenario, resolve_fleet
from planner.runtime import settings
from planner.ui.workspace import effort
from planner.ui.workspace.search import Request, Search

LONGEST_BASELINE_S = 60.0

# Yields each search to run, and is sent the plan that it found.
Searches = Generator[Request, Plan | None, None]


@dataclass
class Baseline:
    """What one plan's baseline hands on to the next one's."""

    earlier: Plan | None = None
    owed_s: float = 0.0
    """The searching that the plans have had, and the trucks alone have not."""


class Quiet:
    """It moves only when the planning screen calls `advance`, so it ends with the tab."""

    def __init__(
        self,
        scenario: Scenario,
        plan: Plan,
        baseline: Baseline | None,
        keep_until: float | None,
        *,
        look: bool,
    ) -> None:
        self.best = plan
        self.truck_alone: Plan | None = None
        self.shared_jobs: Plan | None = None
        """Where trucks alone serve fewer jobs: the whole fleet's plan for just those."""
        self.looking = look and plan.status != "optimal" and settings.quiet_seconds() > 0
        """Whether a better plan may still come."""
        self.settled = False
        """Whether it stopped looking because it found nothing better for long."""
        self.done = not (self.looking or baseline)
        self.search: Search | None = None
        self._scenario, self._baseline, self._keep_until = scenario, baseline, keep_until
        self._searches = self._all_searches()

    @property
    def truck_alone_wins(self) -> bool:
        """Only a search that was too short does worse with drones than without."""
        if (alone := self.truck_alone) is None:
            return False
        if self._scenario.objective == "cost":  # Idle drones are paid for too.
            types = resolve_fleet(self._scenario).types
            idle = sum(kind.drones * kind.rates.drone_per_day for kind in types)
            alone = alone.model_copy(update={"objective": alone.objective + idle + effort.ROUNDING})
        return effort.beats(self._scenario, alone, self.best)

    @property
    def start_from(self) -> Plan:
        return self.truck_alone if self.truck_alone and self.truck_alone_wins else self.best

    def advance(self, start: Callable[[Request], Search]) -> bool:
        """Takes in the search that has ended, and starts the next. Tells whether there is news."""
        search = self.search
        if self.done or (search and not search.ended.is_set()):
            return False
        if search and search.interrupted:
            self.search = start(search.request)
            return False
        known = self._findings()
        try:
            self.search = start(self._searches.send(search.plan if search else None))
        except StopIteration:
            self.search, self.done = None, True
        return any(old is not new for old, new in zip(known, self._findings(), strict=True))

    def pause(self) -> None:
        if self.search and not self.search.ended.is_set():
            self.search.cancel()

    def stop_looking(self) -> None:
        """The baseline is still made, if there is none yet."""
        self.pause()
        self.looking, self.search, self._searches = False, None, self._all_searches()
        self.done = self._baseline is None or self.truck_alone is not None

    def close(self) -> None:
        self.pause()
        self._searches.close()

    def _findings(self) -> tuple[object, ...]:
        return self.best, self.truck_alone, self.shared_jobs, self.looking, self.done

    def _all_searches(self) -> Searches:
        yield from self._plan_trucks_alone()
        scenario, alone_gains = self._scenario, self._baseline is not None
        fruitless: list[float] = []
        for seed, seconds in enumerate(effort.rounds(scenario) if self.looking else (), 2):
            found = yield Request(
                scenario, "auto", seconds, self.start_from, self._keep_until, seed=seed, quiet=True
            )
            if found is None:
                break
            if effort.is_worth_a_change(scenario, found, self.best):
                self.best, fruitless = found, []
            else:
                fruitless.append(seconds)
            if found.status == "optimal" and self.best is not found:  # As good, to the last digit.
                proof = {"status": found.status, "bound": self.best.objective}
                self.best = self.best.model_copy(update=proof)
            if alone_gains and self._baseline:
                earlier, self._baseline.owed_s = self.truck_alone, seconds
                yield from self._plan_trucks_alone(seed)
                alone_gains = self.truck_alone is not earlier
            if found.status == "optimal" or effort.has_settled(scenario, fruitless):
                self.settled = True
                break
        self.looking = False

    def _plan_trucks_alone(self, seed: int = 1) -> Searches:
        """They get as long as the plan has had: a repair for a repair."""
        if (baseline := self._baseline) is None:
            return
        day, earlier = effort.trucks_alone(self._scenario), baseline.earlier
        usual_s = effort.search_seconds(day, "auto", fresh=earlier is None)
        seconds = min(baseline.owed_s or usual_s, LONGEST_BASELINE_S)
        repair = earlier is not None and not baseline.owed_s
        alone = yield Request(day, "auto", seconds, earlier, repair=repair, seed=seed, quiet=True)
        baseline.earlier, baseline.owed_s = alone or earlier, 0.0
        known = self.truck_alone
        if alone is None or (known and not effort.is_worth_a_change(day, alone, known)):
            return
        self.truck_alone, self.shared_jobs = alone, None
        # A saving is only told between plans that do the same work.
        if shared := effort.without_flown_only(self._scenario, self.best, alone):
            self.shared_jobs = yield Request(shared, "auto", seconds, self.best, quiet=True)
