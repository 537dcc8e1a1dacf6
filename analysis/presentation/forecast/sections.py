"""The views of a forecast, and how the report and the command line group them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain

from analysis.forecasting.answers import Answers
from analysis.presentation.blocks import Block, Paragraph, Section
from analysis.presentation.forecast import checks, plots, tables
from analysis.presentation.forecast.conclusion import forecast_conclusion
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.demonstration import demonstration_blocks
from analysis.presentation.forecast.recommendation import recommendation
from analysis.presentation.scope import scope_blocks
from analysis.progress import Progress, no_progress

Blocks = tuple[Block, ...]


@dataclass(frozen=True)
class ForecastView:
    id: str
    title: str
    blocks: Callable[[ForecastContext, Progress], Blocks]
    applies: Callable[[ForecastContext], bool] = lambda context: context.answers is not None
    otherwise: str = "This model gives no forecast."
    slow: bool = False

    def describe(self, context: ForecastContext, progress: Progress = no_progress) -> Blocks:
        if self.applies(context):
            return self.blocks(context, progress)
        return (Paragraph(self.otherwise, "note"),)


def _of_answers(
    *parts: Callable[[ForecastContext, Answers], Block],
) -> Callable[[ForecastContext, Progress], Blocks]:
    return lambda context, _: tuple(
        part(context, context.answers) for part in parts if context.answers
    )


FORECAST_VIEWS = {
    view.id: view
    for view in (
        ForecastView("answers", "All figures", _of_answers(tables.answers_table)),
        ForecastView(
            "recommendation", "Second opinions", recommendation, lambda context: True, slow=True
        ),
        ForecastView("failures", "Failures to come", _of_answers(plots.failures_plot)),
        ForecastView("intensity", "Intensity and target", _of_answers(plots.intensity_plot)),
        ForecastView("reliability", "Reliability", _of_answers(plots.reliability_plot)),
        ForecastView("next", "Next failures", _of_answers(tables.next_points_table)),
        ForecastView(
            "cost",
            "Cost of release",
            _of_answers(plots.cost_plot),
            lambda context: bool(context.answers and context.answers.costs),
            "Give the three costs to find the release time of lowest cost.",
        ),
        ForecastView(
            "models",
            "All models",
            lambda context, _: tables.comparison_tables(context),
            lambda context: True,
        ),
        ForecastView(
            "demonstration",
            "Demonstration chart",
            lambda context, _: demonstration_blocks(context),
            lambda context: True,
        ),
        ForecastView("backtest", "Back-test", checks.backtest_blocks, slow=True),
        ForecastView(
            "weights",
            "Weights over time",
            lambda context, _: (checks.weights_plot(context),),
            lambda context: bool(context.answers and context.model.fitted.member_names),
            "Only Auto and the combinations have weights. Choose one of them.",
        ),
        ForecastView("recalibration", "Recalibration", checks.recalibration_blocks, slow=True),
    )
}


def forecast_summary(
    context: ForecastContext, progress: Progress = no_progress
) -> tuple[Paragraph, ...]:
    """The scope, the conclusion, and how far to trust it."""
    trust = [checks.trust_line(context.track_record(progress))] if context.answers else []
    return *scope_blocks(context.project), *forecast_conclusion(context), *trust


def _front_page(context: ForecastContext, progress: Progress) -> Blocks:
    return *forecast_summary(context, progress), *_of_answers(plots.answer_plot)(context, progress)


def _merged(title: str, *ids: str) -> ForecastView:
    """Several views on one page, which takes the id of the first."""
    parts = [FORECAST_VIEWS[id] for id in ids]

    def blocks(context: ForecastContext, progress: Progress) -> Blocks:
        shown = (part.blocks(context, progress) for part in parts if part.applies(context))
        return tuple(chain.from_iterable(shown))

    return replace(parts[0], title=title, blocks=blocks, slow=any(part.slow for part in parts))


PAGE_VIEWS = {
    view.id: view
    for view in (
        ForecastView("summary", "Summary", _front_page, slow=True),
        _merged("All figures", "answers", "next"),
        _merged("Plots", "intensity", "failures", "reliability"),
        FORECAST_VIEWS["cost"],
        FORECAST_VIEWS["demonstration"],
        _merged("Other models", "models", "recommendation"),
        _merged("Back-test and weights", "backtest", "recalibration", "weights"),
    )
}
"""Those of the window. The terminal and the report always give the summary."""


def forecast_section(context: ForecastContext, progress: Progress = no_progress) -> Section:
    """Everything that the summary leaves out."""
    # A target alone does not make the data a demonstration test, so the report needs an objective.
    tested = context.questions.settings.demonstration.objective_mtbf is not None
    skipped = {"answers"} | (set() if tested else {"demonstration"})
    views = [
        each for id, each in FORECAST_VIEWS.items() if id not in skipped and each.applies(context)
    ]
    blocks = [block for view in views for block in view.describe(context, progress)]
    return Section("Forecast", (*blocks, tables.forecast_settings_table(context)))
