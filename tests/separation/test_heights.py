"""Heights that keep drones apart, against brute force, and wherever a plan goes."""

import io
import itertools
import json
import math
import random
import zipfile

import numpy as np
import pytest
import shapely

import planner
from planner.examples import example
from planner.explain import warnings_of
from planner.files.export import geojson, kml, missions
from planner.model import Plan, Scenario
from planner.model.heights import highest_m
from planner.separation import conflicts_of, kept_apart
from planner.separation.colouring import coloured
from planner.separation.encounters import encounters_of, flights_of
from planner.ui.map.scene import build_scene
from tests.check.days import HUB, NORTH, step, two_drones
from tests.intake.imports import collection, feature, imported


def heights(plan):
    return [[it.height_m for it in each.activities if it.type == "fly"] for each in plan.vehicles]


def clashes(chosen, pairs):
    return sum(chosen[first] == chosen[second] for first, second in pairs)


@pytest.mark.parametrize("alike", [True, False])
def test_small_colourings_have_the_fewest_clashes(alike):
    dice = random.Random(1)
    for _ in range(120):
        count, share = dice.randint(2, 8), dice.uniform(0.3, 1)
        pairs = [it for it in itertools.combinations(range(count), 2) if dice.random() < share]
        choices = [sorted(dice.sample([40, 60, 80, 100], dice.randint(1, 3))) for _ in range(count)]
        choices = choices[:1] * count if alike else choices
        chosen = coloured(choices, pairs)
        assert all(height in own for height, own in zip(chosen, choices, strict=True))
        assert clashes(chosen, pairs) == min(
            clashes(it, pairs) for it in itertools.product(*choices)
        )


@pytest.mark.parametrize("count", [50, 150])
def test_a_hidden_way_to_part_all_is_found(count):
    dice = random.Random(count)
    apart = [it for it in itertools.combinations(range(count), 2) if (it[0] - it[1]) % 3]
    pairs = dice.sample(apart, 3 * count)
    assert clashes(coloured([(60, 80, 100)] * count, pairs), pairs) == 0


def place_at(flight, times):
    start, end = flight.start + 0.25, flight.end - 0.25
    line, shares = shapely.LineString(flight.path), (times - start) / (end - start)
    return shapely.get_coordinates(shapely.line_interpolate_point(line, shares, normalized=True))


def test_encounters_are_those_that_sampling_finds():
    dice, made = random.Random(2), two_drones()
    made.scenario["drone"] |= {"count": 40, "separation_m": 300}

    def drone(number):
        path = [[dice.uniform(0, 3000), dice.uniform(0, 3000)] for _ in range(dice.randint(2, 4))]
        start = dice.uniform(0, 3)
        flown = step("fly", start, start + 0.5 + shapely.LineString(path).length / 2000, *path)
        return {"id": f"drone-{number}", "kind": "drone", "depot": "hub", "activities": [flown]}

    made.plan["vehicles"] = [drone(number) for number in range(40)]
    scenario, plan = made.models()
    flights = flights_of(scenario, plan)
    found = {it[:2]: it.metres for it in encounters_of(scenario, flights)}
    assert len(found) > 20
    for pair in itertools.combinations(range(40), 2):
        one, other = (flights[it].activity for it in pair)
        since, until = max(one.start, other.start) + 0.25, min(one.end, other.end) - 0.25
        times, nearest = np.linspace(since, until, 1000), math.inf
        if since < until:
            nearest = np.hypot(*(place_at(one, times) - place_at(other, times)).T).min()
        assert min(found.get(pair, math.inf), 300) == pytest.approx(min(nearest, 300), abs=6)


@pytest.mark.parametrize(("later_min", "near"), [(0, True), (1, False)])
def test_in_wind_a_drone_is_where_each_piece_s_ground_speed_takes_it(later_min, near):
    """One turns into the wind after 1 of its 4 minutes, not 2. The other passes that corner."""
    made = two_drones()
    made.scenario["wind"] = {"speed_kmh": 60, "from_deg": 270}
    made.steps("drone-1")[:] = [step("fly", 0, 4.5, HUB, [3000, 0], [0, 1], height_m=60)]
    made.steps("drone-2")[:] = [step("fly", 0, 2.5, [3000, -1732], [3000, 1732], height_m=60)]
    made.delay("drone-2", 0, later_min)
    assert ("separation" in made.broken(), bool(conflicts_of(*made.models()))) == (near, near)


def test_two_heights_part_two_drones_and_one_height_names_them():
    scenario, plan = two_drones().models()
    plan = kept_apart(scenario, plan)
    assert [sorted(both) for both in zip(*heights(plan), strict=True)] == [[60, 80]] * 2
    assert (plan.notes, planner.check(scenario, plan)) == ((), [])
    assert build_scene(scenario, plan)["conflicts"] == []
    scenario, _ = two_drones(heights_m=[70]).models()
    plan = kept_apart(scenario, kept_apart(scenario, plan))
    assert plan.notes == (
        "Not kept apart: drone-1 meets drone-2 at a height of 70 m at 08:00:15; "
        "drone-2 at a height of 70 m at 08:06:45.",
    )
    assert planner.check(scenario, plan) == []
    assert build_scene(scenario, plan)["conflicts"] == [(0, 0)]
    assert [it.kind for it in warnings_of(scenario, plan)] == ["conflict"] * 2


def test_the_checker_sees_a_cure_that_takes_two_changes():
    """Four drones leave in turn, each near only the next: 60, 80, 80, 60 has no single cure."""
    made = two_drones(notes=["drone-1 drone-2 drone-3 drone-4"])
    made.scenario["drone"]["count"] = 4
    made.scenario["jobs"] = [{"id": f"j{number}", "to": "r1"} for number in range(4)]

    def drone(number, height_m):
        flown = [it | {"height_m": height_m} for it in two_drones().steps("drone-1")]
        for it in flown:
            it.update(start=it["start"] + 0.02 * number, end=it["end"] + 0.02 * number)
            it.update(job=it.get("job") and f"j{number}")
        return {"id": f"drone-{number + 1}", "kind": "drone", "depot": "hub", "activities": flown}

    for flown_at, broken in (((60, 80, 80, 60), {"separation"}), ((60, 80, 60, 80), set())):
        vehicles = [drone(*it) for it in enumerate(flown_at)]
        made.plan.update(vehicles=vehicles, objective=0.7 * 40 + 1.2)
        assert made.broken() == broken


@pytest.mark.parametrize(("later_min", "count"), [(1.4, 1), (1.5, 0)])
def test_two_drones_at_one_roof_are_told_whatever_their_heights(later_min, count):
    made = two_drones(flown_at=(60, 80))
    made.scenario["jobs"][1]["to"] = "r1"
    there, serve, back = made.steps("drone-2")
    there.update(path=[HUB, NORTH], site="r1")
    serve.update(path=[NORTH], site="r1")
    back.update(path=[NORTH, HUB])
    made.delay("drone-2", 0, later_min)
    assert made.broken() == set()
    assert [it.site.id for it in conflicts_of(*made.models())] == ["r1"] * count


@pytest.mark.parametrize("name", ["truck_drone", "fixed_route", "rooftop", "air_taxi"])
def test_every_operation_gives_heights_and_drops_them_again(name):
    plain = example(name)
    keys = {"heights_m": [90, 60], "separation_m": 5000}
    scenario = plain.changed(drone=plain.to_dict()["drone"] | keys)
    plan = planner.solve(scenario, iterations=50)
    assert {height for own in heights(plan) for height in own} == {60, 90}
    assert planner.check(scenario, Plan.model_validate(plan.to_dict())) == []
    again = planner.solve(plain, iterations=0, start_from=plan)
    assert "height" not in json.dumps(again.to_dict())


def test_a_group_keeps_to_its_own_heights_and_clear_of_one_that_has_none():
    made = two_drones()
    del made.scenario["drone"]["heights_m"], made.scenario["drone"]["separation_m"]
    own = {"heights_m": [60, 110], "separation_m": 50}
    made.scenario["fleet"] = [
        {"id": "low", "kind": "drone", "depot": "hub"},
        {"id": "high", "kind": "drone", "depot": "hub", "drone": own},
    ]
    for vehicle, name in zip(made.plan["vehicles"], ("low-1", "high-1"), strict=True):
        vehicle["id"] = name
    scenario, plan = made.models()
    assert heights(kept_apart(scenario, plan)) == [[None, None], [110, 110]]
    assert highest_m(scenario) == 110


def test_missions_and_map_files_carry_the_heights():
    made = two_drones(flown_at=(60, 80)).on_globe()
    made.steps("drone-1")[2]["height_m"], made.steps("drone-2")[2]["height_m"] = 80, 60
    scenario, plan = made.models()
    archive = zipfile.ZipFile(io.BytesIO(missions.write(scenario, plan, "ardupilot")))
    items = json.loads(archive.read("drone-1-sortie-01.plan"))["mission"]["items"]
    assert [it["Altitude"] for it in items if "Altitude" in it] == [60, 60, 0, 80, 80, 0]
    assert b"Heights (m): 60; 80" in archive.read("pilot-sheet.html")
    legs = [it["properties"] for it in json.loads(geojson.write(scenario, plan))["features"]]
    assert [it["height_m"] for it in legs if it["kind"] == "leg"] == [60, 80, 80, 60]
    text = kml.write(scenario, plan).decode()
    assert (text.count("relativeToGround"), text.count(",80<")) == (4, 2)


@pytest.mark.parametrize(("heights_m", "kept"), [([60, 130], 1), ([60, 110], 0)])
def test_a_zone_is_above_us_only_above_the_highest(heights_m, kept):
    ring = [[5.1, 52.1], [5.11, 52.1], [5.11, 52.11], [5.1, 52.1]]
    zones = collection(feature("Polygon", [ring], lower="120 m AGL"))
    day = Scenario.model_validate({"cruise_height_m": 60, "drone": {"heights_m": heights_m}})
    assert len(imported(zones, into=day).zones) == kept
