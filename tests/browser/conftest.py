"""A dashboard on loopback and a Chromium that can reach nothing else."""

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.browser import PATIENCE_MS, Screen, Server, launch_chromium

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def server_settings():
    """A module that overrides this gets a server of its own, with these environment variables."""
    return {}


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("home")) as running:
        yield running


@pytest.fixture(scope="module")
def server(request, tmp_path_factory, server_settings):
    """Each module begins with an empty library."""
    if server_settings:
        with Server(tmp_path_factory.mktemp("home"), server_settings) as running:
            yield running
    else:
        shared = request.getfixturevalue("shared_server")
        shared.library.path.unlink(missing_ok=True)
        yield shared


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


def hold_back_charts(page):
    """Plotly never arrives. Loading it costs a tab as much as all the rest of the page."""
    chart_library = {"urlPattern": "*/PlotlyChart*.js"}
    page.context.new_cdp_session(page).send("Fetch.enable", {"patterns": [chart_library]})


@pytest.fixture
def new_screen(request, browser, server):
    """Makes tabs, each with a session of its own. None may err or ask for an outside address."""
    screens = []

    def make(**options):
        screens.append(Screen(browser, server, **options))
        if request.node.get_closest_marker("no_charts"):
            hold_back_charts(screens[-1].page)
        return screens[-1]

    yield make
    faults = [fault for screen in screens for fault in screen.close()]
    assert faults == []


@pytest.fixture
def screen(new_screen):
    return new_screen()


@pytest.fixture
def page(screen):
    return screen.page
