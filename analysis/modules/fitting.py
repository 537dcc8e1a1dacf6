"""The joint fit of all the modules, and how well it describes them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import nan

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
from analysis.modules.detection import ModuleLikelihood
from analysis.modules.joint import JointLikelihood, Profile
from analysis.progress import Progress


@dataclass
class Steps:
    """Progress through equal steps, for likelihoods that serve in more than one."""

    progress: Progress
    count: int
    done: int = -1
    title: str = ""

    def begin(self, title: str) -> None:
        self.done, self.title = self.done + 1, title
        self.report()

    def report(self) -> None:
        self.progress(self.done / self.count, self.title)


@dataclass(frozen=True, eq=False)
class Module:
    name: str
    record: FailureRecord
    left: float
    """The faults expected to remain, which at a limit are merely vast."""
    left_alone: float
    """Likewise by the module's own fit, without the metrics."""
    likelihood: ModuleLikelihood | None = None
    process: PoissonProcess | None = None
    """Both None for a module without failures."""


@dataclass(frozen=True, eq=False)
class JointFit:
    model: PoissonModel
    likelihood: JointLikelihood
    maximum: Floats
    modules: tuple[Module, ...]
    """In the order of the metrics' rows."""

    @property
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
        """Against modules that each have their own number of faults."""
        return float(scipy.special.chdtrc(self._freedom, self._deviance))

    @cached_property
    def scatter(self) -> float:
        """Variance over the model's, between modules or within them, where significantly high."""
        between = self._deviance / self._freedom if self.p_value < SIGNIFICANCE else 1.0
        counted = [
            (record.counts, process.expected(record.starts, record.lengths))
            for record, process in self._fitted
            if record.kind == "counts"
        ]
        if not counted:
            return between
        counts, means = np.concatenate(counted, axis=1)
        return max(between, excess_scatter(counts, means, self.parameter_count))

    @property
    def _fitted(self) -> list[tuple[FailureRecord, PoissonProcess]]:
        return [(each.record, each.process) for each in self.modules if each.process]

    @property
    def _deviance(self) -> float:
        return max(-2 * float(self.likelihood.at(self.maximum)), 0.0)

    @property
    def _freedom(self) -> int:
        return len(self._fitted) - self.maximum.size


def fit_jointly(
    records: Mapping[str, FailureRecord], metrics: Regressors, model: PoissonModel, steps: Steps
) -> JointFit:
    """Takes a step for each module."""
    failing, coefficients = (
        sum(each.failures > 0 for each in records.values()),
        len(metrics.names) + 1,
    )
    if failing <= coefficients:
        raise InputError(
            f"There are failures in only {failing} of the modules, and there must be fewer "
            f"coefficients than that, not {coefficients}. Use fewer metrics, or more modules."
        )
    likelihoods, profiles, alone = [], [], []
    for name, record in records.items():
        steps.begin(f"Module {name}")
        alone.append(_left_alone(name, record, model))
        own = ModuleLikelihood(record, model, steps.report) if record.failures else None
        likelihoods.append(own)
        profiles.append(Profile.of(own))
    joint = JointLikelihood(profiles, metrics)
    maximum = joint.maximum()
    modules = map(_module, records, records.values(), likelihoods, joint.design @ maximum, alone)
    return JointFit(model, joint, maximum, tuple(modules))


def _left_alone(name: str, record: FailureRecord, model: PoissonModel) -> float:
    """Refuses a module whose likelihood may have no maximum, even with the metrics' help."""
    if not record.failures:
        return nan
    own = fit(record, model.id)
    if not own.usable and (len(model.shapes) > 1 or record.ends[0] == 0):
        raise InputError(
            f'{model.name} cannot be fitted to the module "{name}". {own.note} '
            "Choose a simpler model, or leave the module out."
        )
    return own.total_faults - record.failures


def _module(
    name: str,
    record: FailureRecord,
    likelihood: ModuleLikelihood | None,
    log_faults: Floats,
    alone: float,
) -> Module:
    faults = float(np.exp(log_faults))
    if likelihood is None:
        return Module(name, record, faults, alone)
    best = likelihood.best(np.atleast_1d(log_faults))
    process = likelihood.process(log_faults, best.position[0])
    return Module(name, record, max(faults - best.found.item(), 0.0), alone, likelihood, process)
