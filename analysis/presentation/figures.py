"""Each model's measures by name: the one source of the tables and of the JSON."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields

from analysis.data.record import Cell, Kind
from analysis.data.trend import laplace_threshold
from analysis.evaluation.goodness import Goodness
from analysis.evaluation.prequential import Scores
from analysis.evaluation.result import ModelResult
from analysis.presentation.blocks import Column, Table
from analysis.presentation.measures import measure_column

Figures = dict[str, Cell]

_GOODNESS = [each.name for each in fields(Goodness) if each.name != "test"]
_VERDICTS = {True: "rejected", False: "passed", None: "too few data"}


def fit_figures(result: ModelResult, significance: float) -> Figures:
    return {
        "log_likelihood": result.fit.log_likelihood if result.fit else math.nan,
        **{name: getattr(result.goodness, name) for name in _GOODNESS},
        "dispersion": result.fit.dispersion if result.fit else math.nan,
        **fit_test_figures(result, significance),
    }


def fit_test_figures(result: ModelResult, significance: float) -> Figures:
    test, is_times = result.goodness.test, result.record.kind == "times"
    return {
        "ks": test.statistic if is_times else None,
        "chi_square": None if is_times else test.statistic,
        "degrees_of_freedom": test.degrees,
        "p_value": test.p_value,
        "verdict": _VERDICTS[test.rejects(significance)] if result.fitted.made.any() else None,
    }


def prediction_figures(scores: Scores, significance: float) -> Figures:
    return {
        "predictions": scores.predictions,
        "neg_log_pl": scores.neg_log_pl,
        "impossible": None if math.isnan(scores.bias) else scores.impossible,
        "bias": scores.bias,
        "leaning": leaning(scores, significance),
        "trend": scores.trend,
        "noise": scores.noise,
    }


def leaning(scores: Scores, significance: float) -> str | None:
    if math.isnan(scores.optimism):
        return None
    direction = "optimistic" if scores.optimism > 0 else "pessimistic"
    return direction if leans_clearly(scores, significance) else f"slightly {direction}"


def leans_clearly(scores: Scores, significance: float) -> bool:
    return abs(scores.optimism) > laplace_threshold(significance)


def fit_test_names(kind: Kind) -> tuple[str, ...]:
    statistic = ("ks",) if kind == "times" else ("chi_square", "degrees_of_freedom")
    return (*statistic, "p_value", "verdict")


def figure_columns(names: Sequence[str], figures: Sequence[Mapping[str, Cell]]) -> list[Column]:
    return [measure_column(name, [each[name] for each in figures]) for name in names]


def model_table(
    title: str, results: Sequence[ModelResult], columns: Sequence[Column], note: str = ""
) -> Table:
    """A table with a row for each model."""
    models = Column("Model", [result.name for result in results])
    return Table(title, (models, *columns), tuple(result.id for result in results), note)
