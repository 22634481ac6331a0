"""The workspace's promises, with a solver that the test lets run or keeps waiting."""

import gc
import os
import queue
import sys
import threading
from dataclasses import replace

import pytest

from planner import InputError, Plan, Progress, Scenario
from planner.examples import example, example_plan
from planner.model import Unserved
from planner.model.vehicles import resolve_fleet
from planner.store import Conflict, Library
from planner.ui.edits import fleet, sites
from planner.ui.plan import figures
from planner.ui.plan.figures import saving
from planner.ui.plan.shown import Shown
from planner.ui.workspace import effort, history, search, warm_up
from planner.ui.workspace.state import Workspace

PATIENCE_S = 30

DAY = Scenario(
    sites=[
        {"id": "hub", "kind": "depot", "lon": 5.0, "lat": 52.0},
        {"id": "a", "kind": "customer", "lon": 5.01, "lat": 52.0},
    ],
    truck={"speed_kmh": 30},
    drone={"count": 0},
)


def plan(objective, **fields):
    return Plan(mode="truck_drone", status="feasible", objective=objective, **fields)


def moved(lon, scenario=DAY):
    return sites.change(scenario, "a", {"lon": lon})


class Call:
    def __init__(self, scenario, options):
        self.scenario, self.options, self.outcome = scenario, options, queue.Queue()
        self.niceness = os.nice(0)


class Solver:
    def __init__(self):
        self.calls = queue.Queue()

    def __call__(self, scenario, method, **options):
        call = Call(scenario, options)
        self.calls.put(call)
        outcome = call.outcome.get(timeout=PATIENCE_S)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def next_call(self):
        return self.calls.get(timeout=PATIENCE_S)

    def finish(self, workspace, outcome):
        running, call = workspace.planning.search, self.next_call()
        call.outcome.put(outcome)
        assert running.ended.wait(PATIENCE_S)
        return call

    def finish_quiet(self, workspace, *outcomes):
        """Answers so many quiet searches, as the planning screen asks for them."""
        planning, calls = workspace.planning, []
        planning.search_quietly()
        for outcome in outcomes:
            running = planning.quiet.search
            calls.append(self.next_call())
            calls[-1].outcome.put(outcome)
            assert running.ended.wait(PATIENCE_S)
            planning.search_quietly()
        return calls


@pytest.fixture
def solver(monkeypatch):
    monkeypatch.setattr(search, "solve", Solver())
    return search.solve


@pytest.fixture
def workspace(solver):
    opened = Workspace(Library())
    opened.start(DAY)
    solver.finish(opened, plan(10))
    return opened


def test_an_edit_repairs_the_plan_before(workspace, solver):
    workspace.edit(moved(5.02), "Moved a")
    assert workspace.plan is None
    call = solver.finish(workspace, plan(12))
    assert (call.options["start_from"], call.options["repair"]) == (plan(10), True)
    assert workspace.plan == plan(12)


@pytest.mark.parametrize(
    ("edited", "start_from"),
    [
        (DAY.with_counts(trucks=3), None),
        (sites.add(DAY, "depot", (5.02, 52.0)), None),
        (DAY.changed(drone={"count": 2, "speed_kmh": 60}), plan(10)),
        (fleet.change_truck(DAY, {"capacity_kg": 50}), None),
        (fleet.change_drone(DAY, {"speed_kmh": 33}), plan(10)),
    ],
    ids=["trucks", "depots", "drones", "capacity", "speed"],
)
def test_another_fleet_gets_a_full_search_and_is_compared(workspace, solver, edited, start_from):
    workspace.edit(edited, "Changed the fleet")
    call = solver.finish(workspace, plan(8))
    assert (call.options["start_from"], call.options["seconds"]) == (start_from, 0.75)
    assert not call.options["repair"]
    assert workspace.planning.before == (DAY, plan(10))


def test_an_edit_cancels_the_search_and_its_late_result_is_dropped(workspace, solver):
    workspace.edit(moved(5.02), "Moved a")
    overtaken = solver.next_call()
    workspace.edit(moved(5.03), "Moved a")
    workspace.edit(moved(5.04), "Moved a")
    assert overtaken.options["stop"].is_set()
    overtaken.outcome.put(plan(1))
    latest = solver.next_call()
    assert latest.scenario == moved(5.04), "the edit in between was planned for nothing"
    assert workspace.plan is None
    latest.outcome.put(plan(14))
    assert workspace.planning.wait(PATIENCE_S)
    assert workspace.plan == plan(14)


def test_an_adopted_plan_brings_its_fleet(workspace):
    workspace.adopt(DAY, plan(6, trucks=2))
    assert (workspace.scenario.truck.count, workspace.plan) == (2, plan(6))


def test_a_new_name_keeps_the_plan(workspace):
    workspace.edit(sites.change(DAY, "a", {"name": "Ana"}), "Named a")
    assert (workspace.plan, workspace.planning.search) == (plan(10), None)


@pytest.mark.parametrize(("found", "kept"), [(9, 9), (11, 10)])
def test_improve_never_makes_it_worse(workspace, solver, found, kept):
    workspace.improve()
    assert workspace.plan == plan(10)
    solver.finish(workspace, plan(found))
    assert workspace.plan == plan(kept)


@pytest.mark.skipif(sys.platform != "linux" or os.nice(0) > 10, reason="needs threads' priorities")
def test_a_long_search_gives_way_to_edits(workspace, solver):
    usual = os.nice(0)
    workspace.improve()
    assert solver.finish(workspace, plan(9)).niceness > usual
    workspace.edit(moved(5.02), "Moved a")
    assert solver.finish(workspace, plan(12)).niceness == usual


def test_a_search_tells_of_compiling_and_shows_its_best_so_far(workspace, solver):
    workspace.edit(moved(5.02), "Moved a")
    call = solver.next_call()
    call.options["on_progress"](Progress("compiling"))
    assert workspace.planning.search.compiling
    call.options["on_progress"](Progress("searching", 0.5, 1.0, 13, lambda: plan(13)))
    workspace.planning.look_at_search()
    assert (workspace.planning.draft, workspace.plan) == (plan(13), None)
    call.outcome.put(plan(12))


def test_a_closed_tab_stops_its_search(solver):
    closed = threading.Event()
    Workspace(Library(), wanted=lambda: not closed.is_set()).start(DAY)
    call = solver.next_call()
    assert not call.options["stop"].is_set()
    closed.set()
    assert call.options["stop"].wait(PATIENCE_S)
    call.outcome.put(plan(10))


def test_the_truck_alone_follows_the_routes_with_equal_effort(workspace, solver):
    workspace.edit(DAY.changed(drone={"count": 2, "speed_kmh": 60}), "Added drones")
    with_drones = solver.finish(workspace, plan(7))
    quiet = workspace.planning.quiet
    assert (workspace.plan, quiet.search) == (plan(7), None), "the routes are drawn first"
    [alone] = solver.finish_quiet(workspace, plan(10))
    assert alone.scenario.drone.count == 0
    assert alone.options["seconds"] == with_drones.options["seconds"]
    assert saving(DAY, workspace.plan, quiet.truck_alone)[1:3] == ("3 min", "30%")
    for busy, aside in ((True, "30% so far"), (False, "30%")):
        tile = figures._saving(replace(Shown.of(workspace.planning), busy=busy))
        assert (tile.aside, tile.provisional) == (aside, busy)
    workspace.edit(moved(5.02, workspace.scenario), "Moved a")
    solver.finish(workspace, plan(8))
    [alone] = solver.finish_quiet(workspace, plan(11))
    assert (alone.options["repair"], alone.options["start_from"]) == (True, plan(10))


def test_improve_starts_from_the_truck_alone_where_that_did_better(workspace, solver):
    workspace.edit(DAY.changed(drone={"count": 2, "speed_kmh": 60}), "Added drones")
    solver.finish(workspace, plan(12))
    solver.finish_quiet(workspace, plan(10))
    workspace.improve()
    assert solver.finish(workspace, plan(8)).options["start_from"] == plan(10)


def test_no_saving_is_claimed_against_a_truck_that_serves_fewer():
    alone = plan(20, unserved=[Unserved(job="a", reason="Too late.")])
    assert saving(DAY, plan(7), alone)[1:3] == ("–", "alone it serves 1 fewer parcel")


def test_with_an_address_that_only_drones_reach_the_saving_is_on_the_others(workspace, solver):
    island = {"id": "island", "kind": "customer", "lon": 5.1, "lat": 52.0}
    day = DAY.changed(drone={"count": 2, "speed_kmh": 60}, sites=[*DAY.sites, island])
    workspace.edit(day, "Added an island")
    solver.finish(workspace, plan(14))
    alone = plan(10, unserved=[Unserved(job="island", reason="No road.")])
    _, shared = solver.finish_quiet(workspace, alone, plan(6))
    assert (shared.scenario.sites, shared.scenario.drone) == (DAY.sites, day.drone)
    quiet = workspace.planning.quiet
    tile = saving(day, plan(14), quiet.truck_alone, quiet.shared_jobs)
    assert tile[1:3] == ("4 min", "40% on the 1 that both serve")


def test_for_the_lowest_cost_the_saving_is_money():
    day = DAY.changed(objective="cost")
    assert saving(day, plan(150), plan(200))[1:3] == ("50.00", "25%")
    assert saving(day, plan(215), plan(200))[1:3] == ("Nothing", "drones add 15.00")


@pytest.mark.parametrize(
    ("error", "told"),
    [
        (InputError.at("", "Too large."), "Too large."),
        (MemoryError(), "memory"),
        (KeyError(), "fault"),
    ],
)
def test_a_failed_search_is_told_and_leaves_no_plan(workspace, solver, error, told):
    workspace.edit(moved(5.02), "Moved a")
    solver.finish(workspace, error)
    assert workspace.plan is None
    assert told in workspace.planning.problems[0].message


def test_a_draft_without_a_depot_is_saved_but_not_planned(workspace):
    workspace.edit(sites.delete(DAY, "hub"), "Deleted hub")
    assert workspace.planning.search is None
    assert "no depot" in workspace.planning.problems[0].message
    assert Library().load(workspace.saved_id).scenario == workspace.scenario


def test_undo_and_redo_bring_back_the_very_plans(workspace, solver):
    workspace.edit(moved(5.02), "Moved a")
    solver.finish(workspace, plan(12))
    workspace.undo()
    assert (workspace.scenario, workspace.plan) == (DAY, plan(10))
    assert Library().load(workspace.saved_id).scenario == DAY
    workspace.redo()
    assert (workspace.scenario, workspace.plan) == (moved(5.02), plan(12))


def test_memory_does_not_grow_with_edits(workspace, solver, monkeypatch):
    def alive():
        gc.collect()
        return sum(type(thing) in (Plan, Scenario, search.Search) for thing in gc.get_objects())

    def edit(steps):
        for step in steps:
            workspace.edit(moved(5.02 + step / 1000), "Moved a")
            solver.finish(workspace, plan(step))

    monkeypatch.setattr(history, "STEPS", 15)
    edit(range(20))
    before = alive()
    edit(range(20, 50))
    assert alive() <= before + 2  # The last search's threads may not have ended.


def test_a_second_tab_cannot_overwrite_the_first(workspace, solver):
    workspace.edit(DAY.changed(name="First"), "Renamed")
    other = Workspace(Library())
    other.open(workspace.saved_id)
    solver.finish(other, plan(10))
    workspace.edit(DAY.changed(name="Mine"), "Renamed")
    other.edit(DAY.changed(name="Theirs"), "Renamed")
    assert isinstance(other.autosave.error, Conflict)
    other.save_as_copy()
    assert {entry.name for entry in Library().entries()} == {"Mine", "Theirs (copy)"}


@pytest.fixture
def compiling(monkeypatch):
    """As if other processes were compiling the truck search."""
    monkeypatch.setattr(warm_up, "search_ready", threading.Event())
    monkeypatch.setattr(warm_up, "compiling", threading.Event())
    warm_up.compiling.set()
    yield
    warm_up.search_ready.set()


def test_an_example_has_its_plan_at_once_and_an_edit_waits_for_the_compiler(solver, compiling):
    workspace = Workspace(Library())
    workspace.start_example("truck_drone")
    assert workspace.plan == example_plan("truck_drone")
    edited = sites.delete(workspace.scenario, "c1")
    workspace.edit(edited, "Deleted c1")
    assert not workspace.planning.wait(2 * search.WATCH_EVERY_S) and solver.calls.empty()
    assert workspace.planning.search.compiling
    assert Library().load(workspace.saved_id).scenario == edited
    warm_up.search_ready.set()
    assert solver.finish(workspace, plan(10)).scenario == edited
    assert workspace.plan == plan(10)


def test_neither_stop_nor_another_operation_waits_for_the_compiler(solver, compiling):
    workspace = Workspace(Library())
    workspace.start(DAY)
    workspace.planning.stop()
    assert workspace.planning.wait(PATIENCE_S)
    assert workspace.planning.problems == [search.STOPPED]
    workspace.start(example("rooftop"))
    assert solver.finish(workspace, example_plan("rooftop")).scenario.mode == "rooftop"


VANS = {"id": "van", "depot": "hub", "count": 2}


def fleet_day(objective="finish", **keys):
    return DAY.changed(objective=objective, fleet=[VANS | keys])


@pytest.mark.parametrize("objective", ["finish", "cost"])
def test_a_price_needs_a_new_plan_only_where_cost_is_the_objective(objective):
    day = fleet_day(objective)
    dearer = {"truck_per_day": 40}
    for edited in (day.changed(rates=dearer), fleet_day(objective, rates=dearer)):
        assert effort.plans_alike(day, edited) == (objective == "finish")
    assert effort.plans_alike(day, day.changed(rates={"currency": "EUR", "co2_kg_per_kwh": 0.1}))


def test_a_group_s_own_value_counts_though_it_is_the_usual_one():
    day = fleet_day(truck={}).changed(truck={"speed_kmh": 30, "service_min": 3})
    assert not effort.plans_alike(day, day.changed(fleet=[VANS | {"truck": {"service_min": 0}}]))


@pytest.mark.parametrize(
    ("edited", "is_warm"),
    [
        (fleet_day("cost", rates={"late_per_min": 2}), True),
        (fleet_day("cost", rates={"truck_per_day": 40}), False),
        (fleet_day("cost", shift=["09:00", "12:00"]), True),
        (fleet_day("cost", count=3), False),
        (fleet_day("cost", truck={"capacity_l": 90}), False),
        (fleet_day("finish"), False),
    ],
    ids=["rate", "truck's rate", "shift", "count", "capacity", "objective"],
)
def test_a_change_of_fleet_or_objective_gets_a_full_search(solver, edited, is_warm):
    workspace = Workspace(Library())
    workspace.start(fleet_day("cost"))
    solver.finish(workspace, plan(10))
    workspace.edit(edited, "Changed it")
    options = solver.finish(workspace, plan(12)).options
    assert (options["start_from"], options["seconds"]) == (plan(10) if is_warm else None, 0.75)


def test_the_trucks_alone_have_no_drone_in_any_group():
    flyers = {"id": "express", "kind": "drone", "depot": "hub", "count": 3}
    day = sites.change(
        DAY.changed(fleet=[VANS | {"drone": {"count": 2}}, flyers]), "a", {"truck": "express"}
    )
    alone = effort.trucks_alone(day)
    assert (resolve_fleet(alone).drone_count, len(resolve_fleet(alone).trucks)) == (0, 2)
    assert alone.sites[1].truck is None
    assert effort.has_baseline(day)
    assert not effort.has_baseline(day.changed(fleet=[flyers]))


@pytest.mark.parametrize(("alone", "wins"), [(75, False), (65, True)])
def test_drones_that_cost_more_than_they_save_are_no_failure_of_the_search(solver, alone, wins):
    workspace = Workspace(Library())
    day = DAY.changed(objective="cost", drone={"count": 2})  # At 15 a day each.
    workspace.start(day, plan=plan(100))
    solver.finish_quiet(workspace, plan(alone))
    assert workspace.planning.quiet.truck_alone_wins == wins


def test_improve_ranks_by_priority_before_the_finish(workspace, solver):
    urgent = {"id": "b", "kind": "customer", "lon": 5.02, "lat": 52.0, "priority": 5}
    workspace.edit(DAY.changed(sites=[*DAY.sites, urgent]), "Added b")
    kept = plan(20, unserved=[Unserved(job="a", reason="Too late.")])
    solver.finish(workspace, kept)
    workspace.improve()
    solver.finish(workspace, plan(5, unserved=[Unserved(job="b", reason="Too late.")]))
    assert workspace.plan == kept


@pytest.mark.parametrize("improving", [False, True])
def test_stop_while_preparing_saves_no_empty_plan(workspace, solver, improving):
    if improving:
        workspace.improve()
    else:
        workspace.edit(moved(5.02), "Moved a")
    call = solver.next_call()
    call.options["on_progress"](Progress("preparing", 0.4))
    assert workspace.planning.search.stage == "preparing"
    workspace.planning.stop()
    assert call.options["stop"].is_set()
    call.outcome.put(plan(0, unserved=[Unserved(job="a", reason="Stopped.")]))
    assert workspace.planning.wait(PATIENCE_S)
    left = (plan(10), []) if improving else (None, [search.STOPPED])
    assert (workspace.plan, workspace.planning.problems) == left
