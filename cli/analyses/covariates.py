"""`failcast covariates`, whose file has a row for each interval."""

import argparse
from contextlib import suppress
from dataclasses import replace

from analysis.errors import InputError
from analysis.io.questions import Question
from analysis.project.file import is_project_file
from analysis.project.project import Project
from cli.analyses.standard import AnalysisCommand
from cli.data_options import read_data
from cli.streams import print_message


class CovariatesCommand(AnalysisCommand):
    def read(self, args: argparse.Namespace) -> Project:
        """With the settings that the flags imply. Those that they state are applied later."""
        project = _read(args)
        settings = project.covariates
        if "use" in args or not is_project_file(args.file):
            settings = replace(settings, subsets=False)
        if "holdout" in args:
            settings = replace(settings, rank_by="holdout")
        return replace(project, covariates=settings)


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


COMMAND = CovariatesCommand
