"""A verdict in sentences, for the command, the page and the report alike."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from planner.explain.words import capital, job_noun
from planner.model.plural import counted
from planner.model.units import duration, listed
from planner.modes import mode_of
from planner.study.option_table import in_years, is_telling, rounded
from planner.study.statistics import Interval, Trend
from planner.study.verdict import Account, Verdict

FEW_DAYS = 10
TIED_NAMED = 4


class Advice(NamedTuple):
    headline: str
    reasons: list[str]
    cautions: list[str]


def advice(verdict: Verdict) -> Advice:
    if not verdict.accounts:
        return Advice("No day is planned for every option yet.", [], list(_cautions(verdict)))
    wording = _Wording(verdict)
    reasons = [*wording.ranking(), *wording.purchase(), *wording.volume()]
    return Advice(wording.headline(), reasons, list(_cautions(verdict)))


class _Wording:
    def __init__(self, verdict: Verdict) -> None:
        self._verdict = verdict
        self._scenario = verdict.study.days[0].scenario
        self._jobs = f"{job_noun(self._scenario)}s"

    def headline(self) -> str:
        verdict, leader = self._verdict, self._verdict.leader
        if len(verdict.accounts) == 1:
            return f"{leader.name}: {self._money(leader.yearly_cost.mean)} a year."
        if len(verdict.days) == 1:
            return "No winner: one day can't decide it."
        if verdict.winner is None:
            return f"No winner: {len(verdict.tied) + 1} options tie."
        return f"Best option: {leader.name}."

    def ranking(self) -> Iterator[str]:
        verdict, leader = self._verdict, self._verdict.leader
        if len(verdict.accounts) == 1:
            yield "There is no other option to compare it with."
            return
        if len(verdict.days) == 1:
            yield f"On this day, {_quoted(leader)} does best. Add more days."
        elif verdict.tied:
            names = [_quoted(it) for it in (leader, *verdict.tied)]
            if len(names) > TIED_NAMED:
                names[TIED_NAMED - 1 :] = [f"{len(names) - TIED_NAMED + 1} others"]
            least = min((leader, *verdict.tied), key=lambda account: account.outlay)
            yield (
                f"{listed(names)} differ by no more than chance could explain. More days or a "
                "longer search may settle it."
            )
            if any(it.outlay > least.outlay for it in (leader, *verdict.tied)):
                yield f"Of these, {_quoted(least)} needs the smallest purchase."
        cheapest = min(verdict.accounts, key=lambda account: account.yearly_cost.mean)
        if cheapest is not leader:
            rival = max(
                (it for it in verdict.accounts if it.yearly_cost.mean < leader.yearly_cost.mean),
                key=lambda account: (-account.missed.mean(), -account.late_min.mean()),
            )
            yield self._better_service(leader, rival)

    def purchase(self) -> Iterator[str]:
        verdict, baseline = self._verdict, self._verdict.baseline
        account = verdict.featured
        if account is baseline or not verdict.serves_alike(account, baseline):
            return
        saving, name = account.saving_on(baseline), _quoted(account)
        if account is not verdict.leader:
            name = f"The best purchase, {name},"
        bought = ", after writing off the purchase" if account.outlay > baseline.outlay else ""
        if saving.mean >= 0:
            yield f"{name} saves {self._yearly(saving)} against {_quoted(baseline)}{bought}."
        else:
            loss = Interval(-saving.mean, saving.margin)
            yield f"{name} costs {self._yearly(loss, ' more')} than {_quoted(baseline)}{bought}."
        if payback := verdict.payback(account):
            yield self._payback(account.outlay - verdict.before_purchase(account).outlay, *payback)
        effects = []
        if abs(less := baseline.yearly_co2_kg - account.yearly_co2_kg) >= 1:
            effects.append(
                f"emits {rounded(abs(less))} kg {'less' if less > 0 else 'more'} CO₂ a year"
            )
        if (
            abs(sooner := (baseline.figure("finish_min") - account.figure("finish_min")).mean())
            >= 1
        ):
            when = f"{duration(abs(sooner))} {'earlier' if sooner > 0 else 'later'}"
            effects.append(f"ends the average day {when}")
        if effects:
            yield f"{_quoted(account)} {listed(effects)}."

    def volume(self) -> Iterator[str]:
        verdict, baseline = self._verdict, self._verdict.baseline
        trends = [(it, trend) for it in verdict.accounts if (trend := verdict.trend(it))]
        if not trends:
            return
        noun = f"{'more ' if baseline.drones else ''}{mode_of(self._scenario).drone_noun}s"
        volumes = trends[0][1].volumes
        studied = f"{volumes[0]:,.0f} to {volumes[-1]:,.0f} {self._jobs} a day"
        if any(len(trend.gaining) == len(volumes) for _, trend in trends):
            yield f"{capital(noun)} pay at every volume studied, from {studied}."
        elif rising := [pair for pair in trends if pair[1].rises]:
            account, trend = min(rising, key=lambda pair: pair[1].break_even)
            yield self._break_even(noun, account, trend, studied)
        elif all(len(trend.losing) == len(volumes) for _, trend in trends):
            yield f"{capital(noun)} pay at no volume studied, from {studied}."
        else:
            yield f"The days, of {studied}, scatter too much to show a break-even volume."

    def _break_even(self, noun: str, account: Account, trend: Trend, studied: str) -> str:
        volume = trend.break_even
        if volume > trend.volumes[-1]:
            return (
                f"{capital(noun)} pay at no volume studied, from {studied}. If the trend holds, "
                f"{_quoted(account)} would at about {rounded(volume)}: study such days to be sure."
            )
        if volume < trend.volumes[0]:
            text = f"{capital(noun)} seem to pay at every volume studied, from {studied}."
        else:
            text = (
                f"{capital(noun)} begin to pay at about {volume:,.0f} {self._jobs} a day, with "
                f"{_quoted(account)}."
            )
        sure = [f"a clear loss up to {trend.losing[-1]:,.0f}"] if len(trend.losing) else []
        sure += [f"a clear saving from {trend.gaining[0]:,.0f}"] if len(trend.gaining) else []
        return f"{text} There is {listed(sure) or 'no clear saving at any volume studied'}."

    def _better_service(self, leader: Account, rival: Account) -> str:
        more = leader.yearly_cost.mean - rival.yearly_cost.mean
        text = f"{_quoted(rival)} costs {self._money(more)} less a year than {_quoted(leader)}, but"
        if self._verdict.serves_alike(leader, rival):
            return f"{text} is {duration((rival.late_min - leader.late_min).mean())} later a day."
        jobs = float((rival.missed - leader.missed).mean())
        each = more / (jobs * self._verdict.purchase.working_days)
        return (
            f"{text} serves {jobs:,.1f} fewer {self._jobs} a day. Serving those costs "
            f"{self._money(each)} each. Give the cost of a job not served to weigh the two."
        )

    def _payback(self, outlay: float, likely: float, least: float, most: float) -> str:
        price = f"{outlay:,.0f} {self._scenario.rates.currency}".strip()
        added = "added " if self._verdict.baseline.outlay else ""
        text, life = f"The {added}purchase, {price},", self._verdict.purchase.life_years
        if math.isinf(likely):
            return f"{text} is never paid back: the running costs don't fall enough."
        within = ""
        if len(self._verdict.days) > 1:
            upto = "or more" if math.isinf(most) else f"to {most:,.1f}"
            within = f" ({least:,.1f} {upto})"
        cash = f"the {self._money(outlay / likely)} of cash that it saves a year"
        too_late = f" That is longer than its life of {life:g} years." if likely > life else ""
        return f"{text} is paid back in {in_years(likely)}{within}, from {cash}.{too_late}"

    def _yearly(self, amount: Interval, more: str = "") -> str:
        text = f"{self._money(amount.mean)}{more} a year"
        if not is_telling(amount.margin):
            return text
        return f"{text} ({rounded(amount.low)} to {rounded(amount.high)})"

    def _money(self, value: float) -> str:
        shown = f"{value:.2f}" if abs(value) < 100 else rounded(value)
        return f"{shown} {self._scenario.rates.currency}".strip()


def _cautions(verdict: Verdict) -> Iterator[str]:
    study = verdict.study
    for day, refusal in verdict.refused_days.items():
        yield f"{study.days[day].name} can't be planned, and is left out. {refusal}"
    for option, refusal in verdict.refused_options.items():
        yield f"“{study.names[option]}” can't be planned on every day, and is left out. {refusal}"
    if not verdict.accounts:
        return
    scenario = study.scenario_for(0, study.options[0])
    mode, leader = mode_of(scenario), verdict.leader
    if len(verdict.days) + len(verdict.refused_days) < len(study.days):
        yield f"Unfinished: only {len(verdict.days):,} of {len(study.days):,} days count so far."
    elif 1 < len(verdict.days) < FEW_DAYS:
        yield f"{len(verdict.days)} days are few to stand for a year. Use {FEW_DAYS} or more."
    if leader.missed.any() and not mode.may_decline:
        missed = counted(int(leader.missed.sum()), job_noun(scenario))
        days = counted(int((leader.missed > 0).sum()), "day")
        yield f"Even {_quoted(leader)} leaves {missed} unserved, on {days}."
    if scenario.objective != "cost" and "objective" in mode.methods["auto"].optional_rules:
        yield "The days were planned for the earliest finish. Planned for cost, they may cost less."
    if (buyer := verdict.challenger) and not verdict.is_priced(buyer):
        price = f"{buyer.outlay / buyer.drones:,.0f} {scenario.rates.currency}".strip()
        yield f"The price of one {mode.drone_noun}, {price}, is an assumption. Put in your quote."
    if (
        mode.drone_noun != "drone"
        and not {"pilots", "insurance"} & verdict.purchase.model_fields_set
    ):
        yield f"Pilots and insurance are those of a parcel drone. Set them for a {mode.drone_noun}."


def _quoted(account: Account) -> str:
    return f"“{account.name}”"
