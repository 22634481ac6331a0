"""What `solve` prints of a plan."""

from collections import defaultdict

from planner.cli.console import say, tell, warn
from planner.costs import running_cost
from planner.explain.notices import Notices
from planner.explain.words import is_optional, jobs_by_id, late_by
from planner.model import Plan, Scenario
from planner.model.errors import some_of
from planner.modes import mode_of
from planner.modes.figures import lateness, money_figure
from planner.separation import other_notes

REASONS_SHOWN = 10
CUSTOMERS_SHOWN = 20


def summarise(scenario: Scenario, plan: Plan) -> None:
    mode = mode_of(scenario)
    jobs = len(mode.job_ids(scenario))
    say(
        f"{plan.status.capitalize()} plan: {jobs - len(plan.unserved):,} of {jobs:,} jobs served, "
        f"{_objective(scenario, plan)}"
    )
    cost = running_cost(scenario, plan)
    total = money_figure(scenario, cost.total)
    lines = {figure.label: figure.text(scenario) for figure in mode.figures(scenario, plan)}
    lines.pop(total.label, None)
    lines[total.label] = text = total.text(scenario)
    lines |= {
        f"  {label}": f"{part:>{len(text)},.2f}  {part / cost.total:4.0%}"
        for label, part in sorted(cost.parts.items(), key=lambda pair: -pair[1])
        if part
    }
    width = max(map(len, lines))
    for label, text in lines.items():
        say(f"  {label:<{width}}  {text}")
    for note in other_notes(plan):
        warn(note)
    if late := sorted(lateness(scenario, plan).items(), key=lambda pair: -pair[1]):
        warn(f"Served late: {some_of([f'{job} ({late_by(by)})' for job, by in late])}.")
    if not mode.may_decline:
        _tell_left_out(scenario, plan)


def list_notices(notices: Notices, *, is_saved: bool) -> None:
    if not notices.crews and not notices.customers:
        say("Nothing changes for the crews or the customers.")
        return
    say("Who must be told:")
    for crew in notices.crews:
        say(f"  {crew.name}")
        for change in crew.changes:
            say(f"    {change}")
    for it in notices.customers[:CUSTOMERS_SHOWN]:
        say(f"  {', '.join(filter(None, (it.name, it.phone)))}: {it.news}")
    if (more := len(notices.customers) - CUSTOMERS_SHOWN) > 0:
        say(f"  and {more:,} more.{'' if is_saved else ' --notices FILE.csv lists them all.'}")


def _objective(scenario: Scenario, plan: Plan) -> str:
    figure = mode_of(scenario).objective_figure(scenario, plan.objective)
    unit = "min" if figure.unit != "cost" else scenario.rates.currency * (figure.key == "money")
    bound = "" if plan.bound is None or plan.status == "optimal" else f", bound {plan.bound:.3f}"
    return f"objective {plan.objective:.3f} {unit}".strip() + bound


def _tell_left_out(scenario: Scenario, plan: Plan) -> None:
    jobs = jobs_by_id(scenario)
    skipped = [entry for entry in plan.unserved if is_optional(scenario, jobs[entry.job])]
    missing = [entry for entry in plan.unserved if not is_optional(scenario, jobs[entry.job])]
    for entries, heading in (
        (missing, "Warning: The plan is partial. Unserved jobs"),
        (skipped, "Optional jobs that are skipped"),
    ):
        if entries:
            tell(f"{heading}: {len(entries):,}.")
        by_reason = defaultdict(list)
        for entry in entries:
            by_reason[entry.reason].append(entry.job)
        for reason, alike in list(by_reason.items())[:REASONS_SHOWN]:
            tell(f"  {some_of(alike, REASONS_SHOWN)}: {reason}")
        if len(by_reason) > REASONS_SHOWN:
            tell("  The plan file lists the others.")
