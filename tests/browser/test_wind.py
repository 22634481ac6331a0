import pytest
from playwright.sync_api import expect

from planner.model import Scenario
from tests.geo.town import answering
from tests.wind.test_forecast import reply

pytestmark = pytest.mark.no_charts

DAY = Scenario(
    mode="rooftop",
    sites=[
        {"id": "d", "kind": "depot", "lon": 10, "lat": 50},
        {"id": "r", "kind": "rooftop", "lon": 10.04, "lat": 50.01},
    ],
    jobs=[{"id": "j", "to": "r"}],
    drone={"speed_kmh": 60, "max_wind_kmh": 35},
)


@pytest.fixture(scope="module")
def server_settings():
    replies = [(429, b"", {}), reply({14: 41.5})]
    with answering(lambda *_: replies.pop(0)) as url:
        yield {"SKYHAUL_OPEN_METEO_URL": url}


def test_the_wind_is_set_on_the_map_or_from_the_forecast(screen):
    page, box = screen.open(DAY).page, screen.map.locator(".wind")
    box.get_by_text("No wind").click()
    for label, text in (("Speed (km/h)", "30"), ("From (degrees)", "90")):
        box.get_by_label(label).fill(text)
        box.get_by_label(label).press("Enter")
    expect(box).to_contain_text("Wind 30 km/h from E")
    screen.wait_for_plan()
    assert dict(screen.saved().wind) == {"speed_kmh": 30, "from_deg": 90}

    box.get_by_role("button", name="Get the forecast").click()
    expect(page.get_by_text("is busy")).to_be_visible()
    box.get_by_role("button", name="Get the forecast").click()
    expect(page.get_by_text("The strongest wind at 80 m")).to_be_visible()
    expect(box).to_contain_text("It grounds all drones")
    expect(box.get_by_label("Speed (km/h)")).to_have_value("41.5")
