"""Air-taxi days whose answers can be worked out on paper. Taxis fly 1 km a minute."""

import threading

import pytest

from benchmarks.papers.tangpattanakul_days import taxi_day
from planner import InputError, solve
from planner.modes.air_taxi import MODE, exact
from planner.modes.air_taxi.search import incumbent
from planner.modes.air_taxi.search.labels import MOST_LABELS
from tests.depot_fleet.days import circle, day, reasons

PLACES = {"hub": (0, 0), "a": (0, 6), "b": (8, 6)}


def trip(name, origin, destination, pickup, **fields):
    return {"id": name, "from": origin, "to": destination, "pickup": pickup, **fields}


def endurance(minutes, **fields):
    return {"battery": {"model": "endurance", "minutes": minutes, **fields}}


def plan_of(jobs, drone=(), places=PLACES, **fields):
    return solve(day("air_taxi", places, jobs, drone, **fields), iterations=1000)


def test_a_taxi_recharges_between_two_trips():
    jobs = [trip("out", "a", "b", 10), trip("back", "b", "a", 60)]
    scenario = day("air_taxi", PLACES, jobs, endurance(24, charge_min=20), horizon_min=100)
    plan = solve(scenario, iterations=100)
    assert [(it.type, it.site, it.start, it.end) for it in plan.vehicles[0].activities] == [
        ("fly", "a", 4, 10),
        ("fly", "b", 10, 18),
        ("serve", "b", 18, 18),
        ("fly", "hub", 18, 28),
        ("charge", "hub", 28, 48),
        ("fly", "b", 50, 60),
        ("fly", "a", 60, 68),
        ("serve", "a", 68, 68),
        ("fly", "hub", 68, 74),
    ]
    assert [figure.value for figure in MODE.figures(scenario, plan)] == [16, 2, 48, 48]


@pytest.mark.parametrize("drone", [{}, endurance(100, charge_min=1)])
def test_a_taxi_with_battery_enough_waits_at_the_pad(drone):
    plan = plan_of([trip("out", "a", "b", 10), trip("back", "b", "a", 600)], drone)
    assert [it.site for it in plan.vehicles[0].activities if it.type == "fly"] == [
        "a",
        "b",
        "a",
        "hub",
    ]


def test_the_longer_of_two_trips_at_one_time_is_flown():
    plan = plan_of([trip("short", "a", "b", 10), trip("long", "b", "hub", 10)])
    assert (plan.objective, plan.status) == (10, "optimal")
    assert reasons(plan)["short"].startswith("No taxi is free: at 08:10")


def test_a_taxi_that_is_there_but_too_empty_is_told_from_a_busy_one():
    jobs = [trip("first", "a", "b", 6), trip("second", "b", "a", 15)]
    [reason] = reasons(plan_of(jobs, endurance(24, charge_min=20))).values()
    assert "lack the battery" in reason


@pytest.mark.parametrize(
    ("job", "fields", "reason"),
    [
        (
            trip("it", "a", "b", 10),
            {"drone": endurance(25, reserve=0.2)},
            "It is out of range: from hub and back it takes 96% of a battery, "
            "and 80% may be spent.",
        ),
        (trip("it", "b", "a", 9), {}, "No taxi can reach b by 08:09."),
        (trip("it", "a", "b", "07:00"), {}, "Its pickup is before the day starts, at 08:00."),
        (
            trip("it", "a", "b", 55),
            {"horizon_min": 60},
            "It would land at 09:03, after the day ends at 09:00.",
        ),
        (
            trip("it", "a", "a", 10),
            {},
            "It starts and ends at the same place, so there is nothing to fly.",
        ),
        (
            trip("it", "a", "b", 10, weight_kg=300),
            {"drone": {"payload_kg": 200}},
            "It weighs 300 kg; a taxi lifts 200 kg.",
        ),
        (
            trip("it", "a", "b", 10),
            {"zones": [circle(8, 6, 1)]},
            "b lies inside the no-fly zone fair.",
        ),
        (
            trip("it", "a", "b", 10),
            {"zones": [circle(0, 0, 1)]},
            "hub lies inside the no-fly zone fair.",
        ),
        (
            trip("it", "a", "b", 10),
            {"zones": [circle(8, 6, 1, active=[[15, 20]])]},
            "A no-fly zone closes the way for a take-off at 08:10.",
        ),
    ],
)
def test_a_request_that_no_taxi_can_fly_says_why(job, fields, reason):
    plan = plan_of([job], **fields)
    assert (plan.status, reasons(plan)) == ("optimal", {"it": reason})


def test_a_trip_goes_round_a_zone_only_while_it_is_active():
    jobs = [trip("during", "a", "b", 10), trip("after", "b", "a", 60)]
    plan = plan_of(jobs, zones=[circle(4, 6, 2, active=[[0, 60]])])
    during, after = (
        it.minutes for it in plan.vehicles[0].activities if it.type == "fly" and it.job
    )
    assert during > 9 > after == 8


def test_a_taxi_flies_out_early_to_be_ahead_of_a_zone():
    plan = plan_of([trip("it", "a", "b", 60)], zones=[circle(0, 0, 1, active=[[30, 200]])])
    out, *_, home = plan.vehicles[0].activities
    assert (out.end, home.start) == (30, 200)


def test_the_bound_holds_when_labels_are_dropped(monkeypatch):
    """A battery that lasts most of the day leaves more trade-offs than there is room for."""
    scenario = taxi_day(150, 1, 1, side_km=6)
    battery = {"model": "endurance", "minutes": 700, "charge_min": 2000}
    scenario = scenario.changed(drone=scenario.drone.model_dump() | {"battery": battery})
    label, losses = incumbent.Incumbent.label, []

    def watched(best, *arguments):
        finished = label(best, *arguments)
        losses.append(best.labels.loss.max())
        assert best.labels.length.max() <= MOST_LABELS
        return finished

    monkeypatch.setattr(incumbent.Incumbent, "label", watched)
    early, late = (solve(scenario, iterations=steps) for steps in (2, 40))
    assert max(losses) > 0
    assert early.objective <= late.objective <= late.bound <= early.bound


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ({"id": "it", "from": "a", "to": "b"}, "it.pickup"),
        ({"id": "it", "to": "b", "pickup": 5}, "it.from"),
        (trip("it", "a", "b", 5) | {"with": "it"}, "it.with"),
    ],
)
def test_requests_that_have_no_place_here_are_refused_by_name(job, words):
    with pytest.raises(InputError, match=words):
        plan_of([job])


@pytest.mark.parametrize("method", ["exact", "brkga"])
def test_a_day_that_is_too_large_for_a_method_is_refused(method):
    with pytest.raises(InputError, match=f"too large for {method}"):
        solve(taxi_day(1001, 10, 1), method)


@pytest.mark.parametrize("method", ["brkga", "sa"])
def test_the_papers_methods_improve_on_their_start_and_stop_by_themselves(method):
    scenario = taxi_day(25, 2, 1)
    start, end = (solve(scenario, method, iterations=steps) for steps in (0, 10**9))
    optimum = solve(scenario, iterations=1000).objective
    assert start.objective < end.objective <= optimum + 1e-6
    assert end.objective > 0.9 * optimum
    assert (end.status, end.bound) == ("feasible", None)


def test_stop_reaches_highs_and_leaves_a_true_bound(monkeypatch):
    """As one program this day takes minutes, so only Stop can end the test."""
    monkeypatch.setattr(exact, "MOST_TRIPS_IN_ONE_PROGRAM", 100)
    scenario, stop, solvers = taxi_day(70, 4, 2, side_km=10), threading.Event(), []

    def stop_once_highs_runs(_):
        solvers.extend(thread for thread in threading.enumerate() if thread.name == "highs")
        if solvers:
            stop.set()

    plan = solve(scenario, "exact", seconds=1e6, stop=stop, on_progress=stop_once_highs_runs)
    solvers[0].join()
    assert plan.status == "feasible"
    assert plan.objective <= solve(scenario, iterations=100).objective <= plan.bound


def test_trips_within_the_checkers_allowance_are_declined():
    places = {"hub": (0, 0), "a": (1e-5, 0)}
    jobs = [trip("out", "hub", "a", 0), trip("back", "a", "hub", 5)]
    plan = plan_of(jobs, {"speed_kmh": 0.5}, places)
    assert ["nothing to fly" in reason for reason in reasons(plan).values()] == [True, True]
