"""The joint fit of all the modules, and how well it describes them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import isnan, nan

import numpy as np
import scipy

from analysis.arrays import Floats
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.estimation.regressors import Regressors
from analysis.estimation.residual_scatter import SIGNIFICANCE, excess_scatter
from analysis.models.nhpp.model import PoissonModel
from analysis.models.nhpp.process import PoissonProcess
from analysis.modules.detection import ModuleLikelihoods, module_likelihoods
from analysis.modules.joint import JointLikelihood
from analysis.progress import Progress

_OWN_FITS = 0.1
"""Their share of the work."""


@dataclass(frozen=True, eq=False)
class Module:
    name: str
    record: FailureRecord
    row: int
    """In the joint likelihood's design."""
    left: float
    """The faults expected to remain, which at a limit are merely vast."""
    left_alone: float = nan
    """Likewise by the module's own fit, without the metrics."""
    place: int = -1
    """Among the modules with failures."""
    process: PoissonProcess | None = None


@dataclass(frozen=True, eq=False)
class JointFit:
    model: PoissonModel
    likelihood: JointLikelihood
    own: ModuleLikelihoods
    maximum: Floats
    deviance: float
    """Against modules that each have their own number of faults."""
    modules: tuple[Module, ...]
    """In the order of the metrics' rows."""

    @cached_property
    def failures(self) -> float:
        return sum(each.record.failures for each in self.modules)

    @property
    def constant(self) -> float:
        metrics = self.likelihood.metrics
        return float(self.maximum[0] - self.maximum[1:] @ (metrics.centre / metrics.spread))

    @cached_property
    def log_likelihood(self) -> float:
        return sum(process.log_likelihood(record) for record, process in self._fitted)

    @property
    def parameter_count(self) -> int:
        return self.maximum.size + len(self._fitted) * len(self.model.shapes)

    @property
    def aic(self) -> float:
        return 2 * self.parameter_count - 2 * self.log_likelihood

    @property
    def p_value(self) -> float:
        return float(scipy.special.chdtrc(self._freedom, self.deviance))

    @cached_property
    def scatter(self) -> float:
        """Variance over the model's, between modules or within them, where significantly high."""
        between = self.deviance / self._freedom if self.p_value < SIGNIFICANCE else 1.0
        counted = [
            (record.counts, process.expected(record.starts, record.lengths))
            for record, process in self._fitted
            if record.kind == "counts"
        ]
        if not counted:
            return between
        counts, means = np.concatenate(counted, axis=1)
        return max(between, excess_scatter(counts, means, self.parameter_count))

    @cached_property
    def _fitted(self) -> list[tuple[FailureRecord, PoissonProcess]]:
        return [(each.record, each.process) for each in self.modules if each.process]

    @property
    def _freedom(self) -> int:
        return len(self._fitted) - self.maximum.size


def fit_jointly(
    records: Mapping[str, FailureRecord],
    metrics: Regressors,
    model: PoissonModel,
    progress: Progress,
) -> JointFit:
    failing = {name: record for name, record in records.items() if record.failures}
    if len(failing) <= (coefficients := len(metrics.names) + 1):
        raise InputError(
            f"There are failures in only {len(failing)} of the modules, and there must be fewer "
            f"coefficients than that, not {coefficients}. Use fewer metrics, or more modules."
        )
    own = module_likelihoods(
        [*failing.values()], model, partial(progress, 0, "Fitting the modules")
    )
    alone = own.left_alone().tolist()
    for place, (name, record) in enumerate(failing.items()):
        if isnan(alone[place]):
            progress(_OWN_FITS * place / len(failing), f"Module {name}")
            alone[place] = _left_alone(name, record, model)
    rows = np.flatnonzero([name in failing for name in records])
    joint = JointLikelihood(
        own, rows, metrics, lambda share, step: progress(_OWN_FITS + (1 - _OWN_FITS) * share, step)
    )
    maximum, value = joint.maximum()
    log_faults = joint.design @ maximum
    best = own.best(np.arange(rows.size), log_faults[rows, None])
    modules = [
        Module(name, record, row, float(np.exp(log_faults[row])))
        for row, (name, record) in enumerate(records.items())
    ]
    for place, row in enumerate(rows):
        modules[row] = replace(
            modules[row],
            left=max(modules[row].left - best.found[place].item(), 0.0),
            left_alone=alone[place],
            place=place,
            process=own.process(place, log_faults[row], best.position[place, 0]),
        )
    return JointFit(model, joint, own, maximum, max(-2 * value, 0.0), tuple(modules))


def _left_alone(name: str, record: FailureRecord, model: PoissonModel) -> float:
    """Refuses a module whose likelihood may have no maximum, even with the metrics' help."""
    own = fit(record, model.id)
    if not own.usable and (len(model.shapes) > 1 or record.ends[0] == 0):
        raise InputError(
            f'{model.name} cannot be fitted to the module "{name}". {own.note} '
            "Choose a simpler model, or leave the module out."
        )
    return own.total_faults - record.failures
