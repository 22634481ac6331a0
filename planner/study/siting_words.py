"""What a search for a depot's place found, in words."""

import math

import numpy as np

from planner.compare.gains import noise
from planner.compare.grid import Row
from planner.explain.words import job_noun, missing_jobs
from planner.model.plural import counted
from planner.model.units import duration, money
from planner.study.siting import SiteSearch


def site_figures(search: SiteSearch, row: Row) -> str:
    """Such as "ends 11:40 · 132.50 USD"."""
    figures, scenario = row.figures, row.scenario
    end = figures["finish_min" if "finish_min" in figures else "objective"]
    parts = [money(scenario, figures["money"].value), f"ends {end.text(scenario)}"]
    if search.measure != "money":
        parts.reverse()
    if row.plan and (missed := missing_jobs(scenario, row.plan)):
        parts.append(f"{missed:,} not served")
    if row.rank and row.rank.late_min >= 1:
        parts.append(f"{duration(row.rank.late_min)} late")
    return " · ".join(parts)


def site_advice(search: SiteSearch) -> list[str]:
    """The first sentence is the answer."""
    ranked, present = search.ranked(), search.present
    far = 0 if search.estimates is None else int(np.isinf(search.estimates).sum())
    left_out = [f"No street leads to {counted(far, 'site')}."] if far else []
    if len(search.planned) < len(search.shortlist):
        left_out.append(f"It was stopped after {len(search.planned)} of {len(search.shortlist)}.")
    if not ranked or present is None:
        refusals = [row.refusal for row in search.planned.values()]
        return ["No site was planned.", *refusals[:1], *left_out]
    (at, best), key = ranked[0], search.measure
    site = search.sites[at]
    *service, value = search.standing(best)
    *present_service, present_value = search.standing(present)
    doubt = max(noise([present, *(row for _, row in ranked)], key), 1e-6)

    def amount(size: float) -> str:
        return money(search.scenario, size) if key == "money" else duration(size)

    gain = present_value - value
    # The best of many searches is also the luckiest, and so must lead by more.
    luck = doubt * math.sqrt(1 + math.log(len(ranked)))
    if service < present_service:
        sentences = [f"{site.name} is best: it serves the {job_noun(search.scenario)}s better."]
    elif service > present_service or gain <= luck:
        sentences = ["No site is clearly better than the day as it is."]
    else:
        does = f"saves {amount(gain)}" if key == "money" else f"ends {amount(gain)} earlier"
        sentences = [f"{site.name} is best: the day {does} ({gain / present_value:.0%})."]
    close = sum(
        list(standing[:-1]) == service and math.isclose(standing[-1], value, abs_tol=doubt)
        for standing in (search.standing(row) for _, row in ranked[1:])
    )
    if close:
        sentences.append(
            f"Two searches of one site differ by about {amount(doubt)}, so {site.name} ties with "
            f"{counted(close, 'other')}."
        )
    if site.added:
        sentences.append("The new depot has vehicles of its own.")
    return [*sentences, *left_out, "This is one day, and no rent is counted."]
