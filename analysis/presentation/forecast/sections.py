"""The views of a forecast, and how the report and the command line group them."""

from collections.abc import Callable
from dataclasses import replace

from analysis.forecasting.answers import Answers
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Block, Paragraph, Section
from analysis.presentation.forecast import checks, plots, tables
from analysis.presentation.forecast.conclusion import forecast_conclusion
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.demonstration import demonstration_blocks
from analysis.presentation.forecast.recommendation import recommendation
from analysis.presentation.scope import earlier_words, scope_blocks
from analysis.presentation.view import Blocks, ViewOf, merged
from analysis.progress import Progress, no_progress

ForecastView = ViewOf[ForecastContext]


def _of_model(
    id: str, title: str, build: Callable[[ForecastContext, Progress], Blocks], slow: bool = False
) -> ForecastView:
    """A view that needs the chosen model to have a forecast."""
    otherwise = "This model gives no forecast."
    return ViewOf(id, title, build, lambda context: context.answers is not None, otherwise, slow)


def _of_answers(
    id: str, title: str, block: Callable[[ForecastContext, Answers], Block]
) -> ForecastView:
    return _of_model(id, title, lambda c, _: (block(c, c.answers),) if c.answers else ())


_VIEWS: tuple[ForecastView, ...] = (
    _of_answers("answers", "All figures", tables.answers_table),
    ViewOf("recommendation", "Second opinions", recommendation, slow=True),
    _of_answers("failures", "Failures to come", plots.failures_plot),
    _of_answers("intensity", "Intensity and target", plots.intensity_plot),
    _of_answers("reliability", "Reliability", plots.reliability_plot),
    _of_answers("next", "Next failures", tables.next_points_table),
    replace(
        _of_answers("cost", "Cost of release", plots.cost_plot),
        applies=lambda context: bool(context.answers and context.answers.costs),
        otherwise="Give the three costs to find the release time of lowest cost.",
    ),
    ViewOf("models", "All models", lambda context, _: tables.comparison_tables(context)),
    ViewOf("demonstration", "Demonstration chart", lambda c, _: demonstration_blocks(c)),
    _of_model("backtest", "Back-test", checks.backtest_blocks, slow=True),
    ViewOf(
        "weights",
        "Weights over time",
        lambda context, _: (checks.weights_plot(context),),
        lambda context: bool(context.answers and context.model.fitted.member_names),
        "Only Auto and the combinations have weights. Choose one of them.",
    ),
    _of_model("recalibration", "Recalibration", checks.recalibration_blocks, slow=True),
)
FORECAST_VIEWS = {view.id: view for view in _VIEWS}


def forecast_summary(
    context: ForecastContext, progress: Progress = no_progress
) -> tuple[Paragraph, ...]:
    """The scope, the conclusion, and how far to trust it."""
    trust = [checks.trust_line(context.track_record(progress))] if context.answers else []
    if context.model.id == AUTO.id and (words := earlier_words(context.questions.earlier)):
        trust.append(Paragraph(words, "note"))
    return *scope_blocks(context.project), *forecast_conclusion(context), *trust


def front_page(context: ForecastContext, progress: Progress = no_progress) -> Blocks:
    """The summary, and the plot of the answer if there is one."""
    plot = [plots.answer_plot(context, context.answers)] if context.answers else []
    return *forecast_summary(context, progress), *plot


def _page(title: str, *ids: str) -> ForecastView:
    return merged(title, *(FORECAST_VIEWS[id] for id in ids))


PAGE_VIEWS = {
    view.id: view
    for view in (
        _of_model("summary", "Summary", front_page, slow=True),
        _page("All figures", "answers", "next"),
        _page("Plots", "intensity", "failures", "reliability"),
        FORECAST_VIEWS["cost"],
        FORECAST_VIEWS["demonstration"],
        _page("Other models", "models", "recommendation"),
        _page("Back-test and weights", "backtest", "recalibration", "weights"),
    )
}
"""The window's pages, which between them hold every view."""


def forecast_section(context: ForecastContext, progress: Progress = no_progress) -> Section:
    """The report's section: every view that applies, except the table of answers."""
    # A target alone does not make the data a demonstration test, so the report needs an objective.
    tested = context.questions.settings.demonstration.objective_mtbf is not None
    skipped = {"answers"} | (set() if tested else {"demonstration"})
    views = [
        each for id, each in FORECAST_VIEWS.items() if id not in skipped and each.applies(context)
    ]
    blocks = [block for view in views for block in view.describe(context, progress)]
    return Section("Forecast", (*blocks, tables.forecast_settings_table(context)))
