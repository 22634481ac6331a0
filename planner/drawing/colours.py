"""One colour for each vehicle, the same on the map, in the timeline and in every export."""

from itertools import cycle

from planner.model import Plan

# Okabe and Ito's palette, then Paul Tol's: both hold apart for colour-blind eyes.
# His three darkest would vanish in the dark theme, and are lightened.
PALETTE = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"),
    *("#999933", "#aa4499", "#44aa99", "#b8436f", "#3d9140", "#7566d1"),
)
ZONE_COLOUR = "#cc3311"
NEUTRAL_COLOUR = "#555555"
DRONE_PALENESS = 0.3


def vehicle_colours(plan: Plan) -> dict[str, str]:
    """Trucks come first, so that adding a drone recolours no truck. Large fleets repeat colours.

    With several trucks, each drone is a paler shade of its truck.
    """
    vehicles = sorted(plan.vehicles, key=lambda vehicle: vehicle.kind != "truck")
    colours = {vehicle.id: colour for vehicle, colour in zip(vehicles, cycle(PALETTE))}
    if sum(each.kind == "truck" for each in vehicles) > 1:
        colours |= {v.id: _paler(colours[v.truck]) for v in vehicles if v.truck in colours}
    return colours


def _paler(colour: str) -> str:
    shades = (round(part + (255 - part) * DRONE_PALENESS) for part in bytes.fromhex(colour[1:]))
    return f"#{bytes(shades).hex()}"
