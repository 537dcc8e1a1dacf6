"""`failcast convert`: write the data in another format, or as the other kind."""

import argparse
from pathlib import Path

from analysis.data.filters import ToCounts, ToTimes
from analysis.errors import InputError
from analysis.presentation.blocks import Paragraph
from analysis.presentation.data import data_summary
from analysis.project.data_sets import joined
from analysis.project.file import SUFFIX, is_project_file, load_project, save_project
from analysis.project.project import Project
from cli.command import Commands, add_command
from cli.data_options import add_data_options, data_json, read_data
from cli.data_sets import add_split_option, read_data_sets
from cli.options import add_json_option
from cli.output import print_blocks, print_json, print_warnings, terminal_progress


def register(commands: Commands) -> None:
    parser = add_command(commands, "convert", run)
    add_data_options(parser)
    add = parser.add_argument
    add("--output", required=True, metavar="OUT", help="ends in .csv, .xlsx, .dat or .failcast")
    add("--to", choices=("times", "counts"), help="convert to this kind of data")
    size = parser.add_mutually_exclusive_group().add_argument
    size("--interval-length", type=float, metavar="T", help="with --to counts: each one's length")
    size("--intervals", type=int, metavar="N", help="with --to counts: how many equal intervals")
    add("--seed", type=int, help="with --to times: place the failures at random, not evenly")
    add("--all-sets", action="store_true", help="for a project: each sheet or group of columns")
    add_split_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    from analysis.data.conversion import to_counts, to_times
    from analysis.io.writers import write_record

    if args.to != "counts" and (args.interval_length, args.intervals) != (None, None):
        raise InputError("--interval-length and --intervals go with --to counts.")
    if args.seed is not None and (args.to != "times" or args.seed < 0):
        raise InputError("--seed goes with --to times, and is a whole number, zero or more.")
    output, several = Path(args.output), args.all_sets or args.split_by is not None
    if several and not is_project_file(output):
        raise InputError(f"Only a project holds several data sets. End --output in {SUFFIX}.")
    project = read_data_sets(args, args.file) if several else read_data(args)
    if output.exists() and Path(args.file).is_file() and output.samefile(args.file):
        raise InputError(f"{output} is the file being read. Give --output another name.")
    if is_project_file(output):
        _write_project(args, project, output)
        return
    record = project.selected
    if args.to == "counts":
        record = to_counts(record, args.interval_length, args.intervals)
    elif args.to == "times":
        record = to_times(record, args.seed)
    with terminal_progress() as progress:
        losses = write_record(record, output, progress)
    print_warnings(losses)
    if args.json:
        print_json({"data": data_json(project)})
    else:
        print(f"Wrote {output}: {data_summary(record).text}")


def _write_project(args: argparse.Namespace, project: Project, output: Path) -> None:
    """--to becomes a filter, so that an update converts the newer data too."""
    if _holds_work(output):
        raise InputError(
            f"{output} holds recorded forecasts or edits made by hand, which would be lost. Bring "
            "it up to date with 'failcast update', or give --output another name."
        )
    if args.to and (project.first or project.last):
        raise InputError("A project's range counts converted points. Give --to or a range.")
    step = (
        ToTimes(args.seed) if args.to == "times" else ToCounts(args.interval_length, args.intervals)
    )
    data_sets = [
        each.with_filters((*each.filters, step))
        if args.to not in (None, each.selected.kind)
        else each
        for each in project.data_sets
    ]
    project = joined(data_sets, project.position)
    save_project(project, output)
    if args.json:
        print_json({"data": data_json(project)})
    else:
        for each in data_sets:
            text = f"Wrote {each.name} to {output}: {data_summary(each.selected).text}"
            print_blocks([Paragraph(text)])


def _holds_work(path: Path) -> bool:
    try:
        return any(each.history or each.edited for each in load_project(path).data_sets)
    except InputError:
        return False
