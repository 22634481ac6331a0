import pytest
from playwright.sync_api import expect

from planner.model import Scenario
from tests.geo.town import answering, at, block

pytestmark = pytest.mark.no_charts

PICTURE = b'<svg xmlns="http://www.w3.org/2000/svg"><text y="99">A tile</text></svg>'
# A draft with no depot, so that no search competes with the test.
DRAFT = Scenario(
    sites=[
        {"id": str(node), "kind": "customer", "lon": at(node)[0], "lat": at(node)[1]}
        for node in (0, 22, 44)
    ]
)


@pytest.fixture(scope="module")
def replies():
    return []


@pytest.fixture(scope="module")
def tile_status():
    return [403]


@pytest.fixture(scope="module")
def server_settings(replies, tile_status):
    def tile(*_):
        return tile_status[0], PICTURE, {"Content-Type": "image/svg+xml"}

    with answering(lambda *_: replies.pop(0)) as url, answering(tile) as tiles:
        yield {"SKYHAUL_OVERPASS_URL": url, "SKYHAUL_TILES": tiles + "/{z}/{x}/{y}"}


@pytest.fixture
def page(screen):
    return screen.open(DRAFT, "cities").page


def click(scope, label):
    scope.get_by_role("button", name=label, exact=True).click()


def entry(page, name):
    return page.locator("[class*=st-key-city-]", has_text=name)


def upload(page, name, content, city):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_label("Name for the city")).to_have_value(city)
    click(page, "Add city")


def test_an_uploaded_city_is_driven_in_and_removed(screen, page, tile_status):
    upload(page, "cut_off_file.osm", block()[:-40], "Cut Off File")
    expect(page.get_by_text("cut_off_file.osm: is damaged")).to_be_visible()
    upload(page, "smallville-latest.osm", block(), "Smallville")
    expect(page.get_by_text("Smallville is ready: 1.8 km of streets")).to_be_visible()
    expect(page.get_by_label("Name for the city")).to_have_count(0)  # The form is emptied.
    upload(page, "SmallVille.osm", block(), "SmallVille")
    expect(page.get_by_text("Choose another name, or replace it")).to_be_visible()

    page.get_by_text("Replace a city of the same name").last.click()
    click(page, "Add city")
    expect(page.get_by_text("Smallville is ready")).to_be_visible()
    expect(entry(page, "Smallville")).to_have_count(1)
    expect(entry(page, "La Serena")).to_contain_text("Comes with Skyhaul")

    click(entry(page, "Smallville"), "Use for this scenario")
    screen.wait_for_plan()
    assert (screen.saved().truck.travel, screen.saved().truck.city) == ("roads", "Smallville")

    body, tiles = screen.map.locator("body"), screen.map.locator(".leaflet-tile-pane > div")
    expect(tiles).to_have_css("opacity", "0")
    expect(body).to_have_attribute("data-tiles", "false")
    expect(body).to_have_attribute("data-streets", "true")
    credit = screen.map.get_by_role("link", name="OpenStreetMap")
    expect(credit).to_have_attribute("href", "https://www.openstreetmap.org/copyright")
    tile_status[0] = 200
    screen.map.get_by_role("button", name="Zoom out").click()
    expect(body).to_have_attribute("data-tiles", "true")
    expect(tiles).to_have_css("opacity", "1")

    page.get_by_role("link", name="Cities").click()
    expect(entry(page, "Smallville")).to_contain_text("In use")
    click(entry(page, "Smallville"), "Remove")
    expect(page.get_by_role("dialog").get_by_role("listitem")).to_have_text(["Untitled"])
    page.wait_for_timeout(800)
    click(page, "Yes, remove it")
    expect(page.get_by_text("Removed Smallville.")).to_be_visible()
    assert not (screen.server.home / "cities/Smallville.npz").exists()


def test_streets_are_downloaded_for_the_view_and_a_wait_can_be_stopped(page, replies):
    replies += [(200, block(), {}), (429, b"", {})]
    page.get_by_label("Name for the area").fill("Viewtown")
    click(page, "Get streets for this view")
    expect(entry(page, "Viewtown")).to_contain_text("2 km of streets")

    expect(page.get_by_label("Name for the area")).to_have_value("")
    page.get_by_label("Name for the area").fill("Busytown")
    click(page, "Get streets for this view")
    expect(page.get_by_text("is busy. Trying again in")).to_be_visible()
    click(page.get_by_test_id("stMain"), "Stop")
    expect(page.get_by_text("Trying again in")).to_be_hidden()
    expect(entry(page, "Busytown")).to_have_count(0)
