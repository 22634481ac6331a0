"""From an assignment to a plan."""

import numpy as np

from planner.geo.flights import FlightTable
from planner.geo.projection import Floats
from planner.model import Job, Plan, Site
from planner.model.plan import Status
from planner.modes.depot_fleet import ActivityWriter, Way, truck_settings_note, vehicles
from planner.modes.rooftop.day import NONE, Day, bound_on_objective
from planner.modes.rooftop.reasons import unserved
from planner.modes.rooftop.search.assignment import Assignment, sorties_in
from planner.modes.rooftop.sorties import BACK, HOP, OUT, Clock, fly_sortie

PROOF_TOLERANCE = 1e-9


def write_plan(day: Day, assignment: Assignment, bound: float | None) -> Plan:
    """`bound` is by the instance's weights."""
    writers = [
        _SortieWriter(day, drone // assignment.drones_per_depot)
        for drone in range(len(assignment.slots))
    ]
    for writer, slots in zip(writers, assignment.slots.tolist(), strict=True):
        for drop, pickup in slots:
            if (drop, pickup) != (NONE, NONE):
                writer.add_sortie(drop, pickup)
    objective = objective_of(day, assignment)
    left_out = unserved(day, assignment.slots)
    status: Status = "feasible"
    if bound is not None:
        bound = bound_on_objective(day.scenario, bound)
        if objective <= bound * (1 + PROOF_TOLERANCE):
            status, bound = "optimal", objective
    return Plan(
        mode="rooftop",
        status="partial" if left_out else status,
        objective=objective,
        bound=bound,
        vehicles=vehicles(day.scenario, [writer.activities for writer in writers]),
        unserved=left_out,
        notes=truck_settings_note(day.scenario),
    )


def objective_of(day: Day, assignment: Assignment) -> float:
    return day.objective(float(assignment.cost.sum()), len(sorties_in(assignment.slots)))


class _SortieWriter(ActivityWriter):
    def __init__(self, day: Day, depot: int) -> None:
        super().__init__(day.scenario.drone, day.airspace, day.depots[depot])
        self.day, self.depot = day, depot
        self.clock: Clock = (0.0, 0.0)
        self._has_flown = False

    def add_sortie(self, drop: int, pickup: int) -> None:
        day, instance, log = self.day, self.day.instance, np.zeros((3, 3))
        self.clock = fly_sortie(instance, self.depot, drop, pickup, self.clock, log)
        if drop != NONE:
            job, roof = day.tasks[drop].drop, day.roofs[instance.drops.roof[drop]]
            self._leg(instance.spokes, roof, log[OUT], job)
            self.stay("serve", instance.drops.service_min[drop], job)
        if pickup == NONE:
            self._leg(instance.returns, self.home, log[BACK], None)
            return
        job, roof = day.tasks[pickup].pickup, day.roofs[instance.pickups.roof[pickup]]
        table, leg = (instance.spokes, OUT) if drop == NONE else (instance.hops, HOP)
        self._leg(table, roof, log[leg], None)
        self.stay("load", instance.pickups.service_min[pickup], job)
        self._leg(instance.returns, self.home, log[BACK], job)
        self.stay("serve", instance.pickups.service_min[pickup], job)

    def _leg(self, table: FlightTable, target: Site, entry: Floats, job: Job | None) -> None:
        departure, length_m, option = entry.tolist()
        if length_m > 0:
            if self._has_flown and self.day.instance.swap_min:
                self.stay("charge", self.day.instance.swap_min)
            self._has_flown = True
        self.fly(table, target, Way(departure, length_m, int(option)), job)
