"""`failcast convert`: write the data in another format, or as the other kind."""

import argparse
from pathlib import Path

from analysis.errors import InputError
from cli.data_options import add_data_options, data_json, read_data
from cli.options import add_json_option
from cli.output import print_json, print_message


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "write the data as plain CSV, as a workbook or in CASRE's format"
    parser = commands.add_parser("convert", help=summary, description=summary)
    add_data_options(parser)
    add = parser.add_argument
    add("--output", required=True, metavar="OUT", help="a file that ends in .csv, .xlsx or .dat")
    add("--to", choices=("times", "counts"), help="convert to this kind of data")
    size = parser.add_mutually_exclusive_group().add_argument
    size("--interval-length", type=float, metavar="T", help="with --to counts: each one's length")
    size("--intervals", type=int, metavar="N", help="with --to counts: how many equal intervals")
    add("--seed", type=int, help="with --to times: place the failures at random, not evenly")
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from analysis.data.conversion import to_counts, to_times
    from analysis.io.writers import write_record
    from analysis.presentation.data import data_summary

    if args.to != "counts" and (args.interval_length, args.intervals) != (None, None):
        raise InputError("--interval-length and --intervals go with --to counts.")
    if args.seed is not None and (args.to != "times" or args.seed < 0):
        raise InputError("--seed goes with --to times, and is a whole number, zero or more.")
    project, output = read_data(args), Path(args.output)
    if output.exists() and output.samefile(args.file):
        raise InputError(f"{output} is the file being read. Give --output another name.")
    record = project.selected
    if args.to == "counts":
        record = to_counts(record, args.interval_length, args.intervals)
    elif args.to == "times":
        record = to_times(record, args.seed)
    for loss in write_record(record, output):
        print_message(f"Warning: {loss}")
    if args.json:
        print_json({"data": data_json(project)})
    else:
        print(f"Wrote {output}: {data_summary(record).text}")
