"""The list of routes beside the map: changing a plan by hand, and a day under way."""

import pytest
from playwright.sync_api import expect

from planner import Scenario, solve

LAPTOP = {"width": 1366, "height": 768}
KM = {"a": (2, 1), "b": (4, 3), "c": (7, 1), "d": (5, -2), "x": (-3, 2), "y": (-7, -1)}


def two_vans():
    """One goes east and the other west. Only as a first stop is `a` in time, and `x` has a twin."""
    sites = [
        {"id": name, "kind": "customer", "x": 1000 * east, "y": 1000 * north, "weight_kg": 5}
        for name, (east, north) in (KM | {"twin": KM["x"]}).items()
    ]
    sites[0]["windows"] = [[0, 4]]
    day = Scenario(
        coordinates="plane",
        sites=[{"id": "hub", "kind": "depot", "x": 0, "y": 0}, *sites],
        truck={"count": 2, "speed_kmh": 60, "service_min": 2},
        drone={"count": 0},
    )
    routes = {"truck-1": ["a", "b", "c", "d"], "truck-2": ["x", "twin", "y"]}
    locks = [{"truck": truck, "customers": order} for truck, order in routes.items()]
    return day, solve(day.changed(locks=locks), iterations=20)


def row(screen, name):
    return screen.routes.locator(f'[data-key="stop {name}"]')


def routes(screen):
    listed = screen.scene["board"]["routes"]
    return [[job for it in route["rows"] for job in it.get("jobs", ())] for route in listed]


def locks(screen):
    return ["".join(lock.customers) for lock in screen.saved().locks]


def under(stop):
    box = stop.bounding_box()
    return box["x"] + 100, box["y"] + box["height"] - 3


def drag(screen, name, to):
    start = under(row(screen, name))
    screen.carry(start, to[0] - start[0], to[1] - start[1])
    screen.page.mouse.up()
    screen.wait_for_plan()


@pytest.mark.no_charts
def test_stops_are_dragged_locked_and_unlocked(new_screen):
    day, plan = two_vans()
    screen = new_screen(viewport=LAPTOP).open(day, plan=plan)
    for part in (screen.page.locator(".figures"), screen.map.locator("#map_div"), row(screen, "d")):
        box = part.bounding_box()
        assert box["y"] + box["height"] < LAPTOP["height"]

    drag(screen, "d", under(row(screen, "a")))
    assert (routes(screen), locks(screen)) == ([list("adbc"), ["x", "twin", "y"]], ["adb"])

    drag(screen, "a", under(row(screen, "c")))
    notice = screen.routes.get_by_role("alert")
    expect(notice).to_contain_text("That can't be kept")
    expect(notice).to_contain_text("21 min too late")
    with screen.editing():
        notice.get_by_role("button", name="Undo").click()
    expect(notice).to_be_hidden()
    assert (routes(screen)[0], locks(screen)) == (list("adbc"), ["adb"])

    drag(screen, "c", screen.pixel((-5000, 500)))
    assert [sorted(route) for route in routes(screen)] == [list("abd"), ["c", "twin", "x", "y"]]
    assert [(it.id, it.truck) for it in screen.saved().sites if it.truck] == [("c", "truck-2")]

    with screen.editing():
        row(screen, "b").press("Alt+ArrowUp")
    assert (routes(screen)[0], locks(screen)) == (list("abd"), ["abd"])
    with screen.editing():
        screen.page.keyboard.press("l")
    assert locks(screen) == ["a", "d"]
    with screen.editing():
        screen.routes.get_by_label("Lock the route of Truck 1", exact=True).click()
    assert locks(screen) == ["abd"]
    with screen.editing():
        screen.routes.get_by_role("button", name="Unlock all").click()
    assert (routes(screen)[0], locks(screen)) == (list("abd"), [])


def test_the_keyboard_finds_moves_and_adds_but_what_is_done_stays(new_screen):
    day, plan = two_vans()
    screen = new_screen(viewport={"width": 820, "height": 1180})
    screen.open(day, plan=solve(day, start_from=plan, keep_until=5, repair=True, iterations=20))
    keys, finder = screen.page.keyboard, screen.map.get_by_label("Find a place")
    area = screen.map.locator("#map_div").bounding_box()
    assert min(area["width"], area["height"]) > 330

    start = screen.pixel_of("c")
    finder.fill("c")
    finder.press("Enter")
    expect(row(screen, "c")).to_have_attribute("aria-selected", "true")
    with screen.editing():
        for key in ("Shift+ArrowUp", "ArrowUp", "Enter"):
            keys.press(key)
    assert screen.pixel_of("c") == pytest.approx((start[0], start[1] - 12), abs=1.5)

    screen.map.get_by_role("button", name="Customer", exact=True).press("Enter")
    with screen.editing():
        for key in ("ArrowDown", "ArrowDown", "Enter"):
            keys.press(key)
    keys.press("Escape")
    edited = screen.saved()
    assert edited.sites[-1].id == "customer-1"

    expect(row(screen, "a")).to_contain_class("done")
    row(screen, "a").click()
    expect(screen.panel).to_contain_text("can't be changed")
    drag(screen, "a", under(row(screen, "b")))
    screen.drag(screen.pixel_of("a"), 20, 0)
    assert screen.saved() == edited
    expect(screen.page.get_by_text("Now, 08:05")).to_be_attached()
