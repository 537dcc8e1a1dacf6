"""From a project to its report."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from analysis.errors import InputError
from analysis.evaluation.result import ModelResult
from analysis.presentation.blocks import Block, Column, Paragraph, Section, Table
from analysis.presentation.context import ViewContext, context_of
from analysis.presentation.data import data_table
from analysis.presentation.forecast.context import ForecastContext, forecast_context
from analysis.presentation.forecast.sections import forecast_section
from analysis.presentation.ranking import ranking_remarks, ranking_table
from analysis.presentation.report.choices import DEFAULT_SECTIONS, SECTIONS
from analysis.presentation.report.document import Report
from analysis.presentation.report.provenance import provenance_section, subject_of
from analysis.presentation.report.summary import summary_sections
from analysis.presentation.simulation.segments import segments_section
from analysis.presentation.simulation.study import study_section
from analysis.presentation.views import DATA_VIEWS, FIT_VIEWS, PREDICTION_VIEWS, VIEWS, View
from analysis.progress import Progress, no_progress, part_of
from analysis.project.project import Project
from analysis.simulation.parallel import Workers
from analysis.simulation.segments import combine_segments, simulate_suite
from analysis.simulation.study import run_study
from analysis.workflow import assess_models, resolve_models

TITLE = "Software reliability report"


@dataclass(frozen=True)
class Findings:
    context: ViewContext
    forecast: ForecastContext | Paragraph
    """The paragraph says why there is none."""


def make_report(
    project: Project,
    sections: Collection[str] = DEFAULT_SECTIONS,
    progress: Progress = no_progress,
    seen: ViewContext | None = None,
    ready: Mapping[str, Section | None] | None = None,
) -> Report:
    """`seen` is the window's context, and `ready` holds sections that need not be made again."""
    chosen = [name for name in SECTIONS if name in sections]
    steps = 2 + len(chosen)
    context = _ranked_context(project, seen, part_of(progress, 0, steps))
    results = [row.result for row in context.ranking.rows]
    findings = Findings(context, _forecast_or_reason(project, results, part_of(progress, 1, steps)))
    further = [_ranking(context)]
    for place, name in enumerate(chosen, 2):
        made = (ready or {}).get(name)
        further += [made] if made else _describe(name, findings, part_of(progress, place, steps))
    further.append(provenance_section(context, findings.forecast, chosen))
    summary = summary_sections(context, findings.forecast)
    return Report(TITLE, subject_of(project), summary, tuple(s for s in further if s.blocks))


def _ranked_context(project: Project, seen: ViewContext | None, progress: Progress) -> ViewContext:
    record, own = project.selected, project.forecast.combinations
    ids = () if project.models == () else resolve_models(project.models, record.kind, own)
    known = [row.result for row in seen.ranking.rows] if seen else []
    found = {r.id: r for r in assess_models(record, ids, project.fitting, own, known, progress)}
    results = [found[each] for each in ids]
    return context_of(project, results, seen.added if seen else (), seen.chosen if seen else None)


def _forecast_or_reason(
    project: Project, results: Sequence[ModelResult], progress: Progress
) -> ForecastContext | Paragraph:
    try:
        return forecast_context(project, results, progress)
    except InputError as error:
        return Paragraph(f"There is no forecast. {error}", "caution")


def _describe(name: str, findings: Findings, progress: Progress) -> list[Section]:
    """A section that these data do not allow says why, and the rest of the report stands."""
    try:
        return _BUILDERS[name](findings, progress)
    except InputError as error:
        title = SECTIONS[name].partition(":")[0]
        return [Section(title, (Paragraph(f"This section cannot be made. {error}", "caution"),))]


def _of_views(
    title: str, views: Iterable[View], context: ViewContext, progress: Progress
) -> Section:
    """Without the remarks that stand under the ranking already."""
    blocks: list[Block] = []
    said = ranking_remarks(context)
    for view in views:
        progress(0.5, view.title)
        blocks += (block for block in view.describe(context, progress) if block not in said)
    return Section(title, tuple(blocks))


def _ranking(context: ViewContext) -> Section:
    if not context.ranking.rows:
        return Section("", ())
    table = ranking_table(context)
    # Paper has no tooltips.
    explained = [column for column in table.columns if column.tooltip]
    meanings = (
        Column("Column", [column.heading for column in explained]),
        Column("Meaning", [column.tooltip for column in explained]),
    )
    key = Table("How to read the ranking", meanings)
    return Section("Ranking in full", (table, *ranking_remarks(context), key))


def _estimates(findings: Findings, progress: Progress) -> list[Section]:
    context = findings.context
    sections = [_of_views("Estimates", [VIEWS["estimates"]], context, progress)]
    for result in context.shown_results:
        names = ["details"]
        if result is context.selected:
            names += ["stability", "ml-against-ls"]
        views, about = [VIEWS[name] for name in names], replace(context, chosen=result.id)
        sections.append(_of_views(f"Estimates: {result.name}", views, about, progress))
    autoregressive = VIEWS["autoregressive"]
    return [*sections, _of_views(autoregressive.title, [autoregressive], context, progress)]


def _fit(findings: Findings, progress: Progress) -> list[Section]:
    views = [view for view in FIT_VIEWS if view.id != "estimates"]
    return [_of_views("Fit", views, findings.context, progress)]


def _prediction(findings: Findings, progress: Progress) -> list[Section]:
    return [_of_views("Prediction quality", PREDICTION_VIEWS, findings.context, progress)]


def _forecast(findings: Findings, progress: Progress) -> list[Section]:
    if isinstance(findings.forecast, Paragraph):
        return []
    return [replace(forecast_section(findings.forecast, progress), title="Forecast in full")]


def _study(findings: Findings, progress: Progress) -> list[Section]:
    project = findings.context.project
    study = run_study(project.selected, project.simulation, project.fitting, Workers(), progress)
    return [study_section(study)]


def _segments(findings: Findings, progress: Progress) -> list[Section]:
    project = findings.context.project
    suite = simulate_suite(project.selected, project.simulation, project.fitting, progress)
    combination = combine_segments(suite, project.simulation.segments, progress)
    return [segments_section(combination, project.first or 1)]


def _data(findings: Findings, progress: Progress) -> list[Section]:
    context = findings.context
    plots = _of_views("", DATA_VIEWS, context, progress).blocks
    points = VIEWS["point-table"].describe(context, progress)
    return [Section("Data", (*plots, data_table(context), *points))]


_BUILDERS: dict[str, Callable[[Findings, Progress], list[Section]]] = {
    "estimates": _estimates,
    "fit": _fit,
    "prediction": _prediction,
    "forecast": _forecast,
    "study": _study,
    "segments": _segments,
    "data": _data,
}
