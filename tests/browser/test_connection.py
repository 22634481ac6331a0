"""An edit is made once, and a press is never lost, whatever happens to the connection."""

import contextlib
import time

import pytest
from playwright.sync_api import expect

from benchmarks.browser import PATIENCE_MS, Screen, Server
from tests.browser.proxy import Proxy
from tests.browser.test_planning import village


def ids(scenario):
    return [site.id for site in scenario.sites]


@contextlib.contextmanager
def reconnecting(screen):
    """Waits for the first scene of the next session."""
    before = screen.scene["answered"]["session"]
    yield
    screen.wait_for_plan(f"scene.answered.session !== '{before}'")


def delete_and_undo(screen, site_id):
    screen.use_tool("Delete")
    screen.click(screen.pixel_of(site_id))
    assert site_id not in ids(screen.saved())
    with screen.editing():
        screen.press("Undo")


def add_customer(screen, lon):
    screen.use_tool("Customer")
    screen.page.mouse.click(*screen.pixel((lon, 52.08)))


def test_a_tab_that_outlives_the_server_repeats_nothing(screen, server):
    def restart():
        with reconnecting(screen):
            server.kill()
            server.start()

    screen.open(village())
    delete_and_undo(screen, "west")
    restart()
    assert ids(screen.saved()) == ids(village())

    add_customer(screen, 5.1)
    screen.wait_for_plan("scene.sites.length === 6")
    restart()
    screen.enter("Drones on each truck", "2")  # The first thing done after it must count.
    assert (len(screen.saved().sites), screen.saved().drone.count) == (6, 2)
    expect(screen.page.get_by_text("The connection was lost")).to_have_count(0)


@pytest.mark.parametrize("session_kept_s", [0, 120], ids=["long cut", "short cut"])
def test_an_edit_is_made_once_across_a_cut_connection(browser, tmp_path, session_kept_s):
    settings = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": str(session_kept_s)}
    with Server(tmp_path, settings) as server, contextlib.closing(Proxy(server.port)) as proxy:
        server.url = proxy.url
        screen = Screen(browser, server).open(village())
        first_session = screen.scene["answered"]["session"]

        add_customer(screen, 5.09)
        screen.wait_for_plan("scene.sites.length === 6")
        delete_and_undo(screen, "west")
        proxy.swallows.add("requests")
        add_customer(screen, 5.1)
        proxy.cut()
        screen.wait_for_plan("scene.sites.length >= 7")
        assert ids(screen.saved()) == [*ids(village()), "customer-1", "customer-2"]
        assert (screen.scene["answered"]["session"] == first_session) == bool(session_kept_s)

        proxy.swallows.add("answers")
        add_customer(screen, 5.11)
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while len(screen.saved().sites) < 8 and time.monotonic() < deadline:
            screen.page.wait_for_timeout(50)
        proxy.cut()
        screen.wait_for_plan("scene.sites.length >= 8")
        assert len(screen.saved().sites) == 8
        if not session_kept_s:
            expect(screen.page.get_by_text("The connection was lost")).to_be_visible()
        assert screen.close() == []


PRESS_BESIDE_A_MOVE = """([button, gap]) => {
    const map = document.querySelector("iframe[title*=folium]").contentWindow;
    const press = () => [...document.querySelectorAll(`.st-key-${button} button`)].at(-1).click();
    const move = () => map.skyhaul.send({ type: "select", selected: null });
    const [first, second] = gap < 0 ? [press, move] : [move, press];
    first();
    setTimeout(second, Math.abs(gap));
}"""


def test_no_press_is_lost_beside_a_message_of_the_map(screen):
    screen.open(village(drone={"count": 0}))
    screen.drag(screen.pixel_of("west"), 10, 0)
    for number, gap_ms in enumerate(range(-12, 12)):
        button = "redo" if number % 2 else "undo"
        expect(screen.page.locator(f".st-key-{button} button").last).to_be_enabled()
        with screen.editing():
            screen.page.evaluate(PRESS_BESIDE_A_MOVE, [button, gap_ms])
    assert screen.saved() != village(drone={"count": 0})
