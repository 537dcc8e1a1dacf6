"""Fitting a model to a record, or to each of its prefixes."""

import logging
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.distributions import CountDistribution, GapDistribution, ParetoGap
from analysis.core.model import Model, Refusals
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.results import Fit, PrefixFits
from analysis.estimation.settings import FitSettings
from analysis.models.catalog import find_model
from analysis.progress import Progress, no_progress

_DEFAULTS = FitSettings()


def fit(record: FailureRecord, model: str, settings: FitSettings = _DEFAULTS) -> Fit:
    return fit_prefixes(record, model, settings, first=record.points).at(record.points)


@quiet
def fit_prefixes(
    record: FailureRecord,
    model: str,
    settings: FitSettings = _DEFAULTS,
    first: int = 1,
    progress: Progress = no_progress,
) -> PrefixFits:
    """Fit the model to points 1..j, for each j from `first` to the last point."""
    chosen = find_model(model).with_options(vars(settings.options))
    if not record.points:
        raise InputError("There are no data to fit. Open a file or type some values first.")
    points = np.arange(min(max(first, 1), record.points), record.points + 1)
    chosen, caution = chosen.adapted_to(record)
    likelihood = chosen.served(settings.likelihood(record.kind))
    refused = chosen.refusals(record, likelihood, points)
    wanted = points[~np.isin(points, list(refused))]
    process: CountingProcess = UnfittedProcess.of(chosen, points.size)
    if wanted.size:
        try:
            fitted, late = chosen.estimate(record, likelihood, wanted, progress)
        except (ArithmeticError, np.linalg.LinAlgError) as error:
            logging.getLogger(__name__).exception("Fitting %s failed", model)
            refused |= dict.fromkeys(wanted.tolist(), ("failed", f"The search broke off: {error}."))
        else:
            refused |= late
            process = _spread(fitted, wanted, points, refused)
    return PrefixFits(chosen, record, settings, points, process, refused, caution)


def _spread(
    process: CountingProcess, rows: Ints, points: Ints, refused: Refusals
) -> CountingProcess:
    """A row for each of `points`, with NaN for those that have no fit."""
    if not refused:
        return process
    source = np.minimum(np.searchsorted(rows, points), rows.size - 1)
    blank = np.isin(points, list(refused))
    return process.transformed(lambda values: np.where(blank, np.nan, values[source]))


class UnfittedProcess(CountingProcess):
    """Stands where there is no fit, and answers NaN to everything."""

    @classmethod
    def of(cls, model: Model, rows: int) -> Self:
        blank = np.full(rows, np.nan)
        return cls(model, blank, (blank,) * len(model.shapes), blank, blank)

    def parameters(self) -> tuple[Floats, ...]:
        return (self.log_scale,) * len(self.model.parameters)

    def mean(self, time: ArrayLike) -> Floats:
        return self.log_scale + floats(time)

    def intensity(self, time: ArrayLike) -> Floats:
        return self.mean(time)

    def remaining(self, time: ArrayLike, failures: ArrayLike) -> Floats:
        return self.mean(time)

    def next_gap(self, time: ArrayLike, failures: ArrayLike) -> GapDistribution:
        return ParetoGap(self.mean(time), self.mean(time))

    def next_count(
        self, time: ArrayLike, failures: ArrayLike, length: ArrayLike
    ) -> CountDistribution:
        return CountDistribution(self.mean(time))
