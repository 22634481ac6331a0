"""Days with times, transfers or groups, and days under way: a route of jobs for each drone."""
