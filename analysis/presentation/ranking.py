"""Tables of the ranking, its measures and its settings."""

import math

from analysis.evaluation.ranking import Row, measures_ranked
from analysis.evaluation.settings import SCHEME_NAMES
from analysis.presentation.blocks import Column, Paragraph, Table, pairs_table
from analysis.presentation.context import ViewContext
from analysis.presentation.figures import (
    Figures,
    figure_columns,
    fit_test_figures,
    model_table,
    prediction_figures,
)
from analysis.presentation.fit_tables import grouped_notes, option_settings
from analysis.presentation.measures import MEASURES, measure_column, weights_in_words
from analysis.presentation.phrases import percent, sentences, status_word
from analysis.wording import counted, listed

_NOTE = (
    "Same as: on these data it is equivalent to a model above it, predicting alike, so it is "
    "not plotted. At a limit: its best fit is a simpler form of the model, which still predicts."
)


def ranking_table(context: ViewContext) -> Table:
    rows, settings = context.ranking.rows, context.ranking.settings
    fit = "ks" if context.record.kind == "times" else "p_value"
    scatter = ["dispersion"] * context.project.fitting.likelihood(context.record.kind).dispersed
    names = [fit, "verdict", *scatter, "neg_log_pl", "bias", "leaning", "trend", "noise"]
    names += [name for name in measures_ranked(settings) if name not in ("fit", *names)]
    if settings.scheme == "equal":
        names.append("rank_sum")
    columns = (
        measure_column("rank", [row.rank for row in rows]),
        Column("Model", [row.result.name for row in rows]),
        *figure_columns(names, [_row_figures(row, context) for row in rows]),
        Column("Note", [_row_note(row, context) for row in rows], _NOTE),
    )
    keys = tuple(row.result.id for row in rows)
    return Table("Ranking", columns, keys, _ranking_note(context))


def measure_ranks_table(context: ViewContext) -> Table:
    rows, settings = context.ranking.ranked, context.ranking.settings
    columns = [
        Column(
            MEASURES[name].label,
            [row.ranks[name] for row in rows],
            f"The place on this measure alone; 1 is best. {MEASURES[name].tooltip}",
        )
        for name in measures_ranked(settings)
    ]
    if settings.scheme == "equal":
        columns.append(measure_column("rank_sum", [row.rank_sum for row in rows]))
    columns.append(Column("Overall", [row.rank for row in rows], MEASURES["rank"].tooltip))
    results = [row.result for row in rows]
    return model_table("Rank on each measure", results, columns, _ranking_note(context))


def prediction_table(context: ViewContext) -> Table:
    rows, end = context.ranking.rows, context.ranking.end
    figures = [prediction_figures(row.scores, context.significance) for row in rows]
    columns = figure_columns(list(figures[0]) if figures else [], figures)
    columns.insert(2, measure_column("raw_neg_log_pl", [row.scores.neg_log_pl for row in rows]))
    columns.append(measure_column("holdout_sse", [row.result.holdout_sse(end) for row in rows]))
    return model_table("Prediction quality", [row.result for row in rows], columns)


def ranking_remarks(context: ViewContext) -> tuple[Paragraph, ...]:
    """Why a model is not ranked, and what a limit or a caution in its fit means."""
    rows = context.ranking.rows
    return grouped_notes((row.result.name, row.remark or row.result.note) for row in rows)


def ranking_settings_table(context: ViewContext) -> Table:
    return pairs_table("Ranking settings", ranking_settings(context).items())


def ranking_settings(context: ViewContext) -> dict[str, str]:
    ranking, fitting = context.ranking, context.project.fitting
    entries = {
        "Range": f"points {ranking.first:,} to {ranking.first - 1 + context.record.points:,}",
        "Estimation end point": f"{context.end_point:,}",
        "Predictions scored": f"{ranking.scored.size:,}",
        "Method": fitting.name(context.record.kind),
        **option_settings([row.result for row in ranking.rows]),
        "Scheme": SCHEME_NAMES[ranking.settings.scheme],
        "Significance level": percent(context.significance),
    }
    if ranking.settings.scheme == "equal":
        entries["Weights"] = weights_in_words(ranking.settings.weights)
    return entries


def _row_note(row: Row, context: ViewContext) -> str:
    if not row.result.usable:
        return status_word(row.result.status)
    if row.rank is None:
        return "too few predictions"
    if twin := context.ranking.row(context.equivalents.get(row.result.id)):
        return f"same as {twin.result.name}"
    if row.scores.impossible:
        return f"ruled out {counted(row.scores.impossible, 'point')} that came"
    return "at a limit" if row.result.status == "limit" else ""


def _row_figures(row: Row, context: ViewContext) -> Figures:
    return {
        **fit_test_figures(row.result, context.significance),
        **prediction_figures(row.scores, context.significance),
        "aic": row.result.goodness.aic,
        "holdout_sse": row.values.get("holdout_sse"),
        "dispersion": fit.estimates.get("dispersion") if (fit := row.result.fit) else None,
        "rank_sum": row.rank_sum,
    }


def _scheme_in_words(context: ViewContext) -> str:
    if context.ranking.settings.scheme == "casre":
        return (
            f"Models that pass the fit test at {percent(context.significance)} come first, in "
            "order of prediction error, then bias, its trend, and jumpiness."
        )
    weights = weights_in_words(context.ranking.settings.weights)
    return f"Ranked by the sum of ranks, with weights: {weights}."


def _ranking_note(context: ViewContext) -> str:
    ranking = context.ranking
    if not ranking.ranked:
        return ""
    skipped = context.record.points - ranking.end - ranking.scored.size
    return sentences(
        _scheme_in_words(context),
        f"Left out: {counted(skipped, 'point')} that no model could predict." if skipped else "",
        *(_missing_values(context, name) for name in measures_ranked(ranking.settings)),
    )


def _missing_values(context: ViewContext, name: str) -> str:
    rows, label = context.ranking.ranked, MEASURES[name].label
    names = [row.result.name for row in rows if math.isnan(row.values[name])]
    if len(names) == len(rows):
        return f"{label} is not available, so it separates no models."
    return f"Last on {label}, for want of a value: {listed(names, most=3)}." if names else ""
