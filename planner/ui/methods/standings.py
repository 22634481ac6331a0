"""How the methods' plans compare. Nothing here imports Streamlit."""

from collections.abc import Sequence
from functools import partial

from planner.model import Plan, Scenario
from planner.modes import mode_of
from planner.ui.methods.trial import Outcome

_EQUAL_WITHIN = 1e-4


class Standings:
    def __init__(self, scenario: Scenario, outcomes: Sequence[Outcome]) -> None:
        self.scenario, self.mode, self.outcomes = scenario, mode_of(scenario), list(outcomes)
        self.measure = self.mode.objective_figure(scenario, 0.0)
        plans = [outcome.plan for outcome in self.outcomes if outcome.plan]
        self._rank = partial(self.mode.rank, scenario)
        self.best = min(plans, key=self._rank, default=None)
        bounds = [p.bound for p in plans if p.bound is not None and not self.serves_fewer(p)]
        self.bound = (min if self.mode.maximise else max)(bounds, default=None)
        """The tightest that any method proved."""

    def serves_fewer(self, plan: Plan) -> bool:
        """Then its objective can't be compared with the best plan's."""
        return self.best is not None and self._rank(plan).unserved > self._rank(self.best).unserved

    def text(self, objective: float) -> str:
        figure = self.mode.objective_figure(self.scenario, objective)
        if figure.unit == "clock":
            return self.scenario.clock(objective, seconds=True)
        return figure.text(self.scenario)

    def verdict(self) -> str:
        if self.best is None:
            return "No method gave a plan."
        winners = [o.title for o in self.outcomes if o.plan and self._equals_best(o.plan)]
        found = f"Best plan: {', '.join(winners)}."
        if self.bound is None:
            return f"{found} No method proved a limit on how good a plan can be."
        if self._rank(self.best).late_min:
            return f"{found} The proven limit of {self.text(self.bound)} says nothing of lateness."
        if abs(self.best.objective - self.bound) <= _EQUAL_WITHIN:
            return f"{found} It is proven that no plan is better."
        return f"{found} It is proven that no plan beats {self.text(self.bound)}."

    def table(self) -> list[dict[str, str]]:
        jobs = len(self.mode.job_ids(self.scenario))
        return [
            {
                "Method": outcome.title,
                self.measure.label: self.text(plan.objective) if plan else "–",
                "Jobs served": f"{jobs - len(plan.unserved)} of {jobs}" if plan else "–",
                "Behind the best plan": self._gap(plan, self.best.objective if self.best else None),
                "Gap to the proven limit": self._gap(plan, self.bound),
                "Search time": f"{outcome.seconds:.2f} s" if plan else "–",
                "Result": _result(outcome),
            }
            for outcome in self.outcomes
            for plan in [outcome.plan]
        ]

    def _equals_best(self, plan: Plan) -> bool:
        if self.best is None or self.serves_fewer(plan):
            return False
        is_later = self._rank(plan).late_min > self._rank(self.best).late_min + _EQUAL_WITHIN
        return not is_later and abs(plan.objective - self.best.objective) <= _EQUAL_WITHIN

    def _gap(self, plan: Plan | None, reference: float | None) -> str:
        if plan is None or reference is None:
            return "–"
        if self.serves_fewer(plan):
            return "Serves fewer"
        gap = abs(plan.objective - reference)
        if gap <= _EQUAL_WITHIN:
            return "0%"
        return f"{max(gap / reference, 1e-4):.2%}" if reference > 0 else "–"


def _result(outcome: Outcome) -> str:
    if outcome.plan is None:
        return "No plan" if outcome.ended else "Searching…"
    if outcome.plan.status == "optimal":
        return "Proven best"
    if outcome.stopped:
        return "Stopped early"
    return "Incomplete plan" if outcome.plan.status == "partial" else "Complete plan"
