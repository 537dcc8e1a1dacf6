"""`failcast simulate`: write one simulated path, and the options that every simulation takes."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import get_args

from analysis.data.conversion import to_counts
from analysis.errors import InputError
from analysis.io.writers import write_record
from analysis.presentation.data import data_summary
from analysis.presentation.simulation.paths import paths_description
from analysis.project.project import Project
from analysis.simulation.paths import simulate
from analysis.simulation.settings import PathSettings, Sampler, SamplerKind, SimulationSettings
from cli.command import Commands, add_command
from cli.data_options import add_data_options, data_json, read_data
from cli.options import add_json_option, add_model_options, comma_list, fit_settings
from cli.output import print_blocks, print_json, print_warnings, terminal_progress


def register(commands: Commands) -> None:
    parser = add_command(commands, "simulate", run)
    add = parser.add_argument
    add("--model", required=True, metavar="ID", help="a model with a rate, or geometric-stepwise")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "--set",
        nargs="+",
        action="extend",
        type=comma_list,
        metavar="NAME=VALUE",
        help="the model's parameters",
    )
    source.add_argument("--like", metavar="FILE", help="fit the model to these data")
    add("--failures", type=int, metavar="N", help="stop at this many failures")
    add("--until", type=float, metavar="T", help="stop at this time (default: FILE's duration)")
    add("--pure-death", action="store_true", help="give a finite model exactly its faults")
    add("--output", required=True, metavar="OUT", help="the file to write: .csv, .xlsx or .dat")
    add("--to", choices=("times", "counts"), help="what to write (default: times)")
    add("--interval", type=float, metavar="LENGTH", help="write counts in intervals this long")
    add_sampling_options(parser)
    add_data_options(parser, with_file=False)
    add_model_options(parser, with_models=False)
    add_json_option(parser)


def add_sampling_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("sampling").add_argument
    add("--seed", type=int, metavar="S", help="the same seed gives the same result (default: 1)")
    add("--sampler", choices=get_args(SamplerKind), help="exact (default), or the paper's steps")
    add("--dt", type=float, help="the stepped sampler's time step (default: from the highest rate)")


def sampling_settings(args: argparse.Namespace, base: SimulationSettings) -> SimulationSettings:
    if args.sampler == "exact" and args.dt is not None:
        raise InputError("The exact sampler has no time step. Leave out --dt or --sampler exact.")
    sampler = base.sampler
    if args.sampler or args.dt is not None:
        sampler = Sampler(args.sampler or "stepped", args.dt)
    return replace(base, seed=base.seed if args.seed is None else args.seed, sampler=sampler)


def run(args: argparse.Namespace) -> None:
    if args.to == "times" and args.interval is not None:
        raise InputError("Times have no intervals. Leave out --interval or --to times.")
    project = None if args.like is None else read_data(args, args.like)
    output = Path(args.output)
    if project and output.exists() and Path(args.like).is_file() and output.samefile(args.like):
        raise InputError(f"{args.output} holds the real data. Give the output another name.")
    parameters = None if project else _parameters(args.set)
    wanted = PathSettings(args.model, parameters, args.failures, args.until, 1, args.pure_death)
    settings = sampling_settings(args, project.simulation if project else SimulationSettings())
    fitting = fit_settings(args, project.fitting if project else None)
    like = project.selected if project else None
    with terminal_progress() as progress:
        paths = simulate(replace(settings, paths=wanted), like, fitting, progress)
    print_warnings(paths.warnings)
    record = paths.record()
    if not record.points:
        raise InputError(
            "No failure came before the stop, so there is nothing to write. "
            "Stop later, or try another seed."
        )
    record = replace(record, unit=record.unit or args.unit)
    if args.to == "counts" or args.interval is not None:
        record = to_counts(record, args.interval)
    print_warnings(write_record(record, args.output))
    if args.json:
        print_json(
            {
                "data": project and data_json(project),
                "simulated": data_json(Project(record)) | {"warnings": paths.warnings},
                "model": paths.generator.id,
                "parameters": paths.generator.parameters,
                "seed": paths.seed,
            }
        )
    else:
        print_blocks([paths_description(paths), data_summary(record)])


def _parameters(lists: list[tuple[str, ...]]) -> dict[str, float]:
    parameters: dict[str, float] = {}
    for entry in (entry for entries in lists for entry in entries):
        name, _, value = map(str.strip, entry.partition("="))
        if name in parameters:
            raise InputError(f"--set gives {name} twice. Give each parameter once.")
        try:
            parameters[name] = float(value)
        except ValueError:
            raise InputError(f"--set {entry}: write NAME=NUMBER, as in a=100.") from None
    return parameters
