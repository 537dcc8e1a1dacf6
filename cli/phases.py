"""`failcast phases`: fit each phase of testing, or search for a change and test it."""

import argparse
from dataclasses import asdict, replace
from functools import partial

from analysis.presentation.data import data_summary
from analysis.presentation.phases import phases_section
from analysis.presentation.typed_times import typed_times
from analysis.project.phase_marks import project_phases, with_starts
from analysis.scripting.phasing import phase_results
from cli.command import Commands, add_command, print_results, timed
from cli.data_options import add_data_options, read_data
from cli.options import add_json_option, with_given
from cli.output import print_blocks


def register(commands: Commands) -> None:
    summary = "fit each phase of testing, or search for one change and test it"
    parser = add_command(commands, "phases", run, summary)
    parser.add_argument(
        "--starts",
        dest="typed_starts",
        metavar="T,...",
        help="the times or dates at which the later phases began (default: search for one)",
    )
    add = partial(parser.add_argument, default=argparse.SUPPRESS)
    add("--model", metavar="ID", help="a Poisson-process model (default: goel-okumoto)")
    add("--horizon", type=float, metavar="H", help="of the prediction from the last phase")
    add("--level", type=float, help="of that prediction's interval (default: 0.9)")
    add("--seed", type=int, help="of the simulated sets that test a change (default: 1)")
    add_data_options(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    project = read_data(args)
    phases, forecast = with_given(args, project.phases), with_given(args, project.forecast)
    project = replace(project, phases=phases, forecast=forecast)
    if args.typed_starts is not None:
        project = with_starts(project, typed_times(args.typed_starts, project.selected))
    findings, seconds = timed(project_phases, project)
    if args.json:
        print_results(project, seconds, asdict(phase_results(findings)))
    else:
        print_blocks([data_summary(project.selected), phases_section(findings)])
