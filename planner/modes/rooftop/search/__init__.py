"""The search: a matching chooses the sorties, and `dispatch` gives them to the drones."""
