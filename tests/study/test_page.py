import pytest
from streamlit.testing.v1 import AppTest

from planner.runtime.settings import APP_ROOT
from planner.store import Library
from planner.store.studies import Studies
from planner.ui.compare import job
from planner.ui.workspace.planning import Planning
from tests.compare.cases import random_day
from tests.store.test_library import run_sql


@pytest.fixture
def app(monkeypatch):
    """Its jobs end before the page is drawn again."""
    monkeypatch.setattr(Planning, "_search", lambda *_, **__: None)
    monkeypatch.setattr(job, "stop_when_unwanted", lambda thread, *_: thread.join())
    days = [random_day("rooftop", 4, seed).changed(name=f"Day {seed}.5") for seed in (1, 2)]
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=600)
    app.query_params["scenario"] = [Library().create(day).id for day in days][-1]
    return app.switch_page("pages/compare.py").run()


def widget(widgets, label):
    return next(it for it in widgets if it.label.startswith(label))


def press(app, label):
    assert not widget(app.button, label).click().run().exception


def test_a_study_of_saved_scenarios_is_resumed_and_removed(app, monkeypatch):
    app.radio(key="compared").set_value("Many days").run()
    widget(app.radio, "**Days**").set_value("Saved scenarios").run()
    press(app, "Run the study")
    assert "no days to plan" in app.error[0].value
    widget(app.multiselect, "Each gives").set_value([it.id for it in Library().entries()])
    press(app, "Run the study")
    assert "Best option" in app.success[0].value
    assert list(app.dataframe[1].value["Day"]) == ["Day 2.5", "Day 1.5"]

    run_sql(Library(), "DELETE FROM study_rows WHERE day = 1")
    monkeypatch.setenv("SKYHAUL_SCHEDULER", "nowhere://")
    press(app, "Open")
    assert "Stopped after 3 of 6 plans." in [it.value for it in app.warning]
    assert not app.success and app.info[0].value.startswith("So far")
    press(app, "Resume")
    assert "can\\'t be reached" in app.error[0].value
    app.selectbox(key="resume-on").set_value("This computer")
    press(app, "Resume")
    assert app.success and [it.rows for it in Studies(Library()).entries()] == [6]
    press(app, "Remove for good")
    assert not app.success and not Studies(Library()).entries()


def test_a_study_s_settings_outlast_a_look_at_the_depot_sites(app):
    app.radio(key="compared").set_value("Many days").run()
    widget(app.number_input, "Number of days").set_value(7)
    widget(app.selectbox, "Search for each").set_value(3.0).run()
    for view in ("Depot sites", "Many days"):
        app.radio(key="compared").set_value(view).run()
    assert widget(app.number_input, "Number of days").value == 7
    assert widget(app.selectbox, "Search for each").value == 3.0


def test_the_grid_covers_the_map_in_view_and_a_second_depot_can_be_undone(app):
    app.radio(key="compared").set_value("Depot sites").run()
    workspace = app.session_state["workspace"]
    before = workspace.scenario
    app.session_state["depot-sites"].view = (0, 0, 2000, 2000)
    widget(app.selectbox, "Depot").set_value((before.sites_of("depot")[0].id, True))
    widget(app.number_input, "Sites in the grid").set_value(4)
    press(app, "Find the best")
    press(app, "Use")
    assert set(workspace.scenario.sites_of("depot")[1].point) <= {500, 1500}
    assert workspace.plan is not None
    press(app, "Undo")
    assert workspace.scenario == before
