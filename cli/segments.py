"""`failcast segments`: the best model for each stretch of the data, and their combination."""

import argparse
import time
from dataclasses import replace

from analysis.errors import InputError
from analysis.presentation.data import data_summary
from analysis.presentation.simulation.segments import not_a_forecast, segments_section
from analysis.project.project import Project
from analysis.simulation.segments import SegmentCombination, combine_segments, simulate_suite
from analysis.simulation.settings import SegmentSettings
from cli.command import Commands, add_command, print_results
from cli.data_options import add_data_options, read_data
from cli.options import add_json_option, add_model_options, comma_list, fit_settings
from cli.output import print_blocks, print_warnings, terminal_progress
from cli.simulate import add_sampling_options, sampling_settings


def register(commands: Commands) -> None:
    parser = add_command(commands, "segments", run)
    cuts = parser.add_mutually_exclusive_group()
    cuts.add_argument(
        "--segments", type=int, metavar="R", help="this many, with equal failures (default: 2)"
    )
    cuts.add_argument(
        "--boundaries",
        type=_points,
        metavar="POINTS",
        help="end a segment at each of these points, separated by commas",
    )
    parser.add_argument("--runs", type=int, metavar="N", help="for each profile (default: 200)")
    parser.add_argument(
        "--refit",
        action=argparse.BooleanOptionalAction,
        help="fit the models to each segment alone (default: once, to all the data)",
    )
    add_sampling_options(parser)
    add_data_options(parser)
    add_model_options(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    project = read_data(args)
    settings = replace(
        sampling_settings(args, project.simulation), segments=_segment_settings(args, project)
    )
    fitting, first = fit_settings(args, project.fitting), project.first or 1
    started = time.perf_counter()
    with terminal_progress() as progress:
        suite = simulate_suite(project.selected, settings, fitting, progress)
        combination = combine_segments(suite, settings.segments, progress)
    seconds = time.perf_counter() - started
    if not args.json:
        print_blocks([data_summary(project.selected), segments_section(combination, first)])
        return
    print_warnings(combination.warnings)
    print_results(project, seconds, _json(combination, first))


def _segment_settings(args: argparse.Namespace, project: Project) -> SegmentSettings:
    settings = replace(project.simulation.segments, models=args.models or ("all",))
    if args.runs is not None:
        settings = replace(settings, runs=args.runs)
    if args.refit is not None:
        settings = replace(settings, refit=args.refit)
    if args.segments is not None:
        settings = replace(settings, count=args.segments, boundaries=None)
    if args.boundaries is not None:
        before = (project.first or 1) - 1
        within = tuple(point - before for point in args.boundaries)
        if not all(0 < point < project.selected.points for point in within):
            raise InputError(
                f"--boundaries must be points from {before + 1} to "
                f"{before + project.selected.points - 1}, numbered as in the data table."
            )
        settings = replace(settings, boundaries=within)
    return settings


def _json(combination: SegmentCombination, first: int) -> dict[str, object]:
    ids = [generator.id for generator in combination.suite.generators]
    rows = zip(
        combination.firsts, combination.lasts, combination.winners, combination.sse, strict=True
    )
    return {
        "seed": combination.suite.seed,
        "refit": combination.refitted,
        "segments": [
            {
                "first": start + first - 1,
                "last": end + first - 1,
                "model": winner.id,
                "parameters": dict(winner.parameters),
                "sse": dict(zip(ids, errors, strict=True)),
            }
            for start, end, winner, errors in rows
        ],
        "sse": {
            "pieces": combination.sse_pieces,
            "combined": combination.sse_combined,
            "alone": dict(zip(ids, combination.sse_alone, strict=True)),
        },
        "note": not_a_forecast(combination),
        "warnings": combination.warnings,
    }


def _points(text: str) -> list[int]:
    try:
        return sorted({int(point) for point in comma_list(text)})
    except ValueError:
        raise argparse.ArgumentTypeError("give whole point numbers, as in 40,90") from None
