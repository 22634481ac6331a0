"""A mixed fleet, from one kind of van to the cheapest plan."""

import pytest
from playwright.sync_api import expect

from planner.model import resolve_fleet
from tests.compare.cases import random_day

pytestmark = pytest.mark.no_charts


def test_a_fleet_is_set_up_copied_priced_and_thinned(screen, page):
    screen.open(random_day("truck_drone"))
    expect(page.get_by_role("radiogroup", name="Fleet")).to_have_count(0)
    screen.unfold("Truck")
    with screen.editing():
        screen.press("Set up a fleet")
    with screen.editing():
        screen.press("Copy")
    screen.enter("Drones on each truck", "0")
    screen.unfold("Depot and hours")
    screen.enter("Name of the group", "hired")
    screen.enter("Working hours", "8-4")
    with screen.editing():
        screen.press("Add a break")
    own, hired = resolve_fleet(screen.saved()).types
    assert (own.drone.count, hired.group, hired.drone.count) == (1, "hired", 0)
    assert (hired.shift, hired.breaks[0].window) == ((0, 480), (240, 330))
    expect(screen.figure("Trucks used")).to_have_text("2of 2")

    with screen.editing():
        page.get_by_role("radio", name="Lowest cost").click()
    screen.unfold("Rates")
    screen.enter("Truck, per day", "900")
    expect(screen.figure("Trucks used")).to_have_text("1of 2")
    expect(screen.routes.get_by_role("button", name="Hired 1 At the depot")).to_be_attached()
    expect(screen.figure("Saved against trucks alone")).not_to_have_text("…")

    screen.click(screen.pixel_of("customer-1"))
    screen.choose("Pinned to", "Hired 1")
    page.get_by_role("tab", name="Money and carbon").click()
    expect(page.get_by_role("row", name="Trucks, per day")).to_contain_text("900.00")

    with screen.editing():
        screen.press("Remove")
    expect(page.get_by_text("No longer pinned: customer-1")).to_be_visible()

    screen.choose("Operation", "Fixed route")
    screen.panel.get_by_role("button", name="Close").click()
    expect(screen.panel).to_contain_text("planning for the lowest cost and the groups of vehicles")
    with screen.editing():
        screen.press("Remove these from the day")
    assert (screen.saved().fleet, screen.saved().objective) == (None, "finish")
