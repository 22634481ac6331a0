import shutil
import sqlite3
import threading
from contextlib import closing
from pathlib import Path

import pytest

from planner.model import Scenario
from planner.store import Conflict, Library, NotFound, StoreError, database
from tests.explain.days import round_trip, round_trip_plan

DAY = round_trip(name="Monday")
PLAN = round_trip_plan()


@pytest.fixture
def library():
    return Library()


def run_sql(library, *statements):
    with closing(sqlite3.connect(library.path, isolation_level=None)) as connection:
        return [connection.execute(statement).fetchall() for statement in statements]


def names(library, deleted=False):
    return [entry.name for entry in library.entries(deleted)]


def test_a_scenario_and_its_plan_come_back_from_the_data_folder(library, home):
    saved = library.create(DAY, PLAN)
    assert library.path.parent == home
    assert Library().load(saved.id) == saved
    [entry] = library.entries()
    assert (entry.name, entry.mode, entry.sites, entry.jobs) == ("Monday", "truck_drone", 3, 2)


def test_after_an_edit_the_old_plan_is_only_a_start(library):
    saved = library.create(DAY, PLAN)
    library.save(saved.id, saved.revision, round_trip(shop={"weight_kg": 9}))
    loaded = library.load(saved.id)
    assert (loaded.plan, loaded.earlier_plan, loaded.revision) == (None, PLAN, 2)


def test_a_stored_plan_that_breaks_a_rule_is_never_current(library):
    saved = library.create(round_trip(farm={"weight_kg": 9}), PLAN)
    assert library.load(saved.id).plan is None


def test_a_late_or_worse_plan_is_not_stored(library):
    saved = library.create(DAY, PLAN)
    library.save_plan(saved.id, 1, PLAN.model_copy(update={"objective": 30.0}))
    assert library.load(saved.id).plan == PLAN
    library.save(saved.id, 1, DAY)
    library.save_plan(saved.id, 1, PLAN)
    assert library.load(saved.id).plan is None
    library.save_plan(saved.id, 2, PLAN)
    assert library.load(saved.id).plan == PLAN


def test_of_many_tabs_that_edit_one_revision_exactly_one_wins(library):
    saved, winners, losers = library.create(DAY), [], []
    together = threading.Barrier(6)

    def edit(name):
        together.wait()
        try:
            Library().save(saved.id, saved.revision, DAY.changed(name=name))
            winners.append(name)
        except Conflict:
            losers.append(name)

    tabs = [threading.Thread(target=edit, args=(f"tab {n}",)) for n in range(6)]
    for tab in tabs:
        tab.start()
    for tab in tabs:
        tab.join()
    assert len(losers) == 5
    assert names(library) == winners


def test_renaming_keeps_the_plan_and_is_noticed_by_other_tabs(library):
    saved = library.create(DAY, PLAN)
    name = "x'); DROP TABLE scenarios; -- 🚁"
    library.rename(saved.id, f" {name} ")
    loaded = library.load(saved.id)
    assert (loaded.scenario.name, loaded.plan, names(library)) == (name, PLAN, [name])
    with pytest.raises(Conflict, match="another tab"):
        library.save(saved.id, saved.revision, DAY)


@pytest.mark.parametrize(("name", "message"), [("  ", "needs a name"), ("x" * 20_000, "at most")])
def test_a_bad_name_is_refused(library, name, message):
    saved = library.create(DAY)
    with pytest.raises(StoreError, match=message):
        library.rename(saved.id, name)


def test_copies_get_their_own_names_and_lives(library):
    saved = library.create(DAY, PLAN)
    copy = library.duplicate(saved.id)
    library.duplicate(saved.id)
    assert names(library) == ["Monday (copy 2)", "Monday (copy)", "Monday"]
    assert library.load(copy).plan == PLAN
    library.save(copy, 1, Scenario(name="Empty"))
    assert library.load(saved.id) == saved


def test_delete_restore_and_purge(library):
    saved = library.create(DAY, PLAN)
    with pytest.raises(Conflict, match="Delete it first"):
        library.purge(saved.id)
    library.delete(saved.id)
    assert (names(library), names(library, deleted=True)) == ([], ["Monday"])
    with pytest.raises(Conflict, match="deleted"):
        library.save(saved.id, library.load(saved.id).revision, DAY)
    library.restore(saved.id)
    assert library.load(saved.id).plan == PLAN
    library.delete(saved.id)
    library.purge(saved.id)
    with pytest.raises(NotFound):
        library.load(saved.id)
    assert b"Monday" not in library.path.read_bytes()


def test_the_first_release_s_library_still_opens(tmp_path):
    """The file was written by version 1. Never make it anew: add one for each later version."""
    library = Library(Path(shutil.copy(Path(__file__).with_name("version-1.sqlite3"), tmp_path)))
    assert (names(library), names(library, deleted=True)) == (["Monday"], ["Draft"])
    saved = library.load(library.entries()[0].id)
    assert [site.id for site in saved.scenario.sites] == ["hub", "shop", "farm"]
    assert saved.plan.objective == 20
    assert library.versions(saved.id) == []
    assert library.save(saved.id, saved.revision, DAY) == saved.revision + 1
    assert library.load_version(saved.id, saved.revision) == saved


def test_an_older_library_that_is_read_only_is_read_and_left_alone(tmp_path):
    library = Library(Path(shutil.copy(Path(__file__).with_name("version-1.sqlite3"), tmp_path)))
    make_read_only(library)
    before = library.path.read_bytes()
    [entry] = library.entries()
    assert (library.load(entry.id).plan.objective, library.versions(entry.id)) == (20, [])
    assert library.path.read_bytes() == before


def test_a_library_with_versions_still_opens(tmp_path):
    library = Library(Path(shutil.copy(Path(__file__).with_name("version-2.sqlite3"), tmp_path)))
    [entry] = library.entries()
    [version] = library.versions(entry.id)
    assert (entry.jobs, version.jobs, version.replaced_by) == (1, 2, "Deleted farm")
    assert library.load_version(entry.id, version.revision).plan.objective == 20


def test_the_scenarios_of_a_city_are_found(library):
    for name, city in (("Here", "Baltimore"), ("There", "la-serena")):
        library.create(Scenario(name=name, truck={"travel": "roads", "city": city}))
    library.create(DAY)
    assert [entry.name for entry in library.driving_in("baltimore")] == ["Here"]


def make_newer(library):
    run_sql(library, f"PRAGMA user_version = {database.VERSION + 1}")


def make_foreign(library):
    run_sql(library, "PRAGMA application_id = 0")


def make_garbage(library):
    library.path.write_bytes(b"not a database " * 500)


def spoil_schema(library):
    content = library.path.read_bytes()
    library.path.write_bytes(content.replace(b"CREATE TABLE studies", b"CREATE T\xd1BLE studies"))


def cut_short(library):
    library.path.write_bytes(library.path.read_bytes()[:5000])


def make_read_only(library):
    """SQLite never writes a file with an unknown write version. Permissions don't bind root."""
    content = library.path.read_bytes()
    library.path.write_bytes(content[:18] + b"\x09" + content[19:])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (make_newer, "newer Skyhaul"),
        (make_foreign, "another program's file"),
        (make_garbage, "is damaged"),
        (cut_short, "is damaged"),
        (spoil_schema, "is damaged"),
        (make_read_only, "is read-only"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_and_left_alone(library, spoil, message):
    library.create(DAY)
    spoil(library)
    before = library.path.read_bytes()
    with pytest.raises(StoreError, match=message) as raised:
        library.create(DAY)
    assert str(library.path) in str(raised.value)
    assert library.path.read_bytes() == before


def test_a_read_only_library_can_still_be_read(library):
    saved = library.create(DAY, PLAN)
    make_read_only(library)
    assert library.load(saved.id) == saved


def test_a_full_disk_loses_nothing(library, monkeypatch):
    saved = library.create(DAY, PLAN)
    connect = sqlite3.connect

    def connect_with_no_room(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA max_page_count = 1")
        return connection

    monkeypatch.setattr(sqlite3, "connect", connect_with_no_room)
    with pytest.raises(StoreError, match="disk is full"):
        library.save(saved.id, 1, round_trip(shop={"notes": "x" * 9000}))
    assert library.load(saved.id) == saved


def test_a_data_folder_that_is_a_file(library, home):
    home.write_text("")
    with pytest.raises(StoreError, match="SKYHAUL_HOME"):
        library.entries()


def test_a_library_held_by_another_program(library, monkeypatch):
    library.create(DAY)
    monkeypatch.setattr(database, "LOCK_WAIT_S", 0.0)
    with closing(sqlite3.connect(library.path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StoreError, match="held by another program"):
            library.create(DAY)


def test_a_spoiled_row_harms_nothing_else(library):
    bad, good = library.create(DAY.changed(name="Bad")), library.create(DAY, PLAN)
    run_sql(
        library,
        "UPDATE scenarios SET scenario = 'spoiled' WHERE name = 'Bad'",
        "UPDATE scenarios SET plan = substr(plan, 1, 40)",
    )
    with pytest.raises(StoreError, match='"Bad" can\'t be read'):
        library.load(bad.id)
    assert library.load(good.id) == good._replace(plan=None)


@pytest.mark.parametrize("junk", ["'soon'", "x'ff'", "1e30"])
def test_a_spoiled_summary_hides_nothing_and_the_next_save_mends_it(library, junk):
    library.create(DAY, PLAN)
    columns = ("revision", "name", "mode", "sites", "jobs", "updated")
    run_sql(library, *(f"UPDATE scenarios SET {column} = {junk}" for column in columns))
    [entry] = library.entries()
    assert (entry.mode, entry.updated.year, type(entry.name)) == ("truck_drone", 1970, str)
    saved = library.load(entry.id)
    library.save(saved.id, saved.revision, saved.scenario)
    assert (names(library), library.entries()[0].sites) == ([DAY.name], len(DAY.sites))
