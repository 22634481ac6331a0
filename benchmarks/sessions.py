"""The dashboard under long and shared use, in Chromium: five planners, closed tabs, many edits."""

import argparse
import statistics
import tempfile
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path

import psutil
from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.browser import PATIENCE_MS, Screen, Server, choose, launch_chromium
from benchmarks.dashboard import DRAG_PX
from benchmarks.markdown import row

PLANNERS = 5
IDLE_CORES = 0.03
LONGEST_WIND_DOWN_S = 20


def cpu_seconds(server: Server) -> float:
    times = psutil.Process(server.process.pid).cpu_times()
    return times.user + times.system


def drag(screen: Screen, site_id: str, right: float) -> float:
    """From the drop to the new routes."""
    screen.carry(screen.pixel_of(site_id), right, 0)
    started = time.perf_counter()
    with screen.editing():
        screen.page.mouse.up()
    return time.perf_counter() - started


def places(screen: Screen) -> dict[str, tuple[float, ...]]:
    return {site["id"]: tuple(site["at"]) for site in screen.scene["sites"]}


def improve_for_long(screen: Screen) -> None:
    screen.unfold("Advanced")
    screen.field("Improve searches for (s)").fill("3000")
    screen.page.keyboard.press("Enter")
    screen.press("Improve")
    expect(screen.status).to_contain_text("best plan so far")


def compare_for_long(screen: Screen) -> None:
    screen.page.get_by_role("link", name="Compare").click()
    choose(screen.page, "Search for each plan", "Thorough")
    screen.press("Compare")
    expect(screen.page.get_by_role("button", name="Stop")).to_be_visible()


def try_methods(screen: Screen) -> None:
    screen.unfold("Advanced")
    screen.page.get_by_role("link", name="Compare the methods").click()
    screen.field("Most seconds for each").fill("3000")
    screen.page.keyboard.press("Enter")
    screen.press("Run")
    expect(screen.page.get_by_role("button", name="Stop")).to_be_visible()


def answer_seconds(server: Server) -> float:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    started = time.perf_counter()
    direct.open(f"{server.url}/_stcore/health").read()
    return time.perf_counter() - started


def search_shares(server: Server, seconds: float) -> list[float]:
    """The processor time of each thread that took a twentieth of the busiest one's, or more."""

    def used() -> dict[int, float]:
        threads = psutil.Process(server.process.pid).threads()
        return {thread.id: thread.user_time + thread.system_time for thread in threads}

    before = used()
    time.sleep(seconds)
    spent = [now - before[thread] for thread, now in used().items() if thread in before]
    return sorted(each for each in spent if each > max(spent) / 20)


def five_planners(browser: Browser, server: Server) -> None:
    screens = [Screen(browser, server).open() for _ in range(PLANNERS)]
    start = places(screens[0])
    sites = [site["id"] for site in screens[0].scene["sites"] if site["kind"] == "customer"]
    own = dict(zip(screens, sites, strict=False))
    for screen, site_id in own.items():
        screen.carry(screen.pixel_of(site_id), DRAG_PX, 0)
    edits = [screen.scene["edits"] for screen in screens]
    for screen in screens:
        screen.page.mouse.up()
    moved = set()
    for screen, before in zip(screens, edits, strict=True):
        screen.wait_for_plan(f"scene.edits > {before}")
        shown, saved = places(screen), {site.id: site.point for site in screen.saved().sites}
        [site_id] = [name for name in start if shown[name] != start[name]]
        assert [name for name in start if _apart(saved[name], start[name])] == [site_id]
        moved.add(site_id)
    assert len(moved) == len(server.library.entries()) == PLANNERS
    row("five drops at once", "each tab and its saved scenario hold only their own")

    *others, editor = screens
    alone = statistics.median(drag(editor, own[editor], DRAG_PX * way) for way in (-1, 1, -1))
    for screen in others:
        improve_for_long(screen)
    beside = statistics.median(drag(editor, own[editor], DRAG_PX * way) for way in (1, -1, 1))
    row("a drag, alone and beside four long searches", f"{alone:.1f} s, {beside:.1f} s")
    improve_for_long(editor)
    slowest = max(answer_seconds(server) for _ in range(20))
    row("the slowest of 20 requests during five searches", f"{slowest:.2f} s")
    shares = ", ".join(f"{each:.2f}" for each in search_shares(server, 4))
    row("processor seconds of the server's busy threads, in 4 s", shares)
    assert [fault for screen in screens for fault in screen.close()] == []
    row("from closing all five to an idle server", wind_down(server))


def _apart(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    """The map is sent rounded places."""
    return max(abs(a - b) for a, b in zip(one, other, strict=True)) > 1e-5


def wind_down(server: Server) -> str:
    started = time.perf_counter()
    while (waited := time.perf_counter() - started) < LONGEST_WIND_DOWN_S:
        before = cpu_seconds(server)
        time.sleep(1)
        if cpu_seconds(server) - before < IDLE_CORES:
            return f"within {waited:.0f} s"
    return "**still busy**"


def closed_tabs(browser: Browser, server: Server) -> None:
    works: dict[str, Callable[[Screen], None]] = {
        "Improve": improve_for_long,
        "a sweep": compare_for_long,
        "a trial of methods": try_methods,
    }
    for name, begin in works.items():
        screen = Screen(browser, server).open()
        begin(screen)
        before = cpu_seconds(server)
        while cpu_seconds(server) < before + 1:
            screen.page.wait_for_timeout(200)
        assert screen.close() == []
        row(f"from closing a tab during {name} to an idle server", wind_down(server))


def many_edits(browser: Browser, server: Server, edits: int) -> None:
    screen = Screen(browser, server).open()
    frame = screen.map
    first = frame.evaluate("skyhaul.scene.edits")
    tools = screen.context.new_cdp_session(screen.page)
    for done in range(edits + 1):
        if done % max(edits // 20, 1) == 0:
            screen.page.wait_for_timeout(2000)  # The truck alone follows each plan.
            tools.send("HeapProfiler.collectGarbage")
            heap, dom = tools.send("Runtime.getHeapUsage"), tools.send("Memory.getDOMCounters")
            process = psutil.Process(server.process.pid)
            row(
                f"after {done} edits",
                f"server {process.memory_info().rss / 1e6:.0f} MB, "
                f"{process.num_threads()} threads; "
                f"page {heap['usedSize'] / 1e6:.1f} MB, {dom['nodes']:,} nodes, "
                f"{dom['jsEventListeners']:,} listeners",
            )
        if done < edits:
            screen.carry(screen.pixel_of("c1"), DRAG_PX * (-1) ** done, 0)
            screen.page.mouse.up()
            frame.wait_for_function(
                f"skyhaul.scene.edits > {first + done} && skyhaul.scene.state === 'current'",
                polling=100,
            )
    assert screen.close() == []


def main() -> None:
    parts: dict[str, Callable[[Browser, Server], None]] = {
        "five": five_planners,
        "closed": closed_tabs,
        "edits": lambda browser, server: many_edits(browser, server, arguments.edits),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="run one part")
    parser.add_argument("--edits", type=int, default=20, help="how many drags in a row")
    arguments = parser.parse_args()
    expect.set_options(timeout=PATIENCE_MS)
    row("what", "measured")
    row("---", "---")
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for name in [arguments.only] if arguments.only else parts:
            with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server:
                try:
                    parts[name](browser, server)
                finally:
                    assert "Traceback" not in (log := server.log.read_text()), log


if __name__ == "__main__":
    main()
