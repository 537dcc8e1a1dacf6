"""Ranking models at an estimation end point. Nothing here fits anything."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Ints
from analysis.data.record import FailureRecord
from analysis.evaluation.prequential import Scores, prequential_scores
from analysis.evaluation.result import ModelResult
from analysis.evaluation.settings import RankingSettings, Weights
from analysis.evaluation.significance import FitTest

CASRE_PRIORITIES = ("neg_log_pl", "bias", "trend", "noise")
ALWAYS_RANKED = ("fit", *CASRE_PRIORITIES)


@dataclass(frozen=True, eq=False)
class Row:
    result: ModelResult
    scores: Scores
    rank: int | None = None
    """None for a model that cannot be compared with the rest; `remark` then says why."""
    values: Mapping[str, float] = field(default_factory=dict)
    """What was ranked, by the name of its weight. Lower is better."""
    ranks: Mapping[str, int] = field(default_factory=dict)
    rank_sum: float = math.nan
    remark: str = ""


@dataclass(frozen=True, eq=False)
class Ranking:
    record: FailureRecord
    settings: RankingSettings
    first: int
    """The data table's number for the record's first point."""
    end: int
    """The estimation end point, counted within the record."""
    scored: Ints
    """The indices of the predicted points. Points that no model predicted are left out."""
    rows: tuple[Row, ...]
    """Best first."""

    @cached_property
    def ranked(self) -> tuple[Row, ...]:
        return tuple(row for row in self.rows if row.rank is not None)

    def row(self, model_id: str | None) -> Row | None:
        return next((row for row in self.rows if row.result.id == model_id), None)


def rank_models(
    record: FailureRecord,
    results: Sequence[ModelResult],
    settings: RankingSettings | None = None,
    first: int = 1,
) -> Ranking:
    settings = settings or RankingSettings()
    end = settings.end_within(record.points, first)
    made = np.zeros((len(results), record.points), dtype=bool)
    for row, result in zip(made, results, strict=True):
        row[end:] = result.predictions.made[end:]
    scored = np.flatnonzero(made.any(axis=0))
    # A likelihood over fewer points would look better, so only complete runs are compared.
    complete = [0 < np.count_nonzero(row) == scored.size for row in made]
    entrants = [result for result, whole in zip(results, complete, strict=True) if whole]
    scores = prequential_scores(record, [result.predictions for result in entrants], scored)
    others = [
        Row(result, Scores(int(row.sum())), remark=_why_unranked(result, row, scored, first))
        for result, row, whole in zip(results, made, complete, strict=True)
        if not whole
    ]
    others.sort(key=lambda row: not row.result.usable)
    rows = (*_ranked_rows(entrants, scores, settings, end), *others)
    return Ranking(record, settings, first, end, scored, rows)


def measures_ranked(settings: RankingSettings) -> tuple[str, ...]:
    weighted = settings.scheme == "equal"
    return tuple(
        weight.name
        for weight in fields(Weights)
        if weight.name in ALWAYS_RANKED or (weighted and getattr(settings.weights, weight.name))
    )


def tied_ranks(values: Sequence[float], absolute: float = 0.0, relative: float = 0.0) -> list[int]:
    """1 for the lowest value. Ties share the lowest rank; NaN comes last, after infinity."""
    order = sorted(range(len(values)), key=lambda i: (math.isnan(values[i]), values[i]))
    ranks = [0] * len(values)
    rank, previous = 1, values[order[0]] if order else 0.0
    for place, position in enumerate(order, start=1):
        value = values[position]
        close = math.isclose(value, previous, rel_tol=relative, abs_tol=absolute)
        if not (close or math.isnan(previous)):
            rank = place
        ranks[position], previous = rank, value
    return ranks


def _ranked_rows(
    results: Sequence[ModelResult], scores: Sequence[Scores], settings: RankingSettings, end: int
) -> list[Row]:
    if not results:
        return []
    names = measures_ranked(settings)
    measured = {name: _values(name, results, scores, end) for name in names}
    placed = {name: _measure_ranks(name, measured[name], scores[0].predictions) for name in names}
    values = [{name: measured[name][row] for name in names} for row in range(len(results))]
    ranks = [{name: placed[name][row] for name in names} for row in range(len(results))]
    if settings.scheme == "casre":
        sums = [math.nan] * len(results)
        rejected = [bool(each.goodness.test.rejects(settings.significance)) for each in results]
        keys = list(zip(rejected, *(placed[name] for name in CASRE_PRIORITIES), strict=True))
        order = sorted(keys)
        overall = [order.index(key) + 1 for key in keys]
    else:
        weights = [(name, getattr(settings.weights, name)) for name in names]
        sums = [sum(weight * rank[name] for name, weight in weights) for rank in ranks]
        overall = tied_ranks(sums, relative=1e-12)
    rows = map(Row, results, scores, overall, values, ranks, sums)
    return sorted(rows, key=lambda row: (row.rank, row.ranks["neg_log_pl"]))


def _values(
    name: str, results: Sequence[ModelResult], scores: Sequence[Scores], end: int
) -> list[float]:
    match name:
        case "fit" if results[0].record.kind == "times":
            return [result.goodness.test.statistic for result in results]
        case "fit":
            return _chi_square_values([result.goodness.test for result in results])
        case "aic":
            return [result.goodness.aic for result in results]
        case "holdout_sse":
            return [result.holdout_sse(end) for result in results]
    return [getattr(each, name) for each in scores]


def _chi_square_values(tests: Sequence[FitTest]) -> list[float]:
    """Minus ln p, as only p-values compare across degrees of freedom.

    A model at its limit is the simpler model, so equal statistics share the best of their values.
    """
    groups = _measure_ranks("fit", [test.statistic for test in tests], 0)
    best = np.full(len(tests) + 1, np.nan)
    np.fmin.at(best, groups, [-test.log_p for test in tests])
    return [float(best[group]) for group in groups]


def _measure_ranks(name: str, values: Sequence[float], predictions: int) -> list[int]:
    """Values tie if they differ by no more than the search's rounding. No table shows so little."""
    if name in ("neg_log_pl", "aic"):
        # The time unit shifts these, so their size says nothing of their rounding.
        return tied_ranks(values, absolute=max(1e-4, 1e-6 * predictions))
    rounding = 1e-4 if name in ("noise", "holdout_sse") else 1e-5
    return tied_ranks(values, rounding, rounding)


def _why_unranked(result: ModelResult, made: Bools, scored: Ints, first: int) -> str:
    if not result.usable:
        return result.note
    last = result.record.points - 1
    missed = int(scored[~made[scored]][-1]) if made[last] else last
    refusal = result.prefixes.refusals.get(missed) if result.prefixes else None
    text = f"It could not predict point {missed + first:,} from the points before it."
    if missed < last:
        return f"{text} Move the estimation end point to {missed + first:,} or later to rank it."
    return f"{text} {refusal[1]}" if refusal else text
