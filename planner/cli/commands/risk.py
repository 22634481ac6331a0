from pathlib import Path
from typing import Annotated

import typer

from planner.check import check
from planner.cli.arguments import OutputFile, PlanFile, ScenarioFile
from planner.cli.console import say, tell, warn
from planner.files.disk import require_writable, write_bytes
from planner.files.native import load, load_plan, save
from planner.model import InputError, Problem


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
    from planner.risk.sora import Descent

    endings = list(written.WRITERS) if keep_away is None else [".json"]
    if (ending := output.suffix.lower()) not in endings:
        raise InputError.at("", f"must end in {' or '.join(endings)}. Rename it.", str(output))
    if ballistic and glide_ratio is not None:
        raise InputError.at("--ballistic", "is for multirotors. Drop it, or --glide-ratio.")
    if any(number != number for number in (glide_ratio, keep_away)):
        raise InputError.at("", "--glide-ratio and --keep-away take a number.")
    scenario, plan = load(scenario_file), load_plan(plan_file)
    require_writable(output, keep=(scenario_file, plan_file, population))
    if violations := check(scenario, plan):
        raise InputError(
            [Problem("", violation.text(scenario)) for violation in violations],
            "The plan breaks this scenario's rules, so plan it again first",
        )
    descent, on_plane = Descent(ballistic, glide_ratio), scenario.coordinates == "plane"
    if str(population) == BUNDLED and not population.exists() and not on_plane:
        grid = bundled_population()
    else:
        bounds = surroundings(scenario, plan, descent)
        grid = read_population(str(population), population, bounds, on_plane=on_plane)
    footprints = footprints_of(scenario, plan, grid, descent)
    say(f"{written.summary(footprints)} {written.DISCLAIMER}")
    for doubt in written.doubts(footprints, grid):
        warn(doubt)
    if keep_away is None:
        write_bytes(output, written.WRITERS[ending](scenario, footprints))
    else:
        save(zones.keep_away(plan.fleet_of(scenario), grid, keep_away, descent), output)
    tell(f"Wrote {output}")
