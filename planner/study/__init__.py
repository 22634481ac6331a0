"""The business case: each option planned on each of many days, and what that says."""
