import csv
import sys

import pytest

import planner
from tests.compare.cases import random_day


def lines_in(folder):
    return list(csv.DictReader((folder / "table.csv").read_text().splitlines()))


def test_the_table_and_plans_that_pass_the_checker(compare, tmp_path):
    status, out, _ = compare("--drones", "0-1,3", "--plans", "plans")
    assert status == 0
    assert "[3/3] 3 drones" in out
    assert "running cost is lowest" in out
    lines = lines_in(tmp_path)
    assert [line["drones"] for line in lines] == ["0", "1", "3"]
    for line in lines:
        plan = planner.load_plan(f"plans/drones-{line['drones']}.plan.json")
        assert planner.check(planner.load("day.json"), plan) == []
        assert float(line["objective"]) == pytest.approx(plan.objective, abs=1e-6)
        assert all(float(line[key]) > 0 for key in ("money", "money_per_job", "co2_kg"))


def test_trucks_alone_are_read_as_trucks(compare, tmp_path):
    _, out, _ = compare("--trucks", "1-2")
    assert [(line["drones"], line["trucks"]) for line in lines_in(tmp_path)] == [
        ("1", "1"),
        ("1", "2"),
    ]
    assert "More trucks still help at 2" in out


def test_a_note_names_its_rows_unless_all_have_it(compare):
    """A round trip takes 20 minutes, so one drone brings the second parcel late."""
    places = {"hub": ("depot", 0), "east": ("rooftop", 10_000), "west": ("rooftop", -10_000)}
    day = planner.Scenario(
        mode="rooftop",
        coordinates="plane",
        sites=[{"id": name, "kind": kind, "x": x, "y": 0} for name, (kind, x) in places.items()],
        jobs=[{"id": f"to {it}", "to": it, "due": 15, "late_min": 60} for it in ("east", "west")],
        drone={"speed_kmh": 60, "launch_min": 1},
    )
    told = compare("--drones", "1-2", scenario=day)[2].splitlines()
    [late], [unused] = ([line for line in told if word in line] for word in ("min late", "truck"))
    assert "With 1 drone: " in late and "With" not in unused


def test_a_varied_plan_comes_with_its_scenario(compare):
    assert compare("--drones", "1", "--vary", "speed=90", "--plans", ".")[0] == 0
    scenario = planner.load("drones-1_speed-90.scenario.json")
    assert scenario.drone.speed_kmh == 90
    assert planner.check(scenario, planner.load_plan("drones-1_speed-90.plan.json")) == []


@pytest.mark.parametrize(
    ("typed", "values"),
    [("1,5; 2,5", ["1.5", "2.5"]), ("1,5, 2,5", ["1.5", "2.5"]), ("1,5", ["1", "5"])],
)
def test_the_second_axis_takes_decimal_commas(compare, tmp_path, typed, values):
    compare("--drones", "0", "--vary", f"payload={typed}")
    assert [line["payload_kg"] for line in lines_in(tmp_path)] == values


def test_partial_rows_are_warned_of(compare):
    status, out, err = compare("--drones", "0-1", scenario=random_day("rooftop"))
    assert status == 0
    assert "No saving is claimed" in out
    assert "Partial plans" in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--drones", "five"], "is no range"),
        (["--drones", "5-0"], "Write 0-5"),
        (["--drones", "0-999"], "from 0 to 200"),
        (["--drones", "van=0-2"], 'No group of drones is "van"'),
        (["--objective", "speed"], "finish"),
        (["--trucks", "0-2"], "from 1 to 100"),
        (["--drones", "0-200", "--trucks", "1-9"], "the limit is 500"),
        (["--vary", "sped=3"], 'Did you mean "speed"'),
        (["--vary", "speed=fast"], '"fast" is not a number'),
        (["--vary", "battery=nan"], "not a number above 0"),
        (["--vary", "speed=1e9"], "at most"),
        (["--vary", "zones"], "no no-fly zones"),
        (["--seconds", "-1"], "0 or more"),
        (["--plans", "day.json"], "can't be made a folder"),
        (["-o", "day.json"], "also an input"),
        (["-o", "missing/table.csv"], "can't be written"),
        (["--scheduler", " "], "is empty"),
    ],
)
def test_bad_options(compare, tmp_path, options, message):
    status, _, err = compare(*options)
    assert status == 2
    assert message in err
    assert not (tmp_path / "table.csv").exists()


def test_scenarios_that_cannot_be_swept(compare):
    assert "no trucks" in compare("--trucks", "1-2", scenario=random_day("rooftop"))[2]
    assert "no depot" in compare(scenario=planner.Scenario())[2]


def test_without_dask_the_extra_is_named(compare, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = compare("--scheduler", "tcp://127.0.0.1:8786")
    assert status == 2
    assert "skyhaul[cluster]" in err
