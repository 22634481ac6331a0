"""What `solve` prints of a plan."""

from planner.cli.console import say, tell, warn
from planner.model import Plan, Scenario
from planner.model.errors import some_of
from planner.model.units import duration
from planner.modes import mode_of
from planner.modes.figures import lateness

REASONS_SHOWN = 10


def summarise(scenario: Scenario, plan: Plan) -> None:
    mode = mode_of(scenario)
    jobs = len(mode.job_ids(scenario))
    bound = "" if plan.bound is None or plan.status == "optimal" else f", bound {plan.bound:.3f}"
    unit = mode.objective_figure(scenario, plan.objective)
    unit_text = scenario.rates.currency if unit.key == "money" else "min" * (unit.unit != "cost")
    say(
        f"{plan.status.capitalize()} plan: {jobs - len(plan.unserved):,} of {jobs:,} jobs served, "
        f"{f'objective {plan.objective:.3f} {unit_text}'.strip()}{bound}"
    )
    figures = mode.figures(scenario, plan)
    width = max((len(figure.label) for figure in figures), default=0)
    for figure in figures:
        say(f"  {figure.label:<{width}}  {figure.text(scenario)}")
    for note in plan.notes:
        warn(note)
    if late := sorted(lateness(scenario, plan).items(), key=lambda pair: -pair[1]):
        warn(f"Served late: {some_of([f'{job} by {duration(by)}' for job, by in late])}.")
    if plan.status == "partial":
        warn(f"The plan is partial. Unserved jobs: {len(plan.unserved):,}.")
    elif plan.unserved and not mode.may_decline:
        tell(f"Optional jobs that are left out: {len(plan.unserved):,}.")
    if not mode.may_decline:
        for entry in plan.unserved[:REASONS_SHOWN]:
            tell(f"  {entry.job}: {entry.reason}")
        if len(plan.unserved) > REASONS_SHOWN:
            tell("  The plan file lists the others.")
