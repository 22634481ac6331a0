"""Drives the dashboard in Chromium as a planner would, for the benchmark and the browser tests."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from playwright.sync_api import Browser, Frame, Locator, Page, Playwright, Request, expect
from playwright.sync_api import TimeoutError as BrowserTimeout

from benchmarks.command import SKYHAUL
from planner.model import Plan, Scenario
from planner.store import Library

PATIENCE_MS = 180_000  # The first plan of a fresh machine waits for the compiler.
CHOICE_TRIES = 10
LOOK_EVERY_MS = 25
PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
Pixel = Sequence[float]

# Playwright's own blocking turns the browser's cache off, and slows every request.
_LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
_MAP = "iframe[title*=folium]"
_IS_PLANNED = "window.skyhaul?.settled && ['current', 'unplanned'].includes(skyhaul.scene.state)"
# Drawn without a graphics card, spinners and pulsing placeholders keep a whole core busy.
_NO_ENDLESS_ANIMATIONS = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync("*, ::before, ::after { animation-iteration-count: 1 !important }");
    document.adoptedStyleSheets.push(sheet);
}"""


def launch_chromium(playwright: Playwright) -> Browser:
    # The shell is the lightest: a whole browser also draws its own toolbar for every tab.
    names = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
    installed = map(shutil.which, names)
    # Without a graphics card, emulating one takes more time than all the drawing.
    # With hinting, the shell spaces letters unevenly.
    return playwright.chromium.launch(
        executable_path=next(filter(None, installed), None),
        args=["--disable-gpu", "--font-render-hinting=none", "--no-proxy-server", _LOOPBACK_ONLY],
    )


def choose(page: Page, label: str, option: str) -> None:
    """Opens the list again if a scroll or a redraw shuts it, as a person would."""
    field = page.get_by_role("combobox", name=label)
    for _ in range(CHOICE_TRIES):
        field.evaluate("field => field.scrollIntoView({block: 'center'})")
        field.click()
        with contextlib.suppress(BrowserTimeout):
            page.get_by_role("option", name=option).click(timeout=3000)
            return
        page.keyboard.press("Escape")
    raise AssertionError(f'"{label}" never offered "{option}"')


class Server:
    """The `skyhaul` command on a free port of loopback, with a data folder of its own."""

    def __init__(self, home: Path, settings: Mapping[str, str] | None = None) -> None:
        self.home = home
        self.log = home / "server.log"
        offline = {"SKYHAUL_TILES": "off", "SKYHAUL_OVERPASS_URL": "off"}
        self._settings = {"SKYHAUL_HOME": str(home), **offline, **(settings or {})}
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    @property
    def library(self) -> Library:
        return Library(self.home / "library.sqlite3")

    def start(self) -> None:
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [*SKYHAUL, "--port", str(self.port), "--no-browser"],
                env={**os.environ, **self._settings},
                stdout=log,
                stderr=log,
            )
        try:
            self._wait_until_listening()
        except BaseException:
            self.kill()
            raise

    def _wait_until_listening(self) -> None:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.05)
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()


class Screen:
    """One tab. Requests beyond loopback are blocked, and count as faults."""

    def __init__(self, browser: Browser, server: Server, **options: Any) -> None:
        self.server = server
        self._faults: list[str] = []
        self.context = browser.new_context(
            **{"viewport": {"width": 1440, "height": 900}, **options}
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.on("requestfailed", self._note_if_blocked)
        self.context.add_init_script(_NO_ENDLESS_ANIMATIONS)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self._faults.append(f"{error}\n{error.stack}"))

    def _note_if_blocked(self, request: Request) -> None:
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            self._faults.append(f"asked for {request.url}")

    def close(self) -> list[str]:
        """Tells what went wrong while the tab was open."""
        if not self.page.is_closed():
            self._faults += self.page.get_by_test_id("stException").all_inner_texts()
        self.context.close()
        return self._faults

    def open(
        self, scenario: Scenario | None = None, page: str = "", plan: Plan | None = None
    ) -> Self:
        """Opens a page, on this scenario or the example. The planning screen gets to finish."""
        query = f"?scenario={self.server.library.create(scenario, plan).id}" if scenario else ""
        self.page.goto(f"{self.server.url}/{page}{query}")
        if not page:
            self.wait_for_plan()
        return self

    @property
    def map(self) -> Frame:
        # By locator, since asking an element for its frame can wait for ever while it loads.
        self.page.frame_locator(_MAP).first.locator("#map_div").wait_for(state="attached")
        return next(frame for frame in self.page.frames if "st_folium" in frame.url)

    @property
    def scene(self) -> dict[str, Any]:
        return self.map.evaluate("skyhaul.scene")

    @property
    def panel(self) -> Locator:
        return self.page.locator("[class*=st-key-panel]")

    @property
    def routes(self) -> Locator:
        return self.map.locator(".routes")

    @property
    def status(self) -> Locator:
        return self.page.locator(".st-key-status")

    def figure(self, label: str) -> Locator:
        return self.page.locator(f'.figures div:has(> dt:text-is("{label}")) dd')

    def saved(self) -> Scenario:
        """The scenario on disk that the address names."""
        self.page.wait_for_url("**/*scenario=*")
        return self.server.library.load(self.page.url.split("scenario=")[1]).scenario

    def wait_for_plan(self, condition: str = "true") -> None:
        """Until the map has answered all edits, and `condition` holds of its `scene`."""
        # Asked from the page, since Streamlit may mount the map's frame anew after a reconnection.
        self.page.wait_for_function(
            "([frame, test]) => document.querySelector(frame)?.contentWindow?.eval(test)",
            arg=[_MAP, f"{_IS_PLANNED} && (scene => {condition})(skyhaul.scene)"],
            polling=LOOK_EVERY_MS,  # By default it asks for every frame, which must then be drawn.
        )

    def pixel(self, point: Sequence[float]) -> Pixel:
        x, y = self.map.evaluate("point => skyhaul.pixel(point)", list(point))
        box = self.page.locator(_MAP).first.bounding_box()
        assert box is not None
        return box["x"] + x, box["y"] + y

    def pixel_of(self, site_id: str) -> Pixel:
        place = self.map.evaluate("id => skyhaul.scene.sites.find(s => s.id === id).at", site_id)
        return self.pixel(place)

    def click(self, at: Pixel) -> None:
        self.page.mouse.click(at[0], at[1])
        self.wait_for_plan()

    def carry(self, start: Pixel, right: float, down: float) -> None:
        """A drag up to the moment before the drop."""
        self.page.mouse.move(start[0], start[1])
        self.page.mouse.down()
        self.page.mouse.move(start[0] + right, start[1] + down, steps=3)

    def drag(self, start: Pixel, right: float, down: float) -> None:
        self.carry(start, right, down)
        self.page.mouse.up()
        self.wait_for_plan()

    def use_tool(self, label: str) -> None:
        self.map.get_by_role("button", name=label, exact=True).click()

    def press(self, label: str) -> None:
        """A button of the page. Its name may begin with that of its icon."""
        name = re.compile(rf"^([a-z_]+ )?(icon )?{re.escape(label)}$")
        self.page.get_by_role("button", name=name).filter(visible=True).last.click()

    def unfold(self, section: str) -> None:
        self.page.locator("summary").get_by_text(section, exact=True).click()

    def choose(self, label: str, option: str) -> None:
        with self.editing():
            choose(self.page, label, option)

    def field(self, label: str) -> Locator:
        """While the page is redrawn, a field's forerunner may still be there."""
        field = self.page.get_by_label(label, exact=True)
        expect(field).to_have_count(1, timeout=PATIENCE_MS)
        return field

    def enter(self, label: str, text: str) -> None:
        """Types into a field, and waits for the plan that follows."""
        field = self.field(label)
        field.fill(text)
        with self.editing():
            field.press("Enter")

    @contextlib.contextmanager
    def editing(self) -> Iterator[None]:
        """Round an edit made outside the map: waits for it to be planned."""
        before = self.map.evaluate("skyhaul.scene.edits")
        yield
        self.wait_for_plan(f"scene.edits > {before}")
