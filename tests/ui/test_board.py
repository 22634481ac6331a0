"""The list of routes, the markers and the timeline of one hand-made day, and changes by hand."""

import pytest

from planner import InputError
from planner.drawing.selection import Selection
from planner.drawing.timeline import timeline_figure
from planner.drawing.timeline.traces import DONE
from planner.examples import example, example_plan
from planner.ui.edits import day, groups, locks, sites
from planner.ui.map.routes import route_list
from planner.ui.map.scene import build_scene
from tests.check.fleet_days import carrier


def under_way(until):
    scenario, plan = carrier().models()
    return scenario, plan.model_copy(update={"kept_until": until})


def test_a_van_is_listed_with_its_times_load_slack_and_cost():
    board = route_list(*carrier().models())
    van, express, idle = board["routes"]
    columns = ("number", "time", "title", "load", "slack")
    assert [tuple(map(row.get, columns)) for row in van["rows"]] == [
        (None, "08:00", "Starts at hub", "6 kg", None),
        (1, "08:08", "a", "8 kg", None),
        (None, "08:19", "Break", None, None),
        (None, "08:29", "Reload", "9 kg", None),
        (2, "08:45", "d", "0 kg", "2 min late"),
        (None, "09:03", "Ends at yard", "0 kg", None),
    ]
    cost = 2 * 38 + 63 + 40 + 4 * 2 + 0.5 * 18 + 100 * 0.0270833 + 7
    assert van["facts"] == [
        "5 parcels, 2 flown",
        "38.0 km",
        f"{cost:.2f} USD",
        "9 of 9 kg",
        "1 late",
    ]
    [sortie] = van["rows"][0]["sorties"]
    assert [(it["title"], it["time"]) for it in sortie["parcels"]] == [
        ("b", "08:04"),
        ("c", "08:10"),
    ]
    assert van["rows"][1]["jobs"] == ["a", "twin"]
    assert [(row["title"], row["pin"]) for row in express["rows"]] == [("e", "Express 1")]
    assert (idle["name"], idle["hours"], idle["rows"]) == ("Van 2", "At the depot", [])
    assert [(it["name"], it["alarm"]) for it in board["unserved"]] == [("1 parcel skipped", False)]


@pytest.mark.parametrize(
    ("closes", "own", "least"), [(52.2, "7 min", "7 min"), (297, "4.2 h", "17 min")]
)
def test_a_route_s_slack_is_that_of_its_tightest_window_or_its_shift(closes, own, least):
    scenario, plan = carrier().models()
    scenario = groups.change(scenario, "van", {"shift": [0, 90], "max_duty_min": 80})
    van = route_list(sites.change(scenario, "d", {"windows": [[0, closes]]}), plan)["routes"][0]
    assert (van["rows"][4]["slack"], van["facts"][-1]) == (own, f"{least} slack")


def test_markers_tell_numbered_flown_and_late_parcels_apart():
    scene = build_scene(*carrier().models())
    marks = {
        key: {it["id"]: it[key] for it in scene["sites"] if key in it}
        for key in ("number", "flown", "late")
    }
    assert marks["number"] == {"a": 1, "twin": 1, "d": 2}
    assert (list(marks["flown"]), list(marks["late"])) == (["b", "c", "e"], ["d"])
    assert {"Driven", "Flown", "Late", "Skipped"} <= {it["label"] for it in scene["legend"]}


def test_what_is_served_or_in_the_air_is_done_on_list_map_and_timeline():
    assert [it["id"] for it in build_scene(*under_way(3))["sites"] if it.get("done")] == ["b", "c"]
    scenario, plan = under_way(20)
    rows = route_list(scenario, plan)["routes"][0]["rows"]
    assert [row["done"] for row in rows] == [True] * 3 + [False] * 3
    marks = build_scene(scenario, plan)["sites"]
    assert [it["id"] for it in marks if it.get("done")] == ["a", "twin", "b", "c", "e"]
    chart = timeline_figure(scenario, plan)
    stops = next(it for it in chart.data if any("Stop 2" in tip for tip in it.hovertext or ()))
    grey = {
        tip[:6]: it == DONE for tip, it in zip(stops.hovertext, stops.marker.color, strict=True)
    }
    assert (grey["Stop 1"], grey["Stop 2"]) == (True, False)
    assert [shape.x0[11:16] for shape in chart.layout.shapes] == ["08:20"]


def test_a_parcel_that_can_no_longer_be_delivered_still_weighs_on_its_van():
    scenario, plan = under_way(3)
    van = plan.vehicles[0].model_copy(update={"aboard": ("f",)})
    plan = plan.model_copy(update={"vehicles": (van, *plan.vehicles[1:])})
    rows = route_list(sites.change(scenario, "f", {"weight_kg": 3}), plan)["routes"][0]["rows"]
    assert [row.get("load") for row in rows[:4]] == ["", "11 kg", None, "9 kg"]


def test_loads_are_told_from_now_on_since_a_cancelled_order_has_no_weight():
    van = route_list(*under_way(35))["routes"][0]
    assert [row.get("load") for row in van["rows"]] == ["", "", None, "", "0 kg", "0 kg"]
    assert "9 of 9 kg" in van["facts"]


def test_a_row_has_its_needs_and_at_night_its_day():
    scenario, plan = carrier().models()
    rows = route_list(scenario.changed(start="23:45"), plan)["routes"][0]["rows"]
    told = [(row["time"], row["day"], row["needs"]) for row in rows if row["kind"] == "stop"]
    assert told == [("23:53", "", "cold"), ("00:30", "next day", "")]


def test_the_timeline_unfolds_drones_and_shows_windows_only_for_what_is_selected():
    def drawn(selection):
        chart = timeline_figure(*carrier().models(), selection)
        tips = [tip for trace in chart.data for tip in trace.hovertext or ()]
        return "Kite" in chart.layout.yaxis.ticktext, [it for it in tips if "Window" in it]

    assert drawn(None) == drawn(Selection("site", "e")) == (False, [])
    assert drawn(Selection("site", "a")) == (True, [])
    for selection in (Selection("site", "d"), Selection("route", "van-1")):
        assert drawn(selection) == (True, ["Window of d<br>08:00–08:43"])


def test_a_fixed_route_s_stops_have_their_turns_in_the_list_and_the_timeline():
    scenario, plan = example("fixed_route"), example_plan("fixed_route")
    stops = [(turn, stop.label) for turn, stop in enumerate(scenario.sites_of("stop"), 1)]
    rows = route_list(scenario, plan)["routes"][0]["rows"]
    assert [(row["number"], row["title"]) for row in rows if "number" in row] == stops
    tips = [tip for trace in timeline_figure(scenario, plan).data for tip in trace.hovertext or ()]
    told = [tip.partition("<br>")[0] for tip in tips if tip.startswith("Stop")]
    assert told == [f"Stop {turn}: standing at {label}" for turn, label in stops]


def locked(*orders):
    """Each order is a word of digits: "123" locks c1, c2 and c3 on the first truck."""
    listed = [{"customers": named(order), "truck": "truck-1"} for order in orders]
    return example("truck_drone").with_counts(trucks=2).changed(locks=listed)


def named(order):
    return [f"c{digit}" for digit in order]


def orders(scenario):
    return sorted("".join(name[1:] for name in lock.customers) for lock in scenario.locks)


@pytest.mark.parametrize(
    ("before", "around", "after"),
    [
        ([], ("1", "2"), ["192"]),
        (["1234"], ("2", "3"), ["12934"]),
        (["12", "34"], ("2", "3"), ["12934"]),
        (["912"], ("2", "3"), ["1293"]),
        (["798", "12"], ("", "12"), ["78", "912"]),
        (["123"], ("23", ""), ["1239"]),
        (["1253"], ("2", "3"), ["1293", "5"]),
    ],
)
def test_a_stop_is_locked_between_its_new_neighbours(before, around, after):
    assert orders(locks.insert(locked(*before), ["c9"], "truck-1", *map(named, around))) == after


def test_stretches_merge_and_split():
    assert orders(locks.lock(locked("12", "45", "78"), named("234"), "truck-1")) == ["12345", "78"]
    assert orders(locks.unlock(locked("12345"), ["c3"])) == ["12", "45"]
    assert orders(locks.unlock_all(locked("12", "45"))) == []
    with pytest.raises(InputError, match="no longer there"):
        locks.lock(locked(), ["gone"], "truck-1")


def test_a_pin_and_a_lock_never_contradict_each_other():
    pinned = locks.assign(locked("123"), ["c2"], "truck-2")
    assert (orders(pinned), [it.id for it in pinned.sites if it.truck]) == (["13"], ["c2"])
    flown = sites.change(pinned, "c2", {"serve_by": "drone"})
    assert locks.insert(flown, ["c2"], "truck-1", ["c1"], ["c3"]) == locked("123")
    for changes in ({"truck": "truck-2"}, {"serve_by": "drone"}):
        assert orders(sites.change(locked("123"), "c2", changes)) == ["13"]


def test_orders_that_share_a_visit_move_together():
    scenario = carrier().models()[0]
    moved = locks.assign(scenario, ["a"], "van-2")
    assert [it.id for it in moved.sites if it.truck == "van-2"] == ["a", "twin"]
    assert locks.unpin(moved, ["twin"]) == scenario
    assert locks.insert(scenario, ["a"], "van-1", ["d"], []).locks[0].customers == (
        "d",
        "a",
        "twin",
    )


def test_locks_and_delays_follow_their_group_and_the_clock():
    delays = [{"vehicle": name, "at": 30, "minutes": 5} for name in ("van-1", "van-2-drone-1")]
    scenario = locks.lock(carrier().models()[0], ["d"], "van-1").changed(delays=delays)
    renamed = groups.change(scenario, "van", {"id": "hired"})
    assert renamed.locks[0].truck == "hired-1"
    assert [it.vehicle for it in renamed.delays] == ["hired-1", "hired-2-drone-1"]
    removed = groups.remove(scenario, "van")
    assert (removed.locks[0].truck, removed.delays) == (None, ())
    assert [it.at for it in day.change(scenario, {"start": "07:00"}).delays] == [90, 90]
