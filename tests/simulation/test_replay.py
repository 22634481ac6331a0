"""Replays whose answers are known. A minute's drive or flight is a kilometre."""

import json
import math
from statistics import NormalDist

import pytest

from benchmarks.days.drawing import random_day
from benchmarks.days.rules import rules_of
from planner import InputError, Plan, Scenario, check, save, solve
from planner.cli import main
from planner.modes import MODES
from planner.modes.figures import lateness
from planner.simulation.margins import try_margins
from planner.simulation.replay import simulate

RUNS, SPREAD = 40_000, 0.25
SIGMA = math.sqrt(math.log(1 + SPREAD**2))
DRONE = {"speed_kmh": 60, "battery": {"model": "endurance", "minutes": 20, "reserve": 0.25}}


def below(factor):
    """The chance that one lognormal factor is at most so large."""
    return NormalDist(-(SIGMA**2) / 2, SIGMA).cdf(math.log(factor))


def about(share):
    return pytest.approx(share, abs=0.008)


def day(places, **keys):
    """`places` gives each site's kilometres east, and its other keys."""
    sites = [
        {"id": name, "kind": "customer", "x": 1000 * km, "y": 0, **more}
        for name, (km, more) in {"hub": (0, {"kind": "depot"}), **places}.items()
    ]
    keys["truck"] = {"speed_kmh": 60} | keys.get("truck", {})
    return Scenario.model_validate(
        {"coordinates": "plane", "sites": sites, "drone": {"count": 0}, **keys}
    )


def written(scenario, objective=None, kept_until=None, **lines):
    """Each vehicle's activities, as `type start end site [job or drone]`."""
    points = {site.id: site.point for site in scenario.sites}
    vehicles = []
    for name, text in lines.items():
        here, activities = "hub", []
        for kind, start, end, site, *more in map(str.split, text.split(",")):
            path = [points[here], points[site]] if kind in ("drive", "fly") else [points[site]]
            names = dict(zip(["drone" if kind in ("launch", "recover") else "job"], more))  # noqa: B905
            times = {"start": float(start), "end": float(end)}
            activities.append({"type": kind, "path": path, "site": site, **times, **names})
            here = site
        is_truck, carried = name.startswith(("truck", "van")), len(lines) > 1
        vehicles.append(
            {
                "id": name.replace("_", "-"),
                "kind": "truck" if is_truck else "drone",
                "depot": "hub",
                "truck": "truck-1" if carried and not is_truck else None,
                "group": name.partition("_")[0] if scenario.fleet else None,
                "activities": activities,
            }
        )
    finish = max(it["activities"][-1]["end"] for it in vehicles)
    plan = Plan.model_validate(
        {
            "mode": scenario.mode,
            "status": "feasible",
            "objective": finish if objective is None else objective,
            "kept_until": kept_until,
            "vehicles": vehicles,
        }
    )
    assert check(scenario, plan) == []
    return plan


def replayed(scenario, spread=SPREAD, **plan):
    return simulate(scenario, written(scenario, **plan), runs=RUNS, spread=spread)


THERE_AND_BACK = "drive 0 10 a, serve 10 10 a a, drive 10 20 hub"


def test_the_finish_is_a_sum_of_lognormals():
    scenario = day({"a": (10, {"service_min": 5})}, truck={"stop_min": 2})
    route = "drive 0 10 a, park 10 12 a, serve 12 17 a a, drive 17 27 hub"
    result = replayed(scenario, truck_1=route)
    assert result.finish_min.mean == pytest.approx(27, abs=0.06)
    assert result.finishes.std() == pytest.approx(SPREAD * math.hypot(10, 5, 10), rel=0.015)
    p95 = 10 * math.exp(NormalDist(-(SIGMA**2) / 2, SIGMA).inv_cdf(0.95)) + 2
    assert result.jobs[0].start_min.p95 == pytest.approx(p95, rel=0.01)


@pytest.mark.parametrize(
    ("order", "on_time"),
    [
        ({"windows": [[0, 12]]}, below(1.2)),
        ({"windows": [[0, 12], [30, 40]]}, 1),
        ({"windows": [[0, 12], [30, 40]], "late_min": 2}, 1 - below(1.4) + below(1.2)),
        ({}, 1),
    ],
)
def test_a_window_is_met_with_its_known_chance(order, on_time):
    result = replayed(day({"a": (10, order)}), truck_1=THERE_AND_BACK)
    assert result.on_time_share == result.all_on_time_share == about(on_time)


def test_a_needless_wait_goes_but_the_departure_stays():
    route = "drive 5 15 a, wait 15 40 a, serve 40 40 a a, drive 40 50 hub"
    assert replayed(day({"a": (10, {})}), 0, truck_1=route).finish_min.p95 == 25
    assert (
        replayed(day({"a": (10, {"windows": [[30, 60]]})}), 0, truck_1=route).finish_min.p95 == 40
    )


def test_breaks_and_trips_wait_for_their_hour():
    group = {"id": "van", "depot": "hub", "reload_min": 1, "shift": [0, 75]}
    group["breaks"] = [{"window": [30, 40], "minutes": 5}]
    scenario = day({"a": (1, {}), "b": (10, {"ready": 50, "windows": [[0, 62]]})}, fleet=[group])
    route = (
        "drive 0 1 a, serve 1 1 a a, break 30 35 a, drive 35 36 hub, reload 36 37 hub, "
        "drive 50 60 b, serve 60 60 b b, drive 60 70 hub"
    )
    result = replayed(scenario, van_1=route)
    assert result.jobs[1].on_time_share == about(below(1.2))
    assert result.vehicles[0].overtime_share == about((result.finishes > 75).mean())
    assert 0.05 < result.vehicles[0].overtime_share < 0.12
    early = scenario.changed(sites=[it.model_copy(update={"ready": None}) for it in scenario.sites])
    assert replayed(early, 0, van_1=route).finish_min.mean == 57


def test_the_past_does_not_vary_and_a_delay_takes_its_time():
    delays = [{"vehicle": "truck-1", "at": 5, "minutes": 7}]
    scenario = day({"a": (10, {"windows": [[0, 17]]})}, delays=delays)
    route = "drive 0 10 a, delay 10 17 a, serve 17 17 a a, drive 17 27 hub"
    result = replayed(scenario, kept_until=5, truck_1=route)
    assert result.on_time_share == 1
    assert result.finishes.std() == pytest.approx(SPREAD * 10, rel=0.02)


def rendezvous(**keys):
    """The drone is at the stop after 12 minutes, and the truck after about 12."""
    scenario = day({"a": (6, {}), "s": (12, {"kind": "stop"})}, **{"drone": DRONE} | keys)
    return replayed(
        scenario,
        truck_1="launch 0 0 hub drone-1, drive 0 12 s, recover 12 12 s drone-1, drive 12 24 hub",
        drone_1="launch 0 0 hub, fly 0 6 a a, serve 6 6 a a, fly 6 12 s, recover 12 12 s",
    )


def test_a_drone_hovers_for_its_truck_and_the_truck_waits_for_it():
    result = rendezvous()
    assert result.reserve_breach_share == about(1 - below(15 / 12))
    assert result.sorties[0].flat_battery_share == about(1 - below(20 / 12))
    later_of_two = 12 * 2 * NormalDist().cdf(SIGMA / 2)
    assert result.finish_min.mean == pytest.approx(later_of_two + 12, abs=0.06)


def test_a_hovering_drone_meets_a_zone_that_closes():
    result = rendezvous(
        zones=[{"id": "z", "x": 12000, "y": 0, "radius_m": 9, "active": [[14, 99]]}]
    )
    assert result.timed_zone_share == about(1 - below(14 / 12))
    assert result.sorties[0].zones == ["z"]


def test_a_drone_that_lands_at_the_depot_spends_nothing_on_the_wait():
    def breaches(lands):
        return replayed(
            day({"a": (7, {}), "b": (-7, {})}, drone=DRONE | {"land_at_depot": lands}),
            truck_1="launch 0 0 hub drone-1, drive 0 7 b, serve 7 7 b b, drive 7 14 hub, "
            "recover 14 14 hub drone-1",
            drone_1="launch 0 0 hub, fly 0 7 a a, serve 7 7 a a, fly 7 14 hub, recover 14 14 hub",
        ).reserve_breach_share

    assert breaches(True) == 0 and breaches(False) > 0.25


def test_an_early_truck_does_not_launch_only_to_hover():
    scenario = day({"a": (17, {"windows": [[60, 90]]}), "s": (10, {"kind": "stop"})}, drone=DRONE)
    result = replayed(
        scenario,
        truck_1="drive 0 10 s, launch 53 53 s drone-1, recover 67 67 s drone-1, drive 67 77 hub",
        drone_1="launch 53 53 s, fly 53 60 a a, serve 60 60 a a, fly 60 67 s, recover 67 67 s",
    )
    assert result.reserve_breach_share == 0
    assert result.jobs[0].start_min.p5 == result.jobs[0].start_min.p95 == 60


def test_a_fixed_route_rounds_each_sortie_up():
    places = {"s": (1, {"kind": "stop"}), "a": (2, {"service_min": 2.5})}
    scenario = day(places, mode="fixed_route", drone={"speed_kmh": 60, "round_min": 5})
    result = simulate(scenario, solve(scenario, iterations=1), runs=RUNS, spread=SPREAD)
    assert result.finish_min.mean == pytest.approx(2 + 5 + 5 * (1 - below(3 / 2.5)), abs=0.04)


def test_a_taxi_is_late_when_the_service_before_overruns():
    pads = {"p": (5, {"kind": "pad", "service_min": 10})}
    jobs = [
        {"id": "out", "from": "hub", "to": "p", "pickup": 0},
        {"id": "back", "from": "p", "to": "hub", "pickup": 17},
    ]
    scenario = day(pads, mode="air_taxi", jobs=jobs, drone=DRONE)
    result = simulate(scenario, solve(scenario, iterations=5), runs=RUNS, spread=SPREAD)
    assert [it.on_time_share for it in result.jobs] == [1, about(below(1.2))]
    assert result.finish_min.p5 == 22


def test_a_rooftop_job_leaves_when_ready_and_may_miss_its_due_time():
    roofs = {"r": (1, {"kind": "rooftop", "service_min": 10}), "s": (3, {"kind": "rooftop"})}
    jobs = [
        {"id": "first", "to": "r", "ready": 5, "due": 6},
        {"id": "second", "to": "s", "ready": 10, "due": 22},
        {"id": "third", "to": "s", "ready": 90},
    ]
    scenario = day(roofs, mode="rooftop", jobs=jobs, drone=DRONE)
    result = simulate(scenario, solve(scenario, iterations=20), runs=RUNS, spread=SPREAD)
    assert [it.on_time_share for it in result.jobs] == [1, about(below(1.2)), 1]
    assert result.finish_min.p5 == 96


@pytest.mark.parametrize("mode", MODES)
def test_with_no_spread_a_plan_keeps_its_own_times_and_a_margin_only_gains(mode):
    planned = 0
    for seed in range(16):
        margin = 0.15 * (seed % 2)
        scenario = random_day(mode, seed, rules=rules_of(mode, seed)).changed(safety_margin=margin)
        try:
            plan = solve(scenario, iterations=20)
        except InputError:
            continue
        planned += 1
        result = simulate(scenario, plan, runs=1, spread=0)
        for times in (result.finish_min, *(it.start_min for it in result.jobs)):
            assert times.mean <= times.planned + 0.002
            assert margin or times.mean >= times.planned - 0.002
        assert {it.job for it in result.jobs if not it.on_time_share} <= {*lateness(scenario, plan)}
        assert result.reserve_breach_share == result.timed_zone_share == 0
    assert planned > 10


@pytest.mark.parametrize("travel", [{}, {"matrix_min": [[0, 10], [10, 0]]}])
def test_a_margin_is_planned_and_checked_but_not_replayed(travel):
    group = {"id": "van", "depot": "hub", "truck": {"service_min": 5}}
    scenario = day({"a": (10, {})}, truck=travel, fleet=[group], safety_margin=0.2)
    plan = solve(scenario, iterations=5)
    assert plan.objective == pytest.approx(30)
    assert simulate(scenario, plan, spread=0).finish_min.mean == pytest.approx(25)
    broken = check(scenario.changed(safety_margin=0), plan)
    assert {it.rule for it in broken} == {"drive_time", "duration"}


def test_a_margin_lengthens_the_streets_once():
    sites = [
        {"id": "hub", "kind": "depot", "lon": -71.261, "lat": -29.924},
        {"id": "a", "kind": "customer", "lon": -71.24, "lat": -29.91},
    ]
    scenario = Scenario(sites=sites, truck={"city": "la-serena"}, drone={"count": 0})
    plain, padded = (solve(scenario.changed(safety_margin=it), iterations=5) for it in (0, 0.5))
    assert padded.objective == pytest.approx(1.5 * plain.objective)


def test_a_margin_buys_punctuality_with_a_second_truck():
    places = {"a": (10, {"windows": [[0, 14]]}), "b": (10, {"windows": [[0, 15]], "y": 4000})}
    rates = {"truck_per_km": 1, "driver_per_hour": 60}
    scenario = day(places, truck={"count": 2}, objective="cost", rates=rates)
    plan = solve(scenario, iterations=20)
    result = simulate(scenario, plan, runs=RUNS)
    bare, padded = try_margins(scenario, plan, result, [0, 0.2], iterations=20)
    assert bare.plan is plan and bare.result == result
    assert bare.mean_money == pytest.approx(2 * (14 + math.hypot(10, 4)), rel=0.005)
    assert padded.mean_money == pytest.approx(4 * (10 + math.hypot(10, 4)), rel=0.005)
    assert bare.result.all_on_time_share < 0.75 and padded.result.all_on_time_share > 0.9


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    scenario = day({"a": (10, {"windows": [[0, 12]]})})
    save(scenario, "day.json")
    save(scenario.changed(safety_margin=0.1), "other.json")
    save(written(scenario, truck_1=THERE_AND_BACK), "plan.json")

    def run(flags, scenario="day.json"):
        with pytest.raises(SystemExit) as ended:
            main(["simulate", scenario, "plan.json", "-o", "result.json", *flags.split()])
        return ended.value.code, "".join(capsys.readouterr())

    return run


def test_the_command_writes_the_same_result_for_the_same_seed(command, tmp_path):
    results = []
    for seed in (3, 3, 4):
        status, said = command(f"--runs {RUNS} --spread {SPREAD} --seed {seed}")
        assert status == 0 and "a is on time in 8" in said
        results.append(json.loads((tmp_path / "result.json").read_text()))
    assert results[0] == results[1] != results[2]
    assert results[0]["on_time_share"] == about(below(1.2))
    assert results[0]["reserve_breach_share"] == 0
    assert 20 < results[0]["finish_min"]["p95"] < 27
    assert command("--margins 0,0.3 --iterations 5")[0] == 0
    rows = json.loads((tmp_path / "result.json").read_text())["margins"]
    assert [(it["safety_margin"], it["jobs_unserved"]) for it in rows] == [(0, 0), (0.3, 1)]


@pytest.mark.parametrize(
    "flags", ["--runs 0", "--spread -1", "--spread nan", "--seed -1", "--margins 10", "--seconds 1"]
)
def test_a_bad_flag_is_named(command, flags):
    status, said = command(flags)
    assert status == 2 and flags.split()[0].strip("-") in said


def test_too_many_margins_are_refused(command):
    status, said = command(f"--margins {','.join(str(n / 100) for n in range(21))}")
    assert status == 2 and "the limit is 20" in said


def test_a_plan_for_another_scenario_is_refused(command):
    status, said = command("", "other.json")
    assert status == 2 and "plan it again" in said
