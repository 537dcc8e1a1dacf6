"""The user's choices of how models are fitted."""

from dataclasses import dataclass
from typing import Literal, get_args

from analysis.core.likelihood import (
    CUMULATIVE_POISSON,
    FULL_LIKELIHOOD,
    INTERVAL_SQUARES,
    LEAST_SQUARES,
    NEGATIVE_BINOMIAL,
    Likelihood,
)
from analysis.data.record import Kind
from analysis.errors import require_one_of
from analysis.models.options import ModelOptions

Method = Literal["ml", "ls", "cumulative-poisson"]
LsTarget = Literal["cumulative", "intervals"]
Scatter = Literal["poisson", "negative-binomial"]

METHOD_NAMES: dict[Method, str] = {
    "ml": FULL_LIKELIHOOD.name,
    "ls": LEAST_SQUARES.name,
    "cumulative-poisson": CUMULATIVE_POISSON.name,
}


@dataclass(frozen=True)
class FitSettings:
    """How models are fitted.

    Attributes:
        method: "ml" for maximum likelihood, "ls" for least squares, or "cumulative-poisson".
        ls_target: What least squares matches when a Poisson-process model is fitted to counts:
            "cumulative" or "intervals".
        options: The `ModelOptions`.
        scatter: Of counts about a Poisson-process model, by maximum likelihood: "poisson", or
            "negative-binomial" for a variance of (1 + d) times the mean, with d estimated.

    Example:
        >>> settings = failcast.FitSettings(method="ls", ls_target="intervals")
        >>> failcast.fit(counts, "goel-okumoto", settings).status
        'ok'
    """

    method: Method = "ml"
    ls_target: LsTarget = "cumulative"
    options: ModelOptions = ModelOptions()
    scatter: Scatter = "poisson"

    def __post_init__(self) -> None:
        require_one_of(self.method, get_args(Method))
        require_one_of(self.ls_target, get_args(LsTarget))
        require_one_of(self.scatter, get_args(Scatter))

    def likelihood(self, kind: Kind) -> Likelihood:
        """What these settings maximise on data of this kind."""
        if self.method == "ls":
            on_intervals = kind == "counts" and self.ls_target == "intervals"
            return INTERVAL_SQUARES if on_intervals else LEAST_SQUARES
        if self.method == "cumulative-poisson":
            return CUMULATIVE_POISSON
        scattered = kind == "counts" and self.scatter == "negative-binomial"
        return NEGATIVE_BINOMIAL if scattered else FULL_LIKELIHOOD

    def name(self, kind: Kind) -> str:
        """The method in words, with the scatter where that has an effect."""
        likelihood = self.likelihood(kind)
        return likelihood.name if likelihood.dispersed else METHOD_NAMES[self.method]

    def idle_scatter(self, kind: Kind) -> str:
        """Why the scatter that was chosen has no effect, if it has none."""
        if self.scatter == "poisson" or self.likelihood(kind).dispersed:
            return ""
        needed = "interval counts" if kind == "times" else "maximum likelihood"
        return f"Negative binomial scatter cannot be used without {needed}."
