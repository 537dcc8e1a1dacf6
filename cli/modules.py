"""`failcast modules`: the faults left in each module, from its failures and static metrics."""

import argparse
from dataclasses import asdict, replace
from functools import partial

from analysis.data.metrics import ModuleMetrics
from analysis.errors import InputError
from analysis.io.metrics import read_metrics
from analysis.modules.risk import analyse_modules
from analysis.modules.settings import DETECTION_MODELS, ModuleSettings
from analysis.presentation.modules import modules_section
from analysis.project.data_sets import position_named
from analysis.project.project import Project
from analysis.scripting.module_risk import module_results
from cli.command import Commands, add_command, timed
from cli.data_options import add_data_options, data_json
from cli.data_sets import add_split_option, read_data_sets
from cli.options import add_json_option, comma_list, given_fields
from cli.output import print_blocks, print_json, print_warnings


def register(commands: Commands) -> None:
    summary = "estimate the faults left in each module, riskiest first"
    parser = add_command(commands, "modules", run, summary)
    parser.add_argument(
        "file",
        metavar="COUNTS",
        help="a column of counts or a sheet for each module, a tracker's export, or a project",
    )
    parser.add_argument(
        "--metrics", dest="metrics_file", metavar="FILE", help="a row for each module, by name"
    )
    parser.add_argument("--metrics-sheet", metavar="SHEET", help="if that file is a workbook")
    add = partial(parser.add_argument, default=argparse.SUPPRESS)
    add("--use", type=_names, metavar="NAMES", help="the metrics (default: the first size)")
    add(
        "--log",
        dest="logarithms",
        type=_names,
        metavar="NAMES",
        help="the metrics that enter as logarithms, or none (default: sizes, such as LOC)",
    )
    add("--model", choices=DETECTION_MODELS, help="of each module (default: goel-okumoto)")
    add("--leave-out", dest="left_out", type=_names, metavar="NAMES", help="these data sets")
    add("--level", type=float, help="of every interval (default: 0.9)")
    add_split_option(parser)
    add_data_options(parser, with_file=False)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    metrics = args.metrics_file and read_metrics(args.metrics_file, args.metrics_sheet)
    project = read_data_sets(args, args.file, metrics.modules if metrics else ())
    settings = _settings(args, project, metrics or project.modules.metrics)
    findings, seconds = timed(analyse_modules, project.records, settings)
    if not args.json:
        print_blocks([modules_section(findings)])
        return
    results = module_results(findings)
    print_warnings(results.warnings)
    failures = float(sum(each.failures for each in results.modules))
    longest = max(project.data_sets, key=lambda each: each.selected.duration)
    data = {**data_json(longest), "failures": int(failures) if failures.is_integer() else failures}
    print_json({"data": data, "seconds": seconds, **asdict(results)})


def _settings(
    args: argparse.Namespace, project: Project, metrics: ModuleMetrics | None
) -> ModuleSettings:
    if metrics is None:
        raise InputError("Name the table of the modules' metrics with --metrics.")
    given = given_fields(args, project.modules)
    if "left_out" in given:
        names = list(project.records)
        given["left_out"] = tuple(names[position_named(project, name)] for name in args.left_out)
    return replace(project.modules, metrics=metrics, **given)


def _names(text: str) -> tuple[str, ...]:
    return () if text.strip() in ("", "none") else comma_list(text)
