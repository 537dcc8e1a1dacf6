"""`failcast update`: read a project's source again, record the forecast, and save."""

import argparse
from dataclasses import asdict, fields, replace
from pathlib import Path

from analysis.errors import InputError
from analysis.io.options import ReadOptions
from analysis.io.writers import write_atomically
from analysis.presentation.data import data_summary
from analysis.presentation.history import brief_history
from analysis.presentation.updates import lost_edits, update_paragraphs
from analysis.project.data_sets import switched
from analysis.project.file import SUFFIX, is_project_file, load_project, save_project
from analysis.project.project import Project
from analysis.project.snapshots import outcome_of
from analysis.project.updating import Reload, update_project
from cli.command import Commands, add_command
from cli.data_options import add_data_options, chosen_data_set, data_json, read_options, with_range
from cli.forecast_options import add_forecast_options, with_forecast_options
from cli.options import add_json_option
from cli.output import print_blocks, print_json, print_warnings, terminal_progress
from cli.snapshots import forecast_json


def register(commands: Commands) -> None:
    summary = "read a project's source again, record the forecast, and save"
    details = f"{summary.capitalize()}. Options for reading and forecasting are saved too."
    parser = add_command(commands, "update", run, summary, details)
    add = parser.add_argument
    add("file", metavar="PROJECT", help=f"a {SUFFIX} file")
    add("--source", metavar="FILE", help="a newer export, which becomes the source")
    add("--discard-edits", action="store_true", help="even if the data were edited by hand")
    add("--undo", action="store_true", help="go back to the project before the last update")
    add_data_options(parser, with_file=False)
    add_forecast_options(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    path = Path(args.file)
    if not is_project_file(path):
        raise InputError(
            f"{path} is not a project. Make one with: failcast convert FILE --output NAME{SUFFIX}"
        )
    if args.undo:
        _undo(path, args.json)
        return
    saved, content = load_project(path), path.read_bytes()
    project = with_forecast_options(args, with_range(args, chosen_data_set(args, saved)))
    with terminal_progress() as progress:
        options = _options(args, project)
        update = update_project(project, args.source, options, progress, args.discard_edits)
    if (loss := lost_edits(update)) and not args.discard_edits:
        raise InputError(f"{loss} Nothing was changed. To allow it, add --discard-edits.")
    if path.read_bytes() != content:
        raise InputError(f"{path} was saved elsewhere meanwhile, and is left so. Update it again.")
    write_atomically(_backup(path), content)
    save_project(switched(update.project, saved.position), path)

    project, (news, *cautions) = update.project, update_paragraphs(update)
    warnings = project.source.warnings if project.source else ()
    texts = [each.text for each in cautions]
    print_warnings([*(old for old in warnings if not any(old in new for new in texts)), *texts])
    if args.json:
        sets = [_reload_json(each) for each in update.reloads]
        own = next(each for each in sets if each["name"] == project.name)
        print_json(own | {"sets": sets})
    else:
        print_blocks([news, data_summary(project.selected), *brief_history(project)])


def _options(args: argparse.Namespace, project: Project) -> ReadOptions | None:
    """The project's way of reading with the options given, or None if none was."""
    given = read_options(args)
    changes = {f.name: v for f in fields(given) if (v := getattr(given, f.name)) != f.default}
    if not changes:
        return None
    return replace(project.source.options if project.source else given, **changes)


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
            **forecast_json(each),
            "outcome": (outcome := outcome_of(project, each)) and asdict(outcome),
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
