import re

from playwright.sync_api import expect

from benchmarks.browser import choose
from planner.examples import example

WEEK = "date,id,lat,lon,weight,wind (km/h)\n" + "".join(
    f"2027-05-0{day},r{n},{-29.90 - n / 200},{-71.25 + day / 1000},1,{5 * day}\n"
    for day in range(3, 8)
    for n in range(day)
)


def test_a_manager_finds_a_depot_site_and_prints_the_business_case(screen, page, tmp_path):
    day = example("rooftop")
    screen.open(day, "compare")
    page.get_by_text("Depot sites", exact=True).click()
    choose(page, "Sites to try", "Those that I mark")
    screen.map.wait_for_function("window.skyhaul?.scene?.clickable")
    for count, place in enumerate([(-71.25, -29.905), (-71.235, -29.92)], 1):
        page.mouse.click(*screen.pixel(place))
        screen.map.wait_for_function(f"skyhaul.scene.sites.length === {len(day.sites) + count}")
    screen.press("Find the best")
    expect(page.get_by_text("no rent is counted")).to_be_visible()
    screen.map.wait_for_function("skyhaul.scene.sites.some(site => site.mark === '1')")
    [best] = [site["at"] for site in screen.scene["sites"] if site.get("mark") == "1"]
    page.get_by_role("button", name="Use", exact=True).first.click()
    expect(page.get_by_text("The scenario now has its depot at Site")).to_be_visible()
    assert screen.saved().sites[0].point == tuple(best)

    page.get_by_text("Many days", exact=True).click()
    page.get_by_text("My lists of orders").click()
    upload = {"name": "week.csv", "mimeType": "text/csv", "buffer": WEEK.encode()}
    page.locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_text("week.csv is ready")).to_be_visible()
    screen.press("Run the study")
    expect(page.get_by_role("button", name="Download report")).to_be_visible()

    page.reload()
    page.get_by_text("Many days", exact=True).click()
    screen.unfold("Saved studies")
    screen.press("Open")
    expect(page.get_by_text("Best option: 1 drone at each depot")).to_be_visible()
    screen.unfold("Prices: purchase, life, pilots and insurance")
    screen.field("Price of one drone").fill("4000")
    screen.press("Apply prices")
    expect(page.get_by_text("The added purchase, 8,000 USD")).to_be_visible()
    with page.expect_download() as download:
        screen.press("Download report")
    download.value.save_as(tmp_path / "study.html")

    report = screen.context.new_page()
    report.set_content((tmp_path / "study.html").read_text(encoding="utf-8"))
    expect(report.locator("#map .scatterlayer .trace").first).to_be_attached()
    expect(report.get_by_text("The wind is 15 to 35 km/h")).to_be_visible()
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", report.pdf(format=paper))) in (2, 3)
