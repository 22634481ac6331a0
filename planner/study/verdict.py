"""Turns a study's rows into a year of each option, and says which wins."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from planner.study.purchase import Purchase
from planner.study.question import Study
from planner.study.results import Key, Result
from planner.study.statistics import Floats, Interval, Trend, mean_of, trend_of

SAME_SERVICE = 0.001
"""Options serve alike if they differ by no more than this share of the jobs."""
SAME_LATENESS_MIN = 1.0
"""A day."""


@dataclass(frozen=True, eq=False)
class Account:
    """One option over the days that count. Each array has an entry for each of those days."""

    number: int
    name: str
    results: Sequence[Result]
    outlay: float
    """The price of its drones."""
    purchase: Purchase

    @property
    def drones(self) -> int:
        return self.results[0].drones

    def figure(self, key: str) -> Floats:
        return np.array([it.figures.get(key, 0.0) for it in self.results])

    @functools.cached_property
    def missed(self) -> Floats:
        return np.array([it.missed for it in self.results], dtype=np.float64)

    @functools.cached_property
    def late_min(self) -> Floats:
        return np.array([it.late_min for it in self.results])

    @functools.cached_property
    def spent(self) -> Floats:
        """The cash of a year of such days. The running cost's write-off is no cash."""
        purchase = self.purchase
        running = self.figure("money") - [it.write_off for it in self.results]
        daily = running + (purchase.unserved_cost or 0.0) * self.missed
        yearly = self.drones * (purchase.pilots + purchase.insurance)
        return purchase.working_days * daily + yearly

    @functools.cached_property
    def cost(self) -> Floats:
        """Of a year of such days, with the drones written off once: by their price and life."""
        return self.spent + self.outlay / self.purchase.life_years

    @functools.cached_property
    def seed_variance(self) -> float:
        """Of `cost`. Two searches differ by √2 standard deviations."""
        spreads = np.array([it.spreads.get("money", 0.0) for it in self.results])
        return float(np.mean((self.purchase.working_days * spreads) ** 2)) / 2

    @property
    def yearly_cost(self) -> Interval:
        return mean_of(self.cost, self.seed_variance)

    @property
    def yearly_co2_kg(self) -> float:
        return float(self.figure("co2_kg").mean()) * self.purchase.working_days

    def saving_on(self, other: "Account") -> Interval:
        """Day by day, so that what both options share, such as a busy day, is no noise."""
        return mean_of(other.cost - self.cost, self.seed_variance + other.seed_variance)

    def cash_saved_on(self, other: "Account") -> Interval:
        return mean_of(other.spent - self.spent, self.seed_variance + other.seed_variance)

    def payback_on(self, other: "Account") -> tuple[float, float, float] | None:
        """The years until the cash saved equals the added outlay: likely, least and most."""
        if (outlay := self.outlay - other.outlay) <= 0:
            return None
        cash = self.cash_saved_on(other)
        likely, least, most = (
            outlay / it if it > 0 else np.inf for it in (cash.mean, cash.high, cash.low)
        )
        return likely, least, most


class Verdict:
    """Only days on which every option has its row count, so it is fair while rows come in."""

    def __init__(self, study: Study, purchase: Purchase, results: Mapping[Key, Result]) -> None:
        self.study, self.purchase = study, purchase
        options = range(len(study.options))
        whole = {
            day: [results[day, option] for option in options]
            for day in range(len(study.days))
            if all((day, option) in results for option in options)
        }
        self.refused_days = {
            day: row[0].refusal for day, row in whole.items() if all(it.refusal for it in row)
        }
        self.days = [day for day in whole if day not in self.refused_days]
        self.jobs = np.array([study.days[day].jobs for day in self.days], dtype=np.float64)
        self.refused_options: dict[int, str] = {}
        self.accounts: list[Account] = []
        for number, option in enumerate(study.options if self.days else ()):
            column = [whole[day][number] for day in self.days]
            if refusal := next((it.refusal for it in column if it.refusal), ""):
                self.refused_options[number] = refusal
                continue
            aircraft = study.aircraft[option.aircraft].name
            outlay = purchase.outlay(aircraft, column[0].drones, column[0].write_off)
            self.accounts.append(Account(number, study.names[number], column, outlay, purchase))

    @functools.cached_property
    def baseline(self) -> Account:
        """What savings are measured on: the best with the fewest drones, at the present depot."""
        return self.before_purchase(self.accounts[0])

    def before_purchase(self, account: Account) -> Account:
        """The best with the fewest drones at its depot: a better site pays back no drone."""
        options = self.study.options
        here = [
            it for it in self.accounts if options[it.number].site == options[account.number].site
        ]
        working = [it for it in here if it.figure("jobs_served").any()] or here
        fewest = min(it.drones for it in working)
        return self._best_of([it for it in working if it.drones == fewest])

    def payback(self, account: Account) -> tuple[float, float, float] | None:
        before = self.before_purchase(account)
        return account.payback_on(before) if self.serves_alike(account, before) else None

    @functools.cached_property
    def leader(self) -> Account:
        return self._best_of(self.accounts)

    @functools.cached_property
    def tied(self) -> list[Account]:
        """The others that the leader does not beat beyond the noise, the cheapest first."""
        others = [it for it in self.accounts if it is not self.leader]
        return sorted((it for it in others if not self.beats(self.leader, it)), key=_mean_cost)

    @property
    def winner(self) -> Account | None:
        return None if self.tied or len(self.accounts) < 2 else self.leader

    @functools.cached_property
    def challenger(self) -> Account | None:
        """The best option that buys more drones than the baseline."""
        buying = [it for it in self.accounts if it.drones > self.baseline.drones]
        return self._best_of(buying) if buying else None

    @property
    def featured(self) -> Account:
        """The option that a reader wants to see at work: the leader, or else the best purchase."""
        return self.challenger if self.challenger and self.leader is self.baseline else self.leader

    def beats(self, one: Account, other: Account) -> bool:
        """Beyond the noise. Service that has no price comes first, as when plans are ranked."""
        services = [(other.late_min - one.late_min, SAME_LATENESS_MIN)]
        if self.purchase.unserved_cost is None:
            services.insert(0, (other.missed - one.missed, self._jobs_tolerance))
        for daily_lead, tolerance in services:
            lead = mean_of(daily_lead)
            if abs(lead.mean) > tolerance and (lead.is_positive or lead.mean < 0):
                return lead.is_positive
        return one.saving_on(other).is_positive

    def serves_alike(self, one: Account, other: Account) -> bool:
        """Otherwise a difference in cost is no saving."""
        difference = abs(one.missed.mean() - other.missed.mean())
        return self.purchase.unserved_cost is not None or difference <= self._jobs_tolerance

    def trend(self, account: Account) -> Trend | None:
        """Of its yearly saving, were all days of one volume, and as often too windy as these."""
        baseline = self.before_purchase(account)
        if account.drones <= baseline.drones or not self.serves_alike(account, baseline):
            return None
        noise = account.seed_variance + baseline.seed_variance
        savings = baseline.cost - account.cost
        # Days on the ground save the same at any volume, and would only blur the line.
        windy = np.array([it.too_windy for it in account.results])
        if (trend := trend_of(self.jobs[~windy], savings[~windy], noise)) is None:
            return None
        flying = 1 - windy.mean()
        line = flying * trend.savings + savings[windy].sum() / len(windy)
        return trend._replace(savings=line, margins=flying * trend.margins)

    def aircraft_of(self, account: Account) -> str:
        return self.study.aircraft[self.study.options[account.number].aircraft].name

    def is_priced(self, account: Account) -> bool:
        """Whether the price of its drones was given, and is not taken from their daily rate."""
        return self.purchase.price is not None or self.aircraft_of(account) in self.purchase.prices

    def served_share(self, account: Account) -> float:
        return float(account.figure("jobs_served").sum() / max(self.jobs.sum(), 1))

    @property
    def _jobs_tolerance(self) -> float:
        return SAME_SERVICE * float(self.jobs.mean())

    def _best_of(self, accounts: list[Account]) -> Account:
        if self.purchase.unserved_cost is None:
            least = min(it.missed.mean() for it in accounts)
            accounts = [it for it in accounts if it.missed.mean() <= least + self._jobs_tolerance]
        least = min(it.late_min.mean() for it in accounts)
        accounts = [it for it in accounts if it.late_min.mean() <= least + SAME_LATENESS_MIN]
        return min(accounts, key=_mean_cost)


def _mean_cost(account: Account) -> float:
    return float(account.cost.mean())
