"""Puts a workspace's day under way, moves its time on, and ends that again."""

from planner.model import Delay, InputError, Scenario
from planner.model.units import time_of_day
from planner.store import Planned, UnderWay
from planner.ui.edits.entries import merged
from planner.ui.workspace.state import Workspace


def replan(workspace: Workspace, now: float, delay: Delay | None, label: str) -> None:
    """Keeps what has begun by `now`, and plans the rest. Raises `InputError`."""
    with workspace.lock:
        workspace.hold()
        day, scenario, plan = workspace.under_way, workspace.scenario, workspace.plan
        if day and now < day.now:
            kept = time_of_day(scenario, day.now)
            raise InputError.at("", f"The day is kept until {kept}. To go back, press Undo.")
        if day is None or now > day.now:
            if plan is None:
                raise InputError.at("", "There is no plan yet that the vehicles could follow.")
            day = UnderWay(now, plan, day.told if day else Planned(scenario, plan))
        if delay:
            scenario = scenario.changed(delays=[*scenario.delays, delay])
        if delay or day is not workspace.under_way:
            workspace.step(scenario, None, label, day)


def note_told(workspace: Workspace, told: Planned) -> None:
    """It is no undo step, since a call can't be taken back."""
    with workspace.lock:
        if day := workspace.under_way:
            workspace.planning.under_way = day._replace(told=told)
            workspace.save()


def plan_whole_day(workspace: Workspace) -> None:
    """Forgets the time and the delays, as one undo step."""
    if workspace.under_way:
        scenario = Scenario.model_validate(merged(workspace.scenario, {"delays": None}))
        workspace.step(scenario, None, "Planned the whole day again", None)
