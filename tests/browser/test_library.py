import pytest
from playwright.sync_api import expect

import planner
from tests.browser.widgets import button, download
from tests.explain.days import round_trip

pytestmark = pytest.mark.no_charts


def entry(page, name):
    title = page.get_by_text(name, exact=True)
    return page.locator('[class*="st-key-entry-"]').filter(has=title)


def rename(page, old, new):
    button(entry(page, old), "Rename").click()
    page.get_by_role("dialog").get_by_label("Name", exact=True).fill(new)
    button(page, "Save name").click()


def test_duplicate_rename_delete_restore_and_open(screen, page, server):
    screen.open(round_trip(name="Monday"), "library")
    expect(entry(page, "Monday")).to_contain_text("Open in this tab")
    button(entry(page, "Monday"), "Duplicate").click()
    name = "<b>Tuesday</b> ![x](x.png) :red[*y*]"
    rename(page, "Monday (copy)", name)
    assert planner.load(download(entry(page, name), "Download")) == round_trip(name=name)

    button(entry(page, name), "Delete").click()
    page.get_by_text("Deleted (1)").click()
    button(entry(page, name), "Restore").click()
    button(entry(page, name), "Open").click()
    expect(page.get_by_role("heading", name=name)).to_be_visible()
    assert screen.saved().name == name

    page.get_by_role("link", name="Library").click()
    button(entry(page, "Monday"), "Delete").click()
    page.get_by_text("Deleted (1)").click()
    button(entry(page, "Monday"), "Remove for good").click()
    button(page, "Yes, remove it").click()
    expect(page.get_by_text("Removed “Monday”")).to_be_visible()
    assert server.library.entries(deleted=True) == []


def test_a_slow_double_click_counts_once(screen, page, server):
    def names():
        return sorted(it.name for it in server.library.entries() if it.name.startswith("Day"))

    def click_twice(name, label, answer):
        box = button(entry(page, name), label).bounding_box()
        for _ in range(2):
            page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
            expect(answer).to_be_visible()
            page.wait_for_selector('[data-test-script-state="notRunning"]')

    for name in ("Day 1", "Day 2"):
        server.library.create(round_trip(name=name))
    screen.open(round_trip(name="Day 3"), "library")
    click_twice("Day 2", "Duplicate", entry(page, "Day 2 (copy)"))
    click_twice("Day 3", "Delete", button(page, "Deleted"))
    assert names() == ["Day 1", "Day 2", "Day 2 (copy)"]

    button(page, "Restore").first.click()
    rename(page, "Day 3", "Day 4")
    expect(entry(page, "Day 4")).to_contain_text("Open in this tab")
    assert names() == ["Day 1", "Day 2", "Day 2 (copy)", "Day 4"]


def test_a_version_comes_back_after_a_reload(screen, page, server):
    day = round_trip(name="Yesterday")
    saved = server.library.create(day)
    server.library.save(saved.id, 1, day.changed(sites=day.sites[:1]), label="Imported *today*")
    page.goto(f"{server.url}/library")
    button(entry(page, "Yesterday"), "Versions").click()
    expect(page.get_by_role("dialog")).to_contain_text("Before “Imported *today*”")
    expect(page.get_by_role("dialog")).to_contain_text("2 jobs")
    button(page, "Restore this version").click()
    expect(page.get_by_role("heading", name="Yesterday")).to_be_visible()
    assert screen.saved() == day
    assert [version.jobs for version in server.library.versions(saved.id)] == [0, 2]


def test_two_tabs_never_overwrite_each_other(new_screen, server):
    first = new_screen().open(round_trip(name="Shared"), "library")
    second = new_screen().page
    second.goto(first.page.url)
    expect(entry(second, "Shared")).to_contain_text("Open in this tab")
    rename(first.page, "Shared", "Mine")
    expect(entry(first.page, "Mine")).to_be_visible()
    expect(button(second, "Load the newer version")).to_be_visible()

    rename(second, "Mine", "Theirs")
    expect(second.get_by_text("changed in another tab")).to_be_visible()
    button(second, "Keep mine as a copy").click()
    expect(entry(second, "Theirs (copy)")).to_contain_text("Open in this tab")
    assert first.saved().name == "Mine"


def test_work_outlives_a_killed_server_and_a_damaged_library(screen, page, server):
    screen.open(round_trip(name="Before"), "library")
    rename(page, "Before", "After")
    expect(entry(page, "After")).to_be_visible()
    bookmark = page.url
    page.goto("about:blank")
    server.kill()
    server.start()
    page.goto(bookmark)
    expect(entry(page, "After")).to_contain_text("Open in this tab")

    sound = server.library.path.read_bytes()
    server.library.path.write_bytes(b"spoiled " * 1000)
    try:
        button(entry(page, "After"), "Duplicate").click()
        expect(page.get_by_text("is damaged")).to_be_visible()
        assert planner.load(download(page, "Download the open scenario")).name == "After"
    finally:
        server.library.path.write_bytes(sound)
