"""`failcast fit`: each model's estimates and goodness of fit on the whole range."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict

from analysis.evaluation.result import ModelResult
from analysis.presentation.blocks import Block, Section
from analysis.presentation.context import ViewContext, context_of
from analysis.presentation.data import data_summary
from analysis.presentation.details import model_details, point_table
from analysis.presentation.figures import fit_figures
from analysis.presentation.fit_tables import estimates_table, fit_measure_tables, fit_notes
from analysis.progress import Progress
from analysis.project.project import Project
from analysis.workflow import assess_models, resolve_models
from cli.command import Commands, add_command, print_results, timed
from cli.data_options import add_data_options, read_data
from cli.forecast_options import add_combination_option
from cli.options import add_json_option, add_model_options, add_significance_option, project_from
from cli.output import block_json, print_blocks, terminal_progress


def register(commands: Commands) -> None:
    parser = add_command(commands, "fit", run)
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


def run(args: argparse.Namespace) -> None:
    project = project_from(args, read_data(args))
    earliest = 1 if args.details else project.selected.points
    results, seconds = timed(assess_project, project, earliest)
    context = context_of(project, results)
    if args.json:
        models = [
            model_json(result, context) | (_details_json(result, context) if args.details else {})
            for result in _with_progress(results)
        ]
        print_results(project, seconds, {"models": models})
        return
    blocks: list[Block | Section] = [
        data_summary(context.record),
        estimates_table(context, results),
    ]
    blocks += [*fit_notes(context), *fit_measure_tables(context, results)]
    if args.details:
        blocks += [
            Section(result.name, (*model_details(context, result), point_table(context, result)))
            for result in _with_progress(results)
            if result.usable
        ]
    print_blocks(blocks)


def assess_project(
    project: Project, earliest: int, progress: Progress, known: Iterable[ModelResult] = ()
) -> list[ModelResult]:
    record, own = project.selected, project.forecast.combinations
    ids = resolve_models(project.models, record.kind, own)
    return list(assess_models(record, ids, project.fitting, own, known, progress, earliest))


def model_json(result: ModelResult, context: ViewContext) -> dict[str, object]:
    return {
        "id": result.id,
        "status": result.status,
        "note": result.note,
        "parameters": result.fit.parameters if result.fit else {},
        "total_faults": result.total_faults,
        **fit_figures(result, context.significance),
    }


def _with_progress(results: Sequence[ModelResult]) -> Iterator[ModelResult]:
    with terminal_progress() as progress:
        for done, result in enumerate(results):
            progress(done / len(results), f"Describing {result.name}")
            yield result


def _details_json(result: ModelResult, context: ViewContext) -> dict[str, object]:
    errors = result.fit.uncertainty(1 - context.significance) if result.fit else {}
    return {
        "uncertainty": {name: asdict(each) for name, each in errors.items()},
        "point_table": block_json(point_table(context, result)),
    }
