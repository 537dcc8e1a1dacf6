"""`failcast rank`: which model predicts best, and any view of the window as numbers."""

import argparse
import time
from dataclasses import replace

from analysis.evaluation.ranking import Row
from analysis.evaluation.result import ModelResult
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Block
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import ViewContext, context_of
from analysis.presentation.data import data_summary, trend_verdict
from analysis.presentation.figures import prediction_figures
from analysis.presentation.ranking import ranking_remarks, ranking_settings_table, ranking_table
from analysis.presentation.reference import reference_remark, reference_scores
from analysis.presentation.scope import scope_blocks, scope_words
from analysis.presentation.views import VIEWS, View
from analysis.progress import Progress, held_at
from analysis.project.project import Project
from analysis.workflow import assess_models, resolve_models
from cli.command import Commands, add_command, print_results
from cli.data_options import add_data_options, read_data
from cli.fit import assess_project, model_json
from cli.forecast_options import add_combination_option
from cli.options import (
    add_json_option,
    add_model_options,
    add_ranking_options,
    add_show_option,
    project_from,
)
from cli.output import print_blocks, terminal_progress, view_section, views_json
from cli.streams import print_message


def register(commands: Commands) -> None:
    parser = add_command(commands, "rank", run)
    add_data_options(parser)
    add_model_options(parser)
    add_combination_option(parser)
    add_ranking_options(parser)
    add_show_option(parser, VIEWS)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    project = project_from(args, read_data(args))
    end = project.ranking.end_within(project.selected.points, project.first or 1)
    started = time.perf_counter()
    with terminal_progress() as progress:
        members = [] if args.json else _members_of_auto(project, held_at(progress, 0.0))
        results = assess_project(project, 1 if args.show else end, progress, members)
    context = context_of(project, results, added=[result.id for result in results])
    seconds = time.perf_counter() - started
    shown = {id: _describe(VIEWS[id], context) for id in args.show}
    if args.json:
        output = {
            "scope": scope_words(project),
            "estimation_end": context.end_point,
            "conclusion": " ".join(each.text for each in ranking_conclusion(context)),
            "models": [_row_json(row, context) for row in context.ranking.rows],
        }
        print_results(project, seconds, output | views_json(shown))
        return
    with terminal_progress() as progress:
        auto = reference_scores(context.ranking, project.fitting, progress)
    print_blocks(
        [
            data_summary(context.record),
            trend_verdict(context.record, context.significance),
            *scope_blocks(project),
            *ranking_conclusion(context),
            ranking_table(context),
            *reference_remark(context.ranking, auto),
            *ranking_remarks(context),
            ranking_settings_table(context),
            *(view_section(VIEWS[id].title, each) for id, each in shown.items() if each),
        ]
    )


def _members_of_auto(project: Project, progress: Progress) -> list[ModelResult]:
    """Auto's score needs these at every point. Fitting them first saves fitting them twice."""
    record = project.selected
    ids = resolve_models(project.models, record.kind, project.forecast.combinations)
    shared = [id for id in AUTO.one_step.members(record.kind) if id in ids]
    return list(assess_models(record, shared, project.fitting, progress=progress)) if shared else []


def _describe(view: View, context: ViewContext) -> tuple[Block, ...]:
    contexts = [context]
    if view.per_model:
        contexts = [replace(context, chosen=row.result.id) for row in context.ranking.rows]
    blocks = tuple(block for each in contexts for block in view.describe(each))
    if not blocks:
        print_message(f"Warning: {view.id} has nothing to show for these data and models.")
    return blocks


def _row_json(row: Row, context: ViewContext) -> dict[str, object]:
    return {
        "id": row.result.id,
        "status": row.result.status,
        "rank": row.rank,
        **prediction_figures(row.scores, context.significance),
        "holdout_sse": row.result.holdout_sse(context.ranking.end),
        "ranks": row.ranks,
        "rank_sum": row.rank_sum,
        **model_json(row.result, context),
        "note": row.remark or row.result.note,
    }
