"""No turn of the workspace loses work."""

import pytest

from planner import Progress
from planner.store import Deleted, Library, StoreError
from planner.ui.workspace import planning, state
from planner.ui.workspace.state import Workspace
from tests.explain.days import round_trip, round_trip_plan
from tests.ui.test_workspace import PATIENCE_S, solver  # noqa: F401

DAY = round_trip(name="Monday")
PLAN = round_trip_plan()


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(planning.Planning, "_search", lambda *_, **__: None)


def tab(saved_id=None):
    workspace = Workspace(Library())
    workspace.open(saved_id or Library().create(DAY, PLAN).id)
    return workspace


def names(deleted=False):
    return sorted(entry.name for entry in Library().entries(deleted))


def rename(workspace, name):
    workspace.edit(workspace.scenario.changed(name=name), "Renamed")


def test_undo_takes_a_new_scenario_out_of_the_library_again(no_search):
    workspace = tab()
    first = workspace.saved_id
    workspace.open_as_new(DAY.changed(sites=DAY.sites[:2]), "Imported")
    assert (names(), Library().load(first).scenario) == (["Monday", "Monday (2)"], DAY)
    workspace.undo()
    assert (workspace.saved_id, workspace.scenario, workspace.plan) == (first, DAY, PLAN)
    assert (names(), names(deleted=True)) == (["Monday"], [])
    workspace.redo()
    assert len(Library().load(workspace.saved_id).scenario.sites) == 2
    assert names() == ["Monday", "Monday (2)"]


def test_a_copy_that_was_worked_on_can_be_restored_after_its_undoing(no_search):
    workspace = tab()
    workspace.open_copy(DAY, "Took over a plan", PLAN)
    assert (workspace.scenario.name, workspace.plan) == ("Monday (copy)", PLAN)
    rename(workspace, "Trial")
    workspace.undo()
    workspace.undo()
    assert (names(), names(deleted=True)) == (["Monday"], ["Monday (copy)"])
    workspace.redo()
    workspace.redo()
    assert (names(), names(deleted=True)) == (["Monday", "Trial"], [])


@pytest.mark.parametrize(
    "turn",
    [
        lambda workspace: workspace.open(workspace.saved_id),
        lambda workspace: workspace.start(DAY),
        lambda workspace: workspace.open_as_new(DAY, "Imported"),
    ],
    ids=["open", "example", "import"],
)
def test_changes_in_conflict_are_kept_when_the_tab_turns_away(no_search, turn):
    first = tab()
    second = tab(first.saved_id)
    rename(first, "Theirs")
    rename(second, "Mine")
    turn(second)
    assert {"Theirs", "Mine (copy)"} <= set(names())
    assert "Mine (copy)" in second.remark


def test_changes_that_the_disk_refuses_wait_in_the_tab(no_search, monkeypatch):
    def refuse(*_):
        raise StoreError("The disk is full.")

    workspace = tab()
    with monkeypatch.context() as full:
        full.setattr(Library, "save", refuse)
        full.setattr(Library, "create", refuse)
        rename(workspace, "Mine")
        workspace.start(DAY)
    workspace.return_to_stranded(*workspace.rescue.stranded)
    assert (names(), workspace.rescue.stranded) == (["Mine (copy)", "Monday"], [])


def test_opening_the_open_scenario_shows_what_another_tab_saved():
    first = tab()
    second = tab(first.saved_id)
    rename(first, "Newer")
    first.open(first.saved_id)
    second.open(second.saved_id)
    assert (second.scenario.name, len(first.history.past)) == ("Newer", 1)


def test_loading_the_other_version_can_be_undone():
    first = tab()
    second = tab(first.saved_id)
    rename(first, "Theirs")
    rename(second, "Mine")
    second.load_other_version()
    assert (second.scenario.name, second.autosave.error) == ("Theirs", None)
    second.undo()
    assert names() == ["Mine"]
    latest = Library().versions(second.saved_id)[0]
    assert Library().load_version(second.saved_id, latest.revision).scenario.name == "Theirs"


def test_a_deleted_scenario_that_is_edited_stays_one_entry():
    workspace = tab()
    Library().delete(workspace.saved_id)
    rename(workspace, "Back")
    assert isinstance(workspace.autosave.error, Deleted)
    workspace.reinstate()
    assert (names(), names(deleted=True), workspace.autosave.error) == (["Back"], [], None)


@pytest.mark.parametrize("crash", [False, True], ids=["reload", "crash"])
def test_what_improve_has_found_so_far_is_kept(solver, monkeypatch, crash):  # noqa: F811
    worse = PLAN.model_copy(update={"objective": PLAN.objective + 5})
    workspace = Workspace(Library())
    workspace.start(DAY)
    solver.finish(workspace, worse)
    workspace.improve()
    call = solver.next_call()
    call.options["on_progress"](Progress("searching", 0.5, 1.0, PLAN.objective, lambda: PLAN))
    if crash:
        monkeypatch.setattr(planning, "STORE_DRAFT_EVERY_S", -1)
        workspace.planning.look_at_search()
        assert Library().load(workspace.saved_id).plan == PLAN
    else:
        assert tab(workspace.saved_id).plan == PLAN
    assert workspace.is_example
    call.outcome.put(PLAN)
    assert workspace.planning.wait(PATIENCE_S)


def test_a_plan_outlasts_the_absence_of_its_streets(no_search, monkeypatch):
    workspace = tab()
    with monkeypatch.context() as absent:
        absent.setattr(state, "passes", lambda *_: False)
        workspace.streets_changed()
        assert workspace.plan is None
        rename(workspace, "Meanwhile")
    workspace.streets_changed()
    assert workspace.plan == Library().load(workspace.saved_id).plan == PLAN
