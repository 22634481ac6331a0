"""CPU time of 1,000 replays, beside one run at a time, and what a safety margin buys.

python -m benchmarks.simulation
"""

import time

from benchmarks.city_days import square_day
from planner import solve
from planner.simulation import RUNS, wording
from planner.simulation.margins import try_margins
from planner.simulation.replay import simulate

ITERATIONS, SINGLE_RUNS = 5_000, 10
MARGINS = (0, 0.05, 0.1, 0.2)


def speed() -> None:
    print(f"| stops | sorties | {RUNS:,} runs at once | one at a time |\n{'| --- ' * 4}|")
    for stops, trucks in ((250, 4), (1000, 16)):
        day = square_day(stops, 1, trucks=trucks, drones=2, window_share=0.5, zones=4)
        plan = solve(day, iterations=ITERATIONS)
        began = time.process_time()
        result = simulate(day, plan)
        at_once = time.process_time() - began
        for seed in range(SINGLE_RUNS):
            simulate(day, plan, runs=1, seed=seed)
        singly = (time.process_time() - began - at_once) * RUNS / SINGLE_RUNS
        print(f"| {stops:,} | {len(result.sorties)} | {at_once:.2f} s | about {singly:.0f} s |")


def margins() -> None:
    day = square_day(250, 1, trucks=4, drones=2, window_share=0.5, window_min=60, zones=4)
    plan = solve(day, iterations=ITERATIONS)
    trials = try_margins(day, plan, simulate(day, plan), MARGINS, iterations=ITERATIONS)
    rows = [wording.trial_row(day, trial) for trial in trials]
    print(f"\n| | {' | '.join(row['Margin'] for row in rows)} |\n{'| --- ' * (len(rows) + 1)}|")
    for label in list(rows[0])[1:]:
        print(f"| {label} | {' | '.join(row.get(label, '') for row in rows)} |")


if __name__ == "__main__":
    speed()
    margins()
