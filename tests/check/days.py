"""A small scenario and plan of each mode, worked out on paper, as the files' own dictionaries.

Trucks drive 1 km a minute. Drones fly 2 km a minute, and take half a minute to rise and land.
"""

from dataclasses import dataclass

import pyproj

from planner import Plan, Scenario, check

HUB, EAST, NORTH, SOUTH = [0, 0], [6000, 0], [3000, 4000], [3000, -4000]
DRONE = {"speed_kmh": 120, "takeoff_min": 0.25, "landing_min": 0.25, "payload_kg": 3}
HANDLING = {"launch_min": 1, "recover_min": 1, "service_min": 1}


@dataclass
class Day:
    scenario: dict
    plan: dict

    def site(self, name):
        return next(site for site in self.scenario["sites"] if site["id"] == name)

    def steps(self, name):
        return next(it for it in self.plan["vehicles"] if it["id"] == name)["activities"]

    def delay(self, name, first, minutes):
        for step in self.steps(name)[first:]:
            step.update(start=step["start"] + minutes, end=step["end"] + minutes)

    def models(self):
        return Scenario.model_validate(self.scenario), Plan.model_validate(self.plan)

    def broken(self):
        return {violation.rule for violation in check(*self.models())}

    def on_globe(self, lon=5.12, lat=52.09):
        """The same day, with the origin at this place on Earth."""
        plane = pyproj.Proj(proj="aeqd", lon_0=lon, lat_0=lat, ellps="WGS84")

        def moved(ring):
            return [list(plane(*point, inverse=True)) for point in ring]

        del self.scenario["coordinates"]
        for place in [*self.scenario["sites"], *self.scenario.get("zones", [])]:
            if "x" in place:
                [(place["lon"], place["lat"])] = moved([(place.pop("x"), place.pop("y"))])
            else:
                place["polygon"] = moved(place["polygon"])
                place["holes"] = [moved(hole) for hole in place.get("holes", [])]
        for vehicle in self.plan["vehicles"]:
            for step in vehicle["activities"]:
                step["path"] = moved(step["path"])
        return self


def site(name, kind, point, **fields):
    return {"id": name, "kind": kind, "x": point[0], "y": point[1], **fields}


def circle(point, radius_m, **fields):
    return {"id": "zone", "x": point[0], "y": point[1], "radius_m": radius_m, **fields}


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


def step(kind, start, end, *path, **fields):
    return {"type": kind, "start": start, "end": end, "path": list(path), **fields}


def day(mode, objective, sites, truck_steps, drone_steps, **fields):
    drone = {"id": "drone-1", "kind": "drone", "depot": "hub", "activities": drone_steps}
    truck = {"id": "truck-1", "kind": "truck", "depot": "hub", "activities": truck_steps}
    vehicles = [drone] if truck_steps is None else [truck, {**drone, "truck": "truck-1"}]
    scenario = {"mode": mode, "coordinates": "plane", "sites": [site("hub", "depot", HUB), *sites]}
    plan = {"mode": mode, "status": "feasible", "objective": objective, "vehicles": vehicles}
    return Day(scenario | fields, plan)


def sortie(start, launch_at, customer, job, recover_at):
    """Nine minutes: both flights are 5 km long."""
    return [
        step("launch", start, start + 1, launch_at),
        step("fly", start + 1, start + 4, launch_at, customer, job=job, site=job),
        step("serve", start + 4, start + 5, customer, job=job, site=job),
        step("fly", start + 5, start + 8, customer, recover_at),
        step("recover", start + 8, start + 9, recover_at),
    ]


def truck_drone():
    """The drone serves b while the truck serves a, and hovers there for a minute."""
    flown = sortie(0, HUB, NORTH, "b", EAST)
    flown[-1:] = [step("wait", 8, 9, EAST), step("recover", 9, 10, EAST, site="a")]
    driven = [
        step("launch", 0, 1, HUB, site="hub", drone="drone-1"),
        step("drive", 1, 7, HUB, EAST, site="a"),
        step("serve", 7, 9, EAST, site="a", job="a"),
        step("recover", 9, 10, EAST, site="a", drone="drone-1"),
        step("drive", 10, 16, EAST, HUB, site="hub"),
    ]
    sites = [site("a", "customer", EAST, weight_kg=5), site("b", "customer", NORTH, weight_kg=2)]
    truck = {"speed_kmh": 60, "service_min": 2}
    return day("truck_drone", 16, sites, driven, flown, truck=truck, drone=DRONE | HANDLING)


def with_halt():
    """The drone leaves from the middle of the leg to a, and is recovered at a."""
    middle, far = EAST, [12000, 0]
    driven = [
        step("drive", 0, 6, HUB, middle),
        step("wait", 6, 8, middle),
        step("launch", 8, 9, middle, drone="drone-1"),
        step("drive", 9, 15, middle, far, site="a"),
        step("serve", 15, 15, far, site="a", job="a"),
        step("recover", 16, 17, far, site="a", drone="drone-1"),
        step("drive", 17, 29, far, HUB, site="hub"),
    ]
    flown = sortie(8, middle, [9000, 4000], "b", far)
    sites = [site("a", "customer", far), site("b", "customer", [9000, 4000])]
    truck = {"speed_kmh": 60, "halts_per_leg": 1, "halt_min": 2}
    return day("truck_drone", 29, sites, driven, flown, truck=truck, drone=DRONE | HANDLING)


def out_and_back():
    """The truck stands at its depot while the drone flies twice, two minutes apart."""
    flown = [*sortie(0, HUB, NORTH, "b", HUB), *sortie(11, HUB, SOUTH, "c", HUB)]
    driven = [{**it, "drone": "drone-1"} for it in flown if it["type"] in ("launch", "recover")]
    flown.insert(5, step("charge", 9, 11, HUB))
    sites = [site("b", "customer", NORTH), site("c", "customer", SOUTH)]
    drone = DRONE | HANDLING | {"battery": {"charge_min": 2}}
    return day("truck_drone", 20, sites, driven, flown, truck={"speed_kmh": 60}, drone=drone)


def fixed_route():
    """Two sorties from s1, each rounded up to 10 minutes; nobody uses s2."""
    corner = [6000, 8000]
    driven = [
        step("drive", 0, 6, HUB, EAST, site="s1"),
        step("wait", 6, 26, EAST, site="s1"),
        step("drive", 26, 34, EAST, corner, site="s2"),
        step("wait", 34, 34, corner, site="s2"),
        step("drive", 34, 44, corner, HUB, site="hub"),
    ]
    flown = [*sortie(6, EAST, NORTH, "b", EAST), *sortie(16, EAST, SOUTH, "c", EAST)]
    sites = [site("s1", "stop", EAST), site("s2", "stop", corner)]
    sites += [site("b", "customer", NORTH, weight_kg=2), site("c", "customer", SOUTH)]
    drone = DRONE | HANDLING | {"round_min": 5}
    return day("fixed_route", 20, sites, driven, flown, truck={"speed_kmh": 60}, drone=drone)


def rooftop():
    """One sortie of 18 km: a drop at r1, then a pickup at r2."""
    flown = [
        step("fly", 0, 3, HUB, NORTH, job="drop", site="r1"),
        step("serve", 3, 4, NORTH, job="drop", site="r1"),
        step("fly", 4, 8.5, NORTH, SOUTH, site="r2"),
        step("load", 8.5, 9.5, SOUTH, site="r2"),
        step("fly", 9.5, 12.5, SOUTH, HUB, job="pick", site="hub"),
        step("serve", 12.5, 13.5, HUB, job="pick", site="hub"),
    ]
    sites = [site("r1", "rooftop", NORTH), site("r2", "rooftop", SOUTH)]
    jobs = [{"id": "drop", "to": "r1", "weight_kg": 3}, {"id": "pick", "from": "r2"}]
    drone = DRONE | {"service_min": 1}
    return day("rooftop", 0.7 * 18 + 0.3, sites, None, flown, jobs=jobs, drone=drone)


def two_drones(heights_m=(60, 80), flown_at=(60, 60), **plan):
    """Both leave the depot at once, for two roofs, and are back at once."""

    def flown(roof, at, height_m):
        return [
            step("fly", 0, 3, HUB, at, job=f"to-{roof}", site=roof, height_m=height_m),
            step("serve", 3, 4, at, job=f"to-{roof}", site=roof),
            step("fly", 4, 7, at, HUB, site="hub", height_m=height_m),
        ]

    sites = [site("r1", "rooftop", NORTH), site("r2", "rooftop", SOUTH)]
    jobs = [{"id": f"to-{roof}", "to": roof} for roof in ("r1", "r2")]
    drone = DRONE | {"count": 2, "service_min": 1, "heights_m": heights_m, "separation_m": 50}
    first = flown("r1", NORTH, flown_at[0])
    made = day("rooftop", 0.7 * 20 + 0.6, sites, None, first, jobs=jobs, drone=drone)
    second = {"id": "drone-2", "activities": flown("r2", SOUTH, flown_at[1])}
    made.plan["vehicles"].append(made.plan["vehicles"][0] | second)
    made.plan.update(plan)
    return made


def air_taxi():
    """Two trips, with a recharge between them; a third request is declined."""
    flown = [
        step("fly", 0, 3, HUB, NORTH, site="p1"),
        step("wait", 3, 10, NORTH, site="p1"),
        step("fly", 10, 14.5, NORTH, SOUTH, job="t1", site="p2"),
        step("serve", 14.5, 14.5, SOUTH, job="t1", site="p2"),
        step("fly", 14.5, 17.5, SOUTH, HUB, site="hub"),
        step("charge", 17.5, 27.5, HUB, site="hub"),
        step("fly", 30, 33, HUB, NORTH, job="t2", site="p1"),
        step("serve", 33, 33, NORTH, job="t2", site="p1"),
        step("fly", 33, 36, NORTH, HUB, site="hub"),
    ]
    jobs = [
        {"id": "t1", "from": "p1", "to": "p2", "pickup": "08:10"},
        {"id": "t2", "from": "hub", "to": "p1", "pickup": 30},
        {"id": "t3", "from": "p2", "to": "p1", "pickup": 31},
    ]
    sites = [site("p1", "pad", NORTH), site("p2", "pad", SOUTH)]
    drone = DRONE | {"battery": {"model": "endurance", "minutes": 10.5, "charge_min": 10}}
    taxi = day("air_taxi", 7.5, sites, None, flown, jobs=jobs, drone=drone)
    taxi.plan["unserved"] = [{"job": "t3", "reason": "No taxi is free."}]
    return taxi


ONE_OF_EACH_MODE = [truck_drone, fixed_route, rooftop, air_taxi]
ALL = [*ONE_OF_EACH_MODE, with_halt, out_and_back]
