import pytest
from playwright.sync_api import expect

from planner.model import Scenario
from tests.geo.town import answering, at, block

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
def server_settings(replies):
    with answering(lambda *_: replies.pop(0)) as url:
        yield {"SKYHAUL_OVERPASS_URL": url}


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


def test_an_uploaded_city_is_driven_in_and_removed(screen, page):
    upload(page, "cut_off_file.osm", block()[:-40], "Cut Off File")
    expect(page.get_by_text("cut_off_file.osm: is damaged")).to_be_visible()
    upload(page, "smallville-latest.osm", block(), "Smallville")
    expect(page.get_by_text("Smallville is ready: 1.8 km of streets")).to_be_visible()
    upload(page, "SmallVille.osm", block(), "SmallVille")
    expect(page.get_by_text("Choose another name, or replace it")).to_be_visible()

    click(entry(page, "Smallville"), "Use for this scenario")
    screen.wait_for_plan()
    assert (screen.saved().truck.travel, screen.saved().truck.city) == ("roads", "Smallville")

    page.get_by_role("link", name="Cities").click()
    expect(entry(page, "Smallville")).to_contain_text("In use")
    click(entry(page, "Smallville"), "Remove")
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
