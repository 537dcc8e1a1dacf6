"""The options that put the release question, and the gate that its answer must pass."""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from analysis.data.spans import is_date
from analysis.errors import InputError, prefixed
from analysis.io.options import LATEST, ReadOptions
from analysis.io.reading import Reading, attempt
from analysis.io.releases import pooled
from analysis.io.remote.opening import open_document
from analysis.io.source import Source
from analysis.presentation.precision import chance
from analysis.project.data_sets import with_earlier
from analysis.project.file import load_project
from analysis.project.project import Project
from analysis.project.readiness import Readiness, checked
from analysis.release.settings import Limit, WhatIf
from cli.data_options import is_project
from cli.output import print_warnings
from cli.streams import print_message

NOT_READY = 3
_WHAT_IFS = ("fix_pace", "test_effort")


def add_release_options(parser: argparse.ArgumentParser, with_gate: bool = True) -> None:
    group = parser.add_argument_group(
        "release", "Each replaces a project's own. SEVERITIES is a list with commas."
    )
    day = group.add_mutually_exclusive_group()
    day.add_argument("--on", type=_day, metavar="DATE", help="the planned day, such as 2026-06-30")
    day.add_argument("--ahead", metavar="T", help="or the time to it, such as 60 or 6w")
    add = group.add_argument
    add(
        "--max-open",
        action="append",
        type=partial(_limit, is_new=False),
        metavar="N[:SEVERITIES]",
        help="at most N are open then; repeatable",
    )
    add(
        "--max-new",
        action="append",
        type=partial(_limit, is_new=True),
        metavar="K/W[:SEVERITIES]",
        help="at most K are new in the last W before then, such as 4/14d; repeatable",
    )
    add("--no-criteria", action="store_true", help="drop a project's limits on open and new bugs")
    add("--earlier", action="append", metavar="FILE", help="an earlier release; oldest first")
    add("--fix-pace", type=float, metavar="X", help="what if bugs are closed X times as fast")
    add(
        "--test-effort", type=float, metavar="X", help="what if they are tested for X times as fast"
    )
    if with_gate:
        add(
            "--require", type=float, metavar="P", help="exit with status 3 if the chance is under P"
        )


def with_release_options(args: argparse.Namespace, project: Project) -> Project:
    old = project.release
    kept = () if args.no_criteria else old.limits
    changes: dict[str, Any] = {"planned": args.on or args.ahead or old.planned}
    if args.max_open or args.max_new or args.no_criteria:
        changes["limits"] = (
            *(args.max_open or (each for each in kept if each.within is None)),
            *(args.max_new or (each for each in kept if each.within is not None)),
        )
    if getattr(args, "require", None) is not None:
        changes["required"] = args.require
    settings = replace(old, what_if=_what_if(args, old.what_if), **changes)
    project = replace(project, release=checked(settings, project))
    if args.earlier:
        project = with_earlier(project, [_earlier(path, project) for path in args.earlier])
    return project


def _earlier(path: str, project: Project) -> Reading:
    """It is read as the release's own file was, or else with nothing given."""
    if is_project(path):
        saved = load_project(path)
        return Reading(saved.record, saved.source or Source())
    own = project.source.options if project.source else ReadOptions()
    alike = replace(pooled(own), start=None, end=LATEST)
    plain = ReadOptions(unit=own.unit, skip_rejected=own.skip_rejected, end=LATEST)
    document = open_document(path)
    try:
        reading = attempt(document, alike).reading()
    except InputError:
        reading = attempt(document, plain).reading()
    print_warnings(prefixed(f"{Path(path).name}: ", each) for each in reading.warnings)
    return reading


def gate(args: argparse.Namespace, readiness: Readiness) -> int | None:
    """The exit status. A what-if counts only where it is given in the same command."""
    required, saved = readiness.project.release.required, readiness.project.release.what_if
    is_given = saved == _what_if(args, WhatIf())
    share = (readiness.shown if is_given else readiness.forecast).chance
    if share < required:
        without = ", without the project's what-ifs," if not is_given else ""
        print_message(f"Not ready: the chance{without} is {share:.1%}, under {100 * required:g}%.")
        return NOT_READY
    if readiness.forecast.chance < required:
        print_warnings(
            [
                "The gate is passed only on your assumptions. The forecast itself is "
                f"{chance(readiness.forecast.chance)}."
            ]
        )
    return None


def _what_if(args: argparse.Namespace, base: WhatIf) -> WhatIf:
    given = {name: value for name in _WHAT_IFS if (value := getattr(args, name)) is not None}
    return replace(base, **given)


def _day(text: str) -> str:
    if not is_date(text):
        raise argparse.ArgumentTypeError("write year, month and day, such as 2026-06-30")
    return text


def _limit(text: str, is_new: bool) -> Limit:
    amount, colon, names = text.partition(":")
    most, slash, within = amount.partition("/")
    severities = tuple(filter(None, map(str.strip, names.split(","))))
    well_formed = most.strip().isdecimal() and bool(colon) == bool(severities)
    if not (well_formed and is_new == bool(slash) == bool(within.strip())):
        example = "4/14d or 0/2w:Critical" if is_new else "20 or 0:Critical,Blocker"
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a limit. Give a whole number, zero or more, as in {example}"
        )
    try:
        return Limit(int(most), within.strip() or None, severities)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
