"""The Risk page."""

from playwright.sync_api import expect

from tests.export.test_tables import rows_of
from tests.risk.maps import as_geojson, census, day


def test_a_map_gives_the_risk_and_a_copy_that_keeps_away(screen):
    scenario, plan = day().on_globe().models()
    page = screen.open(scenario, "risk", plan).page
    expect(page.get_by_text("Upload a population map.")).to_be_visible()
    content = as_geojson(census(crowded=[(1750, 1750)]))
    upload = {"name": "people.geojson", "mimeType": "application/json", "buffer": content}
    page.locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_text("2 flights over up to 16,000 people per km²")).to_be_visible()
    legend = page.frame_locator("iframe").locator(".legend")
    expect(legend).to_contain_text("5,000–50,000 per km²")
    expect(legend).to_contain_text("Ground at risk")
    screen.press("See what that costs")
    page.get_by_role("button", name="Compare", exact=True).click()
    expect(page.get_by_text("No limit: 2 flights over up to 16,000 people")).to_be_visible()
    expect(page.get_by_text("km²: 2 flights over up to 160 people")).to_be_visible()
    right = page.locator("iframe").last.content_frame
    expect(right.locator(".legend")).to_contain_text("No flying")
    page.get_by_role("link", name="Risk").click()
    with page.expect_download() as download:
        screen.press("Table as CSV")
    assert [row["igrc"] for row in rows_of(download.value.path().read_bytes())] == ["7", "5"]
    before = page.url
    screen.press("Plan a copy that keeps away")
    page.wait_for_url(lambda url: url != before and "scenario=" in url)
    expect(page.get_by_text("over up to 160 people per km²")).to_be_visible()
    assert len(screen.saved().zones) == 1
    assert screen.server.library.load(before.split("scenario=")[1]).scenario == scenario
