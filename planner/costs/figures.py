"""The sums, and what they assume."""

from planner.model import Plan, Scenario, resolve_fleet
from planner.modes import mode_of
from planner.modes.figures import Figure
from planner.modes.running_cost import running_cost, vehicle_duty_min


def cost_figures(scenario: Scenario, plan: Plan) -> list[Figure]:
    """The cost per job is left out where no job is served."""
    cost = running_cost(scenario, plan)
    currency = f" ({scenario.rates.currency})" if scenario.rates.currency else ""
    figures = [Figure("money", f"Running cost{currency}", cost.total, "cost")]
    if served := jobs_served(scenario, plan):
        figures.append(Figure("money_per_job", f"Per job{currency}", cost.total / served, "cost"))
    return [
        *figures,
        Figure("energy_kwh", "Energy", sum(it.kwh for it in cost.by_vehicle.values()), "kWh"),
        Figure("co2_kg", "CO₂", sum(it.co2_kg for it in cost.by_vehicle.values()), "kg"),
    ]


def assumptions(scenario: Scenario) -> list[str]:
    """What a reader of `cost_figures` should know."""
    mode, truck = mode_of(scenario), scenario.truck
    flying = [kind for kind in resolve_fleet(scenario).types if kind.drones]
    if scenario.objective == "cost":
        sentences = ["The running cost is minimised. Energy and CO₂ are reported, not optimised."]
    else:
        sentences = ["Running cost, energy and CO₂ are reported, not optimised."]
    guessed = [it.rates for it in flying if it.drone.battery.capacity_wh is None]
    if scenario.fleet is None and scenario.drone.battery.capacity_wh is None:
        guessed = [scenario.rates]  # Also with no drones yet: a comparison adds them.
    if per_km := sorted({rates.drone_kwh_per_km for rates in guessed}):
        sentences.append(
            f"The battery is not given in watt-hours, so a {mode.drone_noun} is taken to use "
            f"{' or '.join(f'{it:g}' for it in per_km)} kWh per km flown, "
            "and nothing while it hovers."
        )
    if mode.has_truck and truck.travel == "matrix" and truck.matrix_km is None:
        sentences.append("Only driving times are known, so the truck's km are straight lines.")
    if mode.drone_noun != "drone" and "drone_per_day" not in scenario.rates.model_fields_set:
        sentences.append(
            f"The default rates are those of a parcel drone: set them for a {mode.drone_noun}."
        )
    return sentences


def jobs_served(scenario: Scenario, plan: Plan) -> int:
    return len(mode_of(scenario).job_ids(scenario)) - len(plan.unserved)


def duty_min(plan: Plan) -> float:
    """The drivers' time, each from a truck's first activity to its last."""
    return sum(vehicle_duty_min(it) for it in plan.vehicles if it.kind == "truck")
