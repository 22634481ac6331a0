"""A verdict as a table for people, and its amounts as they are written."""

import math

from planner.explain.words import job_noun
from planner.model.units import duration, time_of_day
from planner.study.statistics import CONFIDENCE, Interval, Trend
from planner.study.verdict import Verdict

_SIGNIFICANT_DIGITS = 3


def option_table(verdict: Verdict) -> list[dict[str, str]]:
    """A row for each option, under headings for people. Columns that say nothing are left out."""
    baseline, scenario = verdict.baseline, verdict.study.days[0].scenario
    rows = []
    for account in verdict.accounts:
        saving, compared = account.saving_on(baseline), account is not baseline
        alike = verdict.serves_alike(account, baseline)
        payback = verdict.payback(account)
        served = math.floor(1000 * verdict.served_share(account)) / 10
        rows.append(
            {
                "Option": account.name,
                "Cost a year": with_margin(account.yearly_cost),
                "Saving a year": (with_margin(saving) if alike else "unlike work")
                if compared
                else "–",
                "Purchase": f"{account.outlay:,.0f}" if account.outlay else "–",
                "Payback": in_years(payback[0]) if payback else "–",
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
    scenario = verdict.study.days[0].scenario
    currency = scenario.rates.currency
    sentences = [f"Money is in {currency}."] if currency else []
    if len(verdict.accounts) > 1:
        sentences.append(f"Savings are against “{verdict.baseline.name}”.")
    if any(map(verdict.trend, verdict.accounts)):
        sentences.append(f"“Pays from” is the break-even volume, in {job_noun(scenario)}s.")
    if verdict.study.sites and verdict.challenger:
        sentences.append("A payback counts only what the drones save at that depot.")
    if len(verdict.days) > 1:
        sentences.append(
            f"Ranges, whiskers and bands are {CONFIDENCE:.0%} intervals. A saving is taken day by "
            "day, and so is known more closely than either cost."
        )
    return " ".join(sentences)


def rounded(value: float) -> str:
    """A year's sums are estimates, and more digits would hide that."""
    digits = _SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(abs(value) or 1))
    return f"{round(value, min(digits, 0)) + 0.0:,.0f}".replace("-", "−")


def is_telling(margin: float) -> bool:
    """One day has no margin, and days that all give the same have none to speak of."""
    return 0.5 < margin < math.inf


def in_years(years: float) -> str:
    return "never" if math.isinf(years) else f"{years:,.1f} years"


def with_margin(amount: Interval) -> str:
    margin = f" ±\N{NO-BREAK SPACE}{rounded(amount.margin)}" if is_telling(amount.margin) else ""
    return f"{rounded(amount.mean)}{margin}"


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
