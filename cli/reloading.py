"""Reading a saved project's sources again, with the reading options of a command."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields, replace

from analysis.errors import InputError
from analysis.io.options import ReadOptions
from analysis.io.releases import LATEST_RELEASE, for_release, release_rule
from analysis.io.remote.opening import place_of
from analysis.io.source import Source
from analysis.project.data_sets import position_named, position_of_release, switched
from analysis.project.project import Project
from analysis.project.updating import Update, tracker_addresses, update_project
from analysis.wording import listed
from cli.data_options import document_at, read_options, with_range
from cli.output import terminal_progress
from cli.streams import print_message


def reloaded(
    args: argparse.Namespace, project: Project, with_settings: Callable[[Project], Project]
) -> Update:
    """`with_settings` applies the command's other options to the data set that was chosen."""
    project, to_find = _chosen(args, project)
    project, source = with_settings(with_range(args, project)), project.source or Source()
    replaced = place_of(source) if args.source else None
    if asked := [each.host for each in tracker_addresses(project) if each.url != replaced]:
        print_message(f"Asking {listed(dict.fromkeys(asked))}.")
    place = args.source or (args.tracker and place_of(source))
    with terminal_progress() as progress:
        return update_project(
            project,
            document_at(args, place, progress) if place else None,
            _options(args, source.options),
            progress,
            force=args.discard_edits,
            keep_end=args.end is not None,
            release=to_find,
        )


def _chosen(args: argparse.Namespace, project: Project) -> tuple[Project, str | None]:
    """With the chosen data set current, and any release that is to be looked for in the source."""
    if args.data_set is not None:
        project = switched(project, position_named(project, args.data_set))
    if args.release is not None:
        with suppress(InputError):
            project = switched(project, position_of_release(project, args.release))
            return project, args.release if args.release == LATEST_RELEASE else None
    return project, args.release


def _options(args: argparse.Namespace, saved: ReadOptions) -> ReadOptions | None:
    """The saved way of reading with the options given, or None if none was."""
    given = read_options(args)
    changes = {f.name: v for f in fields(given) if (v := getattr(given, f.name)) != f.default}
    if not changes:
        return None
    options, rule = replace(saved, **changes), release_rule(saved)
    # Other row filters do not make a release all releases.
    if rule and not release_rule(options):
        return for_release(options, rule, options.start)
    return options
