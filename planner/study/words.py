"""A verdict in sentences and in a table, for the command, the page and the report alike."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from planner.costs import assumptions
from planner.explain.words import capital, job_noun
from planner.model import Rates, Scenario, resolve_fleet
from planner.model.plural import counted
from planner.model.units import duration, listed, time_of_day
from planner.modes import mode_of
from planner.study.purchase import WRITE_OFF_DAYS, Purchase
from planner.study.question import DEFAULT_SECONDS, Study
from planner.study.statistics import CONFIDENCE, Interval, Trend
from planner.study.verdict import Account, Verdict

FEW_DAYS = 10
TIED_NAMED = 4
_SIGNIFICANT_DIGITS = 3
_PRICES = ("truck_per_km", "driver_per_hour", "truck_per_day", "drone_per_km", "drone_per_kwh")
_FACTORS = ("truck_co2_kg_per_km", "co2_kg_per_kwh")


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


def shown_account(verdict: Verdict) -> Account:
    """The option that a reader wants to see at work: the leader, or else the best purchase."""
    if verdict.leader is verdict.baseline:
        return verdict.challenger or verdict.leader
    return verdict.leader


def rounded(value: float) -> str:
    """A year's sums are estimates, and more digits would hide that."""
    digits = _SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(abs(value) or 1))
    return f"{round(value, min(digits, 0)) + 0.0:,.0f}".replace("-", "−")


def option_table(verdict: Verdict) -> list[dict[str, str]]:
    """A row for each option, under headings for people. Columns that say nothing are left out."""
    baseline, scenario = verdict.baseline, verdict.study.days[0].scenario
    rows = []
    for account in verdict.accounts:
        saving, compared = account.saving_on(baseline), account is not baseline
        alike = verdict.serves_alike(account, baseline)
        payback = account.payback_on(baseline) if alike else None
        served = math.floor(1000 * verdict.served_share(account)) / 10
        rows.append(
            {
                "Option": account.name,
                "Cost a year": _with_margin(account.yearly_cost),
                "Saving a year": (_with_margin(saving) if alike else "unlike work")
                if compared
                else "–",
                "Purchase": f"{account.outlay:,.0f}" if account.outlay else "–",
                "Payback": _years(payback[0]) if payback else "–",
                "Pays from": _pays_from(verdict.trend(account)),
                "Served": f"{served:g}%",
                "Late a day": duration(late)
                if (late := account.figure("late_min").mean())
                else "–",
                "Day ends": time_of_day(scenario, float(account.figure("finish_min").mean())),
                "CO₂ a year": f"{account.yearly_co2_kg / 1000:,.2f} t",
            }
        )
    telling = [column for column in rows[0] if any(row[column] != "–" for row in rows)]
    return [{column: row[column] for column in telling} for row in rows]


def table_note(verdict: Verdict) -> str:
    currency = verdict.study.days[0].scenario.rates.currency
    return (
        f"{f'Money is in {currency}. ' if currency else ''}Savings and payback are against "
        f"“{verdict.baseline.name}”. ± is the {CONFIDENCE:.0%} interval over the days. A saving is "
        "taken day by day, and so is known more closely than either cost."
    )


def assumed(verdict: Verdict) -> list[tuple[str, str]]:
    """All that the result rests on, by subject."""
    study, purchase = verdict.study, verdict.purchase
    scenario = study.scenario_for(study.typical_day, study.options[-1])
    return [
        ("Days", _days(verdict)),
        ("Purchase", " ".join(_purchase(verdict, scenario))),
        ("Write-off", _write_off(scenario)),
        ("Rates", " ".join([*_rates(scenario), *assumptions(scenario)[1:]])),
        ("Service", _service(purchase, scenario)),
        ("Search", _search(study, scenario)),
        (
            "Winner",
            f"One is named only if it beats every other option at {CONFIDENCE:.0%} confidence, by "
            "Student's t on the daily differences. The noise is that of the days and of the "
            "search's seeds. It does not cover wrong prices, or days unlike these.",
        ),
    ]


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
                f"{listed(names)} differ by less than the noise of days and seeds. More days or a "
                "longer search may part them."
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
        account = shown_account(verdict)
        if account is baseline or not verdict.serves_alike(account, baseline):
            return
        saving, name = account.saving_on(baseline), _quoted(account)
        if account is not verdict.leader:
            name = f"The best purchase, {name},"
        if saving.mean >= 0:
            yield f"{name} saves {self._yearly(saving)} against {_quoted(baseline)}."
        else:
            loss = Interval(-saving.mean, saving.margin)
            yield f"{name} costs {self._yearly(loss, ' more')} than {_quoted(baseline)}."
        if payback := account.payback_on(baseline):
            yield self._payback(account.outlay - baseline.outlay, *payback)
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
            yield f"It {listed(effects)}."

    def volume(self) -> Iterator[str]:
        verdict, baseline = self._verdict, self._verdict.baseline
        buying = [it for it in verdict.accounts if it.drones > baseline.drones]
        trends = [(it, trend) for it in buying if (trend := verdict.trend(it))]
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
            yield f"These days, from {studied}, show no volume at which {noun} begin to pay."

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
        too_late = f", which is longer than its life of {life:g} years" if likely > life else ""
        return f"{text} is paid back in {_years(likely)}{within}{too_late}."

    def _yearly(self, amount: Interval, more: str = "") -> str:
        text = f"{self._money(amount.mean)}{more} a year"
        if not _is_telling(amount.margin):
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
    if (
        mode.drone_noun != "drone"
        and not {"pilots", "insurance"} & verdict.purchase.model_fields_set
    ):
        yield f"Pilots and insurance are those of a parcel drone. Set them for a {mode.drone_noun}."


def _days(verdict: Verdict) -> str:
    study, jobs = verdict.study, verdict.jobs
    scenario = study.days[0].scenario
    text = (
        f"{counted(len(jobs), 'day')} of {_range(jobs.min(), jobs.max())} {job_noun(scenario)}s, "
        f"{jobs.mean():,.0f} on average. A year is {verdict.purchase.working_days:g} such days."
    )
    winds = [study.days[day].wind_kmh for day in verdict.days]
    if not any(winds):
        return f"{text} No day has wind, which flatters the {mode_of(scenario).drone_noun}s."
    windy = sum(it.too_windy for it in shown_account(verdict).results)
    alone = ", and the trucks work alone" if windy and scenario.mode == "truck_drone" else ""
    return (
        f"{text} The wind is {_range(min(winds), max(winds))} km/h. "
        f"On {counted(windy, 'day')} it is too strong to fly{alone}."
    )


def _purchase(verdict: Verdict, scenario: Scenario) -> Iterator[str]:
    study, purchase = verdict.study, verdict.purchase
    prices = {
        study.aircraft[study.options[it.number].aircraft].name: it.outlay / it.drones
        for it in verdict.accounts
        if it.drones
    }
    for name, price in prices.items():
        given = name in purchase.prices or purchase.price is not None
        why = "" if given else f" (default: the daily rate × {WRITE_OFF_DAYS})"
        which = f", {name}" if len(study.aircraft) > 1 else ""
        yield f"Price of one {mode_of(scenario).drone_noun}{which}: {price:,.0f}{why}."
    for name in ("life_years", "pilots", "insurance"):
        field, value = Purchase.model_fields[name], getattr(purchase, name)
        why = (field.description or "").removesuffix(".")
        why = f" (default: {why[0].lower()}{why[1:]})" if value == field.default else ""
        yield f"{field.title}: {value:,.10g}{why}."
    yield "No interest, tax or inflation is counted."


def _write_off(scenario: Scenario) -> str:
    noun = mode_of(scenario).drone_noun
    trucks = " Trucks cost only their rates." if scenario.has_trucks else ""
    return (
        f"A day's running cost holds a daily rate that writes off each {noun}. The yearly cost "
        "takes that out, and puts in the price divided by the life. The payback is the price "
        f"divided by the cash saved in a year, before any write-off.{trucks}"
    )


def _rates(scenario: Scenario) -> Iterator[str]:
    types = resolve_fleet(scenario).types
    for name in (*_PRICES, "late_per_min", *_FACTORS):
        values = [getattr(kind.rates, name) for kind in types]
        if any(values) and (scenario.has_trucks or not name.startswith(("truck", "driver"))):
            yield f"{Rates.model_fields[name].title}: {_range(min(values), max(values), 'g')}."


def _service(purchase: Purchase, scenario: Scenario) -> str:
    noun = job_noun(scenario)
    if purchase.unserved_cost is None:
        return f"An option that serves more {noun}s comes first, whatever it costs."
    return f"Each {noun} not served costs {purchase.unserved_cost:,.10g}, within the yearly cost."


def _search(study: Study, scenario: Scenario) -> str:
    limits = [f"{study.iterations:,} steps"] if study.iterations is not None else []
    if study.seconds is not None or not limits:
        limits.append(f"{DEFAULT_SECONDS if study.seconds is None else study.seconds:g} s")
    goal = mode_of(scenario).objective_figure(scenario, 0).label.split(" (")[0].lower()
    return (
        f"Every option gets the same days, seeds and effort: {listed(limits, 'or')} for each day, "
        f"in two searches of which the better counts. Their objective is “{goal}”. Every plan "
        "passed the checker."
    )


def _pays_from(trend: Trend | None) -> str:
    if trend is None:
        return "–"
    if len(trend.gaining) == len(trend.volumes) or (
        trend.rises and trend.break_even < trend.volumes[0]
    ):
        return f"under {trend.volumes[0]:,.0f} a day"
    if trend.rises and trend.break_even <= trend.volumes[-1]:
        return f"{trend.break_even:,.0f} a day"
    is_loss = trend.rises or len(trend.losing) == len(trend.volumes)
    return f"not by {trend.volumes[-1]:,.0f} a day" if is_loss else "unclear"


def _with_margin(amount: Interval) -> str:
    margin = f" ± {rounded(amount.margin)}" if _is_telling(amount.margin) else ""
    return f"{rounded(amount.mean)}{margin}"


def _is_telling(margin: float) -> bool:
    """One day has no margin, and days that all give the same have none to speak of."""
    return 0.5 < margin < math.inf


def _years(years: float) -> str:
    return "never" if math.isinf(years) else f"{years:,.1f} years"


def _range(low: float, high: float, form: str = ",.0f") -> str:
    return " to ".join(dict.fromkeys(format(it, form) for it in (low, high)))


def _quoted(account: Account) -> str:
    return f"“{account.name}”"
