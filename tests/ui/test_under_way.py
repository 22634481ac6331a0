"""A day under way in the dashboard: its past stays, through edits, undo and restarts."""

import shutil
from pathlib import Path

import pytest

from planner import InputError, Scenario, check, solve
from planner.explain import explain_job
from planner.explain.prices import price_of_edit
from planner.model import Delay
from planner.modes.under_way import Past
from planner.store import Library, Planned
from planner.ui.edits import day, fleet, groups, jobs, locks, sites, zones
from planner.ui.plan.notices import still_to_tell
from planner.ui.workspace.past import refusal
from planner.ui.workspace.replanning import note_told, plan_whole_day, replan
from planner.ui.workspace.state import Workspace
from tests.check.fleet_days import carrier
from tests.ui.test_screen import PATIENCE_S, drawn, opened

# Two vans, each with a row of four customers 10 minutes apart: east and west of the depot.
ROWS = [
    (f"{side}{n}", sign * 5000 * n) for side, sign in (("e", 1), ("w", -1)) for n in (1, 2, 3, 4)
]
DAY = Scenario(
    name="Two rows",
    coordinates="plane",
    sites=[
        {"id": "hub", "kind": "depot", "x": 0, "y": 0},
        *({"id": name, "kind": "customer", "x": x, "y": 0, "weight_kg": 1} for name, x in ROWS),
    ],
    truck={"travel": "euclidean", "speed_kmh": 30, "service_min": 1},
    drone={"count": 0},
    fleet=[{"id": "van", "depot": "hub", "count": 2, "reload_min": 5}],
)
LATE = Delay(vehicle="van-1", at=15, minutes=25)


@pytest.fixture(scope="module")
def morning():
    routes = {"van-1": ["e1", "e2", "e3", "e4"], "van-2": ["w1", "w2", "w3", "w4"]}
    by_hand = [{"truck": van, "customers": stops} for van, stops in routes.items()]
    return solve(DAY.changed(locks=by_hand), iterations=20)


def planned(workspace):
    assert workspace.planning.wait(PATIENCE_S)
    assert workspace.plan is not None, workspace.planning.problems
    return workspace.plan


def reopened(saved_id):
    workspace = Workspace(Library())
    workspace.open(saved_id)
    return workspace


@pytest.fixture
def workspace(morning):
    """At 08:15 each van has served its first customer, and is driving to the second."""
    workspace = reopened(Library().create(DAY, morning).id)
    replan(workspace, 15, LATE, "Van 1 is late")
    planned(workspace)
    return workspace


def to_call(workspace):
    notices = still_to_tell(workspace.under_way, workspace.scenario, planned(workspace))
    return [it.job for it in notices.customers]


def test_a_delay_moves_that_van_s_rest_and_nothing_else(workspace, morning):
    assert workspace.plan.kept_until == 15
    assert workspace.plan.objective == pytest.approx(morning.objective + 25)
    assert to_call(workspace) == ["e2", "e3", "e4"]
    price = price_of_edit(*workspace.planning.before, workspace.scenario, workspace.plan)
    assert price.endswith("3 parcels come up to 25 min later.")


@pytest.mark.parametrize(
    ("edit", "told"),
    [
        (lambda it: sites.delete(it, "e1"), "Delivered"),
        (lambda it: sites.change(it, "e1", {"windows": [[50, 60]]}), "Delivered"),
        (lambda it: sites.delete(it, "e2"), "on its way: e2"),
        (lambda it: sites.change(it, "e2", {"y": 900}), "on its way: e2"),
        (lambda it: sites.change(it, "hub", {"y": 900}), "Van 1 has started"),
        (lambda it: sites.change(it, "e4", {"weight_kg": 9}), "as it was loaded"),
        (lambda it: locks.assign(it, ["e4"], "van-2"), "e4 is aboard Van 1"),
        (lambda it: locks.lock(it, ["w3", "e4"], "van-2"), "e4 is aboard Van 1"),
        (lambda it: locks.lock(it, ["e3", "e1"], "van-1"), "keep their place"),
        (lambda it: fleet.change_truck(it, {"speed_kmh": 50}), "Van 1 has started"),
        (lambda it: it.with_counts(trucks=1), "Van 2 has started"),
        (lambda it: day.change(it, {"start": "07:00"}), "start of the day"),
        (lambda it: day.change(it, {"mode": "rooftop"}), "operation"),
    ],
)
def test_an_edit_of_what_is_done_is_refused(workspace, edit, told):
    scenario, plan = workspace.scenario, workspace.plan
    assert not workspace.edit(edit(scenario), "Edited")
    assert told in workspace.remark
    assert (workspace.scenario, workspace.plan, len(workspace.history.past)) == (scenario, plan, 1)


def test_a_van_that_has_launched_a_drone_at_the_depot_is_loaded():
    scenario, plan = carrier().models()
    assert Past(plan, 0.5).loaded == dict.fromkeys(["a", "twin", "b", "c"], "van-1")
    assert "as it was loaded" in refusal(
        scenario, sites.change(scenario, "a", {"weight_kg": 2.5}), plan, 0.5
    )


def test_the_cure_for_a_new_order_keeps_the_past_and_can_be_followed(morning):
    workspace = reopened(
        Library().create(groups.change(DAY, "van", {"reload_min": None}), morning).id
    )
    replan(workspace, 15, None, "08:15")
    planned(workspace)
    workspace.edit(sites.add(workspace.scenario, "customer", (0, 4000)), "Added")
    [left_out] = planned(workspace).unserved
    assert explain_job(workspace.scenario, workspace.plan, left_out.job)[1] == (
        "To serve it, let the trucks in the group Van reload, in 10 min, "
        "or add a truck to the group Van."
    )
    assert workspace.edit(groups.change(workspace.scenario, "van", {"reload_min": 10}), "Reload")
    assert planned(workspace).unserved == ()


def test_every_search_keeps_the_past(workspace, morning):
    workspace.improve_seconds = 0.05
    for edit in (
        lambda it: sites.change(it, "e1", {"name": "Ana"}),
        lambda it: sites.delete(it, "w3"),
        lambda it: sites.change(it, "e4", {"y": 900}),
        lambda it: locks.lock(it, ["e4", "e3"], "van-1"),
        lambda it: zones.add(it, {"x": 5000, "y": 0, "radius_m": 500}),
        lambda it: sites.add(it, "customer", (0, 4000)),
        lambda it: it.with_counts(trucks=3),
    ):
        assert workspace.edit(edit(workspace.scenario), "Edited"), workspace.remark
        assert planned(workspace).kept_until == 15
        assert check(workspace.scenario, workspace.plan, start_from=morning) == []
    assert (workspace.scenario.sites[-1].ready, workspace.plan.unserved) == (15, ())
    for search in (workspace.improve, lambda: workspace.plan_afresh("auto")):
        search()
        assert planned(workspace).kept_until == 15
        assert check(workspace.scenario, workspace.plan, start_from=morning) == []
    assert not workspace.planning.improving
    workspace.adopt(DAY, morning)
    assert (workspace.plan.kept_until, "under way" in workspace.remark) == (15, True)


def test_the_time_moves_on_and_goes_back_only_by_undo(workspace, morning):
    replan(workspace, 50, None, "Later")
    assert "e2" in Past.kept_by(planned(workspace)).jobs
    assert not workspace.edit(workspace.scenario.changed(delays=[]), "Forgot the delay")
    with pytest.raises(InputError, match="Undo"):
        replan(workspace, 20, None, "Earlier")
    workspace.undo()
    assert (workspace.under_way.now, workspace.plan.kept_until) == (15, 15)
    workspace.undo()
    assert (workspace.under_way, workspace.scenario, workspace.plan) == (None, DAY, morning)
    assert reopened(workspace.saved_id).under_way is None
    workspace.redo()
    assert reopened(workspace.saved_id).under_way.now == 15


def test_the_list_is_against_what_people_last_heard(workspace):
    note_told(workspace, Planned(workspace.scenario, workspace.plan))
    assert to_call(workspace) == []
    workspace.edit(workspace.scenario.changed(delays=[]), "Took back the delay")
    assert to_call(reopened(workspace.saved_id)) == to_call(workspace) == ["e2", "e3", "e4"]
    note_told(workspace, Planned(workspace.scenario, workspace.plan))
    workspace.undo()
    assert to_call(workspace) == ["e2", "e3", "e4"]


def test_a_day_whose_plan_was_lost_in_a_crash_reopens_with_its_past(workspace, morning):
    library = Library()
    saved = library.load(workspace.saved_id)
    library.save(saved.id, saved.revision, sites.delete(saved.scenario, "w4"))
    again = reopened(saved.id)
    assert planned(again).kept_until == 15
    assert check(again.scenario, again.plan, start_from=morning) == []


def test_an_urgent_job_between_roofs_says_who_takes_it():
    workspace = Workspace(Library())
    workspace.start_example("clinics")
    morning = workspace.plan
    replan(workspace, 150, None, "10:30")
    done = Past.kept_by(planned(workspace))
    assert not workspace.edit(jobs.delete(workspace.scenario, next(iter(done.jobs))), "Cancelled")
    roofs = [site.id for site in workspace.scenario.sites_of("rooftop")[:2]]
    workspace.edit(sites.add_request(workspace.scenario, roofs), "Added a parcel")
    plan, urgent = planned(workspace), workspace.scenario.jobs[-1]
    assert (urgent.ready, check(workspace.scenario, plan, start_from=morning)) == (150, [])
    assert "serves it at" in price_of_edit(*workspace.planning.before, workspace.scenario, plan)
    assert urgent.id in to_call(workspace)


def test_the_whole_day_is_planned_again_undoably(workspace):
    plan_whole_day(workspace)
    assert (planned(workspace).kept_until, workspace.scenario) == (None, DAY)
    assert reopened(workspace.saved_id).under_way is None
    workspace.undo()
    assert (workspace.plan.kept_until, workspace.scenario.delays) == (15, (LATE,))


def test_a_library_with_a_day_under_way_still_opens(tmp_path):
    """The file was written by version 5. Never make it anew."""
    stored = Path(__file__).parents[1] / "store" / "version-5.sqlite3"
    library = Library(Path(shutil.copy(stored, tmp_path)))
    saved = library.load(library.entries()[0].id)
    assert (saved.under_way.now, saved.plan.kept_until) == (15, 15)
    assert len(still_to_tell(saved.under_way, saved.scenario, saved.plan).customers) == 3


def test_the_panel_takes_a_delay_and_a_cancellation(morning):
    app = opened(DAY, morning)
    workspace = app.session_state["workspace"]

    def widget(kind, label):
        return next(it for it in getattr(app, kind) if it.label == label)

    def press(label):
        widget("button", label).click()
        drawn(app)
        planned(workspace)
        drawn(app)

    press("Re-plan")
    press("Plan the rest of the day")
    assert workspace.under_way is None
    widget("text_input", "The time now").set_value("8.15")
    widget("selectbox", "Running late").set_value("van-1")
    widget("number_input", "By (min)").set_value(25)
    press("Plan the rest of the day")
    assert workspace.scenario.delays == (LATE,)
    assert any("1 driver and 3 customers must be told" in it.value for it in app.markdown)
    orders = widget("selectbox", "Cancel an order")
    assert orders.options == ["e3", "e4", "w3", "w4"]
    orders.set_value("w4")
    drawn(app)
    planned(workspace)
    drawn(app, **{"tabs-customers": "Who must be told"})
    assert workspace.last_edit == "Cancelled w4"
    press("All are told")
    assert to_call(workspace) == []
    press("Show the last list again")
    assert to_call(workspace) == ["e2", "e3", "e4"]
