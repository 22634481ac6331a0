"""An urgent order between two roofs, on a day that is under way."""

import pytest
from playwright.sync_api import expect

from planner.examples import example

pytestmark = pytest.mark.no_charts


def test_an_urgent_job_is_added_by_two_clicks_and_taken_by_a_drone(screen, page):
    screen.open(example("clinics"))
    expect(screen.figure("Jobs on time")).to_have_text("42of 42")
    screen.press("Re-plan")
    screen.field("The time now").fill("10:30")
    with screen.editing():
        screen.press("Plan the rest of the day")
    screen.use_tool("Job")
    page.mouse.click(*screen.pixel_of("clinic-c"))
    with screen.editing():
        page.mouse.click(*screen.pixel_of("lab-south"))
    screen.enter("Due by", "11:00")
    urgent = screen.saved().jobs[-1]
    assert (urgent.origin, urgent.destination) == ("clinic-c", "lab-south")
    assert (urgent.ready, urgent.due) == (150, 180)
    expect(screen.panel).to_contain_text("It is due at 11:00, so there is")
    expect(screen.figure("Jobs on time")).to_contain_text("of 43")
