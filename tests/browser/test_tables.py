"""The table of places, typed into as a spreadsheet is."""

import pytest
from playwright.sync_api import expect

from benchmarks.browser import choose
from tests.browser.test_planning import village

pytestmark = pytest.mark.no_charts

ORDERS = [
    {"id": f"c{n}", "kind": "customer", "lon": 5.1 + n % 6 / 100, "lat": 52.07 + n // 6 / 200}
    for n in range(30)
]


def test_names_go_down_a_column_and_a_field_is_set_for_many(screen):
    page, keyboard = screen.page, screen.page.keyboard
    screen.open(village(sites=[village().sites[0], *ORDERS], drone={"count": 0}))
    page.get_by_role("tab", name="Places").click()
    expect(page.get_by_test_id("glide-cell-2-0")).to_be_attached()
    page.locator(".dvn-scroller").click(position={"x": 130, "y": 46})

    def expect_focus(row):
        cell = page.get_by_test_id(f"glide-cell-2-{row}")
        expect(cell).to_have_attribute("aria-selected", "true")

    expect_focus(0)
    for row in range(1, 21):
        keyboard.press("ArrowDown")
        expect_focus(row)
    for row, name in enumerate(("Ana", "Bo", "Cy", "Dirk"), start=20):
        keyboard.press("Enter")
        page.locator("#portal textarea").fill(name)
        keyboard.press("Enter")
        if name == "Bo":  # The others are typed while the server is still at work.
            screen.wait_for_plan("scene.edits > 2")
        expect_focus(row + 1)
    screen.wait_for_plan("JSON.stringify(scene.sites[23]).includes('Dirk')")
    assert [site.name for site in screen.saved().sites[20:24]] == ["Ana", "Bo", "Cy", "Dirk"]
    expect_focus(24)

    column = page.locator("th", has_text="Time to serve")
    expect(column).to_have_count(0)
    screen.press("Set for many…")
    choose(page, "Which customers", "Those with some text")
    screen.field("Text in their id, name, address or notes").fill("c2")
    keyboard.press("Enter")
    choose(page, "Set", "Time to serve")
    expect(page.locator(".st-key-bulk-value-service_min")).to_be_visible()
    screen.field("To").fill("7")
    with screen.editing():
        screen.press("Set for 11 customers")
    assert sum(site.service_min == 7 for site in screen.saved().sites) == 11
    expect(column).to_be_attached()
