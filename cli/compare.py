"""`failcast compare`: releases or components side by side."""

import argparse
from dataclasses import asdict

from analysis.errors import InputError
from analysis.presentation.data_sets import comparison_blocks
from analysis.project.comparing import SameAge, Summary, compare, same_age
from analysis.project.data_sets import joined, named_apart
from cli.command import Commands, add_command
from cli.data_options import add_data_options, data_json
from cli.data_sets import add_split_option, read_data_sets
from cli.forecast_options import add_forecast_options
from cli.options import add_json_option, add_model_options, add_ranking_options, project_from
from cli.output import print_blocks, print_json, terminal_progress
from cli.snapshots import forecast_json


def register(commands: Commands) -> None:
    parser = add_command(commands, "compare", run)
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="data files or projects; each sheet, group of columns or saved data set is compared",
    )
    add_split_option(parser)
    add_data_options(parser, with_file=False)
    add_model_options(parser)
    add_ranking_options(parser)
    add_forecast_options(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    found = [read_data_sets(args, path) for path in args.files]
    data_sets = []
    for data_set in named_apart(each for project in found for each in project.data_sets):
        try:
            data_sets.append(project_from(args, data_set))
        except InputError as error:
            raise InputError(f"{data_set.name}: {error}") from error
    with terminal_progress() as progress:
        comparison = compare(joined(data_sets, found[0].position), progress)
    if args.json:
        releases = same_age(comparison.project)
        sets = [_set_json(each) for each in comparison.summaries]
        print_json({"sets": sets, "same_age": releases and _same_age_json(releases)})
    else:
        print_blocks(comparison_blocks(comparison))


def _same_age_json(found: SameAge) -> dict[str, object]:
    releases = [
        {"name": e.data_set.name, "failures": e.found, "recent": e.recent, "open": e.still_open}
        for e in found.releases
    ]
    unit = found.judged.selected.unit
    return {"age": found.age, "window": found.window, "unit": unit, "releases": releases}


def _set_json(summary: Summary) -> dict[str, object]:
    return {
        "name": summary.data_set.name,
        "data": data_json(summary.data_set),
        "trend": asdict(summary.trend),
        "best": summary.best and summary.best.id,
        "best_fit_rejected": summary.best and summary.best.rejected,
        **forecast_json(summary.forecast, summary.data_set),
    }
