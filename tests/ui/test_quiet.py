"""The search that goes on behind a plan, with a solver that the test answers."""

import os
import sys

import pytest

from planner import Progress, solve
from planner.drawing.selection import Selection
from planner.examples import example
from planner.explain.prices import gain_of, price_of_edit
from planner.model import Unserved
from planner.store import Library
from planner.ui.edits import jobs, sites, zones
from planner.ui.workspace.state import Workspace
from tests.ui.test_workspace import DAY, PATIENCE_S, moved, plan, solver  # noqa: F401

COMPILING_S = 900


@pytest.fixture
def fresh(solver, monkeypatch):  # noqa: F811
    monkeypatch.setenv("SKYHAUL_QUIET_SECONDS", "60")
    workspace = Workspace(Library())
    workspace.start(DAY)
    solver.finish(workspace, plan(100))
    workspace.answer = lambda *found: solver.finish_quiet(workspace, *map(plan, found))
    workspace.solver = solver
    return workspace


def test_a_fresh_plan_improves_by_itself_until_it_settles(fresh):
    planning = fresh.planning
    assert planning.improving
    calls = fresh.answer(90, 90, 80, 79.99)
    assert (fresh.plan, planning.improving) == (plan(80), True), "a few seconds are no gain"
    calls += fresh.answer(80)
    assert (planning.improving, planning.quiet.settled, planning.quiet.done) == (False, True, True)
    assert [it.options["seconds"] for it in calls] == [0.75, 1.5, 3, 6, 12]
    assert len({it.options["seed"] for it in calls}) == 5


def test_searching_ends_at_its_limit_and_claims_no_settling(fresh, monkeypatch):
    monkeypatch.setenv("SKYHAUL_QUIET_SECONDS", "2")
    assert [it.options["seconds"] for it in fresh.answer(90, 80)] == [0.75, 1.25]
    assert (fresh.planning.quiet.done, fresh.planning.quiet.settled) == (True, False)


def test_after_an_edit_a_better_plan_is_offered_and_taken_undoably(fresh):
    fresh.edit(moved(5.02), "Moved a")
    fresh.solver.finish(fresh, plan(102))
    fresh.answer(90, 90, 90)
    assert (fresh.plan, fresh.planning.offer) == (plan(102), plan(90))
    fresh.take_offer(fresh.edits - 1)
    assert fresh.plan == plan(102), "an offer for an earlier day was taken"
    fresh.take_offer(fresh.edits)
    assert (fresh.plan, fresh.planning.offer) == (plan(90), None)
    assert fresh.planning.quiet.settled
    fresh.undo()
    assert (fresh.scenario, fresh.plan) == (moved(5.02), plan(102))


def test_an_edit_repairs_the_plan_that_was_on_screen_when_the_drag_began(fresh):
    seen = fresh.planning.version
    fresh.answer(90, 90, 90)
    fresh.hold(seen)
    assert (fresh.plan, fresh.planning.offer) == (plan(100), plan(90))
    fresh.edit(moved(5.02), "Moved a")
    assert fresh.solver.finish(fresh, plan(102)).options["start_from"] == plan(100)


def test_a_plan_that_was_touched_no_longer_changes_by_itself(fresh):
    fresh.selection = Selection("site", "a")
    fresh.answer(90, 90, 90)
    assert (fresh.plan, fresh.planning.offer) == (plan(100), plan(90))


def test_an_edit_does_not_wait_for_the_quiet_search(fresh):
    fresh.planning.search_quietly()
    quiet = fresh.solver.next_call()
    quiet.options["on_progress"](Progress("searching", 0.1))
    fresh.edit(moved(5.02), "Moved a")
    repair = fresh.solver.finish(fresh, plan(102))
    assert fresh.plan == plan(102)
    if sys.platform == "linux" and os.nice(0) <= 10:
        assert quiet.niceness > repair.niceness
    assert quiet.options["stop"].wait(PATIENCE_S)
    quiet.outcome.put(plan(1))


def test_another_page_pauses_the_search_and_the_map_takes_it_up_again(fresh):
    fresh.planning.search_quietly()
    running, call = fresh.planning.quiet.search, fresh.solver.next_call()
    fresh.planning.pause()
    assert call.options["stop"].is_set()
    call.outcome.put(plan(100))
    assert running.ended.wait(PATIENCE_S)
    assert fresh.answer(100, 100)[0].options["seconds"] == call.options["seconds"]


def test_stop_keeps_the_plan_and_a_proof_ends_the_search(fresh):
    fresh.planning.stop()
    assert (fresh.planning.improving, fresh.planning.quiet.done) == (False, True)
    fresh.edit(moved(5.02), "Moved a")
    fresh.solver.finish(fresh, plan(102))
    fresh.solver.finish_quiet(fresh, plan(102).model_copy(update={"status": "optimal"}))
    assert (fresh.plan.status, fresh.planning.offer) == ("optimal", None)
    assert fresh.planning.quiet.done


def test_an_offer_tells_what_ranks_first():
    assert gain_of(DAY, plan(102), plan(90)) == "12 min sooner, no parcel moves"
    partial = plan(80, unserved=[Unserved(job="a", reason="Too late.")])
    assert gain_of(DAY, partial, plan(90)).startswith("1 more parcel served")


def edited(workspace, scenario):
    workspace.edit(scenario, "Edited")
    assert workspace.planning.wait(COMPILING_S)
    return price_of_edit(*workspace.planning.before, workspace.scenario, workspace.plan)


@pytest.mark.parametrize("mode", ["fixed_route", "air_taxi"])
def test_a_zone_in_the_sea_changes_nothing_though_the_plan_could_be_better(mode):
    day, workspace = example(mode), Workspace(Library())
    workspace.start(day, plan=solve(day, iterations=0))
    sea = zones.add(day, {"lon": -71.5, "lat": -29.9, "radius_m": 300})
    assert edited(workspace, sea) == "Nothing changes."
    place = day.sites_of("customer", "pad")[0]
    assert edited(workspace, sites.delete(sea, place.id)) != "Nothing changes."


def test_a_new_request_that_a_taxi_has_time_for_is_flown():
    day = example("air_taxi")
    day, workspace = day.changed(jobs=day.jobs[:1]), Workspace(Library())
    workspace.start(day, plan=solve(day, iterations=0))
    more = jobs.add_trip(day, day.jobs[0].origin, day.jobs[0].destination)
    more = jobs.change(more, more.jobs[-1].id, {"pickup": day.jobs[0].pickup + 240})
    assert "serves it at" in edited(workspace, more)
