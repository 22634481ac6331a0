"""The best solution and bound so far, and the quick ways to a good one."""

import functools

import numpy as np

from planner.geo.projection import Floats
from planner.model import Plan
from planner.modes.air_taxi.arrays import NONE, Instance, Ints
from planner.modes.air_taxi.day import Day
from planner.modes.air_taxi.links import Links, build_links, within_reach
from planner.modes.air_taxi.rules import assign
from planner.modes.air_taxi.schedule import compile_schedule, is_proven, write_plan
from planner.modes.air_taxi.search.duties import best_day, best_duties, unpack
from planner.modes.air_taxi.search.labels import empty_labels, set_labels
from planner.modes.air_taxi.warm_start import taxis_from
from planner.modes.run import Run


class Incumbent:
    def __init__(self, day: Day, run: Run) -> None:
        self.day, self.run = day, run
        self.links = build_links(day.instance)
        self.labels = empty_labels(len(day.requests))
        self.taken_by = np.full(len(day.requests), NONE)
        self.minutes = 0.0
        self.bound = float(day.instance.trips.minutes[within_reach(self.links)].sum())
        self.steps = 0
        # Calls with nothing to do, so that compiling comes before the clock.
        compile_schedule(day)
        set_labels(day.instance, self.links[0], np.zeros(0), np.zeros(0), self.labels, 0)
        best_day(day.instance, 0, self.labels)
        best_duties(day.instance, 0, self.labels, np.zeros(day.instance.first_moment[-1]))

    @property
    def done(self) -> bool:
        return is_proven(self.minutes, self.bound) or self.run.over(self.steps)

    def plan(self) -> Plan:
        return write_plan(self.day, self.links, self.taken_by, self.bound)

    def report(self) -> None:
        build = functools.partial(write_plan, self.day, self.links, self.taken_by, self.bound)
        self.run.report(self.minutes, build, self.steps)

    def offer(self, taken_by: Ints) -> None:
        """Passes the trips through the rules, so that no solver's tolerance reaches a plan."""
        day, trips = self.day, np.flatnonzero(taken_by != NONE)
        taken_by = assign(day.instance, day.depot_of, trips, taken_by[trips])
        if (minutes := day.minutes(taken_by)) > self.minutes + 1e-9:
            self.taken_by, self.minutes = taken_by, minutes
        self.report()

    def start(self) -> None:
        """From the earlier plan, from taking requests as they come, and taxi by taxi."""
        day, nobody = self.day, np.full(len(self.taken_by), NONE)
        earlier = [taxis_from(day, self.run.start_from)] if self.run.start_from else []
        as_they_come = assign(day.instance, day.depot_of, np.arange(len(nobody)), nobody)
        for taken_by in (*earlier, as_they_come):
            self.offer(taken_by)
        for taken_by in (*earlier, as_they_come, nobody):
            self.polish(taken_by)

    def polish(self, taken_by: Ints) -> None:
        """Gives each taxi in turn the best day among its own trips and the open ones."""
        instance, depot_of = self.day.instance, self.day.depot_of
        minutes, taken_by = instance.trips.minutes, taken_by.copy()
        taxi, unchanged = 0, 0
        while unchanged < len(depot_of) and not self.done:
            own, links = taken_by == taxi, self.links[depot_of[taxi]]
            prize = np.where(own | (taken_by == NONE), minutes, -np.inf)
            if not self.label(instance, links, prize, np.zeros(instance.first_moment[-1])):
                break
            duties = unpack(best_day(instance, links.depot, self.labels))
            taken = [trip for duty in duties for trip in duty.trips]
            if minutes[taken].sum() > minutes[own].sum() + 1e-9:
                taken_by[own], unchanged = NONE, 0
                taken_by[taken] = taxi
            taxi, unchanged = (taxi + 1) % len(depot_of), unchanged + 1
            self.report()
        self.offer(taken_by)

    def label(self, instance: Instance, links: Links, prize: Floats, worth: Floats) -> bool:
        """Sets the labels for one depot; false if the run ends first."""
        left = len(prize)
        while left := set_labels(instance, links, prize, worth, self.labels, left):
            if self.run.over():
                return False
        return True
