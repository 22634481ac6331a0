"""Re-planning a day under way, on cases worked out on paper. `solve` checks each plan's past."""

import pytest

from planner import InputError, solve
from tests.truck_drone.days import circle, day, served_by, site

ALONE = {"count": 0}


def planned(scenario, **more):
    return solve(scenario, iterations=400, **more)


def timeline(plan, vehicle):
    own = next(it for it in plan.vehicles if it.id == vehicle)
    return [(it.type, round(it.start, 3), round(it.end, 3)) for it in own.activities]


def vans(*sites, count=1, **group):
    fleet = [{"id": "van", "depot": "hub", "count": count, **group}]
    return day(*sites, drone=ALONE).changed(fleet=fleet)


def late(scenario, vehicle, at, minutes):
    return scenario.changed(
        delays=[*scenario.delays, {"vehicle": vehicle, "at": at, "minutes": minutes}]
    )


def with_site(scenario, new):
    return scenario.changed(sites=[*scenario.sites, new])


def without(scenario, name):
    return scenario.changed(sites=[it for it in scenario.sites if it.id != name])


def in_a_row(**group):
    """a at minute 10, b at minute 20, home at 40."""
    return vans(site("a", 10, windows=[[0, 12]]), site("b", 20), **group)


def flying():
    """The drone leaves at once, serves at minute 5, and meets the truck at its stop at 10."""
    far = site("far", 6, 8, serve_by="drone", windows=[[0, 5]])
    stop = site("kerb", 6, serve_by="truck", service_min=3)
    return day(far, stop, drone={"battery": {"model": "endurance", "minutes": 9.5}})


def test_a_delay_follows_the_drive_and_puts_off_the_rest():
    plan = planned(late(in_a_row(), "van-1", 5, 25), start_from=planned(in_a_row()), keep_until=5)
    assert timeline(plan, "van-1")[:2] == [("drive", 0, 10), ("delay", 10, 35)]
    assert (plan.kept_until, plan.objective) == (5, 65)
    assert [(it.job, it.reason) for it in plan.unserved] == [
        ("a", "Its window closes at 08:12; the earliest arrival is 08:35.")
    ]


def test_a_delay_that_has_begun_is_not_served_twice():
    scenario = late(in_a_row(), "van-1", 15, 25)
    first = planned(scenario, start_from=planned(in_a_row()), keep_until="08:15")
    for time in (18, 30, 60):
        assert planned(scenario, start_from=first, keep_until=time).objective == 65


def test_a_delay_needs_no_plan_to_start_from():
    plan = planned(late(in_a_row(), "van-1", 15, 25))
    assert (plan.kept_until, plan.objective) == (None, 65)


def test_a_delay_of_a_truck_that_is_home_is_ignored():
    plan = planned(late(in_a_row(), "van-1", 50, 9), start_from=planned(in_a_row()), keep_until=50)
    assert plan.objective == 40


def test_a_parcel_stays_with_its_truck_even_after_it_was_given_up():
    scenario = vans(site("a", 10, windows=[[0, 12]]), site("b", 11, windows=[[0, 30]]), count=2)
    scenario = scenario.changed(objective="cost")
    first = planned(scenario)
    van = served_by(first)["b"]
    held = late(scenario, van, 5, 25)
    second = planned(held, start_from=first, keep_until=5)
    assert {it.job for it in second.unserved} == {"a", "b"}
    relaxed = held.changed(sites=[it.model_copy(update={"windows": ()}) for it in held.sites])
    assert served_by(planned(relaxed, start_from=second, keep_until=6)) == {"a": van, "b": van}


@pytest.mark.parametrize("repair", [False, True])
def test_a_new_order_is_fetched_from_the_depot(repair):
    scenario = in_a_row(reload_min=2)
    urgent = with_site(scenario, site("new", -3, ready=5, windows=[[0, 26]]))
    plan = planned(urgent, start_from=planned(scenario), keep_until=5, repair=repair)
    assert ("reload", 20, 22) in timeline(plan, "van-1")
    assert (list(served_by(plan)), plan.objective) == (["a", "new", "b"], 68)
    assert plan.vehicles[0].aboard == ("a", "b")


def test_a_truck_that_is_home_goes_out_again():
    scenario = in_a_row(reload_min=2)
    more = with_site(scenario, site("new", 3, ready=50))
    plan = planned(more, start_from=planned(scenario), keep_until=50)
    assert ("reload", 50, 52) in timeline(plan, "van-1")
    assert plan.objective == 58


def test_without_reloading_only_a_pickup_can_join_a_trip():
    more = with_site(with_site(in_a_row(), site("new", 15)), site("return", 15, pickup_kg=1))
    plan = planned(more, start_from=planned(in_a_row()), keep_until=5)
    assert ([it.job for it in plan.unserved], plan.objective) == (["new"], 40)
    assert "the trucks that may serve it have left" in plan.unserved[0].reason


@pytest.mark.parametrize(("kg", "fits"), [(4, True), (4.5, False)])
def test_what_is_aboard_takes_up_room(kg, fits):
    scenario = vans(
        site("a", 10, weight_kg=4),
        site("b", 20, weight_kg=6, windows=[[30, 90]]),
        truck={"capacity_kg": 10},
    ).changed(locks=[{"customers": ["a", "b"]}])
    first = planned(scenario)
    now = timeline(first, "van-1")[0][1] + 1
    more = with_site(
        scenario.changed(locks=[]), site("return", 12, pickup_kg=kg, windows=[[0, 29]])
    )
    assert (not planned(more, start_from=first, keep_until=now).unserved) == fits


def test_a_forced_overrun_is_a_note_and_takes_no_new_order():
    scenario = in_a_row(shift=[0, 45])
    more = with_site(late(scenario, "van-1", 15, 25), site("return", 10, pickup_kg=1))
    plan = planned(more, start_from=planned(scenario), keep_until=15)
    assert [it.job for it in plan.unserved] == ["return"]
    assert plan.notes == ("After its delay, van-1 is back 20 min after the end of its shift.",)


def test_a_break_that_a_delay_pushes_out_is_taken_late():
    scenario = in_a_row(breaks=[{"window": [20, 25], "minutes": 5}])
    first = planned(scenario)
    plan = planned(late(scenario, "van-1", 15, 25), start_from=first, keep_until=15)
    assert [end - start for kind, start, end in timeline(plan, "van-1") if kind == "break"] == [5]
    assert plan.notes == ("After its delay, van-1 starts its break 20 min late.",)


def test_a_visit_that_has_begun_is_finished():
    scenario = vans(*(site(name, 10, visit="door", service_min=2) for name in "abc"))
    plan = planned(late(scenario, "van-1", 11, 5), start_from=planned(scenario), keep_until=11)
    assert (plan.unserved, plan.objective) == ((), 31)


def test_the_drone_of_a_delayed_truck_waits_on_the_ground():
    plan = planned(late(flying(), "truck-1", 2, 30), start_from=planned(flying()), keep_until=2)
    wait = plan.vehicles[1].activities[-2]
    assert (wait.type, wait.on_ground, wait.start) == ("wait", True, 9)
    assert wait.end >= 36
    assert "drone-1 waits on the ground for truck-1" in plan.notes[0]


@pytest.mark.parametrize(("radius", "goes_round"), [(0.3, True), (2.5, False)])
def test_the_rest_of_a_sortie_goes_round_a_new_zone_where_it_can(radius, goes_round):
    closed = flying().changed(zones=[circle("fire", 6, 4, radius)])
    plan = planned(closed, start_from=planned(flying()), keep_until=2)
    back = [it for it in plan.vehicles[1].activities if it.type == "fly"][-1]
    assert (len(back.path) > 2) == goes_round
    assert not plan.unserved


def test_a_recovery_moves_when_its_customer_cancels():
    scenario = day(
        site("far", 6, 8, serve_by="drone", windows=[[0, 5]]),
        site("first", 2, serve_by="truck", windows=[[0, 2]]),
        site("left", 5.5, serve_by="truck"),
        site("right", 6.5, serve_by="truck"),
        drone={"battery": {"model": "endurance", "minutes": 9.3}},
    )
    first = planned(scenario)
    meeting = first.vehicles[1].activities[-1].site
    plan = planned(without(scenario, meeting), start_from=first, keep_until=1)
    assert {meeting, plan.vehicles[1].activities[-1].site} == {"left", "right"}
    assert not plan.unserved


@pytest.mark.parametrize(("minutes", "served"), [(9.5, False), (12, True)])
def test_the_time_already_aloft_counts_against_the_battery(minutes, served):
    """A stop on the way would keep the drone up until minute 11, five after the re-plan."""
    scenario = day(
        site("far", 6, 8, serve_by="drone", windows=[[0, 5]]),
        site("first", 5, serve_by="truck", windows=[[0, 5]], service_min=1, no_launch=True),
        site("kerb", 6, serve_by="truck"),
        drone={"battery": {"model": "endurance", "minutes": minutes}},
    )
    first = planned(scenario)
    errand = site("return", 5, pickup_kg=1, windows=[[0, 6]], service_min=4, no_launch=True)
    plan = planned(with_site(scenario, errand), start_from=first, keep_until=5.5)
    assert ("return" in served_by(plan)) == served


def test_vans_that_are_alike_work_lowest_number_first_unless_pinned():
    scenario = vans(site("a", 10), site("b", -10, truck="van-3"), count=4)
    first = planned(vans(site("a", 10, truck="van-4"), site("b", -10, truck="van-3"), count=4))
    assert served_by(planned(scenario, start_from=first)) == {"a": "van-1", "b": "van-3"}
    assert served_by(planned(scenario, start_from=first, repair=True))["a"] == "van-4"


@pytest.mark.parametrize("name", ["far", "kerb"])
def test_an_order_under_way_cannot_be_removed(name):
    with pytest.raises(
        InputError, match=f"{name}: can't be removed: .* had set out for it by 08:02"
    ):
        planned(without(flying(), name), start_from=planned(flying()), keep_until=2)


def test_an_edit_that_contradicts_the_past_is_bad_input():
    slower = in_a_row().changed(truck={"travel": "euclidean", "speed_kmh": 30})
    with pytest.raises(InputError, match="What was begun by 08:05 doesn't fit"):
        planned(slower, start_from=planned(in_a_row()), keep_until=5)


def test_other_methods_refuse_it_by_name():
    scenario = day(site("a", 1))
    with pytest.raises(InputError, match="keep_until: The exact method can't plan with it"):
        solve(scenario, "exact", start_from=planned(scenario), keep_until=1)
    with pytest.raises(InputError, match="repair: needs a plan to start from"):
        solve(scenario, repair=True)
