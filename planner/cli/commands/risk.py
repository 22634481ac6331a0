import math
from pathlib import Path
from typing import Annotated

import typer

from planner.cli.arguments import OutputFile, PlanFile, ScenarioFile
from planner.cli.console import say, tell, warn
from planner.files.export import require_checked
from planner.files.native import load, load_plan, save
from planner.model import InputError
from planner.runtime.disk import require_writable, write_bytes


def register(app: typer.Typer) -> None:
    app.command()(risk)


def risk(
    scenario_file: ScenarioFile,
    plan_file: PlanFile,
    output: OutputFile,
    population: Annotated[
        Path,
        typer.Option(metavar="FILE", help="GeoJSON, a table of cells, a GeoTIFF, or la-serena."),
    ],
    ballistic: Annotated[
        bool, typer.Option("--ballistic", help="The buffer of a falling multirotor, not 1:1.")
    ] = False,
    glide_ratio: Annotated[
        float | None,
        typer.Option(min=0, max=100, metavar="N", help="For a fixed wing; 0 if it can't glide."),
    ] = None,
    parachute: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="S M_S", help="The seconds in which it opens, and its sink in m/s."),
    ] = None,
    up_to_250_g: Annotated[
        bool, typer.Option("--up-to-250g", help="So light a drone is of class 1, up to 25 m/s.")
    ] = False,
    smooth: Annotated[
        bool, typer.Option("--smooth", help="Smooths a finer map to SORA's 200 m.")
    ] = False,
    keep_away: Annotated[
        float | None,
        typer.Option(
            min=0, metavar="N", help="Writes a scenario with zones over N people per km²."
        ),
    ] = None,
) -> None:
    """Gives each flight's ground risk by SORA 2.5, as .csv, .geojson or .kml."""
    from planner.files.export import risk as written
    from planner.files.population import BUNDLED, bundled_population, read_population
    from planner.risk import keep_away as zones
    from planner.risk.footprints import footprints_of, surroundings
    from planner.risk.sora import Descent, Parachute

    if ballistic + (glide_ratio is not None) + (parachute is not None) > 1:
        raise InputError.at("", "Give only one of --ballistic, --glide-ratio and --parachute.")
    for flag, number in (("--glide-ratio", glide_ratio), ("--keep-away", keep_away)):
        if number is not None and not math.isfinite(number):
            raise InputError.at(flag, f"is {number}. Give a number of 0 or more.")
    if parachute and not (0 <= parachute[0] <= 60 and 0.5 <= parachute[1] <= 100):
        raise InputError.at("--parachute", "takes 0 to 60 seconds, then a sink of 0.5 to 100 m/s.")
    endings = list(written.WRITERS) if keep_away is None else [".json"]
    if (ending := output.suffix.lower()) not in endings:
        raise InputError.at("", f"must end in {' or '.join(endings)}. Rename it.", str(output))
    scenario, plan = load(scenario_file), load_plan(plan_file)
    require_writable(output, keep=(scenario_file, plan_file, population))
    require_checked(scenario, plan, "assess it")
    descent = Descent(ballistic, glide_ratio, parachute and Parachute(*parachute), up_to_250_g)
    on_plane = scenario.coordinates == "plane"
    if str(population) == BUNDLED and not population.exists() and not on_plane:
        grid = bundled_population()
    else:
        bounds = surroundings(scenario, plan, descent)
        grid = read_population(str(population), population, bounds, on_plane=on_plane)
    grid = grid.smoothed() if smooth else grid
    footprints = footprints_of(scenario, plan, grid, descent)
    say(f"{written.summary(footprints)} {written.DISCLAIMER}")
    for doubt in written.doubts(footprints, grid):
        warn(doubt)
    if keep_away is None:
        write_bytes(output, written.WRITERS[ending](scenario, footprints))
    else:
        save(zones.keep_away(plan.fleet_of(scenario), grid, keep_away, descent), output)
    tell(f"Wrote {output}")
