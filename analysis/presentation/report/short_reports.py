"""The two reports that fit two pages: the ranking, and the release decision."""

from dataclasses import replace

from analysis.presentation.blocks import Column, Paragraph, Section, Table
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.fit_plots import fitted_to_end_plot
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.tables import forecast_settings_table
from analysis.presentation.history import brief_history
from analysis.presentation.phrases import sentences
from analysis.presentation.ranking import ranking_settings_table, ranking_table
from analysis.presentation.report.inputs import ReportInputs
from analysis.presentation.report.summary import (
    answer_blocks,
    answer_figures,
    data_paragraphs,
    leaders_table,
    shortened,
)

MOST_PAGES = 2
MOST_MODELS = 36
_BLANK = "_" * 22
_SIGNATURE = f"Decision {_BLANK} Name {_BLANK} Date {_BLANK[:12]} Signature {_BLANK}"


def ranking_sections(inputs: ReportInputs) -> tuple[Section, ...]:
    # Only the leaders are plotted, whatever else the window has in sight.
    context = replace(inputs.context, added=(), chosen=None)
    table = (leaders_table(context, MOST_MODELS),) if context.ranking.ranked else ()
    return (
        Section("Conclusion", (*ranking_conclusion(context), fitted_to_end_plot(context))),
        Section("Ranking", (*table, *inputs.reference)),
        Section("Recommendation", inputs.recommendation),
        Section("Data", (*data_paragraphs(context), _source(inputs))),
        Section("Settings", (_run_on(ranking_settings_table(context)),)),
        Section("How to read the ranking", (ranking_key(ranking_table(context)),) * bool(table)),
    )


def release_sections(inputs: ReportInputs) -> tuple[Section, ...]:
    forecast, settings = inputs.forecast, []
    if isinstance(forecast, ForecastContext):
        settings.append(_run_on(forecast_settings_table(forecast)))
    return (
        Section("Answer", (*answer_blocks(inputs), *answer_figures(inputs))),
        Section("Which forecast, and how far to trust it", inputs.recommendation),
        Section("History", brief_history(inputs.project)),
        Section("Data", (*data_paragraphs(inputs.context), _source(inputs), *settings)),
        Section("Sign-off", (Paragraph(_SIGNATURE, "signature"),)),
    )


def ranking_key(table: Table) -> Table:
    """Paper has no tooltips."""
    explained = [column for column in table.columns if column.tooltip]
    headings = Column("Column", [column.heading for column in explained])
    return Table("", (headings, Column("Meaning", [column.tooltip for column in explained])))


def _run_on(settings: Table) -> Paragraph:
    names, values = (column.all_texts() for column in settings.columns)
    entries = (f"{name}: {shortened(value)}." for name, value in zip(names, values, strict=True))
    return Paragraph(sentences(*entries), "note")


def _source(inputs: ReportInputs) -> Paragraph:
    source = inputs.project.source
    if source is None or not source.path:
        return Paragraph("The data come from no file.", "note")
    digest = f" (SHA-256 {source.sha256})" if source.sha256 else ""
    return Paragraph(f"Source: {shortened(source.path)}{digest}.", "note")
