"""The options of every command that reads a FILE, and the "data" object of its JSON."""

import argparse
from dataclasses import fields, replace
from typing import get_args

from analysis.data.days_off import DaysOff
from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import (
    Blanks,
    CountsAre,
    DateOrder,
    DecimalMark,
    Direction,
    ReadOptions,
    RowFilter,
    Separator,
    TimesAre,
)
from analysis.io.questions import located, quoted
from analysis.io.reading import attempt
from analysis.io.releases import checked_reading, read_releases, releases_in
from analysis.io.remote.addresses import TRACKERS, is_address
from analysis.io.remote.opening import open_document
from analysis.progress import Progress
from analysis.project.data_sets import (
    position_named,
    position_of_release,
    project_of,
    switched,
    with_days_off,
)
from analysis.project.file import is_project_file, load_project
from analysis.project.project import Project
from cli.output import print_warnings, terminal_progress
from cli.streams import print_message


def add_data_options(parser: argparse.ArgumentParser, with_file: bool = True) -> None:
    if with_file:
        parser.add_argument(
            "file", metavar="FILE", help="text, CSV, a workbook, a project, or a tracker's address"
        )
    group = parser.add_argument_group(
        "reading the data", "A sheet or a column is given by its name, or by its number from 1."
    )
    add = group.add_argument
    add("--data-set", metavar="NAME", help="which of a project's data sets")
    add("--release", metavar="VERSION", help="which release of a tracker's export, or 'latest'")
    add("--tracker", choices=list(TRACKERS), help="for an address that does not show which it is")
    add("--sheet", help="the sheet of a workbook, or the table of a text file")
    add("--time-column", metavar="COLUMN", help="the column of times or dates ('' for none)")
    add("--count-column", metavar="COLUMN", help="the column of failure counts ('' for none)")
    add("--first", type=int, metavar="POINT", help="the first point to use")
    add("--last", type=int, metavar="POINT", help="the last point to use")
    add("--times-are", choices=get_args(TimesAre), help="what the time column holds")
    add("--counts-are", choices=get_args(CountsAre), help="what the count column holds")
    add("--severity-column", metavar="COLUMN", help="the column of severities")
    add("--failed-column", metavar="COLUMN", help="the column that is 0 for failure-free time")
    add(
        "--closed-column",
        metavar="COLUMN",
        help="the column of closing dates, or of the number closed in each interval ('' for none)",
    )
    add(
        "--system-column",
        metavar="COLUMN",
        help="the column that names systems with their own clocks ('' for one clock)",
    )
    add(
        "--ignore-column",
        dest="ignored_columns",
        action="append",
        metavar="COLUMN",
        help="leave a column out",
    )
    add("--unit", help="the unit of time, such as hours")
    add(
        "--where",
        action="append",
        type=_row_filter,
        metavar="COLUMN=VALUES",
        help="keep the rows with one of these values, separated by commas; != drops them",
    )
    add("--all-rows", action="store_true", help="count a tracker's issues of every type")
    add("--skip-rejected", action="store_true", help="leave out duplicates and rejected reports")
    add("--start", metavar="DATE", help="when observation began, such as 2025-03-01")
    add(
        "--end",
        metavar="DATE",
        help="the as-of date, or 'latest' for the file's latest; a number for undated times",
    )
    add(
        "--days-off",
        metavar="DAYS",
        help="days without testing, such as sat,sun,2026-12-24..2027-01-03",
    )
    add("--sort", action="store_true", help="put the rows in order of time")
    add("--date-order", choices=get_args(DateOrder), help="how to read a date such as 03/04/25")
    add("--decimal", choices=get_args(DecimalMark), help="the decimal mark")
    add("--encoding", help="the text's encoding, such as cp1251")
    add("--language", help="the language of the names of months, such as hr")
    add("--separator", choices=get_args(Separator), help="the separator of a text file's cells")
    add("--heading-row", metavar="ROW", help="its number, or one of its cells; 0 for none")
    add("--direction", choices=get_args(Direction), help="which way the table runs")
    add("--blanks", choices=get_args(Blanks), help="what an empty time, date or count means")
    add("--skip-hidden", action="store_true", help="leave out the rows that a workbook hides")
    add(
        "--put-back",
        action="append",
        metavar="TEXT",
        help="use a row that was left out: give one of its cells, or a reason such as totals",
    )


def read_options(args: argparse.Namespace) -> ReadOptions:
    given = {each.name: getattr(args, each.name) for each in fields(ReadOptions)}
    given["ignored_columns"] = tuple(args.ignored_columns or ())
    given["put_back"] = tuple(args.put_back or ())
    given["where"] = tuple(args.where or ()) if args.where or args.all_rows else None
    return ReadOptions(**given)


def read_data(
    args: argparse.Namespace, path: str | None = None, default_end: str | None = None
) -> Project:
    """The data with their days off and range. Warnings go to standard error."""
    path = args.file if path is None else path
    if is_project(path):
        return _saved_project(args, path)
    if args.data_set is not None:
        raise InputError(f"--data-set goes with a project, and {path} is none. Use --sheet.")
    with terminal_progress() as progress:
        document, options = document_at(args, path, progress), read_options(args)
        options = replace(options, end=options.end or default_end)
        if args.release is None:
            tried = attempt(document, options, progress)
            project, pooled = project_of([checked_reading(tried)]), releases_in(tried)
        else:
            readings, position = read_releases(document, options, args.release, progress)
            project, pooled = switched(project_of(readings), position), []
    print_warnings(project.source.warnings if project.source else ())
    if len(pooled) > 1:
        print_message(
            f"{len(pooled)} releases are counted together, of which {quoted(pooled[-1].name)} is "
            "the latest. Choose one with --release."
        )
    try:
        return with_range(args, project)
    except InputError as error:
        raise located(error, path) from error


def is_project(place: str) -> bool:
    return is_project_file(place) and not is_address(place)


def document_at(args: argparse.Namespace, place: str, progress: Progress) -> Document:
    if args.tracker and not is_address(place):
        raise InputError(
            f"--tracker goes with an address that starts with https://, unlike {place}."
        )
    return open_document(place, args.tracker, progress)


def chosen_data_set(args: argparse.Namespace, project: Project) -> Project:
    if args.release is not None:
        project = switched(project, position_of_release(project, args.release))
    if args.data_set is None:
        return project
    return switched(project, position_named(project, args.data_set))


def with_range(args: argparse.Namespace, project: Project) -> Project:
    """With --days-off, --first and --last."""
    if args.days_off is not None:
        project = with_days_off(project, DaysOff.parse(args.days_off))
    if args.first is None and args.last is None:
        return project
    return replace(project, first=args.first, last=args.last)


def data_json(project: Project) -> dict[str, object]:
    record = project.selected
    return {
        "kind": record.kind,
        "points": record.points,
        "failures": _whole_if_possible(record.failures),
        "duration": _whole_if_possible(record.duration),
        "unit": record.unit,
        "warnings": project.source.warnings if project.source else (),
    }


def _saved_project(args: argparse.Namespace, path: str) -> Project:
    if read_options(args) != ReadOptions():
        raise InputError(
            f"{path} is a project, whose data have been read already. Of the options for reading, "
            "only --data-set, --release, --days-off, --first and --last apply to it."
        )
    project = chosen_data_set(args, load_project(path))
    if project.others and (args.data_set, args.release) == (None, None) and "split_by" not in args:
        print_message(f"The data set is {quoted(project.name)}. Choose another with --data-set.")
    print_warnings(project.source.warnings if project.source else ())
    return with_range(args, project)


def _whole_if_possible(total: float) -> float:
    # A long sum's last digits are rounding error.
    rounded = float(f"{total:.14g}")
    return int(rounded) if rounded.is_integer() and rounded < 1e15 else rounded


def _row_filter(text: str) -> RowFilter:
    column, equals, values = text.partition("=")
    if not equals or not column.strip("! "):
        raise argparse.ArgumentTypeError("write it as COLUMN=VALUE,VALUE or COLUMN!=VALUE")
    chosen = tuple(value.strip() for value in values.split(","))
    return RowFilter(column.removesuffix("!").strip(), chosen, exclude=column.endswith("!"))
