"""`failcast growth`: the Crow-AMSAA figures, as MIL-HDBK-189 reports them."""

import argparse
import time
from dataclasses import asdict
from functools import partial

from analysis.growth.assessment import analyse_growth
from analysis.presentation.data import data_summary
from analysis.presentation.growth import growth_section
from analysis.scripting.crow_figures import growth_figures
from cli.command import Commands, add_command, print_results
from cli.data_options import add_data_options, read_data
from cli.options import add_json_option, with_given
from cli.output import print_blocks, print_warnings


def register(commands: Commands) -> None:
    summary = "give the Crow-AMSAA figures: growth rate, MTBF with bounds, and a projection"
    parser = add_command(commands, "growth", run, summary)
    add = partial(parser.add_argument, default=argparse.SUPPRESS)
    add("--level", type=float, help="of the two-sided bounds (default: 0.9)")
    add("--mode-column", metavar="COLUMN", help="each failure's mode, such as A, BC2 or BD7")
    add("--effectiveness-column", metavar="COLUMN", help="each delayed fix's effectiveness")
    add("--effectiveness", type=float, metavar="E", help="of the delayed fixes that have none")
    add_data_options(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    project = read_data(args)
    settings = with_given(args, project.growth)
    started = time.perf_counter()
    findings = analyse_growth(project.selected, settings, project.first or 1)
    if not args.json:
        print_blocks([data_summary(project.selected), growth_section(findings)])
        return
    figures = growth_figures(findings)
    seconds = time.perf_counter() - started
    print_warnings(figures.warnings)
    print_results(project, seconds, {"level": settings.level, **asdict(figures)})
