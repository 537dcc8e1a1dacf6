"""`failcast report`: the window's report, with no display."""

import argparse
from pathlib import Path

from analysis.errors import InputError
from analysis.io.options import LATEST
from analysis.presentation.report.choices import KINDS, PAPERS
from analysis.presentation.report.sections import SECTIONS
from cli.command import Commands, add_command
from cli.data_options import add_data_options, read_data
from cli.forecast_options import add_forecast_options
from cli.options import add_model_options, add_ranking_options, comma_list, one_of, project_from
from cli.output import terminal_progress
from cli.release_options import add_release_options, with_release_options

_IDS = tuple(section.id for section in SECTIONS)
_GROUPS = {"all": _IDS, "none": ()}


def register(commands: Commands) -> None:
    parser = add_command(commands, "report", run)
    add = parser.add_argument
    add("--output", required=True, type=Path, metavar="OUT", help="a .pdf, .html or .xlsx file")
    add(
        "--kind",
        type=str.lower,
        choices=KINDS,
        default="full",
        help="ranking and release take one page (default: full)",
    )
    add(
        "--sections",
        type=_sections,
        metavar="NAMES",
        help=f"of the full report: all, none, or any of {', '.join(_IDS)} "
        f"(default: {', '.join(each.id for each in SECTIONS if each.default)}, where they apply)",
    )
    add("--paper", type=str.lower, choices=PAPERS, default="a4", help="of a PDF (default: a4)")
    add_data_options(parser)
    add_model_options(parser)
    add_ranking_options(parser)
    add_forecast_options(parser)
    add_release_options(parser, with_gate=False)


def run(args: argparse.Namespace) -> None:
    from analysis.presentation.report.contents import make_report
    from gui.reporting.files import check_destination, write_report

    if args.sections is not None and args.kind != "full":
        raise InputError(f"The {args.kind} report has no sections to choose. Leave out --sections.")
    project = read_data(args, default_end=LATEST if args.kind == "release" else None)
    project = with_release_options(args, project_from(args, project))
    check_destination(args.output, [args.file, project.source.path if project.source else ""])
    with terminal_progress() as progress:
        report = make_report(project, args.sections, progress, kind=args.kind)
        write_report(report, args.output, args.paper, progress)


def _sections(text: str) -> list[str]:
    names = [name for word in comma_list(text.lower()) for name in _GROUPS.get(word, (word,))]
    return [one_of(name, _IDS) for name in names]
