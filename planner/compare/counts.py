"""Which vehicles a sweep counts, and how a count is told so that it can't be misread."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from planner.explain.words import capital
from planner.model import InputError, Scenario, VehicleType, limits, resolve_fleet
from planner.model.messages import nearest
from planner.model.plural import counted
from planner.model.vehicles import with_pins_carried
from planner.modes import mode_of

Kind = Literal["drones", "trucks"]

_RANGE = re.compile(r"\s*([0-9]{1,6})\s*(?:[-–]\s*([0-9]{1,6})\s*)?")


class Counts(NamedTuple):
    values: tuple[int, ...]
    group: str | None


def parse_counts(text: str, kind: Kind) -> Counts:
    """Reads "0-5", "3" or "0,2,4-6", which may follow "GROUP="."""
    group, _, ranges = text.rpartition("=")
    least, most = (0, limits.DRONES) if kind == "drones" else (0 if group else 1, limits.TRUCKS)
    counts: set[int] = set()
    for part in ranges.split(","):
        if (match := _RANGE.fullmatch(part)) is None:
            raise InputError.at(kind, f'"{text[:40]}" is no range. Write it as 1-5, or as 1,2,4.')
        first, last = int(match[1]), int(match[2] or match[1])
        if last < first:
            raise InputError.at(kind, f"{first}-{last} runs backwards. Write {last}-{first}.")
        if first < least or last > most:
            raise InputError.at(kind, f"Give counts from {least} to {most}.")
        counts.update(range(first, last + 1))
    return Counts(tuple(sorted(counts)), group or None)


@dataclass(frozen=True)
class Counted:
    """The drones or the trucks of one group, or of all."""

    scenario: Scenario
    kind: Kind
    group: str | None = None

    @property
    def noun(self) -> str:
        return "truck" if self.kind == "trucks" else mode_of(self.scenario).drone_noun

    @property
    def label(self) -> str:
        """Such as "Drones on each truck"."""
        return f"{capital(self.noun)}s {self.where}"

    @property
    def where(self) -> str:
        groups = {group.id: group for group in self.scenario.fleet or ()}
        if self.group is not None:
            rides = self.kind == "drones" and groups[self.group].kind == "truck"
            return f"on each “{self.group}” truck" if rides else f"in “{self.group}”"
        if self.kind == "drones" and mode_of(self.scenario).has_truck:
            return "on each truck"
        return "in each group" if groups else "at each depot"

    def text(self, count: int, case: Scenario) -> str:
        """ "2 drones" only where the whole fleet of `case` has two."""
        total = self.total(case)
        is_one_of_several = self.group is not None and len(case.fleet or ()) > 1
        if total == count and not (self.kind == "trucks" and is_one_of_several):
            return counted(count, self.noun)
        has_others = self.group or any(it.kind == "drone" for it in case.fleet or ())
        scope = "in the whole fleet" if has_others and self.kind == "drones" else "in all"
        return f"{counted(count, self.noun)} {self.where} ({total:,} {scope})"

    def total(self, case: Scenario) -> int:
        fleet = resolve_fleet(case)
        return fleet.drone_count if self.kind == "drones" else len(fleet.trucks)

    def own(self) -> int | None:
        """The scenario's own count, unless its groups differ in it."""
        if self.scenario.fleet is None:
            return (self.scenario.drone if self.kind == "drones" else self.scenario.truck).count
        counts = {
            it.drone.count if self.kind == "drones" and it.kind == "truck" else it.count
            for it in self.types()
        }
        return counts.pop() if len(counts) == 1 else None

    def types(self) -> list[VehicleType]:
        types = resolve_fleet(self.scenario).types
        if self.group is not None:
            return [it for it in types if it.group == self.group]
        return [it for it in types if it.kind == "truck" or it.group is None]

    def applied(self, scenario: Scenario, count: int) -> Scenario:
        if self.kind == "drones" and self.group is not None:
            return scenario.with_counts(group_drones={self.group: count})
        if self.kind == "drones":
            return scenario.with_counts(drones=count)
        if scenario.fleet is None:
            return scenario.with_counts(trucks=count)
        groups = [
            it.model_copy(update={"count": count})
            if it.kind == "truck" and self.group in (None, it.id)
            else it
            for it in scenario.fleet
        ]
        return with_pins_carried(scenario, scenario.changed(fleet=groups))

    def require_countable(self) -> None:
        fleet = self.scenario.fleet or ()
        names = [it.id for it in fleet if self.kind == "drones" or it.kind == "truck"]
        has_trucks = mode_of(self.scenario).has_truck and (
            not fleet or any(it.kind == "truck" for it in fleet)
        )
        if self.kind == "trucks" and not has_trucks:
            raise InputError.at("trucks", "This day has no trucks. Leave them out.")
        if self.group is not None and self.group not in names:
            cure = f"Choose from: {', '.join(names)}." if names else "Leave the name out."
            message = f'No group of {self.kind} is "{self.group[:60]}".{nearest(self.group, names)}'
            raise InputError.at(self.kind, f"{message} {cure}")
        if self.group is None and fleet and not has_trucks:
            message = f"No truck carries drones here. Name a group, as in {names[0]}=1-5."
            raise InputError.at("drones", message)


def usual_drone_group(scenario: Scenario) -> str | None:
    """A fleet that is one group of drones leaves nothing else to count."""
    groups = scenario.fleet or ()
    return groups[0].id if len(groups) == 1 and groups[0].kind == "drone" else None
