"""Writes a solution's steps out as a plan."""

from collections.abc import Iterable

from planner.model import Plan, Scenario, Unserved, Vehicle
from planner.modes.mode import Rank, rank_by_customers
from planner.modes.running_cost import running_cost
from planner.modes.truck_drone.crew_writer import CrewWriter
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.feasibility import Feasibility
from planner.modes.truck_drone.reasons import why_unserved
from planner.modes.truck_drone.search.duty import leave_late
from planner.modes.truck_drone.search.loading import load
from planner.modes.truck_drone.search.reference import by_reference
from planner.modes.truck_drone.search.state import new_state
from planner.modes.truck_drone.steps import Steps
from planner.modes.truck_drone.under_way.notes import delay_notes
from planner.runtime.garbage import collection_paused

DEPARTURE_PRECISION_MIN = 2**-18


@collection_paused()
def write_plan(day: Day, steps: Steps, feasibility: Feasibility | None = None) -> Plan:
    """Each route ends as early as it can, and starts as late as it then can.

    A job whose steps break a rule is left unserved.
    """
    state, tables = new_state(day.instance), [by_reference(it) for it in day.instance.tables]
    load(by_reference(day.instance), state, steps, True)
    feasibility, done = feasibility or Feasibility(day), day.start.done if day.start else ()
    unserved = [
        Unserved(job=customer.id, reason=why_unserved(day, feasibility, state, job))
        for job, customer in enumerate(day.customers)
        if state.steps["truck"][2 * job] < 0 and job not in done
    ]
    vehicles: list[Vehicle] = []
    for truck, vehicle_type in enumerate(day.instance.trucks["type"].tolist()):
        leave_late(tables[vehicle_type], state, truck, DEPARTURE_PRECISION_MIN)
        vehicles += CrewWriter(day, tables[vehicle_type], state, truck).vehicles()
    if day.start is None:
        return _plan(day.scenario, vehicles, unserved, float(state.routes["finish"].max()))
    working = [it for it in vehicles if any(step.type != "delay" for step in it.activities)]
    ends = [
        step.end for it in working if not it.truck for step in it.activities if step.type != "wait"
    ]
    plan = _plan(day.scenario, vehicles, unserved, max(ends, default=0.0))
    return plan.model_copy(update={"notes": tuple(delay_notes(day, plan))})


def empty_plan(scenario: Scenario, reason: str) -> Plan:
    unserved = [Unserved(job=site.id, reason=reason) for site in scenario.sites_of("customer")]
    return _plan(scenario, [], unserved, 0.0)


def _plan(
    scenario: Scenario, vehicles: Iterable[Vehicle], unserved: list[Unserved], finish: float
) -> Plan:
    plan = Plan(
        mode="truck_drone",
        status="feasible",
        objective=finish,
        vehicles=tuple(sorted(vehicles, key=lambda vehicle: vehicle.kind != "truck")),
        unserved=tuple(unserved),
    )
    if scenario.objective == "cost":
        plan = plan.model_copy(update={"objective": running_cost(scenario, plan).total})
    if not scenario.sites_of("customer"):
        return plan.model_copy(update={"status": "optimal", "bound": plan.objective})
    return plan.model_copy(update={"status": "partial"}) if rank(scenario, plan).unserved else plan


def rank(scenario: Scenario, plan: Plan) -> Rank:
    exact = rank_by_customers(scenario, plan)
    return exact._replace(objective=round(exact.objective, 6))
