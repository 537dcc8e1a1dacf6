"""`failcast ready`: the chance that the exit criteria hold on the planned day."""

import argparse
from dataclasses import asdict
from functools import partial

from analysis.data.clock import last_day
from analysis.data.quantities import SECONDS_IN, WORKING
from analysis.errors import Hinted, InputError
from analysis.io.options import LATEST
from analysis.presentation.dates import Calendar
from analysis.presentation.release.criteria import criteria_words
from analysis.presentation.release.page import verdict_blocks
from analysis.presentation.release.words import EVEN, caution_words
from analysis.presentation.scope import scope_words, staleness_words
from analysis.project.project import Project
from analysis.project.readiness import Readiness, has_criteria, judge, with_day
from analysis.release.assessment import LIKELY
from cli.command import Commands, add_command, print_results, timed
from cli.data_options import add_data_options, is_project, read_data
from cli.forecast_options import add_target_options, with_forecast_options
from cli.options import add_json_option
from cli.output import print_blocks
from cli.release_options import add_release_options, gate, with_release_options
from cli.streams import print_message

_ORDER = ("open", "new", "target")


def register(commands: Commands) -> None:
    parser = add_command(commands, "ready", run)
    add_release_options(parser)
    group = parser.add_argument_group("a target, as one more criterion")
    add_target_options(group)
    add = partial(group.add_argument, default=argparse.SUPPRESS)
    add("--mission-time", metavar="T", help="for reliability (default: about the mean gap)")
    add = partial(parser.add_argument, default=argparse.SUPPRESS)
    add("--level", type=float, help="of every interval (default: 0.9)")
    add("--seed", type=int, help="for the draws behind the chances (default: 0)")
    add_data_options(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> int | None:
    project = read_data(args, default_end=LATEST)
    project = with_release_options(args, with_forecast_options(args, project))
    readiness, seconds = timed(lambda _: judge(whole_question(project)))
    is_file = project.source and not project.source.origin and not is_project(args.file)
    if args.end is None and is_file and (as_of := project.record.as_of):
        print_message(
            f"The as-of date is {as_of}, the latest in the data. Give another with --end."
        )
    if args.json:
        print_results(project, seconds, readiness_json(readiness))
    else:
        print_blocks(verdict_blocks(readiness))
    return gate(args, readiness)


def whole_question(project: Project) -> Project:
    """Raises InputError unless it has criteria and a day. A command proposes neither."""
    project = with_day(project)
    if not has_criteria(project):
        hint = "Give one or more, such as --max-open 20, --max-new 4/14 or --target-mtbf 100."
        raise InputError(Hinted("There is no exit criterion to judge.", hint))
    if not project.release.planned:
        raise InputError(Hinted("No day is planned for the release.", "Give --on or --ahead."))
    return project


def readiness_json(readiness: Readiness) -> dict[str, object]:
    project, record, shown = readiness.project, readiness.record, readiness.shown
    settings, texts = project.release, criteria_words(project)
    severities = [*(limit.severities for limit in settings.limits), ()]
    criteria = [
        asdict(result)
        | {"text": texts[place], "severities": severities[place], "hardest": place == shown.hardest}
        for place, result in enumerate(shown.criteria)
    ]
    what_if = asdict(settings.what_if) | {"chance_without": readiness.forecast.chance}
    has_open = any(each.kind == "open" for each in shown.criteria)
    passes = {f"{share:g}": shown.passes(share) for share in (EVEN, LIKELY)}
    planned = _dated(readiness, readiness.ahead)
    return {
        "as_of": record.as_of and str(record.as_of),
        "on": planned["date"],
        "ahead": planned["ahead"],
        "scope": scope_words(project),
        "chance": shown.chance,
        "level": shown.level,
        "criteria": sorted(criteria, key=lambda each: _ORDER.index(each["kind"])),
        "curve": [
            _dated(readiness, ahead) | {"chance": share}
            for ahead, share in zip(*shown.curve, strict=True)
        ],
        "passes": {key: None if t is None else _dated(readiness, t) for key, t in passes.items()},
        "fix_pace_needed": shown.pace_needed() if has_open else None,
        "what_if": what_if if settings.what_if else None,
        "earlier": [each.name for each in readiness.earlier],
        "cautions": list(filter(None, [staleness_words(project), caution_words(readiness)])),
    }


def _dated(readiness: Readiness, ahead: float) -> dict[str, object]:
    """For dated data `ahead` is calendar time, as options are, and so includes days off."""
    record, calendar = readiness.record, Calendar.of(readiness.record)
    moment = calendar and calendar.moment(record.duration + ahead, ending=True)
    if ahead == readiness.ahead:
        moment = readiness.on
    elif ahead == 0:
        moment = record.end
    unit = (record.unit or "").removeprefix(WORKING)
    if moment and record.end and record.clock and record.clock.days_off and unit in SECONDS_IN:
        elapsed = moment.replace(tzinfo=None) - record.end.replace(tzinfo=None)
        ahead = elapsed.total_seconds() / SECONDS_IN[unit]
    # The last digits of a difference of times are rounding error.
    return {"ahead": float(f"{ahead:.12g}"), "date": moment and str(last_day(moment))}
