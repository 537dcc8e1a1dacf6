"""The ranking and the forecast that the sections of a report share."""

from dataclasses import dataclass

from analysis.errors import InputError
from analysis.presentation.blocks import Paragraph
from analysis.presentation.context import ViewContext, chosen_results, context_of
from analysis.presentation.forecast.context import ForecastContext, forecast_context
from analysis.presentation.reference import reference_remark, reference_scores
from analysis.progress import Progress, part_of
from analysis.project.project import Project


@dataclass(frozen=True)
class ReportInputs:
    context: ViewContext
    forecast: ForecastContext | Paragraph
    """The forecast, or a paragraph that says why there is none."""
    reference: tuple[Paragraph, ...]
    """Auto's score, to stand under the ranking."""

    @property
    def project(self) -> Project:
        return self.context.project


def ranking_context(project: Project, seen: ViewContext | None, progress: Progress) -> ViewContext:
    """`seen` is the window's context, whose fits need not be made again."""
    seen = seen or context_of(project)
    results = chosen_results(project, (row.result for row in seen.ranking.rows), progress)
    return context_of(project, results, seen.added, seen.chosen)


def report_inputs(project: Project, seen: ViewContext | None, progress: Progress) -> ReportInputs:
    context = ranking_context(project, seen, part_of(progress, 0, 3))
    results = [row.result for row in context.ranking.rows]
    try:
        forecast = forecast_context(project, results, part_of(progress, 1, 3))
    except InputError as error:
        return ReportInputs(context, Paragraph(f"There is no forecast. {error}", "caution"), ())
    auto = reference_scores(context.ranking, project.fitting, part_of(progress, 2, 3))
    return ReportInputs(context, forecast, reference_remark(context.ranking, auto))
