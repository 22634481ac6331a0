"""From a rota to a plan."""

import numpy as np

from planner.geo.flights import FlightTable
from planner.geo.projection import Floats
from planner.model import Job, Plan, Site
from planner.model.plan import Status
from planner.modes.depot_fleet import Diary, Way, truck_settings_note, vehicles
from planner.modes.rooftop.problem import NONE, Day
from planner.modes.rooftop.reasons import unserved
from planner.modes.rooftop.search.rota import Rota, sorties_in
from planner.modes.rooftop.sorties import BACK, HOP, OUT, Clock, fly_sortie

PROOF_TOLERANCE = 1e-9


def write_plan(day: Day, rota: Rota, bound: float | None) -> Plan:
    """`bound` is by the problem's weights."""
    diaries = [_Diary(day, drone // rota.drones_per_depot) for drone in range(len(rota.slots))]
    for diary, slots in zip(diaries, rota.slots.tolist(), strict=True):
        for drop, pickup in slots:
            if (drop, pickup) != (NONE, NONE):
                diary.add_sortie(drop, pickup)
    objective = objective_of(day, rota)
    left_out = unserved(day, rota.slots)
    status: Status = "feasible"
    if bound is not None:
        bound = day.bound_on_objective(bound)
        if objective <= bound * (1 + PROOF_TOLERANCE):
            status, bound = "optimal", objective
    return Plan(
        mode="rooftop",
        status="partial" if left_out else status,
        objective=objective,
        bound=bound,
        vehicles=vehicles(day.scenario, [diary.activities for diary in diaries]),
        unserved=left_out,
        notes=truck_settings_note(day.scenario),
    )


def objective_of(day: Day, rota: Rota) -> float:
    return day.objective(float(rota.cost.sum()), len(sorties_in(rota.slots)))


class _Diary(Diary):
    def __init__(self, day: Day, depot: int) -> None:
        super().__init__(day.scenario, day.airspace, day.depots[depot])
        self.day, self.depot = day, depot
        self.clock: Clock = (0.0, 0.0)
        self._has_flown = False

    def add_sortie(self, drop: int, pickup: int) -> None:
        day, problem, log = self.day, self.day.problem, np.zeros((3, 3))
        self.clock = fly_sortie(problem, self.depot, drop, pickup, self.clock, log)
        if drop != NONE:
            job, roof = day.tasks[drop].drop, day.roofs[problem.drops.roof[drop]]
            self._leg(problem.spokes, roof, log[OUT], job)
            self.stay("serve", problem.drops.service_min[drop], job)
        if pickup == NONE:
            self._leg(problem.returns, self.home, log[BACK], None)
            return
        job, roof = day.tasks[pickup].pickup, day.roofs[problem.pickups.roof[pickup]]
        table, leg = (problem.spokes, OUT) if drop == NONE else (problem.hops, HOP)
        self._leg(table, roof, log[leg], None)
        self.stay("load", problem.pickups.service_min[pickup], job)
        self._leg(problem.returns, self.home, log[BACK], job)
        self.stay("serve", problem.pickups.service_min[pickup], job)

    def _leg(self, table: FlightTable, target: Site, entry: Floats, job: Job | None) -> None:
        departure, length_m, option = entry.tolist()
        if length_m > 0:
            if self._has_flown and self.day.problem.swap_min:
                self.stay("charge", self.day.problem.swap_min)
            self._has_flown = True
        self.fly(table, target, Way(departure, length_m, int(option)), job)
