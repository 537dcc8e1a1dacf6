"""`failcast growth`: the Crow-AMSAA figures, as MIL-HDBK-189 reports them."""

import argparse
import time
from dataclasses import asdict, replace
from functools import partial

from analysis.growth.assessment import analyse_growth

from analysis.presentation.data import data_summary
from analysis.presentation.growth import growth_section
from analysis.scripting.crow_figures import growth_figures
from cli.data_options import add_data_options, data_json, read_data
from cli.options import add_json_option, given_fields
from cli.output import print_blocks, print_json, print_message


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "give the Crow-AMSAA figures: growth rate, MTBF with bounds, and a projection"
    description = f"G{summary[1:]}."
    parser = commands.add_parser("growth", help=summary, description=description)
    add = partial(parser.add_argument, default=argparse.SUPPRESS)
    add("--level", type=float, help="of the two-sided bounds (default: 0.9)")
    add("--mode-column", metavar="COLUMN", help="each failure's mode, such as A, BC2 or BD7")
    add("--effectiveness-column", metavar="COLUMN", help="each delayed fix's effectiveness")
    add("--effectiveness", type=float, metavar="E", help="of the delayed fixes that have none")
    add_data_options(parser)
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    project = read_data(args)
    settings = replace(project.growth, **given_fields(args, project.growth))
    started = time.perf_counter()
    findings = analyse_growth(project.selected, settings, project.first or 1)
    if not args.json:
        print_blocks([data_summary(project.selected), growth_section(findings)])
        return
    figures = growth_figures(findings)
    seconds = time.perf_counter() - started
    for warning in figures.warnings:
        print_message(f"Warning: {warning}")
    output = {"data": data_json(project), "seconds": seconds, "level": settings.level}
    print_json(output | asdict(figures))
