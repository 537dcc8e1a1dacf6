"""`failcast forecast`: can we ship, and if not, when?"""

import argparse
import math
import time
from dataclasses import asdict

import numpy as np

from analysis.forecasting.answers import Answers, Estimate
from analysis.forecasting.catalog import AUTO
from analysis.forecasting.forecast import Forecast, ModelForecast
from analysis.presentation.blocks import Block, Section
from analysis.presentation.forecast.conclusion import forecast_conclusion
from analysis.presentation.forecast.context import ForecastContext, forecast_context
from analysis.presentation.forecast.demonstration import demonstration_blocks, demonstration_of
from analysis.presentation.forecast.recommendation import recommendation
from analysis.presentation.forecast.sections import FORECAST_VIEWS, forecast_summary
from analysis.presentation.forecast.tables import forecast_settings_table
from analysis.presentation.forecast.wording import horizon_date, refusal_words, target_words
from analysis.presentation.scope import scope_words, staleness_words
from cli.command import Commands, add_command, print_results
from cli.data_options import add_data_options, read_data
from cli.forecast_options import add_forecast_options
from cli.options import (
    add_json_option,
    add_model_options,
    add_show_option,
    add_significance_option,
    project_from,
)
from cli.output import print_blocks, terminal_progress, view_section, views_json

_UNKNOWN = Estimate(math.nan, math.nan, math.nan)


def register(commands: Commands) -> None:
    parser = add_command(commands, "forecast", run)
    add_data_options(parser)
    add_model_options(parser)
    add_forecast_options(parser)
    add_significance_option(parser.add_argument)
    add_show_option(parser, FORECAST_VIEWS)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    project = project_from(args, read_data(args))
    started = time.perf_counter()
    with terminal_progress() as progress:
        context = forecast_context(project, (), progress, project.models if args.models else None)
        seconds = time.perf_counter() - started
        shown = {id: FORECAST_VIEWS[id].describe(context, progress) for id in args.show}
    if args.json:
        print_results(project, seconds, _forecast_json(context) | views_json(shown))
        return
    with terminal_progress() as progress:
        advice = shown.pop("recommendation", ()) or recommendation(context, progress)
        blocks: list[Block | Section] = [*forecast_summary(context, progress)]
    if context.answers:
        blocks += FORECAST_VIEWS["answers"].describe(context)
        blocks += FORECAST_VIEWS["next"].describe(context)
    if len(context.forecast.models) > 1:
        blocks += FORECAST_VIEWS["models"].describe(context)
    if context.questions.settings.demonstration.objective_mtbf:
        blocks.append(Section("Demonstration", demonstration_blocks(context)))
    blocks += [forecast_settings_table(context), Section("Recommendation", advice)]
    blocks += [view_section(FORECAST_VIEWS[id].title, each) for id, each in shown.items()]
    print_blocks(blocks)


def _forecast_json(context: ForecastContext) -> dict[str, object]:
    questions, test = context.questions, demonstration_of(context)
    project, as_of = context.project, context.record.as_of
    return {
        "scope": scope_words(project),
        "as_of": as_of and as_of.isoformat(),
        "stale": staleness_words(project) or None,
        "refused": refusal_words(project) or None,
        "target": target_words(project) if project.forecast.target else None,
        "horizon": questions.horizon,
        "horizon_date": horizon_date(project),
        "mission_time": questions.mission_time,
        "level": questions.settings.level,
        "conclusion": " ".join(each.text for each in forecast_conclusion(context)),
        "demonstration": test
        and {
            "objective_mtbf": test.objective_mtbf,
            "verdict": test.verdict,
            "position": test.position,
            "time_to_accept": test.time_to_accept,
        },
        "models": [_model_json(model, context.forecast) for model in context.forecast.models],
    }


def _model_json(model: ModelForecast, forecast: Forecast) -> dict[str, object]:
    answers, fitted, record = model.answers, model.fitted, forecast.record
    own = forecast.results.get(model.id)
    estimates = _estimates(answers)
    failures, target = (answers.failures, answers.target) if answers else (_UNKNOWN, None)
    points = (
        [answers.next_points[i] for i in range(answers.next_points.values.size)] if answers else []
    )

    def date(ahead: float) -> str | None:
        moment = record.date_at(record.duration + ahead) if math.isfinite(ahead) else None
        return moment.isoformat(timespec="seconds") if moment else None

    weights = None
    if answers and fitted.member_names:
        shares = fitted.weights_after(np.array([record.points]))[:, 0]
        weights = dict(zip(fitted.member_names, shares, strict=True))
        if model.id == AUTO.id:
            # Released keys. These models predict only the next point, and weigh nothing here.
            weights |= dict.fromkeys(AUTO.one_step.members(record.kind), 0.0)
    return {
        "id": model.id,
        "status": model.status,
        "note": model.note,
        **{name: each.value for name, each in estimates.items()},
        "failures": {"expected": failures.value, "low": failures.low, "high": failures.high},
        "intervals": {name: {"low": e.low, "high": e.high} for name, e in estimates.items()},
        "next": [asdict(each) for each in points],
        "evidence_of_growth": answers.growth.evident if answers and answers.growth else None,
        "chance_target_met": target and target.chance_met,
        "chance_target_met_at_horizon": target and target.chance_at_horizon,
        "target_date": date(estimates["time_to_target"].value),
        "cheapest_release_date": date(estimates["cheapest_release"].value),
        "weights": weights,
        "dispersion": own.fit.dispersion if own and own.fit else None,
    }


def _estimates(answers: Answers | None) -> dict[str, Estimate]:
    target, costs = (answers.target, answers.costs) if answers else (None, None)
    return {
        "intensity": answers.intensity if answers else _UNKNOWN,
        "mtbf": answers.mtbf if answers else _UNKNOWN,
        "reliability": answers.reliability if answers else _UNKNOWN,
        "remaining_faults": answers.remaining if answers else _UNKNOWN,
        "time_to_target": target.time if target else _UNKNOWN,
        "failures_to_target": target.failures if target else _UNKNOWN,
        "cheapest_release": costs.time if costs else _UNKNOWN,
        "lowest_cost": costs.cost if costs else _UNKNOWN,
    }
