"""Each measure's name, what it means, and which way is better."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from analysis.data.record import Cell
from analysis.evaluation.settings import Weights
from analysis.presentation.blocks import Column
from analysis.presentation.numbers import format_cell
from analysis.presentation.precision import p_texts

_LOWER = " Lower is better."
_SLIGHT = ("slightly optimistic", "slightly pessimistic")


@dataclass(frozen=True)
class Measure:
    label: str
    tooltip: str
    decimals: int | None = None


MEASURES = {
    "rank": Measure("Rank", "The place overall; 1 is best. Models that tie share a place.", 0),
    "rank_sum": Measure("Rank sum", "The weighted sum of the ranks on each measure." + _LOWER),
    "status": Measure(
        "Status",
        "fitted: estimates were found. limit: the best fit is a simpler form of the model, which "
        "still predicts. not applicable: the model cannot take these data.",
    ),
    "fit": Measure(
        "Goodness of fit",
        "How well the model, fitted to the whole range, matches it. For times, a lower "
        "Kolmogorov-Smirnov distance is better; for counts, a higher chi-square p-value.",
    ),
    "ks": Measure(
        "Misfit (KS)",
        "Goodness of fit: the greatest distance between the distribution of the gaps and the one "
        "that the model, fitted to the whole range, gives them." + _LOWER,
        3,
    ),
    "chi_square": Measure(
        "Chi-square",
        "Goodness of fit: the scatter of the counts around the fitted counts, with intervals "
        "pooled until 5 failures are expected; with negative binomial scatter, up to a tenth of "
        "them. Lower is better for equal degrees of freedom.",
        2,
    ),
    "dispersion": Measure(
        "Dispersion",
        "d, where a count's variance is (1 + d) times its mean; 0 is Poisson. A curve that "
        "misses the counts raises it." + _LOWER,
        2,
    ),
    "degrees_of_freedom": Measure(
        "d.f.", "Degrees of freedom: pooled cells, less 1, less the parameters fitted.", 0
    ),
    "p_value": Measure(
        "Fit p-value",
        "Goodness of fit: the chance of so poor a fit if the model were true. Higher is better.",
    ),
    "verdict": Measure(
        "Fit test", "Whether the goodness-of-fit test rejects the model at the significance level."
    ),
    "predictions": Measure("Predictions", "How many one-step predictions the model made.", 0),
    "neg_log_pl": Measure(
        "Prediction error",
        "How far the model's -ln PL lies above the lowest in the table: how much more it was "
        "surprised by the points that it predicted. A gap of 2 or more counts." + _LOWER,
        2,
    ),
    "raw_neg_log_pl": Measure(
        "-ln PL",
        "Minus the log of the prequential likelihood. For times its size and sign depend on the "
        "unit, so only differences between models mean anything." + _LOWER,
        2,
    ),
    "impossible": Measure(
        "Impossible", "Points that came although the model had given them no chance." + _LOWER, 0
    ),
    "bias": Measure(
        "Bias",
        "The u-plot's greatest distance from the diagonal: how far the predictions are off in a "
        "consistent way." + _LOWER,
        3,
    ),
    "leaning": Measure(
        "Leaning",
        "Optimistic: failures came sooner or more often than predicted. Pessimistic: later or "
        "less often. Neither: no more so than chance explains.",
    ),
    "trend": Measure(
        "Trend in bias",
        "The y-plot's greatest distance from the diagonal: how much the bias changes as testing "
        "goes on." + _LOWER,
        3,
    ),
    "noise": Measure(
        "Jumpiness",
        "Noise: the sum of the relative jumps from each predicted median gap (for counts, rate) to "
        "the next. Unbounded if the model once saw no further failure as likely." + _LOWER,
        2,
    ),
    "holdout_sse": Measure(
        "Hold-out SSE",
        "The squared errors in cumulative failures after the end point, of the one fit made "
        "there." + _LOWER,
    ),
    "total_faults": Measure(
        "Total faults",
        "The failures seen, plus all that the model expects were testing never to end.",
        0,
    ),
    "log_likelihood": Measure(
        "Log-likelihood", "How probable the fitted model makes the data. Higher is better.", 3
    ),
    "aic": Measure("AIC", "Akaike's criterion: misfit, plus 2 for each parameter." + _LOWER, 2),
    "bic": Measure(
        "BIC", "The Bayesian criterion: misfit, plus ln(points) for each parameter." + _LOWER, 2
    ),
    "sse": Measure("SSE", "The sum of the squared errors in cumulative failures." + _LOWER),
    "mse": Measure("MSE", "The mean squared error in cumulative failures." + _LOWER),
    "r_squared": Measure(
        "R\N{SUPERSCRIPT TWO}",
        "The share of the spread of cumulative failures that the curve follows. Higher is "
        "better, but even poor models come close to 1.",
        4,
    ),
    "prr": Measure(
        "PRR",
        "Predictive-ratio risk: the sum of the squared errors relative to the fitted values, "
        "which punishes underestimates the most." + _LOWER,
    ),
    "mean_error": Measure(
        "Mean error",
        "The mean of observed minus fitted cumulative failures. Nearer 0 is better.",
        2,
    ),
    "variation": Measure("Variation", "The standard deviation of those errors." + _LOWER),
    "rmspe": Measure(
        "RMSPE", "The root of the sum of the squares of mean error and variation." + _LOWER
    ),
}


def measure_column(name: str, values: Sequence[Cell]) -> Column:
    measure = MEASURES[name]
    texts = None
    if name == "p_value":
        texts = p_texts(cast("Sequence[float]", values))
    elif name == "leaning":
        texts = ["neither" if each in _SLIGHT else format_cell(each) for each in values]
    elif name == "neg_log_pl":
        values = _above_the_lowest(cast("Sequence[float]", values))
        texts = [_excess_text(each) for each in values]
    return Column(measure.label, values, measure.tooltip, measure.decimals, texts)


def _excess_text(excess: float) -> str:
    if not math.isfinite(excess):
        return format_cell(excess)
    return f"+{excess:,.2f}" if round(excess, 2) else "lowest"


def _above_the_lowest(errors: Sequence[float]) -> list[float]:
    """Unlike -ln PL itself, these are the same in every unit of time, and never negative."""
    lowest = min(filter(math.isfinite, errors), default=0.0)
    return [error - lowest for error in errors]


def weights_in_words(weights: Weights) -> str:
    return ", ".join(f"{MEASURES[name].label} {w:g}" for name, w in vars(weights).items() if w)
