"""Finds the cheapest position for a job, from the labels that `timing` left on the steps.

A position's cost is the rise in its route's cost. It is exact but for the knock-on effects of
batteries, charging, timed zones, breaks and lateness, so the route is rescheduled after each
insertion. Its price adds a little for the driver's and the drone's time, since many positions cost
the same.
"""
