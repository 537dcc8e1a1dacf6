"""`failcast update`: read a project's source again, record the forecast, and save."""

import argparse
from dataclasses import asdict
from pathlib import Path

from analysis.data.clock import last_day
from analysis.errors import InputError
from analysis.io.writers import write_atomically
from analysis.presentation.blocks import Paragraph
from analysis.presentation.data import data_summary
from analysis.presentation.forecast.wording import refusal_words
from analysis.presentation.phrases import sentences
from analysis.presentation.release.history import brief_history, moved_words, past_day_words
from analysis.presentation.release.page import verdict_blocks
from analysis.presentation.scope import scope_blocks
from analysis.presentation.updates import lost_edits, update_paragraphs
from analysis.project.data_sets import switched
from analysis.project.file import SUFFIX, is_project_file, load_project, save_project
from analysis.project.history import Snapshot
from analysis.project.project import Project
from analysis.project.readiness import Readiness, judge
from analysis.project.snapshots import (
    distinct,
    open_outcome_of,
    outcome_of,
    was_ready,
    without_snapshot,
)
from analysis.project.updating import Reload
from analysis.release.history import History
from cli.command import Commands, add_command
from cli.data_options import add_data_options, chosen_data_set, data_json
from cli.forecast_options import add_forecast_options, with_forecast_options
from cli.options import add_json_option
from cli.output import print_blocks, print_json, print_warnings
from cli.ready import readiness_json, whole_question
from cli.release_options import NOT_READY, add_release_options, gate, with_release_options
from cli.reloading import reloaded
from cli.snapshots import forecast_json


def register(commands: Commands) -> None:
    details = "Options for reading, forecasting and the release are saved too."
    parser = add_command(commands, "update", run, details)
    add = parser.add_argument
    add("file", metavar="PROJECT", help=f"a {SUFFIX} file")
    add("--source", metavar="FILE", help="a newer export, which becomes the source")
    add("--discard-edits", action="store_true", help="even if the data were edited by hand")
    add("--undo", action="store_true", help="go back to the project before the last update")
    add("--forget", metavar="N", help="only remove forecast N, or 'last', from the history")
    add_release_options(parser)
    add_data_options(parser, with_file=False)
    add_forecast_options(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> int | None:
    path = Path(args.file)
    if not is_project_file(path):
        raise InputError(
            f"{path} is not a project. Make one with: failcast convert FILE --output NAME{SUFFIX}"
        )
    if args.undo:
        _undo(path, args.json)
        return None
    saved, content = load_project(path), path.read_bytes()
    if args.forget is not None:
        project = _without_forecast(chosen_data_set(args, saved), args.forget)
        _save(switched(project, saved.position), path, content)
        if args.json:
            print_json(_reload_json(Reload(project, project)))
        else:
            print_blocks([Paragraph("The forecast was removed."), brief_history(project)])
        return None
    update = reloaded(
        args, saved, lambda each: with_release_options(args, with_forecast_options(args, each))
    )
    if (loss := lost_edits(update)) and not args.discard_edits:
        raise InputError(f"{loss} Nothing was changed. To allow it, add --discard-edits.")
    project = update.project
    readiness, refusal = _judged(args, project)
    names = [each.name for each in project.data_sets]
    stays = args.release is None and saved.name in names
    _save(switched(project, names.index(saved.name)) if stays else project, path, content)

    news, *cautions = update_paragraphs(update)
    warnings = project.source.warnings if project.source else ()
    texts = [each.text for each in cautions]
    known = (old for old in warnings if not any(old in new for new in texts))
    print_warnings(dict.fromkeys(filter(None, [*known, *texts, refusal or refusal_words(project)])))
    if args.json:
        sets = [_reload_json(each) for each in update.reloads]
        own = next(each for each in sets if each["name"] == project.name)
        print_json(own | {"sets": sets, "readiness": readiness and readiness_json(readiness)})
    elif readiness:
        print_blocks([news, *verdict_blocks(readiness), brief_history(project)])
    else:
        moved = Paragraph(moved_words(project))
        print_blocks([news, *scope_blocks(project), moved, brief_history(project)])
    if not args.require:
        return None
    return gate(args, readiness) if readiness else NOT_READY


def _judged(args: argparse.Namespace, project: Project) -> tuple[Readiness | None, str]:
    """The verdict, or why there is none. New criteria that do not suit the data are refused."""
    if not (project.release.limits or project.release.planned or args.require):
        return None, ""
    try:
        project = whole_question(project)
    except InputError as error:
        return None, str(error)
    try:
        return judge(project), ""
    except InputError as error:
        if args.on or args.ahead or args.max_open or args.max_new:
            raise
        return None, sentences("There is no verdict.", str(error), past_day_words(project))


def _without_forecast(project: Project, which: str) -> Project:
    if which != "last" and not which.isdecimal():
        raise InputError("--forget takes a forecast's number in the history, or 'last'.")
    return without_snapshot(project, len(distinct(project)) if which == "last" else int(which))


def _save(project: Project, path: Path, content: bytes) -> None:
    """`content` is the file as it was read, which becomes the backup."""
    if path.read_bytes() != content:
        raise InputError(f"{path} was saved elsewhere meanwhile, and is left so. Update it again.")
    write_atomically(_backup(path), content)
    save_project(project, path)


def _backup(path: Path) -> Path:
    return path.with_name(f"{path.name}.bak")


def _undo(path: Path, as_json: bool) -> None:
    """The two files change places, so that nothing is lost."""
    backup = _backup(path)
    if not backup.is_file():
        raise InputError(f"There is no update of {path} to undo: {backup.name} is missing.")
    project, earlier, later = load_project(backup), backup.read_bytes(), path.read_bytes()
    write_atomically(path, earlier)
    write_atomically(backup, later)
    if as_json:
        print_json(_reload_json(Reload(project, project)))
    else:
        print(f"Restored {path}: {data_summary(project.selected).text} --undo again reverses this.")


def _reload_json(reload: Reload) -> dict[str, object]:
    project = reload.after
    entries = [
        {
            "recorded": each.recorded and each.recorded.isoformat(),
            "points": each.points,
            "failures": int(each.failures) if each.failures.is_integer() else each.failures,
            **forecast_json(each, project),
            "outcome": (outcome := outcome_of(project, each)) and asdict(outcome),
            "verdict": _verdict_json(project, each),
        }
        for each in project.history
    ]
    return {
        "name": project.name,
        "data": data_json(project),
        "changes": reload.changes and asdict(reload.changes),
        "problem": reload.problem or None,
        "history": [each for each in entries if each["recorded"]],
        "before_first_update": next((each for each in entries if not each["recorded"]), None),
    }


def _verdict_json(project: Project, snapshot: Snapshot) -> dict[str, object] | None:
    if (verdict := snapshot.verdict) is None:
        return None
    history = History.of(project.filtered)
    opened = open_outcome_of(project, snapshot, history)
    return {
        "on": verdict.on and str(last_day(verdict.on)),
        "chance": verdict.chance,
        "limits": list(map(asdict, verdict.limits)),
        "open": verdict.open_now,
        "open_outcome": opened and asdict(opened),
        "was_ready": was_ready(project, snapshot, history),
    }
