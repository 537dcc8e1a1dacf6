"""Page one of the full report, and the parts of it that the short reports share."""

from dataclasses import replace

from analysis.presentation.blocks import Block, Paragraph, Section, Table
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import ViewContext
from analysis.presentation.data import cumulative_data_plot, data_summary, trend_verdict
from analysis.presentation.forecast.sections import front_page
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
    """The full report's first page: the forecast, the data and the leading models."""
    context, forecast = inputs.context, inputs.forecast
    answer: tuple[Block, ...]
    if isinstance(forecast, Paragraph):
        answer, answered = (*scope_blocks(inputs.project), forecast), False
    else:
        answer, answered = front_page(forecast), forecast.answers is not None
    if not answered:
        answer += (cumulative_data_plot(context),)
    ranking: tuple[Block, ...] = ranking_conclusion(context)
    if context.ranking.ranked:
        ranking += leaders_table(context, MODELS_ON_PAGE_ONE), *inputs.reference
    return (
        Section("Conclusion", answer),
        Section("Data and trend", data_paragraphs(context, after_forecast=answered)),
        Section("Ranking", ranking),
    )


def data_paragraphs(context: ViewContext, after_forecast: bool = False) -> tuple[Paragraph, ...]:
    """The data, their trend and warnings. A doubtful trend is left to a forecast before them."""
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


def leaders_table(context: ViewContext, most: int) -> Table:
    table, ranks = ranking_table(context), [row.rank for row in context.ranking.rows]
    tied = ranks[most:].count(ranks[most - 1]) if len(ranks) > most and ranks[most] else 0
    ties = f"Rank {ranks[most - 1]} is shared by {counted(tied, 'further model')}." if tied else ""
    method = f"Method: {context.project.fitting.name(context.record.kind)}."
    title = f"The first {most} of {counted(len(ranks), 'model')}" if len(ranks) > most else ""
    columns = tuple(
        replace(
            column,
            values=column.values[:most],
            texts=[shortened(text, LONGEST_CELL) for text in column.all_texts()[:most]],
        )
        for column in table.columns
    )
    return Table(title, columns, table.row_keys[:most], sentences(ties, method, table.note))


def shortened(text: str, longest: int = LONGEST_TEXT) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "\N{HORIZONTAL ELLIPSIS}"
