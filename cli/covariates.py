"""`failcast covariates`: what test effort explains, and what more of it should find."""

import argparse
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from typing import get_args

from analysis.covariates.answers import analyse_covariates
from analysis.covariates.catalog import HAZARDS
from analysis.covariates.settings import CovariateSettings, RankBy
from analysis.errors import InputError
from analysis.io.questions import Question
from analysis.presentation.covariates.section import covariates_section
from analysis.presentation.data import data_summary
from analysis.project.file import is_project_file
from analysis.project.project import Project
from analysis.scripting.effort import covariate_results
from cli.command import Commands, add_command, print_results, timed
from cli.data_options import add_data_options, read_data
from cli.options import add_json_option, comma_list, given_fields
from cli.output import print_blocks, print_message, print_warnings

_VALUES = "NAME=VALUE,..."


def register(commands: Commands) -> None:
    summary = "explain counts by test effort, and plan the effort to come"
    parser = add_command(commands, "covariates", run, summary)
    add = partial(parser.add_argument_group("models").add_argument, default=argparse.SUPPRESS)
    add("--use", type=comma_list, metavar="NAMES", help="the covariates (default: all that can be)")
    add("--hazards", type=comma_list, metavar="IDS", help=f"all (default), or {', '.join(HAZARDS)}")
    add("--subsets", action="store_true", help="also fit the subsets of the covariates")
    add("--rank-by", choices=get_args(RankBy), help="how the best is chosen (default: aic)")
    add("--holdout", type=int, metavar="N", help="rank by hold-out error in the last N intervals")
    add("--level", type=float, help="of every interval (default: 0.9)")
    add = partial(parser.add_argument_group("planning").add_argument, default=argparse.SUPPRESS)
    add(
        "--plan",
        type=_values,
        action="append",
        metavar=_VALUES,
        help="the covariates of a coming interval; give it once for each",
    )
    add("--budget", type=float, metavar="B", help="how best to spend B in the next interval")
    add("--faults", type=float, metavar="N", help="what finding N in the next interval would cost")
    add("--costs", type=_values, metavar=_VALUES, help="of one unit of each (default: 1)")
    add("--caps", type=_values, metavar=_VALUES, help="the most that an interval can have")
    add("--cap-at-seen", action="store_true", help="cap the others at the most in the data")
    add_data_options(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    project = _read(args)
    settings, first = _settings(args, project.covariates), project.first or 1
    findings, seconds = timed(analyse_covariates, project.selected, settings, first)
    if not args.json:
        print_blocks([data_summary(project.selected), covariates_section(findings, first)])
        return
    results = covariate_results(findings)
    print_warnings(results.warnings)
    print_results(project, seconds, asdict(results))


def _read(args: argparse.Namespace) -> Project:
    """Here a file has a row for each interval, which settles what the reader cannot know."""
    if is_project_file(args.file) or args.time_column is not None:
        return read_data(args)

    def read_with(**columns: str) -> Project:
        return read_data(argparse.Namespace(**vars(args) | columns))

    try:
        project = read_data(args)
    except Question:
        with suppress(InputError):
            project = read_with(time_column="1", count_column=args.count_column or "2")
            if (project.record.lengths == 1).all() and not (project.record.counts % 1).any():
                print_message("Warning: read as C-SFRAT does: interval, failures, covariates.")
                return project
        raise
    if not _has_covariates(project, args):
        # One of them, such as "hours", may have been taken for the time.
        with suppress(InputError):
            if _has_covariates(numbered := read_with(time_column=""), args):
                return numbered
    return project


def _has_covariates(project: Project, args: argparse.Namespace) -> bool:
    headings = {heading.casefold() for heading in project.record.columns}
    return all(name.casefold() in headings for name in getattr(args, "use", ()))


def _settings(args: argparse.Namespace, saved: CovariateSettings) -> CovariateSettings:
    given = given_fields(args, saved)
    if "use" in given or not is_project_file(args.file):
        given.setdefault("subsets", False)
    if "holdout" in given:
        given.setdefault("rank_by", "holdout")
    return replace(saved, **given)


def _values(text: str) -> dict[str, float]:
    pairs = (each.rpartition("=") for each in comma_list(text))
    try:
        values = {name.strip(): float(value) for name, _, value in pairs}
    except ValueError:
        values = {}
    if not values or "" in values:
        raise argparse.ArgumentTypeError("write it as NAME=NUMBER,NAME=NUMBER, such as E=2.5,F=10")
    return values
