"""A result in words, for the command and the screen alike."""

from planner.explain.words import capital, job_noun
from planner.model import Scenario
from planner.model.units import time_of_day
from planner.modes.figures import money_figure
from planner.simulation.margins import Trial
from planner.simulation.result import Range, Result, SortieResult


def chance(share: float) -> str:
    """Rounding never turns a doubt into a certainty."""
    if share in (0, 1) or 0.02 <= share <= 0.98:
        return f"{share:.0%}"
    if share < 0.001:
        return "under 0.1%"
    return "over 99.9%" if share > 0.999 else f"{share:.1%}"


def usual_range(scenario: Scenario, times: Range) -> str:
    """Of nine runs in ten."""
    return f"{time_of_day(scenario, times.p5)} to {time_of_day(scenario, times.p95)}"


def headlines(scenario: Scenario, result: Result) -> dict[str, str]:
    lines = {
        "Planned finish": time_of_day(scenario, result.finish_min.planned),
        "Mean finish": time_of_day(scenario, result.finish_min.mean),
        "Finish on 9 days in 10": usual_range(scenario, result.finish_min),
        f"{capital(job_noun(scenario))}s on time": chance(result.on_time_share),
        "Days with nobody late": chance(result.all_on_time_share),
    }
    if result.sorties and scenario.has_trucks:
        lines["Sorties into the reserve"] = chance(result.reserve_breach_share)
    if result.sorties and any(zone.active for zone in scenario.zones):
        lines["Sorties into a timed zone"] = chance(result.timed_zone_share)
    return lines


def dangers(scenario: Scenario, sortie: SortieResult) -> dict[str, float]:
    """Each with its share of the runs."""
    zones = ", ".join(zone.label for zone in scenario.zones if zone.id in sortie.zones)
    breach, flat = sortie.reserve_breach_share, sortie.flat_battery_share
    shares = {
        "eats into its reserve": breach if breach > flat else 0.0,
        "runs flat": flat,
        f"is in {zones} while that is closed": sortie.timed_zone_share,
    }
    return {danger: share for danger, share in shares.items() if share}


def trial_row(scenario: Scenario, trial: Trial) -> dict[str, str]:
    cost = money_figure(scenario, trial.mean_money)
    return {
        "Margin": f"{100 * trial.result.safety_margin:g}%",
        "Unserved": f"{len(trial.plan.unserved):,}",
        f"Mean {cost.label[0].lower()}{cost.label[1:]}": cost.text(scenario),
        **headlines(scenario, trial.result),
    }
