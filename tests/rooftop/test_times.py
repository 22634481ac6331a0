"""Days with times, transfers and groups: worked out on paper, and against trying everything."""

import pytest

from benchmarks.rooftop_days import known_day
from data import make_clinics_example
from planner import InputError, check, examples, solve
from planner.compare.grid import Sweep
from planner.compare.reading import read
from planner.compare.run import run_sweep
from planner.drawing.timeline import timeline_figure
from planner.explain import explain_job
from planner.files.export import export
from planner.modes import mode_of
from planner.modes.figures import end_of_day, lateness
from planner.ui.edits.day import change as change_day
from tests.depot_fleet.days import circle, day, random_day, reasons
from tests.intake.imports import imported
from tests.rooftop.exhaustive import best_rank, rank_of, timed_day

# A drone flies 1 km a minute.
LINE = {"hub": (0, 0), "a": (4, 0), "b": (10, 0), "c": (-6, 0)}


def line(*jobs, drone=(), places=LINE, **fields):
    return day("rooftop", places, list(jobs), drone, **fields)


def job(name, origin, target, **fields):
    return {"id": name, "from": origin, "to": target, **fields}


def planned(scenario, **options):
    return solve(scenario, iterations=1000, **options)


def steps(plan, drone=0):
    own = plan.vehicles[drone].activities
    return [(it.type, it.site, round(it.start, 6), round(it.end, 6)) for it in own]


@pytest.mark.parametrize("seed", [*range(12), 169])
def test_the_plan_equals_the_best_of_all_orders(seed):
    scenario = timed_day(seed, jobs=6 + seed % 2)
    plan, best = solve(scenario, iterations=5000), best_rank(scenario)
    assert rank_of(scenario, plan) == pytest.approx(best, rel=1e-4, abs=1e-4)
    assert plan.bound is None or plan.bound <= best[2] * (1 + 1e-4)


def test_a_drone_fetches_a_parcel_just_in_time_and_loads_it_at_the_roof():
    drone = {"service_min": 2, "battery": {"charge_min": 1}}
    plan = planned(line(job("j", "a", "b", ready="08:30", due="08:36"), drone=drone))
    assert steps(plan) == [
        ("fly", "a", 23, 27),
        ("charge", "a", 27, 28),
        ("load", "a", 28, 30),
        ("fly", "b", 30, 36),
        ("serve", "b", 36, 38),
        ("charge", "b", 38, 39),
        ("fly", "hub", 39, 49),
    ]
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(0.7 * 20 + 0.3))


def test_each_takeoff_from_any_depot_is_a_sortie():
    scenario = line(
        job("over", "hub", "hub2", due=10),
        job("on", "hub2", "b"),
        {"id": "back", "from": "a"},
        places=LINE | {"hub2": (7, 0)},
        fleet=[{"id": "own", "kind": "drone", "depot": "hub"}],
    )
    plan = planned(scenario)
    assert [it[1] for it in steps(plan) if it[0] == "fly"] == ["hub2", "b", "a", "hub"]
    assert plan.objective == pytest.approx(0.7 * 20 + 2 * 0.3)
    assert {it.key: it.value for it in mode_of(scenario).figures(scenario, plan)}["sorties"] == 2


@pytest.mark.parametrize(("priority", "left_out"), [(1, {"west"}), (3, {"near", "far"})])
def test_the_sum_of_priorities_decides_who_is_left_out(priority, left_out):
    east = job("near", "hub", "a", due=4), job("far", "a", "b", due=10)
    plan = planned(line(*east, job("west", "hub", "c", due=6, priority=priority)))
    assert reasons(plan).keys() == left_out
    assert all(
        "One more drone at hub would deliver it at 08:" in it for it in reasons(plan).values()
    )
    assert (plan.status, plan.bound) == ("partial", None)


def test_lateness_ranks_before_the_cost_and_is_never_called_proven():
    jobs = {"id": "east", "to": "a", "due": 4, "late_min": 60}, {"id": "west", "to": "c"}
    scenario = line(jobs[0], jobs[1] | {"due": 6, "late_min": 60})
    plan = planned(scenario)
    assert lateness(scenario, plan) == {"west": pytest.approx(8)}
    assert (plan.status, plan.bound) == ("feasible", pytest.approx(plan.objective))
    cure = "One more drone at hub would bring it on time."
    assert plan.notes == (f"west is 8 min late. The drones are busy with other jobs. {cure}",)
    assert explain_job(scenario, plan, "west")[-1].endswith(cure)
    assert planned(scenario.with_counts(drones=2)).status == "optimal"


@pytest.mark.parametrize(
    ("fields", "group", "reason"),
    [
        (
            {"due": 9},
            {},
            "by 08:09. Even a drone with nothing else to do would deliver it only at 08:10",
        ),
        (
            {"ready": 20},
            {"shift": [0, 30]},
            "be home within its working time. One more drone would not",
        ),
        ({}, {"max_duty_min": 19}, "be home within its working time"),
        ({"weight_kg": 3}, {"drone": {"payload_kg": 2}}, "It weighs 3 kg; a drone lifts 2 kg."),
        ({}, {"drone": {"battery": {"model": "range", "km": 9}}}, "It is 1.0 km out of range"),
        ({}, {"drone": {"max_wind_kmh": 0.001}}, "stays on the ground"),
        ({}, {"count": 0}, "There are no drones."),
    ],
)
def test_an_unserved_job_says_why(fields, group, reason):
    fleet = [{"id": "own", "kind": "drone", "depot": "hub", **group}]
    wind = {"speed_kmh": 0.01, "from_deg": 0}
    plan = planned(line(job("j", "a", "b", **fields), fleet=fleet, wind=wind))
    assert reason in reasons(plan)["j"]


def test_a_group_that_lifts_nothing_is_not_taken_for_the_strongest():
    fleet = [
        {"id": f"lifts {kg}", "kind": "drone", "depot": "hub", "drone": {"payload_kg": kg}}
        for kg in (0, 3)
    ]
    jobs = job("heavy", "a", "b", weight_kg=4), job("urgent", "a", "b", weight_kg=2, due=1)
    told = reasons(planned(line(*jobs, fleet=fleet)))
    assert told["heavy"] == "It weighs 4 kg; a drone lifts 3 kg."
    assert told["urgent"].startswith("It must arrive by 08:01.")


def test_the_cure_for_a_deadline_is_tried_before_it_is_told():
    scenario = line(job("j", "a", "b", due=7))
    assert explain_job(scenario, planned(scenario), "j")[1] == "To serve it, make it due at 08:10."


def test_two_jobs_that_are_in_range_only_together_are_both_served():
    drone = {"battery": {"model": "range", "km": 7}}
    assert not planned(line(job("out", "a", "b"), job("back", "b", "a"), drone=drone)).unserved


def test_a_drone_swaps_at_its_depot_where_the_next_roof_is_too_far():
    jobs = job("one", "hub", "a", due=4), job("two", "c", "hub")
    plan = planned(line(*jobs, drone={"battery": {"model": "range", "km": 7}}))
    assert [it[1] for it in steps(plan) if it[0] == "fly"] == ["a", "hub", "c", "hub"]


def test_a_drone_with_time_in_hand_waits_for_a_zone_instead_of_going_round():
    plan = planned(line(job("j", "b", "a", ready=60), zones=[circle(7, 0, 1, active=[[0, 30]])]))
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(0.7 * 20 + 0.3))


def test_a_drone_sets_out_later_to_keep_within_its_duty():
    fleet = [{"id": "own", "kind": "drone", "depot": "hub", "max_duty_min": 25}]
    plan = planned(line(job("one", "hub", "a"), job("two", "a", "b", ready=100), fleet=fleet))
    assert not plan.unserved and end_of_day(plan) - steps(plan)[0][2] <= 25 + 1e-6


def test_each_group_flies_its_own_aircraft_round_zones_and_in_wind():
    fleet = [
        {
            "id": "quick",
            "kind": "drone",
            "depot": "hub",
            "drone": {"speed_kmh": 120, "payload_kg": 1},
        },
        {"id": "strong", "kind": "drone", "depot": "hub", "drone": {"clearance_m": 300}},
    ]
    jobs = job("urgent", "hub", "b", due=7), job("heavy", "hub", "b", weight_kg=5, due=15)
    zones, wind = [circle(7, 0, 1, active=[[0, 90]])], {"speed_kmh": 20, "from_deg": 270}
    plan = planned(line(*jobs, fleet=fleet, zones=zones, wind=wind))
    served = {it.job: own.group for own in plan.vehicles for it in own.activities if it.job}
    assert served == {"urgent": "quick", "heavy": "strong"}


def test_tied_jobs_share_a_sortie_that_may_hold_a_transfer_between_them():
    tied = {"id": "drop", "to": "a", "with": "pickup"}, {"id": "pickup", "from": "b"}
    plan = planned(line(*tied, job("between", "a", "b")))
    assert plan.objective == pytest.approx(0.7 * 20 + 0.3)


@pytest.mark.parametrize("seed", range(8))
def test_with_loose_times_the_bound_is_the_cost_of_the_day_without_them(seed):
    plain = random_day("rooftop", seed, jobs=12, timed=False)
    moved = [it.model_copy(update={"x": it.x + number}) for number, it in enumerate(plain.sites)]
    plain = plain.changed(sites=moved, zones=[], drone={"speed_kmh": 60, "count": 2})
    timed = plain.changed(jobs=[it | {"due": 5000} for it in plain.to_dict()["jobs"]])
    plan = solve(timed, iterations=0)
    assert (plan.status, plan.bound) == ("optimal", pytest.approx(planned(plain).objective))


def test_at_equal_cost_the_drones_share_the_work():
    jobs = [{"id": f"j{number}", "to": "a", "priority": 2} for number in range(6)]
    assert end_of_day(planned(line(*jobs, drone={"count": 3}))) == pytest.approx(16)


def test_a_day_drawn_round_known_routes_is_served_in_full_and_alike_each_time():
    scenario, known_cost = known_day(60, 4, 2, seed=1, choices=10)
    plan = solve(scenario, iterations=4000)
    assert not plan.unserved and plan.bound < plan.objective <= known_cost
    assert plan == solve(scenario, iterations=4000)
    assert solve(scenario, iterations=0, start_from=plan).objective <= plan.objective + 1e-9


def test_the_figures_count_from_ready_to_delivered():
    jobs = job("one", "hub", "a", due=3, late_min=5), job("two", "a", "b", ready=2, due=30)
    scenario = line(*jobs, job("three", "b", "hub", ready=10))
    figures = {it.key: it.value for it in mode_of(scenario).figures(scenario, planned(scenario))}
    keys = "jobs_on_time", "median_delivery_min", "longest_delivery_min"
    assert [figures[key] for key in keys] == pytest.approx([2, 8, 10])


def test_a_due_time_before_the_ready_time_is_on_the_next_day():
    [night] = line(job("j", "a", "b", ready="23:50", due="00:20")).jobs
    assert (night.ready, night.due) == (950, 980)
    [later] = change_day(line(night), {"start": "09:00"}).jobs
    assert (later.ready, later.due) == (890, 920)


@pytest.mark.parametrize(
    ("changes", "method", "place"),
    [
        ({"jobs": [job("j", "a", "b")]}, "exact", "j.from"),
        ({"jobs": [{"id": "j", "to": "a", "due": 9}]}, "sato-ivnd", "j.due"),
        (
            {"jobs": [job("j", "hub", "a", pickup=9, priority=2)], "mode": "air_taxi"},
            "auto",
            "j.priority",
        ),
        ({"jobs": [job("j", "a", "a")]}, "auto", "j.to"),
        ({"fleet": [{"id": "van", "depot": "hub"}]}, "auto", "fleet (van).kind"),
    ],
)
def test_what_cannot_be_planned_is_refused_by_name(changes, method, place):
    with pytest.raises(InputError) as refused:
        solve(line().changed(**changes), method)
    assert place in [it.place for it in refused.value.problems]


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"ready": 7}, "ready"),
        ({"due": 9, "late_min": 2}, "window"),
        ({"from": "hub"}, "sortie"),
    ],
)
def test_the_checker_holds_a_transfer_to_its_times_and_ends(changes, rule):
    transfer = job("j", "a", "b", due=9, late_min=3)
    plan = planned(line(transfer, drone={"service_min": 2}))
    assert rule in {
        it.rule for it in check(line(transfer | changes, drone={"service_min": 2}), plan)
    }


def test_the_checker_wants_the_load_and_every_sortie_paid_for():
    scenario = line(job("j", "a", "b"), drone={"service_min": 2})
    plan = planned(scenario)
    [drone] = plan.vehicles
    unloaded = drone.model_copy(
        update={"activities": [it for it in drone.activities if it.type != "load"]}
    )
    assert [
        it.rule for it in check(scenario, plan.model_copy(update={"vehicles": [unloaded]}))
    ] == ["duration"]
    assert [it.rule for it in check(scenario.changed(cost_per_sortie=1.0), plan)] == ["objective"]


def test_a_late_job_is_drawn_exported_and_imported_with_its_times():
    scenario = line(job("j", "a", "b", ready=5.25, due=9, late_min=5, priority=3))
    plan = planned(scenario)
    [span] = (it for it in timeline_figure(scenario, plan).data if it.name == "Ready to due")
    assert [moment[11:19] for moment in span.x[:3]] == ["08:05:15", "08:11:15", "08:09:00"]
    for page in ("html", "sheets"):
        assert "2.2 min late" in export(scenario, plan, page).decode()
    assert "08:05:15,08:09," in export(scenario, plan, "csv").decode()
    places = "id,kind,x,y\na,roof,4000,0\nb,roof,10000,0"
    empty = scenario.changed(sites=[], jobs=[])
    assert (
        imported(places, export(scenario, plan, "jobs").decode(), into=empty).jobs == scenario.jobs
    )


def test_a_comparison_says_how_many_drones_bring_all_on_time():
    scenario = line(job("east", "hub", "a", due=4), job("west", "hub", "c", due=6, late_min=30))
    sweep = Sweep(scenario, (1, 2, 3), iterations=200)
    assert read(sweep, list(run_sweep(sweep))).sentences[0] == (
        "All are on time with 2 drones; with 1, the best plan found has 1 of 2 on time."
    )


def test_in_the_clinics_example_all_are_on_time_and_each_drone_is_needed():
    scenario = examples.example("clinics")
    assert scenario == make_clinics_example.scenario()
    assert rank_of(scenario, solve(scenario, iterations=3000))[:2] == (0, 0)
    fewer = scenario.with_counts(group_drones={"north": 1})
    assert rank_of(fewer, solve(fewer, iterations=3000))[:2] > (0, 0)
