import json

import pytest
from playwright.sync_api import expect

from planner.model import Scenario
from tests.intake.address_server import AddressServer, house, street

pytestmark = pytest.mark.no_charts

ORDERS = """Orders for Tuesday;;;;;

Order no.;Type;Customer;Latitude;Longitude;Heft
hub;Depot;Warehouse;-29,915;-71,252;
007;Customer;<b>Peña</b> **x**;-29,9027;-71,249;1,5
008;Customer;Clinic;-29,926;-71,241;0,5
009;Customer;Swapped;-71,245;-29,91;2
010;Customer;Nowhere;0;0;1
"""
ANSWERS = {"Prat 1": [house(-71.25, -29.905)], "Cordovez": [street(-71.246, -29.904, "Cordovez")]}


@pytest.fixture(scope="module")
def addresses():
    with AddressServer(ANSWERS) as server:
        yield server


@pytest.fixture(scope="module")
def server_settings(addresses):
    return {"SKYHAUL_NOMINATIM_URL": addresses.url}


@pytest.fixture
def page(screen):
    """On a draft that can't be planned, so that no search competes with the test."""
    site = {"id": "first", "kind": "customer", "lon": -71.255, "lat": -29.92}
    screen.open(Scenario(name="Tuesday", sites=[site]), "import_data")
    return screen.page


def upload(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)


def paste(page, text):
    box = page.get_by_label("Or paste from a spreadsheet")
    box.fill(text)
    box.blur()


def button(page, name):
    return page.get_by_role("button", name=name)


def set_column(screen, header, field):
    screen.map.wait_for_function("window.skyhaul?.settled")
    column = screen.page.get_by_role("combobox", name=header)
    column.evaluate("box => box.scrollIntoView({block: 'center'})")
    column.click()
    column.fill(field)
    screen.page.get_by_role("option", name=field).click()


def click_map(screen, point):
    screen.map.wait_for_function("window.skyhaul?.settled && skyhaul.scene.clickable")
    screen.map.frame_element().scroll_into_view_if_needed()
    screen.page.mouse.click(*screen.pixel(point))


def test_a_list_is_previewed_corrected_imported_and_undone(screen, page):
    upload(page, "orders.csv", ORDERS.encode("cp1252"))
    expect(page.get_by_text("2 rows can't be imported yet")).to_be_visible()
    expect(button(page, "Import 1 depot, 2 customers")).to_be_disabled()

    set_column(screen, "Heft", "Weight")
    expect(page.get_by_text('"Heft" as weight')).to_be_visible()
    button(page, "Take the suggested place").click()
    expect(page.get_by_text("1 row can't be imported yet")).to_be_visible()
    click_map(screen, (-71.247, -29.918))
    expect(button(page, "Import 1 depot, 4 customers")).to_be_enabled()
    assert len(screen.saved().sites) == 1

    button(page, "Import 1 depot, 4 customers").click()
    expect(page.get_by_text("Imported 1 depot, 4 customers.")).to_be_visible()
    sites = {site.id: site for site in screen.saved().sites}
    assert (sites["007"].name, sites["007"].weight_kg) == ("<b>Peña</b> **x**", 1.5)
    assert sites["009"].point == (-71.245, -29.91)
    assert sites["010"].point == pytest.approx((-71.247, -29.918), abs=3e-4)

    button(page, "Undo the import").click()
    expect(page.get_by_text("Imported 1 depot")).to_be_hidden()
    assert [site.id for site in screen.saved().sites] == ["first"]


def test_addresses_go_out_only_when_the_planner_sends_them(screen, page, addresses):
    paste(page, "Name\tAddress\n**Ana**\tPrat 1\nBeto\tCordovez")
    expect(page.get_by_text("row 2 (**Ana**)").first).to_be_visible()
    expect(button(page, "Send 2 addresses")).to_be_visible()
    assert addresses.queries == []

    button(page, "Send 2 addresses").click()
    expect(page.get_by_text("1 row can't be imported yet")).to_be_visible()
    assert addresses.queries == ["Prat 1", "Cordovez"]
    page.get_by_text("Leave out what can't be imported").click()
    button(page, "Import 1 customer").click()
    expect(page.get_by_text("There is no depot yet")).to_be_visible()
    assert screen.saved().sites[1].point == (-71.25, -29.905)


def test_airspace_above_the_cruising_height_is_counted_and_left_out(screen, page):
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [lon, -29.91]},
            "properties": {"name": name, "radius": 400, "floor": floor},
        }
        for name, lon, floor in (("Stadium", -71.25, "GND"), ("Approach", -71.26, "300 m AGL"))
    ]
    upload(page, "zones.json", json.dumps({"features": features}).encode())
    expect(button(page, "Import 2 zones")).to_be_visible()
    expect(page.get_by_text("A plan is no flight authorisation")).to_be_visible()

    page.get_by_label("Cruising height").fill("120")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Left out 1 zone wholly above")).to_be_visible()
    button(page, "Import 1 zone").click()
    expect(page.get_by_text("Imported 1 zone.")).to_be_visible()
    saved = screen.saved()
    assert ([zone.name for zone in saved.zones], saved.cruise_height_m) == (["Stadium"], 120)


def test_a_template_starts_a_new_scenario_on_its_city_s_streets(screen, page):
    upload(page, "scan.pdf", b"%PDF-1.7")
    expect(page.get_by_text("is a PDF")).to_be_visible()
    with page.expect_download() as download:
        page.locator(".st-key-template-customers-xlsx button").click()
    upload(page, "Monday.xlsx", download.value.path().read_bytes())
    page.get_by_text("Start a new scenario").click()
    screen.map.wait_for_function("window.skyhaul?.scene?.sites.length === 3")
    before = page.url
    button(page, "Import 1 depot, 2 customers").click()
    page.wait_for_url(lambda url: url != before and "scenario=" in url)
    saved = screen.saved()
    assert (saved.name, len(saved.sites), saved.truck.city) == ("Monday", 3, "la-serena")
    assert saved.truck.stop_min > 0 and saved.drone.min_flight_m > 0

    button(page, "Undo the import").click()
    page.wait_for_url(before)
    assert "Monday" not in [entry.name for entry in screen.server.library.entries()]


def test_the_next_day_is_a_scenario_of_its_own(screen):
    at = {"lon": -71.255, "lat": -29.92}
    monday = Scenario(
        name="Week one",
        date="2026-05-04",
        sites=[{"id": "hub", "kind": "depot", **at}, {"id": "A1", "kind": "customer", **at}],
        zones=[{"id": "park", "lon": -71.24, "lat": -29.9, "radius_m": 200}],
        truck={"count": 3},
    )
    page = screen.open(monday, "import_data").page
    before = page.url
    rows = [(1, "05", 905), (2, "05", 905), (3, "05", 91), (4, "06", 915)]
    lines = (f"A{n},2026-05-{day},-29.{lat},-71.25" for n, day, lat in rows)
    paste(page, "\n".join(["id,Date,lat,lon", *lines]))
    expect(page.get_by_role("radio", name="Next day")).to_be_checked()
    expect(page.get_by_text("Left out 1 order for another day")).to_be_visible()
    expect(page.get_by_role("checkbox", name="2 orders in 1 visit")).to_be_checked()

    page.get_by_text("Replace its 1 customer").click()
    page.get_by_text("Keep other days' orders (4)").click()
    expect(button(page, "Replace 1 customer with 4 customers")).to_be_enabled()
    page.get_by_text("Next day:").click()
    page.get_by_text("Keep other days' orders (1)").click()
    expect(button(page, "Import 3 customers")).to_be_enabled()
    page.get_by_label("Name", exact=True).fill("Tuesday's round")
    button(page, "Import 3 customers").click()
    page.wait_for_url(lambda url: url != before and "scenario=" in url)
    saved = screen.saved()
    assert (saved.name, str(saved.date)) == ("Tuesday's round", "2026-05-05")
    assert (saved.sites[0], saved.zones, saved.truck) == (
        monday.sites[0],
        monday.zones,
        monday.truck,
    )
    assert [site.visit for site in saved.sites[1:]] == ["A1", "A1", None]
    assert screen.server.library.load(before.split("scenario=")[1]).scenario == monday


def test_the_import_waits_during_a_visit_to_cities_and_the_last_word_wins(screen, page):
    upload(page, "late.csv", b"id,position,Heft\na,,1\nb,,2\nc,-29.91 -71.25,3")
    set_column(screen, "Heft", "Weight")
    expect(page.get_by_text('"Heft" as weight')).to_be_visible()
    click_map(screen, (-71.251, -29.912))
    expect(page.get_by_text("1 row can't be imported yet")).to_be_visible()
    click_map(screen, (-71.252, -29.914))
    expect(button(page, "Import 3 customers")).to_be_enabled()

    page.get_by_text("See and correct the 3 rows").click()
    grid = page.get_by_test_id("stDataFrame")
    grid.scroll_into_view_if_needed()
    grid.click(position={"x": 20, "y": 52})
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    page.locator(".gdg-input").fill("-29.9, -71.24")
    page.keyboard.press("Enter")
    screen.map.wait_for_function("skyhaul.scene.sites.some(site => site.at[0] === -71.24)")

    page.get_by_role("link", name="Cities").click()
    expect(page.get_by_role("heading", name="Cities", exact=True)).to_be_visible()
    expect(page.get_by_text("Upload lists or airspace")).to_be_hidden()
    page.get_by_role("link", name="Import").click()
    expect(button(page, "late.csv")).to_be_visible()
    button(page, "Import 3 customers").click()
    expect(page.get_by_text("Imported 3 customers.")).to_be_visible()
    _, typed, clicked, _ = screen.saved().sites
    assert (typed.point, typed.weight_kg) == ((-71.24, -29.9), 1)
    assert clicked.point == pytest.approx((-71.252, -29.914), abs=3e-4)
