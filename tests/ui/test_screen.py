"""Every part of the planning screen draws in every operation, and the server starts as told."""

import socket

import pytest
from streamlit.testing.v1 import AppTest

from planner import InputError, solve
from planner.compare.grid import Sweep
from planner.compare.run import run_sweep
from planner.costs import running_cost
from planner.drawing.colours import vehicle_colours
from planner.drawing.selection import Selection
from planner.drawing.timeline import timeline_figure
from planner.examples import example
from planner.files.intake import formats
from planner.model.fleet import BATTERY_NEEDS
from planner.modes import MODES
from planner.modes.figures import Figure
from planner.runtime.settings import APP_ROOT
from planner.store import Library
from planner.ui.compare import charts, table
from planner.ui.edits import fleet, sites
from planner.ui.import_data.destination import glance
from planner.ui.launch import launch
from planner.ui.map import bridge
from planner.ui.map.backdrop import tiles
from planner.ui.map.routes import route_list
from planner.ui.map.scene import build_scene
from planner.ui.plan import money, timeline_tab
from planner.ui.plan.figures import Tile
from planner.ui.plan.status import quality
from planner.ui.workspace.planning import Planning
from tests.check.fleet_days import carrier

PATIENCE_S = 300
SECTIONS = ("drone", "battery_horiz_075", "local_shipping", "calendar_today", "casino", "tune")
SECTIONS += ("schedule", "payments")


@pytest.fixture(scope="module", params=MODES)
def planned(request):
    scenario = example(request.param)
    return scenario, solve(scenario, iterations=20)


def opened(scenario, plan=None):
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=PATIENCE_S)
    app.query_params["scenario"] = Library().create(scenario, plan).id
    return drawn(app, **{bridge.PAINTED: True})


def drawn(app, **state):
    for key, value in {**dict.fromkeys(SECTIONS, True), **state}.items():
        app.session_state[key] = value
    app.run()
    assert not app.exception
    return app


def test_all_that_can_be_selected_is_drawn_without_changing_the_scenario(planned):
    scenario, plan = planned
    app = opened(scenario, plan)
    workspace = app.session_state["workspace"]
    drone = next(each for each in plan.vehicles if each.kind == "drone" and each.activities)
    flight = [activity.type for activity in drone.activities].index("fly")
    one_of_each = {site.kind: site.id for site in scenario.sites}.values()
    for workspace.selection in (
        *(Selection("site", site_id) for site_id in one_of_each),
        *(Selection("zone", zone.id) for zone in scenario.zones),
        *(Selection("job", job.id) for job in scenario.jobs[:1]),
        Selection("flight", drone.id, flight),
    ):
        assert "Close" in [button.label for button in drawn(app).button]
    jobs = {"rooftop": "parcels", "air_taxi": "trips"}.get(scenario.mode, "customers")
    for tab in [tab.label for tab in app.tabs]:
        drawn(app, **{f"tabs-{jobs}": tab})
    assert workspace.scenario == scenario


@pytest.mark.parametrize("model", BATTERY_NEEDS)
def test_each_battery_model_has_its_fields(model):
    draft = sites.delete(example("truck_drone"), example("truck_drone").sites_of("depot")[0].id)
    app = opened(fleet.change_battery(draft, {"model": model}))
    [recharge] = [field for field in app.number_input if field.label.startswith("Recharge")]
    recharge.set_value(7.0)
    battery = drawn(app).session_state["workspace"].scenario.drone.battery
    assert (battery.model, battery.charge_min) == (model, 7)


def test_map_and_timeline_give_each_vehicle_the_same_colour(planned):
    scenario, plan = planned
    on_map = {each["colour"] for each in build_scene(scenario, plan)["vehicles"] if each["steps"]}
    bars = timeline_figure(scenario, plan).to_dict()["data"]
    coloured = [trace["marker"]["color"] for trace in bars if "marker" in trace]
    assert {each for colours in coloured if isinstance(colours, list) for each in colours} == on_map


def test_a_bound_is_told_in_plain_words_and_never_flatters(planned):
    scenario, plan = planned
    objective, bound = (98.77, 100) if MODES[scenario.mode].maximise else (100, 98.77)
    bounded = plan.model_copy(update={"status": "feasible", "objective": objective, "bound": bound})
    assert "more than 1.3% better" in quality(bounded)[2]
    assert table.quality(bounded) == "Within 1.3% of the best"


def test_the_list_of_routes_holds_every_job_once(planned):
    scenario, plan = planned
    board = route_list(scenario, plan)

    def jobs_in(rows):
        for row in rows:
            yield from [] if row.get("parcels") else row.get("jobs", [])
            yield from jobs_in([*row.get("parcels", []), *row.get("sorties", [])])

    served = [job for route in board["routes"] for job in jobs_in(route["rows"])]
    left_out = [job for group in board["unserved"] for job in jobs_in(group["rows"])]
    assert sorted([*served, *left_out]) == sorted(MODES[scenario.mode].job_ids(scenario))
    assert left_out == [entry.job for entry in plan.unserved]
    counts = [int(route["facts"][0].split()[0]) for route in board["routes"] if route["facts"]]
    assert sum(counts) == len(served)


def test_every_rule_of_a_carrier_has_a_field_that_shows_its_value():
    scenario, plan = carrier().models()
    app = opened(scenario, plan)
    workspace = app.session_state["workspace"]

    def fields(site_id):
        workspace.selection = Selection("site", site_id)
        drawn(app)
        widgets = (*app.number_input, *app.text_input, *app.multiselect, *app.checkbox)
        return {widget.label: widget.value for widget in widgets}

    van = {
        "Trucks": 2,
        "Working hours": "08:00–09:03",
        "Longest duty (min)": "63",
        "Skills": ["cold"],
        "Reloading (min)": "5",
        "Break starts within": "08:15–08:25",
        "Break lasts (min)": 10,
        "Load space (litres)": "30",
        "Parking (min)": 1,
        "Most parcels on a sortie": 2,
        "Room (litres)": "10",
        "Shortest flight (m)": 5000,
        "May wait on the ground at the depot": True,
        "Truck, per day": 40,
    }
    order = {"Volume (litres)": 30, "Ready at the depot": "08:34", "May be late by (min)": 2}
    assert (van | order).items() <= fields("d").items()
    assert any("2 min late" in text.value for text in app.markdown)
    assert {"Needs": ["cold"], "Shared visit": "door"}.items() <= fields("twin").items()
    assert (fields("a")["Pickup (kg)"], fields("c")["Priority"]) == (8, 5)
    assert fields("f")["Price of skipping"] == "12"
    app.radio[0].set_value("express")
    depot_drones = fields("hub")
    assert (depot_drones["Drones"], depot_drones["Drone, per day"]) == (1, 3)
    assert "Parking (min)" not in depot_drones
    assert workspace.scenario == scenario


def test_the_money_adds_up_by_kind_and_by_vehicle():
    scenario, plan = carrier().models()
    cost = running_cost(scenario, plan)
    for amounts in (money.spent_on(cost), money.spent_by(scenario, plan, cost)):
        assert sum(amounts.values()) == pytest.approx(plan.objective)


def test_air_taxis_show_their_pickup_times_and_every_pad_s_name():
    taxis = example("air_taxi")
    taxis = sites.add(taxis, "pad", taxis.sites[0].point)
    assert build_scene(taxis, None)["sites"][-1]["caption"] == taxis.sites[-1].id
    routes = route_list(taxis, solve(taxis, iterations=20))["routes"]
    times = {row["jobs"][0]: row["time"] for it in routes for row in it["rows"] if "jobs" in row}
    assert times
    assert times.items() <= {job.id: taxis.clock(job.pickup) for job in taxis.jobs}.items()


def test_figures_that_tie_get_an_axis_of_round_numbers():
    low, high = charts.tie_range([15.29914485, 15.29914486])["range"]
    assert (high - low, charts.tie_range([15.3, 15.9])) == (pytest.approx(2), {})


@pytest.mark.parametrize(
    ("minutes", "shown"),
    [(959, ("23:59", "")), (1030, ("01:10", "next day")), (2400, ("00:00", "on day 3"))],
)
def test_a_finish_after_midnight_is_a_clock_time(minutes, shown):
    tile = Tile.of(example("truck_drone"), Figure("finish_min", "Finish", minutes, "clock"))
    assert (tile.value, tile.aside) == shown


def test_a_large_fleet_is_paged_by_whole_crews(planned, monkeypatch):
    _, plan = planned
    monkeypatch.setattr(timeline_tab, "MOST_ACTIVITIES", 1)
    pages = timeline_tab.pages_of(plan)
    crews = [[it.vehicle, *it.drones] for page in pages for it in page]
    assert len(pages) == len(crews)
    assert sum(map(len, crews)) == len(plan.vehicles)


def test_the_timeline_shows_idle_vehicles_last():
    [page] = timeline_tab.pages_of(carrier().models()[1])
    assert [it.vehicle.id for it in page] == ["van-1", "express-1", "van-2"]


def test_tiles_are_on_until_turned_off(monkeypatch):
    monkeypatch.delenv("SKYHAUL_TILES", raising=False)
    assert "OpenStreetMap" in tiles()["credit"]
    monkeypatch.setenv("SKYHAUL_TILES", "off")
    assert tiles() is None


def test_a_busy_port_is_refused_with_a_cure():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="--port"):
        launch(taken.getsockname()[1], open_browser=False)


def test_another_operation_opens_its_example_until_something_is_edited(monkeypatch):
    monkeypatch.setattr(Planning, "_search", lambda *_, **__: None)
    app = drawn(AppTest.from_file(APP_ROOT / "app.py", default_timeout=PATIENCE_S))
    workspace = app.session_state["workspace"]

    def choose(mode):
        next(box for box in app.selectbox if box.label == "Operation").set_value(mode)
        return drawn(app).session_state["workspace"].scenario

    assert choose("rooftop") == example("rooftop")
    next(box for box in app.number_input if box.label == "Drone speed (km/h)").set_value(45.0)
    drawn(app)
    assert workspace.last_edit == "Changed the drones: drone speed → 45 km/h"
    assert choose("air_taxi").sites == example("rooftop").sites


@pytest.mark.parametrize(
    ("row", "elsewhere"), [("-30.03,-51.22", True), ("-29.91,-71.25", False), (",", False)]
)
def test_orders_in_another_city_are_another_day(row, elsewhere):
    orders = formats.read("orders.csv", f"id,lat,lon\nnew,{row}\n".encode(), None)
    assert glance([orders], example("truck_drone")).lie_elsewhere == elsewhere


def test_in_a_large_fleet_a_truck_s_drones_share_a_shade_of_their_own():
    plan = solve(example("truck_drone").with_counts(trucks=3), iterations=20)
    colours = vehicle_colours(plan)
    shades = {(vehicle.truck or vehicle.id, colours[vehicle.id]) for vehicle in plan.vehicles}
    assert len(shades) == len(set(colours.values())) == 6


def test_the_heat_map_names_a_fleet_that_has_no_plan():
    day = example("truck_drone")
    pinned = sites.change(day, day.sites_of("customer")[0].id, {"truck": "truck-2"})
    sweep = Sweep(pinned, (0, 1), (1, 2), iterations=20)
    labels = charts.heat_map(sweep, list(run_sweep(sweep)), "objective").layout.annotations
    assert [label.y for label in labels if label.text == "No plan"] == ["1 truck"] * 2
