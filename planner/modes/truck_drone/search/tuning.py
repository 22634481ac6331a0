"""The search's settings. `guidance.tuning_for` fits them to the kind of day."""

from typing import NamedTuple


class Tuning(NamedTuple):
    # Removal.
    strings: int = 3
    string_steps: int = 8
    string_per_route_chance: float = 0.0
    split_string_chance: float = 0.0
    cluster_jobs: int = 12
    cluster_chance: float = 0.4
    reversal_chance: float = 0.15
    shift_chance: float = 0.08
    exchange_chance: float = 0.0
    other_vehicle_chance: float = 0.15
    """That an exchange is with any vehicle, and not with a neighbour's."""
    empty_route_chance: float = 0.0
    new_trip_chance: float = 0.0
    keep_meeting_chance: float = 0.0
    """That a sortie stays, although the customer where it meets its truck is removed."""
    # Insertion.
    drones: float = 1.0
    """On an average truck, and at least 1."""
    ejection_chance: float = 0.0
    sorting_chance: float = 0.0
    optimism_chance: float = 0.0
    """Of discounting a truck's price for the day, and the cost of serving an optional job."""
    # The ranges of an insertion's prices for a minute of the driver's work, and of a sortie.
    work_low: float = 0.0
    work_high: float = 0.7
    span_low: float = 0.15
    span_high: float = 0.5
    truck_share: float = 0.55
    """The largest share of the removed jobs that is offered to the trucks alone."""
    ranked_order_chance: float = 0.8
    """Of inserting by priority, and the jobs that can't fly before those that can."""
    detour_chance: float = 0.02
    # A reach is a multiple of the job's vicinity. `InsertionParameters` explains the rest.
    flight_reach: float = 1.6
    far_flight_chance: float = 0.4
    drive_reach: float = 1.8
    patience: int = 1
    neighbours: int = 25
    thorough_chance: float = 0.04
    blink: float = 0.05
    diversify_chance: float = 0.0
    diverse_blink: float = 0.6
    # Annealing; temperatures are in units of the drive to a near neighbour.
    hot: float = 1.4
    warm: float = 0.15
    cold: float = 0.025
    cycle_iterations_per_job_cubed: float = 3.0
    warm_iterations_per_job: int = 400
    polish_iterations_per_job: int = 300
    start_iterations_per_job: int = 0
    start_hot: float = 4.0
    select_from: float = 0.55
    """After this share of a cycle, the better workers' solutions replace the others'."""
    # Fleets: the cost of a minute more on any truck; its extra cost on the last one, which grows
    # with a large fleet; and the least share of the last finish, when hot and when cold, by which
    # that extra begins before it.
    fleet_finish: float = 0.3
    fleet_last: float = 2.0
    last_per_truck: float = 0.4
    hot_width: float = 0.05
    cold_width: float = 0.01
    # Large days.
    region_jobs: int = 100
    most_region_jobs: int = 170
    whole_up_to_jobs: int = 150
    whole_share: float = 0.2
    """Of the rounds that search a large day whole, and not in regions."""
