"""What every operation registers, so that nothing else has to branch on its name."""

import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from planner.model import Job, Plan, Problem, Scenario, Site, SiteKind
from planner.model.margin import with_longer_services
from planner.model.scenario import MODES_WITH_TRUCKS
from planner.modes.figures import Figure, lateness, money_figure
from planner.modes.run import Run

# West, south, east, north, in the scenario's coordinates.
Bounds = tuple[float, float, float, float]


class Rank(NamedTuple):
    """In order of importance; less is better."""

    unserved: int
    """The sum of the priorities of the jobs that had to be served and are not."""
    late_min: float
    """Where lateness is not priced in the objective."""
    objective: float


@dataclass(frozen=True)
class Method:
    title: str
    target: str
    """`module:function`, imported when it runs: loading every solver would slow each start."""
    default_seconds: float = 5.0
    uses_all_cores: bool = False
    optional_rules: frozenset[str] = frozenset()
    """Those of `model/optional_rules.py` that it keeps. It refuses the others."""

    def __call__(self, scenario: Scenario, run: Run) -> Plan:
        function: Callable[[Scenario, Run], Plan] = pkgutil.resolve_name(self.target)
        return function(with_longer_services(scenario), run)


@dataclass(frozen=True)
class Presentation:
    """What the dashboard calls things in an operation, and which settings it offers there."""

    summary: str
    jobs: Literal["customers", "parcels", "trips"]
    """What the jobs are: the customers themselves, parcels at roofs, or trips between pads."""
    settings: frozenset[str]
    """The fields that matter here, of those that matter only in some operations."""
    day_of: str = "customers"
    """What the planner adds to fill a day."""
    truck_can_go_alone: bool = False


@dataclass(frozen=True)
class Mode:
    name: str
    title: str
    presentation: Presentation
    site_kinds: tuple[SiteKind, ...]
    objective_label: str
    objective_unit: Literal["clock", "min", "cost"]
    """Unless the scenario chooses another objective: ask `objective_figure`."""
    methods: Mapping[str, Method]
    needs: Callable[[Scenario], Iterable[Problem]]
    """What keeps a scenario from being planned in this mode."""
    figures: Callable[[Scenario, Plan], list[Figure]]
    """The headline figures, the objective first."""
    generate: Callable[[Scenario, Bounds, int, int], Scenario]
    """(scenario, bounds, size, seed): the scenario with a random day in place of its own."""
    maximise: bool = False
    may_decline: bool = False
    """Whether a job left out is a choice of the objective, and not a failure."""
    fixed_stops: bool = False
    """Whether the truck only follows the listed stops, and delivers nothing itself."""
    swaps_on_landing: bool = False
    """Whether every flight starts on a full battery."""
    drone_noun: str = "drone"

    @property
    def has_truck(self) -> bool:
        """With a truck the customers are the jobs; without, the scenario lists its `jobs`."""
        return self.name in MODES_WITH_TRUCKS

    def jobs(self, scenario: Scenario) -> Sequence[Site | Job]:
        return scenario.sites_of("customer") if self.has_truck else scenario.jobs

    def job_ids(self, scenario: Scenario) -> list[str]:
        return [job.id for job in self.jobs(scenario)]

    def objective_figure(self, scenario: Scenario, value: float) -> Figure:
        """A value of this scenario's objective, with its label and unit."""
        if scenario.objective == "cost" and self.objective_unit == "clock":
            return money_figure(scenario, value)
        return Figure("objective", self.objective_label, value, self.objective_unit)

    def rank(self, scenario: Scenario, plan: Plan) -> Rank:
        """Sorts plans of one scenario, the best first."""
        if self.has_truck:
            return rank_by_customers(scenario, plan)
        priority = {job.id: job.priority for job in scenario.jobs}
        failures = 0 if self.may_decline else sum(priority.get(it.job, 1) for it in plan.unserved)
        late_min = round(sum(lateness(scenario, plan).values()), 6)
        return Rank(failures, late_min, -plan.objective if self.maximise else plan.objective)


def rank_by_customers(scenario: Scenario, plan: Plan) -> Rank:
    by_cost = (plan.planned_for or scenario.objective) == "cost"
    customers = {site.id: site for site in scenario.sites_of("customer")}
    left_out = [customers[it.job] for it in plan.unserved if it.job in customers]
    failures = sum(it.priority for it in left_out if not by_cost or it.skip_cost is None)
    failures += len(plan.unserved) - len(left_out)  # An earlier plan may name some that are gone.
    late_min = 0.0 if by_cost else sum(lateness(scenario, plan).values())
    return Rank(failures, round(late_min, 6), plan.objective)
