"""What every section of a report is described from."""

from dataclasses import dataclass

from analysis.errors import InputError
from analysis.presentation.blocks import Paragraph
from analysis.presentation.context import ViewContext, context_of
from analysis.presentation.forecast.context import ForecastContext, forecast_context
from analysis.presentation.reference import reference_remark, reference_scores
from analysis.progress import Progress, part_of
from analysis.project.project import Project
from analysis.workflow import assess_models, resolve_models


@dataclass(frozen=True)
class ReportInputs:
    context: ViewContext
    forecast: ForecastContext | Paragraph
    """The paragraph says why there is none."""
    reference: tuple[Paragraph, ...]
    """Auto's score, to stand under the ranking."""

    @property
    def project(self) -> Project:
        return self.context.project


def ranking_context(project: Project, seen: ViewContext | None, progress: Progress) -> ViewContext:
    """`seen` is the window's context, whose fits need not be made again."""
    record, own = project.selected, project.forecast.combinations
    ids = () if project.models == () else resolve_models(project.models, record.kind, own)
    known = [row.result for row in seen.ranking.rows] if seen else []
    fitted = assess_models(record, ids, project.fitting, own, known, progress)
    results = sorted(fitted, key=lambda result: ids.index(result.id))
    added, chosen = (seen.added, seen.chosen) if seen else ((), None)
    return context_of(project, results, added, chosen)


def report_inputs(project: Project, seen: ViewContext | None, progress: Progress) -> ReportInputs:
    context = ranking_context(project, seen, part_of(progress, 0, 3))
    results = [row.result for row in context.ranking.rows]
    try:
        forecast = forecast_context(project, results, part_of(progress, 1, 3))
    except InputError as error:
        return ReportInputs(context, Paragraph(f"There is no forecast. {error}", "caution"), ())
    auto = reference_scores(context.ranking, project.fitting, part_of(progress, 2, 3))
    return ReportInputs(context, forecast, reference_remark(context.ranking, auto))
