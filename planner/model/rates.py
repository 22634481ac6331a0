"""Prices and emission factors. Under the `cost` objective the prices are what is minimised.

Each field's title and description are shown beside it, so they say where its default is from.
"""

from pydantic import Field

from planner.model.fields import Amount, Model, Text


class Rates(Model):
    currency: Text = Field(
        default="USD", title="Currency", description="A label only: nothing is converted."
    )
    truck_per_km: Amount = Field(
        default=0.45,
        title="Truck, per km",
        description="Assumed: fuel, tyres, upkeep and loss of value of a diesel van.",
    )
    driver_per_hour: Amount = Field(
        default=22.0,
        title="Driver, per hour",
        description="Assumed. Paid from a truck's first activity to its last.",
    )
    truck_per_day: Amount = Field(
        default=0.0,
        title="Truck, per day",
        description="For each truck that works. One that stays at the depot costs nothing.",
    )
    late_per_min: Amount = Field(
        default=0.0,
        title="Lateness, per minute",
        description="For each minute that a service starts after its window.",
    )
    drone_per_km: Amount = Field(
        default=0.05,
        title="Drone, per km",
        description="Assumed: battery wear and upkeep of a small parcel drone.",
    )
    drone_per_kwh: Amount = Field(
        default=0.15, title="Electricity, per kWh", description="Assumed: a business tariff."
    )
    drone_per_day: Amount = Field(
        default=15.0,
        title="Drone, per day",
        description="Assumed: 11,250 written off over 750 working days. Idle drones count too.",
    )
    truck_kwh_per_km: Amount = Field(
        default=1.0,
        title="Truck energy, kWh per km",
        description="Assumed: 10 litres of diesel per 100 km, at 10 kWh a litre.",
    )
    drone_kwh_per_km: Amount = Field(
        default=0.022,
        title="Drone energy, kWh per km",
        description="Used only if the battery is not given in watt-hours. The 0.08 MJ per km "
        "measured for a small quadcopter with 0.5 kg (Rodrigues and others, Patterns, 2022).",
    )
    truck_co2_kg_per_km: Amount = Field(
        default=0.27,
        title="Truck CO₂, kg per km",
        description="10,180 g per US gallon of diesel (US EPA, Greenhouse Gas Emissions from a "
        "Typical Passenger Vehicle), at an assumed 10 litres per 100 km.",
    )
    co2_kg_per_kwh: Amount = Field(
        default=0.48,
        title="Electricity CO₂, kg per kWh",
        description="The world's average in 2023, 481 g (Ember). Chile's was 291 g.",
    )
