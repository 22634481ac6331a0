import csv
import dataclasses
import io
import itertools
import threading

import pytest

import planner
from planner.compare import steps
from planner.compare.axes import axis_for
from planner.compare.fleet import for_fleet
from planner.compare.grid import Sweep
from planner.compare.reading import cheapest_fleets, read
from planner.compare.run import run_sweep
from planner.compare.table import table_csv
from planner.modes import MODES, mode_of
from planner.ui.compare.table import sweep_table
from tests.compare.cases import random_day
from tests.explain.days import day, site


def swept(scenario, drones, **options):
    sweep = Sweep(scenario, tuple(drones), **{"iterations": 200, **options})
    order = sweep.cells.index
    return sweep, sorted(run_sweep(sweep), key=lambda row: order(row.cell))


def table(sweep, rows):
    return list(csv.DictReader(io.StringIO(table_csv(sweep, rows).decode())))


def rank(row):
    failures, _, objective = mode_of(row.scenario).rank(row.scenario, row.plan)
    return failures, round(objective, 6)


def assert_sound(sweep, rows):
    by_cell = {row.cell: row for row in rows}
    assert list(by_cell) == sweep.cells
    for row in rows:
        assert (row.plan.drones, row.plan.trucks) == row.cell[:2]
        assert planner.check(row.scenario, row.plan) == []
        assert all(rank(row) <= rank(by_cell[lower]) for lower in sweep.below(row.cell))


@pytest.mark.parametrize("mode", MODES)
def test_one_more_drone_is_never_worse(mode):
    scenario = random_day(mode)
    sweep, rows = swept(scenario, range(4))
    assert_sound(sweep, rows)
    assert all(planner.check(scenario, row.plan) == [] for row in rows)
    assert rank(rows[-1]) < rank(rows[0])
    assert table(*swept(scenario, range(4))) == table(sweep, rows)


@pytest.mark.parametrize(
    ("mode", "trucks"),
    [("truck_drone", (1, 2)), ("fixed_route", ()), ("air_taxi", ())],
)
def test_a_row_falls_back_on_the_plan_below_when_its_own_searches_fail(monkeypatch, mode, trucks):
    """Here a search gets worse with every vehicle, as it keeps the drones on the ground."""
    scenario = random_day(mode)
    if mode != "fixed_route":
        scenario = scenario.changed(sites=[*scenario.sites, site("east", "depot", 6000, 3000)])

    def solve_badly(fleet, **options):
        if (fleet.drone.count, fleet.truck.count) == (1, 1):
            return planner.solve(fleet, **options)
        small = fleet.with_counts(drones=0, trucks=1)
        return for_fleet(planner.solve(small, iterations=1), small, fleet)

    monkeypatch.setattr(steps, "solve", solve_badly)
    sweep, rows = swept(scenario, (1, 2, 4), trucks=trucks)
    assert_sound(sweep, rows)
    assert {rank(row) for row in rows} == {rank(rows[0])}
    assert all(row.plan.status != "optimal" and row.plan.bound is None for row in rows[1:])


def test_every_row_gets_the_same_effort(monkeypatch):
    spent = dict.fromkeys(range(3), 0.0)

    def solve_counting(scenario, *, seconds, iterations, **options):
        spent[scenario.drone.count] += seconds
        return planner.solve(scenario, iterations=20, **options)

    monkeypatch.setattr(steps, "solve", solve_counting)
    swept(random_day("truck_drone"), range(3), iterations=None, seconds=8.0)
    assert spent == {0: 8.0, 1: 8.0, 2: 8.0}


@pytest.mark.parametrize(
    ("name", "values", "column", "written"),
    [
        ("battery", "12, 3", "battery_min", ["3", "12"]),
        ("payload", "0.5,5", "payload_kg", ["0.5", "5"]),
        ("payload", "0,5; 2,5", "payload_kg", ["0.5", "2.5"]),
        ("speed", "", "speed_kmh", ["30", "60", "90"]),
        ("zones", "", "zones", ["on", "off"]),
    ],
)
def test_a_second_axis(name, values, column, written):
    zone = {"id": "park", "x": 3000, "y": 3000, "radius_m": 2000}
    scenario = random_day("truck_drone").changed(zones=[zone])
    sweep, rows = swept(scenario, (0, 2), axis=axis_for(scenario, name, values))
    assert_sound(sweep, rows)
    lines = table(sweep, rows)
    assert [line[column] for line in lines[::2]] == written
    assert len({line["objective"] for line in lines[::2]}) == 1
    assert float(lines[-1]["objective"]) < float(lines[1]["objective"])


def test_stop_keeps_only_finished_rows():
    stop, rows = threading.Event(), []
    for row in run_sweep(Sweep(random_day("truck_drone"), (0, 1, 2), iterations=50), stop=stop):
        rows.append(row)
        stop.set()
    assert [row.cell.drones for row in rows] == [0]


def test_a_case_that_cannot_be_planned_is_a_row_with_a_note():
    pinned = site("=cmd", "customer", 1000, 0, truck="truck-2")
    first, second = table(*swept(day("truck_drone", [pinned]), [0], trucks=(1, 2)))
    assert (first["status"], first["objective"], second["objective"]) == ("refused", "", "4")
    assert first["note"].startswith("No plan. =cmd: It is pinned to truck-2")


def ring_of_customers(count):
    """Each is 2 min out and back from the only stop."""
    places = itertools.islice(itertools.cycle([(1000, 0), (0, 1000), (-1000, 0)]), count)
    customers = [site(f"c{n}", "customer", *place) for n, place in enumerate(places)]
    return day("fixed_route", [site("stop", "stop", 0, 0), *customers])


def test_the_reading_says_where_drones_stop_helping():
    sweep, rows = swept(ring_of_customers(3), range(1, 6))
    assert [line["gain"] for line in table(sweep, rows)] == ["", "2", "2", "0", "0"]
    reading = read(sweep, rows)
    assert reading.sentences[0] == (
        "More drones stop helping after 3: up to there “Standing at stops” goes from 6.0 min to "
        "2.0 min, and each further one gains nothing."
    )
    assert (reading.caution, reading.charted) == ("", ["objective", "money"])
    assert read(sweep, rows[:3]).sentences[0].startswith("More drones still help at 3")
    assert read(sweep, rows[2:]).sentences[0].startswith("More than 3 drones hardly help")


def test_a_verdict_that_the_search_s_noise_could_turn_says_so():
    sweep, rows = swept(random_day("truck_drone"), range(4), iterations=2)

    def verdict(spread):
        def with_finish(row, minutes):
            plan, other = (
                row.plan.model_copy(update={"objective": each})
                for each in (minutes, minutes + spread)
            )
            return dataclasses.replace(row, plan=plan, runner_up=other)

        # The second drone gains 4.5 minutes, where 4 are needed.
        return read(sweep, list(map(with_finish, rows, (100, 80, 75.5, 75)))).sentences

    assert verdict(0.2)[0].startswith("More drones stop helping after 2:")
    first, second, *_ = verdict(1)
    assert first == "More drones help up to 1, and perhaps up to 2."
    assert "differ by about 1 min" in second


def test_drones_on_several_trucks_are_counted_in_all_and_the_cheapest_fleet_is_named():
    sweep, rows = swept(random_day("truck_drone"), (0, 2), trucks=(1, 3))
    assert [sweep.name(row) for row in rows] == [
        "0 drones, 1 truck",
        "2 drones, 1 truck",
        "0 drones, 3 trucks",
        "2 drones on each truck (6 in all), 3 trucks",
    ]
    lines = table(sweep, rows)
    assert [line["drones_in_all"] for line in lines] == ["0", "2", "0", "6"]
    cheapest = min(lines, key=lambda line: float(line["money"]))
    told = next(cheapest_fleets(sweep, rows))
    assert told.startswith(f"The cheapest fleet is {cheapest['trucks']} truck")
    assert f"with {cheapest['drones']} drones" in told
    assert f"{float(cheapest['money']):.2f} USD" in told
    shown = sweep_table(sweep, rows).data
    assert list(shown.select_dtypes(exclude="number")) == ["Quality"]


def test_a_drone_that_saves_money_but_little_time_is_told_as_such():
    sites = [site("far", "customer", 30_000, 0, weight_kg=9), site("near", "customer", -500, 0)]
    scenario = day("truck_drone", sites, {"payload_kg": 2}, rates={"drone_per_day": 0})
    first, *_, last = read(*swept(scenario, range(2))).sentences
    assert first.startswith("Drones hardly help here: each one gains at most")
    assert last.startswith("Even so, the running cost is lowest with 1 drone")


def test_no_saving_is_claimed_between_rows_that_serve_different_jobs():
    sweep, rows = swept(ring_of_customers(3), range(3))
    reading = read(sweep, rows)
    assert "0 with 0 drones and 3 with 1 drone" in reading.caution
    assert reading.charted[0] == "jobs_served"
    assert reading.sentences[0].startswith("Among the plans that serve 3 jobs")
    assert [line["gain"] for line in table(sweep, rows)] == ["", "", "2"]


def test_on_roofs_the_count_changes_the_end_of_the_day():
    sweep, rows = swept(random_day("rooftop"), range(1, 4))
    reading = read(sweep, rows)
    assert (reading.measure, reading.charted) == (
        "finish_min",
        ["finish_min", "objective", "money"],
    )
    assert "“Flight score” stays at" in reading.sentences[1]
    one, two, _ = table(sweep, rows)
    gain = float(one["finish_min"]) - float(two["finish_min"])
    assert (float(two["gain"]), two["gain_of"]) == (pytest.approx(gain), "finish_min")
    assert sweep_table(sweep, rows).data["Gain in “End of day”"][1] == pytest.approx(gain)
    assert gain > 1


def test_a_late_window_fixes_the_finish_but_not_the_time_on_duty():
    scenario = random_day("truck_drone")
    hub = scenario.sites[0]
    late = site("Night owl", "customer", hub.x + 50, hub.y, windows=[[400, 410]], serve_by="truck")
    sweep, rows = swept(scenario.changed(sites=[*scenario.sites, late]), range(3), iterations=2000)
    reading = read(sweep, rows)
    assert reading.measure == "duty_min"
    assert "as the window of Night owl only opens at 14:40" in reading.sentences[1]
