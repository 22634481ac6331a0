import re

from planner import solve
from planner.files.export import export
from tests.study.days import BASE


def figures(weight_kg, **customer):
    order = {"id": "c", "kind": "customer", "x": 30_000, "y": 0, "weight_kg": weight_kg}
    day = BASE.changed(sites=[*BASE.sites, order | customer], objective="cost")
    page = export(day, solve(day, iterations=20), "html").decode()
    return dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", page)), page


def test_a_plan_s_report_has_its_cost_saving_and_carbon():
    """The truck would drive 60 km in 2 hours, for 71. The drone flies them while it waits for 1."""
    found, _ = figures(1)
    flown = 22 + 60 * (0.05 + 0.022 * 0.15) + 15
    assert (found["Running cost (USD)"], found["CO₂"]) == (f"{flown:.2f}", "0.6 kg")
    assert (found["Saving"], found["CO₂ saved"]) == (f"{71 - flown:.2f} USD", "15.6 kg")
    assert figures(9)[0]["No saving: costs more"] == "15.00 USD"


def test_no_saving_is_claimed_on_unlike_work():
    found, page = figures(1, serve_by="drone")
    assert "Saving" not in found and "They serve 1 fewer parcel" in page
