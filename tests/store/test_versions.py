import random

import pytest

from planner.store import Library, StoreError, versions
from tests.explain.days import round_trip, round_trip_plan
from tests.store.test_library import run_sql

DAY = round_trip(name="Monday")
PLAN = round_trip_plan()


@pytest.fixture
def library():
    return Library()


def edit(library, saved_id, scenario, label="", plan=None):
    library.save(saved_id, library.load(saved_id).revision, scenario, plan, label)


def test_an_edit_keeps_what_it_replaces_with_its_plan(library):
    saved = library.create(DAY, PLAN)
    edit(library, saved.id, DAY.changed(sites=DAY.sites[:1]), "Imported")
    library.rename(saved.id, "Tuesday")
    kept = [(it.revision, it.jobs, it.replaced_by) for it in library.versions(saved.id)]
    assert kept == [(2, 0, "Renamed the scenario"), (1, 2, "Imported")]
    assert library.load_version(saved.id, 1) == saved
    assert library.load_version(saved.id, 2).plan is None


def test_a_burst_of_edits_pushes_out_no_lost_customers_and_no_finished_day(library, monkeypatch):
    saved = library.create(DAY)
    edit(library, saved.id, DAY.changed(name="Tuesday"), "The next morning")
    edit(library, saved.id, DAY.changed(sites=DAY.sites[:1]), "Replaced the customers")
    run_sql(library, "UPDATE versions SET worth = worth + 40000 WHERE revision = 1")
    monkeypatch.setattr(versions, "MOST", 8)
    monkeypatch.setattr(versions, "LATEST", 4)
    for number in range(20):
        edit(library, saved.id, DAY.changed(name=f"{number}", sites=DAY.sites[:1]), f"{number}")
    labels = [version.replaced_by for version in library.versions(saved.id)]
    assert len(labels) == 8
    assert labels[:4] == ["19", "18", "17", "16"]
    assert labels[-2:] == ["Replaced the customers", "The next morning"]


def test_the_versions_of_a_scenario_are_bounded_in_bytes(library, monkeypatch):
    monkeypatch.setattr(versions, "MOST_BYTES", 12_000)
    other, saved, chance = library.create(DAY), library.create(DAY), random.Random(1)
    edit(library, other.id, DAY.changed(name="Other"))
    for _ in range(15):
        edit(library, saved.id, round_trip(shop={"notes": chance.randbytes(1500).hex()}), plan=PLAN)
    sizes = "SELECT sum(length(scenario) + ifnull(length(plan), 0)) FROM versions"
    [[(size,)]] = run_sql(library, f"{sizes} WHERE id = '{saved.id}'")
    assert 8_000 < size <= 12_000
    assert [it.revision for it in library.versions(saved.id)][:2] == [15, 14]
    assert len(library.versions(other.id)) == 1


def test_versions_go_with_a_scenario_that_is_removed_for_good(library):
    saved = library.create(DAY)
    edit(library, saved.id, DAY.changed(name="Other"))
    library.delete(saved.id)
    assert len(library.versions(saved.id)) == 1
    library.purge(saved.id)
    assert run_sql(library, "SELECT * FROM versions") == [[]]


def test_a_damaged_or_missing_version_is_told(library):
    saved = library.create(DAY)
    edit(library, saved.id, DAY.changed(name="Other"))
    run_sql(library, "UPDATE versions SET scenario = 'spoiled', replaced = 1e99")
    assert len(library.versions(saved.id)) == 1
    for revision, message in ((1, "damaged"), (7, "no longer kept")):
        with pytest.raises(StoreError, match=message):
            library.load_version(saved.id, revision)
