"""The ranking report: one page, unless there are too many models for one."""

from dataclasses import replace

from analysis.io.remote.opening import place_of
from analysis.presentation.blocks import Block, Paragraph, Section
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import ViewContext
from analysis.presentation.measures import MEASURES
from analysis.presentation.phrases import sentences
from analysis.presentation.prediction_plots import one_step_plot
from analysis.presentation.ranking import ranking_settings
from analysis.presentation.report.document import Report
from analysis.presentation.report.inputs import ranking_context
from analysis.presentation.report.summary import data_paragraphs, leaders_table, shortened
from analysis.presentation.scope import scope_blocks
from analysis.progress import Progress
from analysis.project.project import Project

MODELS_ON_ONE_PAGE = 28
MOST_MODELS = 70
_UNDER_THE_TABLE = ("Method", "Scheme", "Weights")
_KEY = (
    "Lower is better, except p-values. Each point after the estimation end point is predicted "
    f"from those before it. {MEASURES['neg_log_pl'].label} is -ln PL above the lowest; a gap of 2 "
    "or more counts. Bias and its trend are the distances of the u-plot and y-plot."
)


def ranking_report(
    project: Project, subject: str, seen: ViewContext | None, progress: Progress
) -> Report:
    # Only the leaders are plotted, whatever else the window has in sight.
    context = replace(ranking_context(project, seen, progress), added=(), chosen=None)
    blocks: list[Block] = [*scope_blocks(project), *ranking_conclusion(context)]
    if context.ranking.ranked:
        table = leaders_table(context, MOST_MODELS)
        blocks += one_step_plot(context), replace(table, note=sentences(_KEY, table.note))
    basis = (*data_paragraphs(context), _settings(context), _source(project))
    sections = Section("Ranking", tuple(blocks)), Section("Data and settings", basis)
    pages = 1 if len(context.ranking.rows) <= MODELS_ON_ONE_PAGE else 2
    return Report("Ranking of reliability models", subject, sections, summary_pages=pages)


def _settings(context: ViewContext) -> Paragraph:
    entries = (e for e in ranking_settings(context).items() if e[0] not in _UNDER_THE_TABLE)
    return Paragraph(sentences(*(f"{name}: {shortened(text)}." for name, text in entries)), "note")


def _source(project: Project) -> Paragraph:
    source = project.source
    if source is None or not (place := place_of(source)):
        credit = shortened(sentences(*source.notes)) if source else ""
        return Paragraph(credit or "The data were typed, pasted or simulated.", "note")
    digest = f" (SHA-256 {source.sha256})" if source.sha256 else ""
    return Paragraph(f"Source: {shortened(place)}{digest}.", "note")
