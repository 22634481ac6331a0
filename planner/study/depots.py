"""A day with a depot moved to another place, or with one more."""

import itertools
import math

from planner.geo.projection import Projection
from planner.model import InputError, Point, Scenario, Site
from planner.model.fields import Model
from planner.model.groups import given_keys
from planner.model.messages import nearest
from planner.model.scenario import axes
from planner.model.units import distance
from planner.model.vehicles import with_pins_carried

_WAYS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class DepotSite(Model):
    name: str
    point: Point
    depot: str | None = None
    """The depot that moves, or that the added one is like. By default, the first."""
    added: bool = False

    @property
    def text(self) -> str:
        return f"{'one more depot' if self.added else 'depot'} at {self.name}"


def with_depot(scenario: Scenario, site: DepotSite) -> Scenario:
    """An added depot gets the same shift and vehicles as the one that it is like."""
    depot = depot_of(scenario, site)
    place = dict(zip(axes(scenario), site.point, strict=True))
    # Its address and phone are those of the old place.
    fields = depot.model_dump(include={"id", "kind", "name", "windows"}, exclude_unset=True) | place
    if not site.added:
        return scenario.changed(sites=[fields if it is depot else it for it in scenario.sites])
    new_id = _free("depot", {it.id for it in scenario.sites})
    changes: dict[str, object] = {
        "sites": [*scenario.sites, fields | {"id": new_id, "name": site.name}]
    }
    if scenario.fleet is not None:
        groups: list[object] = [*scenario.fleet]
        taken = {group.id for group in scenario.fleet}
        for group in (it for it in scenario.fleet if it.depot == depot.id):
            taken.add(name := _free(group.id, taken))
            end = None if group.end == depot.id else group.end
            groups.append(given_keys(group) | {"id": name, "depot": new_id, "end": end})
        changes["fleet"] = groups
    return with_pins_carried(scenario, scenario.changed(**changes))


def depot_of(scenario: Scenario, site: DepotSite) -> Site:
    if scenario.truck.matrix_min is not None:
        message = (
            "The driving times are a fixed table, which has no row for a new place. "
            "Set the trucks to another way of travel first."
        )
        raise InputError.at("", message)
    depots = {depot.id: depot for depot in scenario.sites_of("depot")}
    if not depots:
        raise InputError.at("", "There is no depot. Add one, anywhere, to start from.")
    if (name := site.depot or next(iter(depots))) not in depots:
        cure = nearest(name, list(depots)) or f" Choose from: {', '.join(depots)}."
        raise InputError.at("", f'No depot has the id "{name[:60]}".{cure}')
    return depots[name]


def whereabouts(scenario: Scenario, site: DepotSite) -> str:
    """Such as "2.1 km north-east of “Hub”"."""
    depot = depot_of(scenario, site)
    here, there = Projection.of(scenario).to_xy([depot.point, site.point])
    east, north = there - here
    way = _WAYS[round(math.atan2(east, north) / math.tau * len(_WAYS)) % len(_WAYS)]
    return f"{distance(math.hypot(east, north) / 1000)} {way} of “{depot.label}”"


def _free(stem: str, taken: set[str]) -> str:
    """With letters, since a group's id that ends in a number could be another group's vehicle."""
    names = (f"{stem}-{'new' * times}" for times in itertools.count(1))
    return next(name for name in names if name not in taken)
