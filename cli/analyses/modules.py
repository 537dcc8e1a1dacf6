"""`failcast modules`, which reads a data set for each module, and a table of their metrics."""

import argparse
from dataclasses import replace

from analysis.errors import InputError
from analysis.io.metrics import read_metrics
from analysis.project.project import Project
from cli.analyses.standard import AnalysisCommand
from cli.data_options import add_data_options, data_json
from cli.data_sets import add_split_option, read_data_sets


class ModulesCommand(AnalysisCommand):
    def add_data_options(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument(
            "file",
            metavar="COUNTS",
            help="a column of counts or a sheet for each module, a tracker's export, or a project",
        )
        parser.add_argument(
            "--metrics", dest="metrics_file", metavar="FILE", help="a row for each module, by name"
        )
        parser.add_argument("--metrics-sheet", metavar="SHEET", help="if that file is a workbook")
        add_split_option(parser)
        add_data_options(parser, with_file=False)

    def read(self, args: argparse.Namespace) -> Project:
        metrics = args.metrics_file and read_metrics(args.metrics_file, args.metrics_sheet)
        project = read_data_sets(args, args.file, metrics.modules if metrics else ())
        if not (metrics := metrics or project.modules.metrics):
            raise InputError("Name the table of the modules' metrics with --metrics.")
        return replace(project, modules=replace(project.modules, metrics=metrics))

    def data_json(self, project: Project) -> dict[str, object]:
        """That of the longest data set, with the failures of all the modules."""
        modules = (each for each in project.data_sets if each.name not in project.modules.left_out)
        total = float(sum(each.selected.failures for each in modules))
        longest = max(project.data_sets, key=lambda each: each.selected.duration)
        return {**data_json(longest), "failures": int(total) if total.is_integer() else total}


COMMAND = ModulesCommand
