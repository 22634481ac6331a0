"""The layout of the arrays that compiled code reads.

*Jobs* are the customers. *Places* are where a truck can stand: the customers first, so that job j
is at place j, then the depots and stops, then any halts along legs. A depot drone counts as a
*stationary* truck, which carries that one drone and never moves or serves.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.flights import FlightTable
from planner.runtime.records import Records, record_type

NONE = -1
ANY_TRUCK = -1
EPSILON = 1e-7
NO_DRIVE_MIN = 0.002


JOB = record_type(
    ("weight_kg", "f8"),
    ("truck_service_min", "f8"),
    # Its first window's opening; its last one's end, with and without the lateness allowed.
    ("opens", "f8"),
    ("closes", "f8"),
    ("due", "f8"),
    ("volume_l", "f8"),
    ("pickup_kg", "f8"),
    ("ready", "f8"),
    ("drone_service_min", "f8"),
    # Shares of a full battery, with only this parcel aboard.
    ("per_flight", "f8"),
    ("per_m", "f8"),
    ("per_hover_min", "f8"),
    ("serving", "f8"),
    # Between the customers of a visit, where one record sums them up.
    ("inner_drive_m", "f8"),
    ("inner_flight_m", "f8"),
    # What leaving out its whole visit costs. An optional job has no priority.
    ("priority", "f8"),
    ("skip_cost", "f8"),
    ("vicinity_m", "f8"),  # A flight this long reaches its nearest `VICINITY_SITES`.
    ("vicinity_min", "f8"),  # So does a drive this long.
    ("depot_min", "f8"),  # The drive from the nearest depot.
    ("heat", "f8"),  # Scales the temperature of the iterations that ruin round it.
    # Its rows in `windows`.
    ("first_window", "i4"),
    ("window_count", "i4"),
    ("truck", "i4"),
    # The jobs of a visit form a ring, and one of them stands for all. Most are alone in theirs.
    ("visit", "i4"),
    ("next_in_visit", "i4"),
    ("visit_size", "i4"),
    # So do those of a lock, which a truck serves by rising rank. Most jobs have none.
    ("lock", "i4"),
    ("lock_rank", "i4"),
    ("next_in_lock", "i4"),
    ("aboard", "?"),  # A truck that has left need not fetch it from the depot.
    ("aloft", "?"),  # It stands for a sortie that is under way when the routes start.
    ("by_truck", "?"),
    ("by_drone", "?"),
    ("drivable", "?"),  # Some truck of the fleet may serve it.
)
PLACE = record_type(
    # For a halt: its leg, and the drive from that leg's start.
    ("along_min", "f8"),
    ("along_m", "f8"),
    ("leg_from", "u4"),
    ("leg_to", "u4"),
    ("can_launch", "?"),
    ("is_depot", "?"),
)
TRUCK = record_type(
    # Its route starts from this state. Before the day, that is its shift's start and its depot.
    ("opens", "f8"),
    ("start", "u4"),
    ("under_way", "?"),  # It has to come home, even with nothing left to do.
    ("has_left", "?"),  # Until it reloads, it has only what is aboard.
    ("is_back", "?"),  # It has driven to the depot where it starts.
    ("aboard_kg", "f8"),
    ("last_served", "i4"),
    ("on_duty_since", "f8"),
    ("breaks_taken", "i4"),  # A bit for each.
    ("break_by", "f8"),  # After a delay, a break may start as late as this.
    ("overruns", "?"),  # A delay keeps it beyond its shift, so it takes only its pinned jobs.
    ("closes", "f8"),
    ("max_duty_min", "f8"),
    ("depot", "u4"),
    ("end", "u4"),
    ("type", "i4"),  # Its tables.
    ("group", "i4"),  # The trucks of a group can stand in for each other.
    # The id of its DEPART. Its RETURN, a HOLD for its past, its BREAKs and RELOADs follow.
    ("first_step", "i4"),
    ("most_reloads", "i4"),
)
OWN_STEPS = 3
"""Of a truck, before its BREAKs."""
DRAIN = record_type(
    ("load_kg", "f8"),
    ("per_flight", "f8"),
    ("per_m", "f8"),
    ("per_hover_min", "f8"),
    ("per_serve_min", "f8"),
)
# A drone that is out when the routes start. Its truck recovers them in the order of the rows.
ALOFT = record_type(
    ("lands", "f8"),
    ("recover_by", "f8"),
    ("truck", "i4"),
    ("job", "i4"),
    ("place", "i4"),
)
BREAK_RULE = record_type(("opens", "f8"), ("closes", "f8"), ("minutes", "f8"))


class Rules(NamedTuple):
    drones: int
    parcels: int
    sites: int
    halts_per_leg: int
    halt_min: float
    stop_min: float
    reload_min: float
    capacity_kg: float
    capacity_l: float
    parcels_per_kg: float
    parcels_per_l: float
    """An overload is measured in average parcels."""
    payload_kg: float
    payload_l: float
    min_flight_m: float
    drone_m_per_min: float
    updown_min: float
    launch_min: float
    recover_min: float
    charge_min: float
    # Shares of a full battery; the rates are for an empty drone.
    usable: float
    per_flight: float
    per_m: float
    per_hover_min: float
    revisit: bool
    same_stop: bool
    land_at_depot: bool
    stationary: bool
    may_reload: bool
    timed_zones: bool
    several_windows: bool
    by_the_clock: bool
    """Something happens at a time of day, so that leaving later can shorten the duty."""
    has_trips: bool
    """Each gap has labels, for the sake of reloads, pickups, ready times, locks or a past."""
    has_visits: bool
    has_locks: bool
    may_be_late: bool
    punctual: bool
    """Lateness costs, so a truck doesn't leave so late as to cause any."""
    foldable: bool
    """Every optional rule of its truck and drones is one that `freezing.py` keeps."""


class Prices(NamedTuple):
    """In money. All are 0 unless the objective is the cost."""

    per_day: float
    per_duty_min: float
    per_driven_m: float
    per_flown_m: float
    per_battery: float
    per_late_min: float


class Drives(NamedTuple):
    """The drives towards one site are cells[site * row + origin * step].

    That reads a transposed copy, which is quick, or a column of a table too large to copy.
    """

    minutes: NDArray[np.float64]
    metres: NDArray[np.float32]
    row: int
    step: int


class VehicleTables(NamedTuple):
    """The day as one type of vehicle sees it. Types share the large arrays where they can."""

    rules: Rules
    prices: Prices
    jobs: Records
    places: Records
    trucks: Records
    """Of the whole fleet."""
    aloft: Records
    """Of the whole fleet."""
    charged_at: NDArray[np.float64]
    """[truck, n]: on a day under way, the first moment for its n-th launch."""
    windows: NDArray[np.float64]
    """Rows of (opens, closes), each job's in order and separate. They include allowed lateness."""
    window_due: NDArray[np.float64]
    """[row]: a later service is late."""
    breaks: Records
    drain: Records
    """By rising load, to be interpolated."""
    drive_min: NDArray[np.float64]
    """[from site, to site], with the parking."""
    drive_m: NDArray[np.float32]
    towards: Drives
    first_halt: NDArray[np.int32]
    """[from site, to site]: the place of that leg's first halt, or NONE. Unset without halts."""
    flights: FlightTable
    """[job, place]: from the job to the place. A length is the airspeed times the cruising time."""
    inbound: FlightTable
    """[job, place]: from the place to the job. In still air, the same table."""


class Instance(NamedTuple):
    tables: list[VehicleTables]
    """By vehicle type."""
    jobs: Records
    """Here `by_truck` and `by_drone` say whether any vehicle may serve it so."""
    trucks: Records
    neighbours: NDArray[np.int32]
    """[job]: the nearest other jobs."""
    meeting_places: NDArray[np.int32]
    """[job]: the nearest sites that a truck may visit just to launch or recover."""
    step_count: int
    by_cost: bool
    standing_cost: float
    """What no plan can change: the drones' price for the day."""
