"""The files' keys as words."""

UNITS = {
    "kmh": "km/h",
    "kg": "kg",
    "l": "L",
    "min": "min",
    "m": "m",
    "km": "km",
    "wh": "Wh",
    "w": "W",
}
# Only the fields whose names don't read well once the unit is taken off.
_LABELS = {
    "active": "hours",
    "base_w": "power when empty",
    "capacity_l": "volume",
    "charge_min": "charging time",
    "due": "time due",
    "end": "end depot",
    "from": "start",
    "halt_min": "time per halt",
    "heights_m": "cruising heights",
    "horizon_min": "length of the day",
    "hover_w": "power when hovering",
    "km": "range",
    "land_at_depot": "landing at the depot",
    "landing_min": "landing time",
    "lat": "latitude",
    "late_min": "lateness allowed",
    "launch_min": "launch time",
    "loads": "table of loads",
    "lon": "longitude",
    "matrix_km": "table of distances",
    "matrix_min": "table of driving times",
    "max_duty_min": "longest duty",
    "max_wind_kmh": "strongest wind",
    "min_flight_m": "shortest flight",
    "minutes": "flying time",
    "mode": "operation",
    "no_launch": "ban on launches",
    "objective": "plan for",
    "parcels": "parcels on a sortie",
    "partner": "tied job",
    "payload_l": "volume",
    "pickup": "pickup time",
    "pickup_kg": "weight to collect",
    "polygon": "outline",
    "ready": "time ready",
    "recover_min": "recovery time",
    "reload_min": "reloading time",
    "revisit": "return to a visited place",
    "round_min": "rounding of sorties",
    "same_stop": "recovery at the place of launch",
    "serve_by": "served by",
    "serve_w": "power when serving",
    "service_min": "service time",
    "stop_min": "parking time",
    "takeoff_min": "take-off time",
    "to": "destination",
    "w_per_kg": "watts per kg of load",
}


def field_label(name: str) -> str:
    stem, _, unit = name.rpartition("_")
    plain = stem if unit in UNITS and "_per_" not in name else name
    return _LABELS.get(name, plain.replace("_", " "))
