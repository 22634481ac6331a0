"""A dispatcher's morning: an edit's price, a better plan on offer, and a van that is late."""

import pytest
from playwright.sync_api import expect

from benchmarks.browser import choose
from planner import solve
from tests.ui.test_under_way import DAY


@pytest.fixture(scope="module")
def server_settings():
    return {"SKYHAUL_QUIET_SECONDS": "10"}


def test_a_morning_at_the_board(screen, page):
    routes = {"van-1": ["e1", "e4", "e2", "e3"], "van-2": ["w1", "w2", "w3", "w4"]}
    by_hand = [{"truck": van, "customers": stops} for van, stops in routes.items()]
    screen.open(DAY, plan=solve(DAY.changed(locks=by_hand), iterations=20))
    x, y = screen.pixel_of("e2")
    screen.use_tool("No-fly circle")
    screen.drag((x, y - 60), 20, 0)
    expect(screen.status).to_contain_text("Added a no-fly zone. Nothing changes.")
    expect(screen.figure("Finish")).to_have_text("09:44")
    with screen.editing():
        page.get_by_role("button", name="20 min sooner").filter(visible=True).click()
    expect(screen.figure("Finish")).to_have_text("09:24")
    expect(screen.status).to_contain_text("It has settled")

    screen.press("Re-plan")
    screen.field("The time now").fill("8:15")
    choose(page, "Running late", "Van 1")
    with screen.editing():
        screen.press("Plan the rest of the day")
    expect(screen.figure("Finish")).to_have_text("09:39")
    expect(screen.panel).to_contain_text("must be told")
    expect(screen.map.locator(".playback .clock")).to_have_text("08:15")
    with page.expect_download() as download:
        screen.press("List")
    assert "Held up for 15 min" in download.value.path().read_text(encoding="utf-8-sig")

    page.reload()
    screen.wait_for_plan("scene.now === 15")
    screen.press("Re-plan")
    expect(screen.panel).to_contain_text("must be told")
    screen.unfold("Plan the whole day again")
    expect(screen.panel).to_contain_text("discards what was done by 08:15, 1 delay")
    with screen.editing():
        screen.press("Discard, and plan again")
    assert (screen.scene["now"], screen.saved().delays) == (None, ())
