"""A few aircraft to start from. Each says which figures are published and which are assumed."""

from typing import Any, NamedTuple


class Preset(NamedTuple):
    fields: dict[str, Any]
    published: str
    source: str
    """Markdown."""
    assumed: str
    second_hand: bool = False
    """Whether the source is not the maker or the author."""
    delivers: bool = True


_ASSUMED_HANDLING = {"launch_min": 1, "recover_min": 1, "service_min": 1}
_ASSUMED_CLIMB = {"takeoff_min": 0.5, "landing_min": 0.5}

PRESETS = {
    "Matternet M2": Preset(
        {"speed_kmh": 50, "payload_kg": 2, **_ASSUMED_HANDLING, **_ASSUMED_CLIMB}
        | {"battery": {"model": "range", "km": 20, "reserve": 0.15, "charge_min": 1}},
        "2 kg of payload and 20 km of range.",
        "[Flykit's description](https://blog.flykit.app/matternet-drone-delivery-end-to-end/)",
        "the speed, the reserve, all times, and that the load does not shorten the range.",
        second_hand=True,
    ),
    "DJI FlyCart 30": Preset(
        {"speed_kmh": 54, "payload_kg": 30, **_ASSUMED_HANDLING, **_ASSUMED_CLIMB}
        | {
            "battery": {"model": "range", "km": 28, "full_load_factor": 1.75}
            | {"reserve": 0.15, "charge_min": 2}
        },
        "30 kg of payload, carried 16 km.",
        "[The Register, 22 August 2023]"
        "(https://forums.theregister.com/forum/all/2023/08/22/dji_flykart_30_cargo_drone/)",
        "the speed, the range when empty, the reserve and all times.",
        second_hand=True,
    ),
    "Fast research drone": Preset(
        {"speed_kmh": 112.7, "payload_kg": 2.27, "takeoff_min": 0.05, "landing_min": 0.11}
        | {"launch_min": 1, "recover_min": 0.5, "service_min": 1}
        | {"battery": {"model": "endurance", "minutes": 12, "reserve": 0.15, "charge_min": 1}},
        "the speed, the payload and all times; take-off and landing are for a height of 50 m.",
        "[Murray and Raj's vehicle 102](https://github.com/optimatorlab/mFSTSP)",
        "12 minutes in the air, in place of their energy model, the reserve and the swap.",
    ),
    "Research air taxi": Preset(
        {"speed_kmh": 50, "payload_kg": None, "takeoff_min": 5, "landing_min": 5}
        | {"launch_min": 0, "recover_min": 0, "service_min": 0}
        | {"battery": {"model": "endurance", "minutes": 150, "reserve": 0.05, "charge_min": 60}},
        "the speed, the battery, its reserve and recharging, take-off and landing.",
        "Tangpattanakul and Quenel, *Optimal Scheduling for Flying Taxi Operation*, table 1",
        "no limit on the payload, and no time to get on or off.",
        delivers=False,
    ),
}
