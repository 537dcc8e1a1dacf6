"""The results of fitting: one fit, or the fits to every prefix of a data set."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from math import inf, nan
from typing import TYPE_CHECKING

import numpy as np

from analysis.arrays import Bools, Floats, Ints, quiet
from analysis.core.conditional import ConditionalProcess, Random
from analysis.core.distributions import Distribution
from analysis.core.likelihood import Likelihood
from analysis.core.model import Model, Status
from analysis.core.process import CountingProcess
from analysis.data.quantities import Times, plain_times
from analysis.data.record import FailureRecord
from analysis.estimation.levels import require_level
from analysis.estimation.limits import describe_edges, reported_parameters
from analysis.estimation.posterior import draw_processes
from analysis.estimation.profile_likelihood import ProfileLikelihood
from analysis.estimation.settings import FitSettings
from analysis.estimation.uncertainty import Uncertainty, parameter_uncertainty

if TYPE_CHECKING:
    from pandas import DataFrame

_FAR_MORE = 100


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """One model fitted to one record. It is read-only.

    Attributes:
        model: The model, with its `id` and `name`.
        record, settings: What it was fitted to, and how.
        status: "ok", "limit", "not-applicable" or "failed".
        note: In plain words: the limiting form, a caution, or why there is no fit.
        process: Internal. It predicts from the estimates or their limit, and gives NaN with no fit.

    Example:
        >>> result = failcast.fit(record, "goel-okumoto")
        >>> round(result.total_faults, 2), round(result.aic, 2)
        (33.99, 169.38)
    """

    model: Model
    record: FailureRecord
    settings: FitSettings
    status: Status
    note: str
    process: CountingProcess

    @property
    def usable(self) -> bool:
        """Whether there are estimates, or a limit, to predict from."""
        return self.status in ("ok", "limit")

    @cached_property
    def parameters(self) -> dict[str, float]:
        """In the data's time unit. At a limit, infinite if unbounded and NaN if undefined."""
        if not self.usable:
            return dict.fromkeys(self.model.parameters, nan)
        values = reported_parameters(self.process, np.asarray(self.record.duration))
        return dict(zip(self.process.model.parameters, map(float, values), strict=True))

    @property
    def parameter_count(self) -> int:
        """How many parameters were estimated."""
        return self.process.model.free_parameters + self._likelihood.dispersed

    @property
    def dispersion(self) -> float:
        """d, where a count's variance is (1 + d) times its mean. NaN for failure times."""
        counted = self.usable and self.record.kind == "counts"
        return float(self.process.dispersion) if counted else nan

    @property
    def estimates(self) -> dict[str, float]:
        """The parameters, and then the dispersion if it was estimated."""
        extra = {"dispersion": self.dispersion} if self._likelihood.dispersed else {}
        return self.parameters | extra

    @cached_property
    @quiet
    def log_likelihood(self) -> float:
        """Of the whole range. NaN where the fit has none, as its method gives none."""
        if not self.usable or self.model.own_method:
            return nan
        value = self.model.log_likelihood(self.process, self.record, self._likelihood)
        return nan if value == inf else value

    @property
    def aic(self) -> float:
        """Akaike's information criterion. NaN where the method gives none."""
        value = 2 * self.parameter_count - 2 * self.log_likelihood
        return value if self._likelihood.has_aic else nan

    @property
    def _likelihood(self) -> Likelihood:
        return self.model.served(self.settings.likelihood(self.record.kind))

    @property
    @quiet
    def _profile(self) -> ProfileLikelihood | None:
        if not self.usable or not self.model.has_profile:
            return None
        return ProfileLikelihood.of(self.model, self.process, self.record, self._likelihood)

    @cached_property
    def _uncertainties(self) -> dict[float, dict[str, Uncertainty]]:
        return {}

    def uncertainty(self, level: float = 0.95) -> dict[str, Uncertainty]:
        """Each parameter's standard error and interval. Empty unless by maximum likelihood."""
        require_level(level, 0, 1)
        if level not in self._uncertainties:
            profile = self._profile if self._likelihood.exact else None
            found = parameter_uncertainty(profile, self.record.duration, level) if profile else []
            self._uncertainties[level] = dict(zip(self.estimates, found, strict=False))
        return self._uncertainties[level]

    @property
    def standard_errors(self) -> dict[str, float]:
        """NaN on a bound, at a limit, or unless by maximum likelihood."""
        found = self.uncertainty()
        return {name: found[name].standard_error if found else nan for name in self.estimates}

    def intervals(self, level: float = 0.95) -> dict[str, tuple[float, float]]:
        """Each estimate's interval, from the profile likelihood. NaN unless by maximum likelihood.

        Args:
            level: The confidence level.

        Example:
            >>> low, high = failcast.fit(record, "duane").intervals(0.9)["b"]
            >>> low < 1 < high
            True
        """
        found = {name: (each.low, each.high) for name, each in self.uncertainty(level).items()}
        return dict.fromkeys(self.estimates, (nan, nan)) | found

    def summary(self, level: float = 0.95) -> DataFrame:
        """A DataFrame by parameter: `estimate`, `standard_error`, and the interval's `low`, `high`.

        Args:
            level: The confidence level of the intervals.

        Example:
            >>> summary = failcast.fit(record, "goel-okumoto").summary()
            >>> print(summary.loc["a", "estimate"].round(2))
            33.99
        """
        from pandas import DataFrame, Index

        errors, ends = self.standard_errors, self.intervals(level)
        rows = [(value, errors[name], *ends[name]) for name, value in self.estimates.items()]
        names = Index(list(self.estimates), name="parameter")
        return DataFrame(rows, names, ["estimate", "standard_error", "low", "high"])

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.5g}" for name, value in self.estimates.items())
        found = f": {values}, log-likelihood {self.log_likelihood:.5g}" if self.usable else ""
        return f"<Fit {self.model.id} ({self.status}){found}{self.note and f'. {self.note}'}>"

    def _repr_html_(self) -> str:
        table = self.summary().to_html(float_format="{:.5g}".format) if self.usable else ""
        return f"<p>{escape(repr(self)[1:-1])}</p>{table}"

    def draws(self, count: int, rng: Random) -> CountingProcess:
        """A batch of plausible estimates."""
        if (profile := self._profile) is None:
            return self.model.resampled(self.process, self.record, count, rng)
        return draw_processes(profile, count, rng)

    def predictive(self, count: int, rng: Random) -> ConditionalProcess:
        """What lies ahead, with a row for each of `count` plausible estimates."""
        return self.process.predictive(self.record, lambda n: self.draws(n, rng), count, rng)

    @property
    def total_faults(self) -> float:
        """The failures seen and still to come; infinite if unbounded."""
        seen = self.record.failures
        return seen + float(self.process.remaining(self.record.duration, seen))

    def mean_failures(self, time: Times) -> Floats:
        """The failures expected from the start up to a time.

        Args:
            time: One or several, as numbers in the record's unit or as durations.

        Example:
            >>> failcast.fit(record, "goel-okumoto").mean_failures([250, 500]).round(1).tolist()
            [26.0, 32.1]
        """
        return self.process.mean(plain_times(time, self.record.unit))

    def intensity(self, time: Times) -> Floats:
        """The failures expected per unit of time.

        Args:
            time: As for `mean_failures`.

        Example:
            >>> print(failcast.fit(record, "goel-okumoto").intensity(250).round(3))
            0.046
        """
        return self.process.intensity(plain_times(time, self.record.unit))

    def fitted_cumulative(self) -> Floats:
        """The fitted failures by the end of each point, to set beside the record's `cumulative`.

        Example:
            >>> print(failcast.fit(record, "goel-okumoto").fitted_cumulative()[-1].round(1))
            26.0
        """
        return self.process.fitted_cumulative(self.record)


@dataclass(frozen=True, eq=False)
class PrefixFits:
    """A fit to points 1..j for each j in `points`. The last is the fit to the whole range."""

    model: Model
    record: FailureRecord
    settings: FitSettings
    points: Ints
    process: CountingProcess
    """One row for each prefix; NaN where it has no fit."""
    refusals: Mapping[int, tuple[Status, str]] = field(default_factory=dict)
    """For each j that has no fit, the status and the reason."""
    caution: str = ""

    @cached_property
    def usable(self) -> Bools:
        return ~np.isin(self.points, list(self.refusals))

    def at(self, points: int) -> Fit:
        row = points - int(self.points[0])
        if not 0 <= row < self.points.size:
            raise IndexError(f"There is no fit to the first {points} points.")
        record, process = self.record.select(1, points), self.process[row]
        if points in self.refusals:
            return Fit(self.model, record, self.settings, *self.refusals[points], process)
        at_limit, note = describe_edges(process)
        notes = [note, self.caution]
        left = process.remaining(record.duration, record.failures)
        runs_off = at_limit and left == inf
        if self.model.finite and _FAR_MORE * record.failures < left and not runs_off:
            notes.append("The data put no useful bound on the total number of faults.")
        likelihood = self.settings.likelihood(record.kind)
        notes += [process.note(), self.settings.idle_scatter(record.kind)]
        if likelihood not in self.model.likelihoods:
            notes.append(likelihood.unsupported)
        if record.tail and self.settings.method != "ml":
            notes.append("This method leaves out the failure-free time at the end; ML uses it.")
        note = " ".join(filter(None, notes))
        return Fit(self.model, record, self.settings, "limit" if at_limit else "ok", note, process)

    def parameter_paths(self) -> dict[str, Floats]:
        """For each j, the estimates that every fit of this model has."""
        values = reported_parameters(self.process, self.record.ends[self.points - 1])
        paths = (np.where(self.usable, each, nan) for each in values)
        return dict(zip(self.model.parameters, paths, strict=False))

    def next_points(self) -> Distribution:
        """The distribution of point j + 1 under the fit to points 1..j, for each j but the last."""
        return self.process[:-1].point_distribution(self.record, self.points[:-1])
