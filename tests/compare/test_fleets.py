"""Sweeps over the groups of a fleet, and for the lowest cost."""

import pytest

import planner
from planner.compare import steps
from planner.compare.axes import axis_for
from planner.compare.fleet import for_fleet
from planner.compare.grid import Cell, Sweep
from planner.compare.reading import cheapest_fleets, read
from planner.compare.table import plan_files
from planner.costs import running_cost
from planner.model import resolve_fleet
from tests.compare.cases import random_day
from tests.compare.test_command import lines_in
from tests.compare.test_sweep import swept, table


def mixed(**fields):
    day = random_day("truck_drone", size=10)
    depot = day.sites[0].id
    fleet = [
        {"id": "van", "depot": depot, "drone": {"count": 0}},
        {"id": "carrier", "depot": depot, "count": 2, "drone": {"count": 1, "speed_kmh": 70}},
        {"id": "express", "kind": "drone", "depot": depot},
    ]
    return day.changed(**{"fleet": fleet, **fields})


@pytest.mark.parametrize(
    ("option", "totals", "last"),
    [
        ("0,2", ["1", "7"], "2 drones on each truck (7 in the whole fleet)"),
        ("carrier=0,2", ["1", "5"], "2 drones on each “carrier” truck (5 in the whole fleet)"),
        ("express=0,2", ["2", "4"], "2 drones in “express” (4 in the whole fleet)"),
    ],
)
def test_the_drones_of_a_group_or_of_all_trucks(compare, tmp_path, option, totals, last):
    options = "--drones", option, "--objective", "cost", "--plans", "."
    status, out, _ = compare(*options, scenario=mixed())
    lines = lines_in(tmp_path)
    assert (status, [line["drones_in_all"] for line in lines]) == (0, totals)
    assert f"[2/2] {last}" in out
    for line in lines:
        plan = planner.load_plan(f"drones-{line['drones']}.plan.json")
        assert (plan.planned_for, planner.check(mixed(), plan)) == ("cost", [])
        assert float(line["objective"]) == pytest.approx(float(line["money"]))


def test_the_trucks_of_one_group_leave_every_group_its_drones():
    sweep, rows = swept(mixed(), (), trucks=(0, 1), truck_group="carrier")
    lines = table(sweep, rows)
    assert [(line["trucks_in_all"], line["drones_in_all"]) for line in lines] == [
        ("1", "1"),
        ("2", "2"),
    ]
    assert rows[1].rank <= rows[0].rank
    assert [name for name, _ in plan_files(sweep, rows[0])] == [
        "trucks-0.plan.json",
        "trucks-0.scenario.json",
    ]


def test_a_plan_that_is_handed_up_pays_for_the_idle_drones(monkeypatch):
    day = random_day("truck_drone").changed(objective="cost", rates={"drone_per_day": 500})
    alone = day.with_counts(drones=0, trucks=1)
    plan = planner.solve(alone, iterations=100)
    monkeypatch.setattr(steps, "solve", lambda case, **_: for_fleet(plan, alone, case))
    sweep, rows = swept(day, (0, 1), trucks=(1, 2))
    assert [row.plan.objective - plan.objective for row in rows] == pytest.approx([0, 500, 0, 1000])
    for row in rows:
        assert planner.check(row.scenario, row.plan) == []
        assert row.plan.objective == pytest.approx(running_cost(row.scenario, row.plan).total)
    reading = read(sweep, rows[:2])
    assert reading.sentences[0].startswith("The running cost is lowest with 0 drones")
    assert reading.charted == ["objective", "finish_min"]
    assert table(sweep, rows)[1]["gain"] == "-500"
    [cheapest] = cheapest_fleets(sweep, rows)
    assert cheapest.startswith("The cheapest fleet is 1 truck with 0 drones")


@pytest.mark.parametrize(("group", "speeds"), [(None, [40, 40, 40]), ("express", [60, 70, 40])])
def test_a_second_axis_reaches_the_groups_own_figures(group, speeds):
    axis = axis_for(mixed(), "speed", "40", group)
    case = Sweep(mixed(), (1,), axis=axis, drone_group=group).scenario_for(Cell(1, None, 40.0))
    assert [it.drone.speed_kmh for it in resolve_fleet(case).types] == speeds


def test_a_fleet_without_trucks_is_swept_by_its_groups(compare, tmp_path):
    express = mixed().fleet[-1]
    assert compare("--drones", "1-2", scenario=mixed(fleet=[express]))[0] == 0
    assert [line["drones_in_all"] for line in lines_in(tmp_path)] == ["1", "2"]
    two = mixed(fleet=[express, express.model_copy(update={"id": "spare"})])
    status, _, err = compare(scenario=two)
    assert (status, "as in express=1-5" in err) == (2, True)
