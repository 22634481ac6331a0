"""Cities: streets to drive on, water to draw, and address points."""

from planner.geo.city.city import Address, City, Summary
from planner.geo.city.shelf import city_holding, city_names, city_summary, city_title, load_city

__all__ = [
    "Address",
    "City",
    "Summary",
    "city_holding",
    "city_names",
    "city_summary",
    "city_title",
    "load_city",
]
