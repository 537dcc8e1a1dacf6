"""`failcast phases`: fit each phase of testing, or search for a change and test it."""

import argparse
import time
from dataclasses import asdict, replace
from functools import partial

from analysis.presentation.data import data_summary
from analysis.presentation.phases import phases_section
from analysis.presentation.typed_times import typed_times
from analysis.project.phase_marks import project_phases, with_starts
from analysis.scripting.phasing import phase_results
from cli.data_options import add_data_options, data_json, read_data
from cli.options import add_json_option, given_fields
from cli.output import print_blocks, print_json, terminal_progress


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "fit each phase of testing, or search for one change and test it"
    parser = commands.add_parser("phases", help=summary, description=f"{summary.capitalize()}.")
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
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    project = read_data(args)
    project = replace(
        project,
        phases=replace(project.phases, **given_fields(args, project.phases)),
        forecast=replace(project.forecast, **given_fields(args, project.forecast)),
    )
    if args.typed_starts is not None:
        project = with_starts(project, typed_times(args.typed_starts, project.selected))
    started = time.perf_counter()
    with terminal_progress() as progress:
        findings = project_phases(project, progress)
    seconds = time.perf_counter() - started
    if args.json:
        results = asdict(phase_results(findings))
        print_json({"data": data_json(project), "seconds": seconds, **results})
    else:
        print_blocks([data_summary(project.selected), phases_section(findings)])
