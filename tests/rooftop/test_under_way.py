"""Planning the rest of a rooftop day."""

import random

import pytest

from planner import InputError, Plan, check, load, solve
from planner.examples import example, example_plan
from planner.modes.figures import lateness
from planner.modes.under_way import Past
from tests.depot_fleet.days import circle, reasons
from tests.promises.released_files import RELEASES, plan_beside, raw
from tests.rooftop.exhaustive import timed_day
from tests.rooftop.test_times import job, line, planned, steps

MORNING = job("first", "a", "b", due=10), job("second", "b", "a", due=40)


def routes(plan):
    return [[it.job for it in own.activities if it.type == "serve"] for own in plan.vehicles]


def test_an_urgent_order_goes_before_what_can_wait():
    urgent = job("urgent", "b", "hub", ready=6, due=20, priority=9)
    plan = planned(line(*MORNING, urgent), start_from=planned(line(*MORNING)), keep_until="08:06")
    assert routes(plan) == [["first", "urgent", "second"]]
    assert (plan.kept_until, plan.bound) == (6, None)


def test_a_delay_holds_the_drone_with_its_parcel_and_what_follows_is_given_up():
    fleet = [{"id": "own", "kind": "drone", "depot": "hub", "shift": [0, 45]}]
    earlier = planned(line(*MORNING, fleet=fleet))
    scenario = line(*MORNING, fleet=fleet, delays=[{"vehicle": "own-1", "at": 2, "minutes": 30}])
    plan = planned(scenario, start_from=earlier, keep_until=2)
    assert steps(plan)[:2] == [("fly", "a", 0, 4), ("delay", "a", 4, 34)]
    assert lateness(scenario, plan) == {"first": pytest.approx(30)}
    assert list(reasons(plan)) == ["second"]
    assert "own-1 is home at 08:50, 5 min after its working time ends." in plan.notes


def test_a_sortie_under_way_goes_round_a_new_zone_and_lands_in_one_if_it_must():
    earlier = planned(line(MORNING[0]))
    around = planned(line(MORNING[0], zones=[circle(7, 0, 1)]), start_from=earlier, keep_until=2)
    assert steps(around)[2][3] > 10.1 and not any("no-fly" in note for note in around.notes)
    inside = planned(line(MORNING[0], zones=[circle(10, 0, 1)]), start_from=earlier, keep_until=2)
    assert steps(inside) == steps(earlier)
    assert "drone-1 can't keep out of the no-fly zones on its way from a to b." in inside.notes


@pytest.mark.parametrize("limit", [{"shift": [0, 45]}, {"max_duty_min": 45}])
def test_a_sortie_waits_for_a_new_zone_to_open_only_within_its_working_time(limit):
    day = line(MORNING[0], fleet=[{"id": "own", "kind": "drone", "depot": "hub", **limit}])
    earlier = planned(day)

    def closed_until(minute):
        zone = circle(0, 0, 1) | {"active": [[5, minute]]}
        return planned(day.changed(zones=[zone]), start_from=earlier, keep_until=2)

    assert steps(closed_until(30))[-1][2] > 20
    hurried = closed_until(200)
    assert steps(hurried) == steps(earlier)
    assert [note for note in hurried.notes if "no-fly" in note] == [
        "own-1 can't keep out of the no-fly zones on its way from b to hub, "
        "unless its working time is made longer."
    ]


def test_a_roof_within_the_checkers_tolerance_of_the_depot_is_not_yet_home():
    places = {"hub": (0, 0), "a": (4, 0), "porch": (0.00001, 0)}
    jobs = job("first", "a", "porch"), job("second", "a", "porch", ready=30)
    earlier = planned(line(*jobs, places=places, drone={"takeoff_min": 1}))
    closed = line(*jobs, places=places, drone={"takeoff_min": 1}, zones=[circle(0, 0, 1)])
    plan = planned(closed, start_from=earlier, keep_until=7)
    assert steps(plan)[-1][:2] == ("fly", "hub")


def test_only_an_order_that_no_drone_has_set_out_for_can_be_cancelled():
    earlier = planned(line(*MORNING))
    assert routes(planned(line(MORNING[0]), start_from=earlier, keep_until=2)) == [["first"]]
    assert list(Past(earlier, 2).jobs) == ["first"]
    with pytest.raises(InputError, match="first"):
        planned(line(MORNING[1]), start_from=earlier, keep_until=2)


def test_on_a_day_without_times_a_drop_under_way_keeps_its_pickup_or_gains_one():
    drop, far, near = (
        {"id": "d", "to": "a"},
        {"id": "far", "from": "b"},
        {"id": "near", "from": "a"},
    )
    both = planned(line(drop, far, near), start_from=planned(line(drop, far)), keep_until=1)
    assert routes(both) == [["d", "far", "near"]]
    gained = planned(line(drop, near), start_from=planned(line(drop)), keep_until=1)
    assert gained.objective == pytest.approx(0.7 * 8 + 0.3)


def test_a_repair_moves_only_what_must_make_room():
    fleet = [
        {"id": "light", "kind": "drone", "depot": "hub", "drone": {"payload_kg": 1}},
        {"id": "strong", "kind": "drone", "depot": "hub"},
    ]
    jobs = job("east", "hub", "a", due=4), job("later", "a", "hub", ready=50)
    earlier = planned(line(*jobs, fleet=[fleet[0] | {"count": 0}, fleet[1]]))
    scenario = line(*jobs, job("heavy", "hub", "c", due=6, weight_kg=3), fleet=fleet)
    repaired = planned(scenario, start_from=earlier, repair=True)
    assert routes(repaired) == [["east"], ["heavy", "later"]]
    assert planned(scenario).objective < repaired.objective


@pytest.mark.parametrize("name", ["clinics", "rooftop"])
def test_setting_the_time_alone_moves_no_delivery(name):
    def times(plan):
        done = (it for own in plan.vehicles for it in own.activities)
        return {(it.type, it.job): it.start for it in done if it.type in ("load", "serve")}

    earlier = example_plan(name)
    for now in (20, 45, 150):
        plan = planned(example(name), start_from=earlier, keep_until=now, repair=True)
        assert times(plan) == pytest.approx(times(earlier))


def test_a_parcel_that_waits_for_a_zone_is_still_loaded_last():
    jobs = job("first", "hub", "c", due=10), job("held", "a", "b", ready=1)
    scenario = line(*jobs, zones=[circle(10, 0, 1, active=[[0, 60]])], drone={"service_min": 1})
    earlier = planned(scenario.changed(zones=[]))
    plan = planned(scenario, start_from=earlier, keep_until=8)
    assert steps(plan)[2:5] == [("fly", "a", 7, 17), ("load", "a", 59, 60), ("fly", "b", 60, 66)]


@pytest.mark.parametrize("seed", range(30))
def test_any_day_can_be_planned_again_and_again(seed):
    rng, whole, now = random.Random(seed), timed_day(seed), 0.0
    entries = whole.to_dict()["jobs"]
    late_comer = {key: it for key, it in entries[0].items() if key != "with"} | {"id": "new"}
    scenario, plan = whole, planned(whole)
    for changes in ({"jobs": [*entries, late_comer]}, {"zones": [*whole.zones, circle(4, 4, 1.5)]}):
        now += rng.uniform(1, 30)
        delay = {"vehicle": rng.choice(plan.vehicles).id, "at": now, "minutes": rng.uniform(1, 20)}
        scenario, earlier = scenario.changed(**changes, delays=[*scenario.delays, delay]), plan
        plan = planned(scenario, start_from=earlier, keep_until=now, repair=rng.random() < 0.5)
        assert check(scenario, plan, start_from=earlier) == []


def test_another_program_s_plan_with_rounded_places_and_no_sites_is_continued():
    day = RELEASES[1] / "transfers.scenario.json"
    fields = raw(plan_beside(day))
    activities = fields["vehicles"][0]["activities"]
    activities[0]["path"][0][0] += 0.001
    del activities[0]["site"]
    earlier = Plan.model_validate(fields)
    rest = solve(load(day), start_from=earlier, keep_until=1, iterations=10)
    assert rest.vehicles[0].activities[0] == earlier.vehicles[0].activities[0]
    assert not rest.unserved


def test_a_drone_that_had_finished_does_not_take_its_delay_at_a_later_one():
    earlier = planned(line(MORNING[0]))
    delays = [
        {"vehicle": "drone-1", "at": 60, "minutes": 30},
        {"vehicle": "drone-1", "at": 62, "minutes": 5},
    ]
    scenario = line(MORNING[0], job("new", "b", "a", ready=60), delays=delays)
    plan = planned(scenario, start_from=earlier, keep_until=60)
    stands = [it.minutes for it in plan.vehicles[0].activities if it.type == "delay"]
    assert stands == [pytest.approx(5)] and not plan.unserved


def test_a_drone_that_has_only_stood_in_a_delay_has_not_finished():
    delays = [{"vehicle": "drone-1", "at": at, "minutes": 5} for at in (0, 20)]
    earlier = planned(line(MORNING[0] | {"due": 0}, delays=delays[:1]))
    standing = {"type": "delay", "start": 0, "end": 5, "path": [line().sites[0].point]}
    fields = earlier.to_dict()
    fields["vehicles"][0]["activities"] = [standing]
    scenario = line(job("new", "a", "b", ready=20), delays=delays)
    plan = planned(scenario, start_from=Plan.model_validate(fields), keep_until=20)
    assert [step[::2] for step in steps(plan)[:2]] == [("delay", 0), ("delay", 20)]
