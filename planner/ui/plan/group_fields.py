"""A group's own fields: its name, depot, hours, breaks and skills."""

import functools

from planner.model import Group, Scenario, limits
from planner.modes import mode_of
from planner.ui.edits import groups
from planner.ui.edits.entries import find
from planner.ui.plan.fleet_list import chosen_group
from planner.ui.plan.forms import Form
from planner.ui.plan.panel_parts import edit_button
from planner.ui.text import spans_text
from planner.ui.workspace import Workspace


def group_form(workspace: Workspace, group: Group) -> Form:
    return Form(
        workspace,
        f"group-{group.id}",
        f"“{group.id}”",
        dict(group),
        lambda scenario, fields: groups.change(scenario, group.id, fields),
    )


def known_skills(scenario: Scenario) -> list[str]:
    had = {word for group in scenario.fleet or () for word in group.skills}
    return sorted(had | {word for site in scenario.sites for word in site.needs})


def show(workspace: Workspace) -> None:
    scenario = workspace.scenario
    group = find(scenario.fleet or (), chosen_group(scenario) or "")
    form = group_form(workspace, group)
    depots = {site.id: site.label for site in scenario.sites_of("depot")}
    form.text("id", "Name of the group")
    form.choice("depot", "Starts from", depots)
    if group.kind == "truck" and (len(depots) > 1 or group.end):
        form.choice("end", "Ends at", {None: "Where it starts"} | depots)
    depot_hours = spans_text(scenario, find(scenario.sites, group.depot).windows)
    hint = "All of a vehicle's work lies within it, such as 08:00-16:00."
    form.span("shift", "Working hours", placeholder=depot_hours or "Any time", help=hint)
    hint = "From a vehicle's first activity to the end of its last."
    form.number(
        "max_duty_min", "Longest duty (min)", optional=True, placeholder="No limit", help=hint
    )
    if mode_of(scenario).has_truck or group.skills:
        hint = "Words such as cold or lift. An order goes only to a group with all that it needs."
        form.words("skills", "Skills", known_skills(scenario), help=hint)
    if group.kind == "truck":
        hint = "Give a time, and a truck may come back to its depot for another load."
        form.number(
            "reload_min", "Reloading (min)", optional=True, placeholder="One trip only", help=hint
        )
        _show_breaks(workspace, group)


def _show_breaks(workspace: Workspace, group: Group) -> None:
    for index, pause in enumerate(group.breaks):
        name = f"Break {index + 1}" if len(group.breaks) > 1 else "Break"
        change = functools.partial(groups.change_break, group_id=group.id, index=index)
        form = Form(
            workspace,
            f"group-{group.id}-break-{index}",
            f"“{group.id}”",
            dict(pause),
            lambda scenario, fields, change=change: change(scenario, changes=fields),  # type: ignore[misc]
        )
        hint = "A driver who is on duty for all of this time takes the break."
        form.span("window", f"{name} starts within", required=True, help=hint)
        form.number("minutes", f"{name} lasts (min)", step=5.0)
        removal = functools.partial(change, changes=None)
        edit_button(workspace, f"Remove {name.lower()}", removal, "Removed a break")
    if len(group.breaks) < limits.BREAKS:
        addition = functools.partial(groups.add_break, group_id=group.id)
        edit_button(workspace, "Add a break", addition, "Added a break")
