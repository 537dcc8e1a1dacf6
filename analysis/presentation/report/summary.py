"""Page one: all that a reader who goes no further must know."""

from dataclasses import replace

from analysis.estimation.settings import METHOD_NAMES
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Block, Paragraph, Section, Table
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import ViewContext
from analysis.presentation.data import cumulative_data_plot, data_summary, trend_verdict
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.plots import failures_plot
from analysis.presentation.forecast.sections import forecast_summary
from analysis.presentation.phrases import sentences, without_flags
from analysis.presentation.ranking import ranking_table
from analysis.wording import counted

MODELS_SHOWN = 5
_ABOUT_AUTO = (
    f"This is the {AUTO.name} forecast, whichever model ranks first. It {AUTO.assumption.lower()}"
)


def summary_sections(
    context: ViewContext, forecast: ForecastContext | Paragraph
) -> tuple[Section, ...]:
    said = (forecast,) if isinstance(forecast, Paragraph) else forecast_summary(forecast)
    conclusion = tuple(block for block in said if isinstance(block, Paragraph))
    answers: list[Block] = [block for block in said if not isinstance(block, Paragraph)]
    if isinstance(forecast, ForecastContext) and forecast.answers:
        plot = failures_plot(forecast, forecast.answers)
        answers.insert(0, Paragraph(_ABOUT_AUTO, "note"))
    else:
        plot = cumulative_data_plot(context)
    sections = (
        Section("Conclusion", conclusion),
        Section("Data and trend", (*_data(context), plot)),
        Section("Forecast", tuple(answers)),
        Section("Ranking", _ranking(context)),
    )
    return tuple(section for section in sections if section.blocks)


def _data(context: ViewContext) -> list[Paragraph]:
    project, trend = context.project, trend_verdict(context.record, context.significance)
    changes = []
    if project.edited and project.source:
        changes.append("The data were edited after they were read.")
    if project.filters:
        changes.append(f"Filtered: {'; '.join(f.describe().rstrip('.') for f in project.filters)}.")
    if context.record.points < project.filtered.points:
        first, last = context.point_numbers[[0, -1]]
        changes.append(
            f"Only points {first:,.0f} to {last:,.0f} of {project.filtered.points:,} are used."
        )
    paragraphs = [Paragraph(sentences(data_summary(context.record).text, *changes)), trend]
    if project.source and project.source.warnings:
        paragraphs.append(Paragraph(without_flags(sentences(*project.source.warnings)), "caution"))
    return paragraphs


def _ranking(context: ViewContext) -> tuple[Block, ...]:
    # Bold type is kept for the one conclusion that heads the page.
    words = [
        replace(each, tone="plain") if each.tone == "conclusion" else each
        for each in ranking_conclusion(context)
    ]
    return (*words, _leaders(context)) if context.ranking.ranked else tuple(words)


def _leaders(context: ViewContext) -> Table:
    table, count = ranking_table(context), min(MODELS_SHOWN, len(context.ranking.ranked))
    total, ranks = len(context.ranking.rows), [row.rank for row in context.ranking.ranked]
    tied = ranks[count:].count(ranks[count - 1])
    ties = f"Rank {ranks[count - 1]} is shared by {counted(tied, 'further model')}." if tied else ""
    return Table(
        f"The first {count} of {counted(total, 'model')}" if count < total else table.title,
        tuple(replace(column, values=column.values[:count]) for column in table.columns),
        table.row_keys[:count],
        sentences(ties, f"Method: {METHOD_NAMES[context.project.fitting.method]}.", table.note),
    )
