"""What every section of a report is described from."""

from dataclasses import dataclass

from analysis.errors import InputError
from analysis.presentation.blocks import Paragraph
from analysis.presentation.context import ViewContext, context_of
from analysis.presentation.forecast.context import ForecastContext, forecast_context
from analysis.progress import Progress, part_of
from analysis.project.project import Project
from analysis.workflow import assess_models, resolve_models


@dataclass(frozen=True)
class ReportInputs:
    context: ViewContext
    forecast: ForecastContext | Paragraph
    """The paragraph says why there is none."""

    @property
    def project(self) -> Project:
        return self.context.project


def report_inputs(project: Project, seen: ViewContext | None, progress: Progress) -> ReportInputs:
    """`seen` is the window's context, whose fits need not be made again."""
    record, own = project.selected, project.forecast.combinations
    ids = () if project.models == () else resolve_models(project.models, record.kind, own)
    known = [row.result for row in seen.ranking.rows] if seen else []
    fitted = assess_models(record, ids, project.fitting, own, known, part_of(progress, 0, 2))
    results = sorted(fitted, key=lambda result: ids.index(result.id))
    added, chosen = (seen.added, seen.chosen) if seen else ((), None)
    context = context_of(project, results, added, chosen)
    try:
        return ReportInputs(context, forecast_context(project, results, part_of(progress, 1, 2)))
    except InputError as error:
        return ReportInputs(context, Paragraph(f"There is no forecast. {error}", "caution"))
