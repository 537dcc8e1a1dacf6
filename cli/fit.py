"""`failcast fit`: each model's estimates and goodness of fit on the whole range."""

import argparse
import time
from dataclasses import asdict

from analysis.evaluation.result import ModelResult
from analysis.presentation.blocks import Block, Section
from analysis.presentation.context import ViewContext, context_of
from analysis.presentation.data import data_summary
from analysis.presentation.details import model_details, point_table
from analysis.presentation.figures import fit_figures
from analysis.presentation.fit_tables import estimates_table, fit_measure_tables, fit_notes
from analysis.project.project import Project
from analysis.workflow import assess_models, resolve_models
from cli.data_options import add_data_options, data_json, read_data
from cli.forecast_options import add_combination_option, with_forecast_options
from cli.options import add_json_option, add_model_options, add_significance_option, project_from
from cli.output import block_json, print_blocks, print_json, terminal_progress


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "estimate each model's parameters and test its fit"
    parser = commands.add_parser("fit", help=summary, description=f"{summary.capitalize()}.")
    add_data_options(parser)
    add_model_options(parser)
    add_combination_option(parser)
    add_significance_option(parser.add_argument)
    parser.add_argument(
        "--details",
        action="store_true",
        help="add standard errors, profile intervals and the table point by point",
    )
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    project = project_from(args, with_forecast_options(args, read_data(args)))
    started = time.perf_counter()
    results = assess_project(project, 1 if args.details else project.selected.points)
    seconds = time.perf_counter() - started
    context = context_of(project, results)
    if args.json:
        models = [
            model_json(result, context) | (_details_json(result, context) if args.details else {})
            for result in results
        ]
        print_json({"data": data_json(project), "seconds": seconds, "models": models})
        return
    blocks: list[Block | Section] = [
        data_summary(context.record),
        estimates_table(context, results),
    ]
    blocks += [*fit_notes(context), *fit_measure_tables(context, results)]
    if args.details:
        blocks += [
            Section(result.name, (*model_details(context, result), point_table(context, result)))
            for result in results
            if result.usable
        ]
    print_blocks(blocks)


def assess_project(project: Project, earliest: int) -> list[ModelResult]:
    record, own = project.selected, project.forecast.combinations
    ids = resolve_models(project.models, record.kind, own)
    with terminal_progress() as progress:
        return list(assess_models(record, ids, project.fitting, own, (), progress, earliest))


def model_json(result: ModelResult, context: ViewContext) -> dict[str, object]:
    return {
        "id": result.id,
        "status": result.status,
        "note": result.note,
        "parameters": result.fit.parameters if result.fit else {},
        "total_faults": result.total_faults,
        **fit_figures(result, context.significance),
    }


def _details_json(result: ModelResult, context: ViewContext) -> dict[str, object]:
    errors = result.fit.uncertainty(1 - context.significance) if result.fit else {}
    return {
        "uncertainty": {name: asdict(each) for name, each in errors.items()},
        "point_table": block_json(point_table(context, result)),
    }
