"""Classes and types of airspace that don't bar a drone, or may not."""

from planner.files.intake.airspace.area import Area
from planner.files.intake.values.words import key, vocabulary

_INFORMATION = {"fir", "uir", "fis", "fissector", "acc", "accsec", "accsector"}
_UNCERTAIN = vocabulary(
    {
        "a transponder zone": "tmz trp",
        "a radio zone": "rmz",
        "a gliding sector": "w gsec glidingsector",
        "a sector for visual flights": "vfrsec vfrsector",
        "an identification zone": "adiz",
        "airspace of class E": "e",
        "airspace of class F": "f",
        "airspace of class G": "g",
    }
)
_UNSPECIFIED = {"", "none", "other"}


def classify(area: Area, airspace_class: str, airspace_type: str) -> None:
    """The type says more than the class: a prohibited area may lie in class G."""
    kind = key(airspace_class if key(airspace_type) in _UNSPECIFIED else airspace_type)
    area.is_information = kind in _INFORMATION
    if kind in _UNCERTAIN:
        area.doubts.append(
            f"It is {_UNCERTAIN[kind]}, which may be open to drones. Delete it if that is so."
        )
    elif kind == "norestriction":
        area.doubts.append("Its file says that it restricts nothing. Delete it if that is so.")
