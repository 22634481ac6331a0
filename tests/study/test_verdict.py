import numpy as np
import pytest
from scipy import stats

from planner.study import words
from planner.study.assumptions import assumed
from planner.study.depots import DepotSite
from planner.study.option_table import option_table
from planner.study.statistics import mean_of
from planner.study.verdict import Verdict
from tests.study.days import verdict_of


def told(verdict):
    advice = words.advice(verdict)
    return " ".join([advice.headline, *advice.reasons, *advice.cautions])


def test_with_the_default_price_a_year_costs_its_days():
    verdict = verdict_of([[200, 300], [190, 280]])
    assert [it.yearly_cost.mean for it in verdict.accounts] == [250 * 250, 250 * 235]
    assert verdict.accounts[1].outlay == 11_250
    assert "The price of one drone, 11,250 USD, is an assumption" in told(verdict)


def test_the_assumptions_say_what_is_bought_and_where_a_site_lies():
    site = DepotSite(name="Yard", point=(-3000, 4000))
    found = dict(assumed(verdict_of([[300, 400]] * 4, sites=[site])))
    assert found["Depot sites"].startswith("Yard lies 5.0 km north-west of “hub”, at x -3000")
    assert "60 km/h, up to 2 kg, an unlimited battery, wind to 35 km/h" in found["Aircraft"]


def test_the_write_off_is_counted_once():
    """The drone saves 40 a day before its daily rate of 15, which is 8,000 in 200 days."""
    prices = {"price": 10_000, "life_years": 5, "pilots": 2_500, "insurance": 500}
    verdict = verdict_of([[200, 300, 250], [175, 275, 225]], working_days=200, **prices)
    none, one = verdict.accounts
    assert one.saving_on(none).mean == pytest.approx(8_000 - 3_000 - 2_000)
    assert one.payback_on(none) == pytest.approx([10_000 / 5_000] * 3)
    assert "saves 3,000 USD a year against “No drones”, after writing off" in told(verdict)
    assert "10,000 USD, is paid back in 2.0 years (2.0 to 2.0), from the 5,000 USD" in told(verdict)
    assert "is an assumption" not in told(verdict)


def test_a_better_depot_site_pays_back_no_drone():
    """The site saves 100 a day, and the drone 30 at either."""
    north = DepotSite(name="North", point=(0, 9))
    verdict = verdict_of([[300, 400], [285, 385], [200, 300], [185, 285]], sites=[north])
    assert verdict.winner.name == "1 drone, depot at North"
    assert verdict.winner.saving_on(verdict.baseline).mean == 250 * 115
    assert verdict.payback(verdict.winner)[0] == 11_250 / (250 * 30)


def test_a_purchase_that_saves_no_cash_is_never_paid_back():
    verdict = verdict_of([[200, 300], [215, 315]], insurance=100)
    assert verdict.winner.name == "No drones"
    assert "is never paid back" in told(verdict)


def test_the_interval_is_that_of_a_paired_t_test():
    money = [[210, 340, 180, 275, 300], [200, 310, 185, 250, 290]]
    none, one = verdict_of(money, working_days=1, price=45).accounts
    saving = one.saving_on(none)
    assert (saving.low, saving.high) == pytest.approx(stats.ttest_rel(*money).confidence_interval())


def test_equal_options_seldom_get_a_winner():
    rng = np.random.default_rng(1)
    named = [abs(it.mean) > it.margin for it in map(mean_of, rng.normal(0, 5, (2000, 6)))]
    assert np.mean(named) == pytest.approx(0.05, abs=0.015)


@pytest.mark.parametrize(
    ("money", "spread", "winner"),
    [
        ([[100, 400, 250], [95, 394, 246]], 0, "1 drone"),  # Unlike days hide no steady saving.
        ([[100, 400, 250], [95, 394, 246]], 6, None),  # The seeds alone could give it.
        ([[100, 400, 250], [116, 395, 166]], 0, None),  # So could the days.
        ([[100, 400, 250], [100, 400, 250]], 0, None),
        ([[300], [100]], 0, None),
        ([[100, 400, 250], [50, 350, 200], [51, 348, 200]], 0, None),
    ],
)
def test_a_winner_is_named_only_beyond_the_noise(money, spread, winner):
    verdict = verdict_of(money, spread=spread)
    assert (verdict.winner and verdict.winner.name) == winner
    assert told(verdict).startswith(f"Best option: {winner}." if winner else "No winner")


def test_leaving_jobs_out_is_no_saving():
    money, missed = [[100, 110, 120], [150, 160, 170]], [[2, 2, 2], [0, 0, 0]]
    verdict = verdict_of(money, missed=missed)
    assert verdict.winner.name == "1 drone"
    assert "2.0 fewer parcels a day. Serving those costs 25.00 USD each" in told(verdict)
    assert option_table(verdict)[1]["Saving a year"] == "unlike work"
    assert verdict_of(money, missed=missed, unserved_cost=24).winner.name == "No drones"
    assert verdict_of(money, missed=missed, unserved_cost=26).winner.name == "1 drone"
    assert verdict_of(money, missed=[[0, 0, 5], [0, 0, 0]]).winner is None


def test_the_volume_at_which_drones_begin_to_pay():
    jobs = [10, 20, 30, 40, 50]
    money = [[200] * 5, [200 - (count - 24) for count in jobs]]
    assert "Drones begin to pay at about 24 parcels a day" in told(verdict_of(money, jobs))
    # One day in six loses the daily rate of 15, which the other five must earn.
    windy = verdict_of([[*money[0], 200], [*money[1], 215]], [*jobs, 50], windy=[5])
    assert windy.trend(windy.accounts[1]).break_even == pytest.approx(27)
    beyond = told(verdict_of([money[0], [cost + 56 for cost in money[1]]], jobs))
    assert "pay at no volume studied" in beyond and "would at about 80" in beyond
    assert "pay at every volume" in told(verdict_of([money[0], [150] * 5], jobs))
    scattered = verdict_of([money[0], [180, 195, 170, 196, 178]], jobs)
    assert scattered.winner.name == "1 drone" and "scatter too much" in told(scattered)


def test_a_day_counts_only_once_all_its_options_are_planned():
    whole = verdict_of([[100, 900, 100], [90, 890, 90]])
    results = {(day, it.number): row for it in whole.accounts for day, row in enumerate(it.results)}
    del results[1, 1]
    verdict = Verdict(whole.study, whole.purchase, results)
    assert verdict.accounts[0].yearly_cost.mean == 25_000
    assert "only 2 of 3 days count so far" in told(verdict)
