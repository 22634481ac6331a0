"""What is typed into a table reaches the scenario once, and many customers are set in one step."""

import pytest

from planner import InputError, Scenario
from planner.examples import example
from planner.model.optional_rules import CUSTOMER_KEYS
from planner.ui.edits import sites
from planner.ui.map.scene import build_scene
from planner.ui.plan.tables import SITES, ZONES, bulk
from planner.ui.plan.tables.contents import further_columns, is_used
from planner.ui.plan.tables.sheet import Sheet

MIDDLE = (5.1, 52.1)
DAY = Scenario(
    sites=[
        {"id": "a", "kind": "customer", "lon": 179.9, "lat": 52, "weight_kg": 3, "notes": "COLD"},
        {"id": "b", "kind": "customer", "lon": -179.9, "lat": 52, "address": "Cold Lane 1"},
        {"id": "c", "kind": "customer", "lon": 170, "lat": 52},
    ],
    zones=[{"id": "park", "lon": 5, "lat": 52, "radius_m": 100}],
)


class Typist:
    """Reports as Streamlit's editor does: all that was done since it was opened."""

    def __init__(self, table=SITES, scenario=DAY):
        self.scenario = scenario
        self.sheet = Sheet(table, scenario, table.columns(scenario), MIDDLE)
        self.report = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}

    def send(self, **parts):
        self.report |= parts
        self.scenario = self.sheet.take(self.report, self.scenario)
        return {site.id: site for site in self.scenario.sites}

    def type(self, row, **cells):
        self.report["edited_rows"].setdefault(row, {}).update(cells)
        return self.send()


def test_a_table_edits_adds_and_deletes_in_one_step():
    typist = Typist()
    depot, added = typist.send(
        edited_rows={0: {"kind": "depot", "windows": "9-17"}},
        added_rows=[{"name": "Ana", "weight_kg": None}],
        deleted_rows=[1, 2],
    ).values()
    assert (depot.kind, depot.weight_kg, depot.windows) == ("depot", 0, ((60, 540),))
    assert (added.name, added.point) == ("Ana", MIDDLE)
    assert typist.sheet.matches is None, "the editor still shows the depot's old weight"


def test_a_typed_name_shows_on_the_map():
    typist = Typist()
    typist.type(1, name="Ana's bakery")
    titles = [mark["tip"][0] for mark in build_scene(typist.scenario, None)["sites"]]
    assert titles == ["a", "Ana's bakery", "c"]


def test_a_field_is_set_for_the_parcels_of_one_lab():
    day = example("clinics")
    ids = {job.id for job in bulk.matching(day, "south LAB")}
    assert ids == {job.id for job in day.jobs if job.destination == "lab-south"}
    assert {
        it.id for it in bulk.set_field(day, ids, "late_min", "7").jobs if it.late_min == 7
    } == ids


def test_a_report_that_comes_again_does_nothing():
    typist = Typist()
    once = typist.send(added_rows=[{"name": "Ana"}], deleted_rows=[0])
    assert typist.send() == once
    assert typist.sheet.matches is typist.scenario


def test_typing_takes_back_no_edit_from_elsewhere():
    typist = Typist()
    typist.type(0, name="Ana")
    typist.scenario = sites.change(typist.scenario, "a", {"name": "Eva"})
    places = typist.type(1, name="Bo")
    assert (places["a"].name, places["b"].name, typist.sheet.matches) == ("Eva", "Bo", None)


def test_added_rows_are_edited_and_deleted_again():
    typist = Typist()
    typist.send(added_rows=[{"name": "Ana"}, {"name": "Bo"}, {}])
    typist.send(added_rows=[{"name": "Ana"}, {"name": "Bo"}, {"name": "Cy"}])
    places = typist.send(added_rows=[{"name": "Ana"}, {"name": "Cy"}])
    assert [(it.id, it.name) for it in places.values()][3:] == [
        ("customer-1", "Ana"),
        ("customer-3", "Cy"),
    ]
    assert list(typist.send(added_rows=[])) == ["a", "b", "c"]


def test_a_refused_cell_is_named_until_it_is_mended_and_holds_up_no_other():
    typist = Typist()
    assert typist.type(1, windows="soon", name="Bo")["b"].name == "Bo"
    typist.type(2, name="Cy")
    [told] = typist.sheet.refused.values()
    assert told.startswith('b, Windows: "soon" is not')
    assert typist.type(1, windows="12-2")["b"].windows == ((240, 360),)
    assert typist.sheet.refused == {}
    assert typist.sheet.label == "Changed b: windows → 12:00–14:00"


def test_every_key_of_an_order_is_typed_shown_and_cleared():
    cells = {"pickup_kg": 8.0, "volume_l": 40.0, "ready": "09:30", "priority": 5.0}
    cells |= {"skip_cost": 0.0, "late_min": 20.0, "visit": "door", "needs": "cold, tail lift"}
    assert set(cells) == set(CUSTOMER_KEYS)
    assert not any(is_used(DAY, name) for name in further_columns(DAY))
    typist = Typist()
    order = typist.type(0, **cells)["a"]
    assert (order.ready, order.priority, order.needs) == (90, 5, ("cold", "tail lift"))
    assert all(is_used(typist.scenario, name) for name in cells)
    assert Typist(scenario=typist.scenario).sheet.rows[0].items() >= cells.items()
    assert typist.type(0, **dict.fromkeys(cells))["a"] == DAY.sites[0]


def test_a_curfew_closes_the_morning_too():
    typist = Typist(ZONES)
    typist.type(0, active="20:00-09:30")
    assert any(begin <= 30 < end for begin, end in typist.scenario.zones[0].active)


def test_a_field_is_set_for_many():
    cold = [site.id for site in bulk.matching(DAY, " cold ")]
    changed = bulk.set_field(DAY, cold, "priority", "7")
    assert [site.priority for site in changed.sites] == [7, 7, 1]
    assert bulk.set_field(changed, ["a", "b", "c"], "priority", "") == DAY
    assert bulk.set_field(DAY, ["c"], "weight_kg", "2,5").sites[2].weight_kg == 2.5
    with pytest.raises(InputError):
        bulk.set_field(DAY, cold, "priority", "2.5")


def test_the_view_may_cross_the_date_line():
    seen = bulk.in_view(DAY.sites, (179, 51, 181, 53), on_plane=False)
    assert [site.id for site in seen] == ["a", "b"]
