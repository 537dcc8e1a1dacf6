"""Reading a FILE as several data sets."""

import argparse
from collections.abc import Sequence

from analysis.errors import InputError, prefixed
from analysis.io.releases import read_releases
from analysis.io.splitting import MOST_DATA_SETS, data_sets_in, split_by
from analysis.modules.reading import module_data_sets
from analysis.modules.settings import MOST_MODULES
from analysis.project.data_sets import joined, project_of
from analysis.project.project import Project
from cli.data_options import document_at, is_project, read_data, read_options, with_range
from cli.output import terminal_progress
from cli.streams import print_message


def add_split_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--split-by", metavar="COLUMN", help="a data set for each version, component or severity"
    )


def read_data_sets(args: argparse.Namespace, path: str, modules: Sequence[str] = ()) -> Project:
    """A part of the file that cannot be read is left out with a warning, if any other can."""
    most = MOST_MODULES if modules else MOST_DATA_SETS
    if is_project(path):
        if args.split_by is not None:
            raise InputError(f"--split-by goes with a data file, and {path} is a project.")
        project = read_data(args, path)
        if args.data_set is not None:
            return project.data_sets[project.position]
    elif args.release is not None and args.split_by is None:
        return read_data(args, path)
    else:
        project = _from_file(args, path, modules, most)
    try:
        return joined(
            [with_range(args, each) for each in project.data_sets], project.position, most
        )
    except InputError as error:
        raise InputError(prefixed(f"{path}: ", str(error))) from error


def _from_file(args: argparse.Namespace, path: str, modules: Sequence[str], most: int) -> Project:
    with terminal_progress() as progress:
        document, options = document_at(args, path, progress), read_options(args)
        if args.release is not None:
            readings, position = read_releases(document, options, args.release, progress)
            options = readings[position].source.options
        if args.split_by is not None:
            entries = split_by(document, options, args.split_by, progress)
        elif modules:
            entries = module_data_sets(document, options, modules, progress)
        else:
            entries = data_sets_in(document, options, progress)
    problems = [each.problem for each in entries if not each.reading]
    # Modules are fitted together, so to lose one would change the answer for all.
    if len(problems) == len(entries) or (problems and modules):
        raise InputError(problems[0])
    for entry in entries:
        for warning in entry.reading.warnings if entry.reading else ():
            print_message(prefixed(f"Warning: {entry.name}: ", warning))
        if entry.problem:
            print_message(prefixed("Warning: left out: ", entry.problem))
    return project_of((each.reading for each in entries if each.reading), most)
