"""A truck's day as the stays that it makes, and the legs that it drives from site to site."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from planner.check.geometry import SLACK_MIN, Geometry
from planner.check.tracks import Step, Track
from planner.model import Point, Site


@dataclass(slots=True, eq=False)
class Stay:
    """From a truck's arrival at a place until it moves on."""

    place: Point
    arrival: Step | None
    """The drive that came here; the first stay has none."""
    steps: list[Step]
    handovers: list[Step]
    """Those of its steps that are launches or recoveries."""
    leaves: float = 0.0
    serves: bool = False
    sites: Sequence[Site] = ()
    """All the sites at this place; none at a halt along a leg."""


def stays_of(geometry: Geometry, truck: Track) -> list[Stay]:
    stay = Stay(truck.steps[0].origin if truck.steps else geometry.xy[truck.depot], None, [], [])
    stays = [stay]
    for step in truck.steps:
        if step.type == "drive" and (step.length_m > geometry.slack_m or step.minutes > SLACK_MIN):
            stay.leaves = step.start
            stays.append(stay := Stay(step.target, step, [], []))
        else:
            stay.steps.append(step)
            if step.type == "serve":
                stay.serves = True
            elif step.type in ("launch", "recover"):
                stay.handovers.append(step)
        stay.leaves = step.end
    names_sites = any(step.site is not None for step in truck.steps if step.type == "drive")
    may_halt = truck.type.truck.halts_per_leg > 0
    for stay in stays:
        # A halt along a leg can fall on a site's very place, and still be no visit to it.
        unnamed = stay.arrival is not None and stay.arrival.site is None and not stay.serves
        if not (unnamed and names_sites and may_halt and stay is not stays[-1]):
            stay.sites = geometry.sites_at(stay.place)
    return stays


def legs_of(stays: list[Stay]) -> list[list[Stay]]:
    """Each leg has a stay at a site, any halts, and the next stay at a site."""
    at_sites = [index for index, stay in enumerate(stays) if stay.sites]
    return [stays[first : last + 1] for first, last in pairwise(at_sites)]
