"""Replays a plan many times, with drives and services that vary."""

RUNS, SPREAD = 1000, 0.2
"""The defaults. The spread is a guess: a planner's own records give a better one."""
