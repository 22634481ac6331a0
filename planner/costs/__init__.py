"""Money, energy and CO₂ of a finished plan, each vehicle at its group's rates."""

from planner.costs.figures import assumptions, cost_figures
from planner.modes.running_cost import Cost, RunningCost, VehicleCost, running_cost

__all__ = ["Cost", "RunningCost", "VehicleCost", "assumptions", "cost_figures", "running_cost"]
