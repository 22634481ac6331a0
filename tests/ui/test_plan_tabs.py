"""The tabs on a plan's risks: its replays and its conflicts. And flights in the playback."""

import pytest

from planner import solve
from planner.drawing.timeline import timeline_figure
from planner.ui.edits import jobs
from planner.ui.map.scene import build_scene
from planner.ui.plan import editor, replays
from tests.simulation.test_replay import day
from tests.ui.test_screen import drawn, opened

ROOF = {"kind": "rooftop", "service_min": 1}


@pytest.fixture
def scenes(monkeypatch):
    sent = []
    monkeypatch.setattr(editor, "show_scene", lambda scene, *_, **__: sent.append(scene))
    return sent


def test_replays_run_only_in_their_tab_and_mark_what_is_fragile(scenes, monkeypatch):
    monkeypatch.setattr(replays, "SECONDS_EACH", 0.01)
    scenario = day({"a": (10, {"windows": [[0, 12]]}), "b": (11, {})})
    app, tab = opened(scenario, solve(scenario, iterations=20)), {"tabs-customers": replays.TITLE}
    assert "replays" not in app.session_state and "fragile" not in scenes[-1]

    [risk] = drawn(app, **tab).dataframe[0].value.to_dict("records")
    assert risk["Parcel or vehicle"] == "a" and 12 <= int(risk["Chance"][:-1]) <= 19
    assert scenes[-1]["fragile"] == {"places": [(10_000, 0)], "flights": []}

    next(it for it in app.button if "margin" in it.label).click()
    assert list(drawn(app, **tab).dataframe[1].value["Margin"]) == ["0%", "5%", "10%", "20%"]
    next(it for it in app.button if it.label == "10%").click()
    workspace = drawn(app, **tab).session_state["workspace"]
    assert workspace.scenario.safety_margin == 0.1
    assert workspace.plan.objective == pytest.approx(1.1 * 22)
    assert len(app.dataframe) == 2

    app.number_input(key="replay-spread").set_value(0)
    drawn(app, **tab)
    assert "fragile" not in scenes[-1]


def test_conflicts_are_listed_and_marked_and_a_second_height_cures_them(scenes):
    def shown(heights_m):
        scenario = day(
            {"r": (3, ROOF), "s": (3, ROOF | {"y": 90})},
            mode="rooftop",
            jobs=[{"id": "j", "to": "r"}, {"id": "k", "to": "s"}],
            drone={"count": 2, "speed_kmh": 60, "separation_m": 50, "heights_m": heights_m},
        )
        app = opened(scenario, solve(scenario, iterations=5))
        return drawn(app, **{"tabs-parcels": "Conflicts"})

    out, back = shown([60]).dataframe[0].value.to_dict("records")
    assert (out["Time"], {out["Drone"], out["Other drone"]}) == ("08:00:00", {"Drone 1", "Drone 2"})
    assert back["Conflict"].endswith("both at a height of 60 m")
    assert scenes[-1]["conflicts"]
    assert not shown([60, 80]).dataframe and not scenes[-1]["conflicts"]


def test_a_late_sample_is_marked_in_the_figures_the_list_the_map_and_the_timeline(scenes):
    sample = {"id": "j", "name": "Blood", "from": "r", "to": "lab", "due": 5, "late_min": 30}
    scenario = day(
        {"r": (3, ROOF), "lab": (7, ROOF)}, mode="rooftop", jobs=[sample], drone={"speed_kmh": 60}
    )
    plan = solve(scenario, iterations=5)
    [strip] = [it.proto.body for it in opened(scenario, plan).get("html") if "<dl" in it.proto.body]
    assert '<div class="alarm"><dt>Jobs on time</dt><dd>0<' in strip
    assert "0.7 for each kilometre flown and 0.3 for each sortie" in strip
    # 7 km at 60 km/h and a minute to load, against 5 minutes.
    [row] = scenes[-1]["board"]["late"]["rows"]
    assert (row["reason"], row["target"]["id"]) == ("Blood is 3 min late.", "j")
    [mark] = [it for it in scenes[-1]["sites"] if it.get("late")]
    assert (mark["id"], mark["tip"][2]) == ("lab", "Blood is 3 min late")
    keys = {it.name for it in timeline_figure(scenario, plan).data if it.showlegend is not False}
    assert {"Late", "Ready to due"} <= keys

    strict = jobs.change(scenario, "j", {"late_min": None})
    scene = build_scene(strict, solve(strict, iterations=5))
    assert [(it["id"], it["failed"]) for it in scene["requests"]] == [("j", True)]
    assert {"label": "Job not served", "line": "failed"} in scene["legend"]


def test_the_playback_takes_each_leg_at_its_speed_in_the_wind():
    wall = [[3000, -4000], [3000.1, -4000], [3000.1, 4000], [3000, 4000]]
    scenario = day(
        {"r": (6, ROOF)},
        mode="rooftop",
        jobs=[{"id": "j", "to": "r"}],
        zones=[{"id": "wall", "polygon": wall}],
        wind={"speed_kmh": 30, "from_deg": 0},
        drone={"speed_kmh": 60, "takeoff_min": 1},
    )
    flight = build_scene(scenario, solve(scenario, iterations=1))["vehicles"][0]["steps"][0]
    # Each leg is 5 km, with 24 km/h of the wind along it and 18 across.
    north, south = (300 / ((60**2 - 18**2) ** 0.5 + tail) for tail in (-24, 24))
    first = north if flight["path"][1][1] > 0 else south
    assert flight["passes"][:2] == pytest.approx([1, 1 + first], abs=0.002)
    assert flight["passes"][-1] == pytest.approx(1 + north + south, abs=0.01)
