"""The parts that page one and the short reports share. Each has a bounded length."""

from dataclasses import replace

from analysis.presentation.blocks import Block, Paragraph, Plot, Section, Table
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import ViewContext
from analysis.presentation.data import cumulative_data_plot, data_summary, trend_verdict
from analysis.presentation.forecast.plots import answer_plot
from analysis.presentation.forecast.sections import forecast_summary
from analysis.presentation.forecast.tables import answers_table
from analysis.presentation.phrases import sentences
from analysis.presentation.ranking import ranking_table
from analysis.presentation.report.inputs import ReportInputs
from analysis.presentation.report.provenance import rows_words
from analysis.presentation.scope import scope_blocks
from analysis.wording import counted

MODELS_ON_PAGE_ONE = 5
MOST_WARNINGS = 4
LONGEST_TEXT = 320
LONGEST_CELL = 70


def page_one(inputs: ReportInputs) -> tuple[Section, ...]:
    """All that a reader of the full report who goes no further must know."""
    return (
        Section("Conclusion", answer_blocks(inputs)),
        Section("Data and trend", data_paragraphs(inputs.context, bool(answer_figures(inputs)))),
        Section("Ranking", ranking_blocks(inputs, MODELS_ON_PAGE_ONE)),
    )


def answer_blocks(inputs: ReportInputs) -> tuple[Block, ...]:
    forecast = inputs.forecast
    if isinstance(forecast, Paragraph):
        return *scope_blocks(inputs.project), forecast, cumulative_data_plot(inputs.context)
    plot: Plot = (
        answer_plot(forecast, forecast.answers)
        if forecast.answers
        else cumulative_data_plot(inputs.context)
    )
    return *forecast_summary(forecast), plot


def answer_figures(inputs: ReportInputs) -> tuple[Table, ...]:
    forecast = inputs.forecast
    if isinstance(forecast, Paragraph) or forecast.answers is None:
        return ()
    return (answers_table(forecast, forecast.answers),)


def data_paragraphs(context: ViewContext, after_forecast: bool = False) -> tuple[Paragraph, ...]:
    """The data, their rows, trend and warnings. A forecast has already said a doubtful trend."""
    project, source = context.project, context.project.source
    paragraphs = [Paragraph(sentences(data_summary(context.record).text, rows_words(project)))]
    trend = trend_verdict(context.record, context.significance)
    if not (after_forecast and trend.tone == "caution"):
        paragraphs.append(trend)
    if source and source.warnings:
        shown = [shortened(each) for each in source.warnings[:MOST_WARNINGS]]
        if more := len(source.warnings) - len(shown):
            shown.append(f"The full report ends with all of them, {counted(more, 'warning')} more.")
        paragraphs.append(Paragraph(sentences(*shown), "caution"))
    return tuple(paragraphs)


def ranking_blocks(inputs: ReportInputs, most: int) -> tuple[Block, ...]:
    words = ranking_conclusion(inputs.context)
    if not inputs.context.ranking.ranked:
        return words
    return *words, leaders_table(inputs.context, most), *inputs.reference


def leaders_table(context: ViewContext, most: int) -> Table:
    table, ranks = ranking_table(context), [row.rank for row in context.ranking.rows]
    tied = ranks[most:].count(ranks[most - 1]) if len(ranks) > most and ranks[most] else 0
    ties = f"Rank {ranks[most - 1]} is shared by {counted(tied, 'further model')}." if tied else ""
    method = f"Method: {context.project.fitting.name(context.record.kind)}."
    title = f"The first {most} of {counted(len(ranks), 'model')}" if len(ranks) > most else ""
    return replace(cut_down(table, most), title=title, note=sentences(ties, method, table.note))


def cut_down(table: Table, rows: int) -> Table:
    columns = tuple(
        replace(
            column,
            values=column.values[:rows],
            texts=[shortened(text, LONGEST_CELL) for text in column.all_texts()[:rows]],
        )
        for column in table.columns
    )
    return replace(table, columns=columns, row_keys=table.row_keys[:rows])


def shortened(text: str, longest: int = LONGEST_TEXT) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "\N{HORIZONTAL ELLIPSIS}"
