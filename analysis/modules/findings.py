"""From the modules' records and metrics to the faults left in each, riskiest first."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from math import inf, nan

import numpy as np
import scipy

from analysis.arrays import Floats, quiet
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.estimation.ratio_intervals import allowed_drop
from analysis.estimation.regressors import Regressors
from analysis.estimation.residual_scatter import excess_scatter
from analysis.forecasting.answers import Estimate
from analysis.models.catalog import find_model
from analysis.models.nhpp.model import PoissonModel
from analysis.models.nhpp.process import PoissonProcess
from analysis.modules.detection import ModuleLikelihood
from analysis.modules.intervals import Intervals
from analysis.modules.joint import JointLikelihood, Profile
from analysis.modules.matching import chosen_metrics, regressors_of, rows_of, spare_rows
from analysis.modules.settings import ModuleSettings
from analysis.progress import Progress, no_progress

MOST_BOUNDED = 20
"""So many of the riskiest modules get an interval."""
SIGNIFICANCE = 0.05
_BEYOND_BOUND = 1e5
"""Faults for each failure seen, beyond which a search is on its way to infinity."""


@dataclass(frozen=True, eq=False)
class Module:
    name: str
    record: FailureRecord
    faults: float
    """Omega, which at a limit is merely vast."""
    remaining: Estimate
    alone: float
    """The faults left by the module's own fit, without the metrics."""
    process: PoissonProcess | None
    """None for a module without failures."""


@dataclass(frozen=True, eq=False)
class ModuleFindings:
    settings: ModuleSettings
    model: PoissonModel
    modules: tuple[Module, ...]
    """Riskiest first."""
    metrics: Regressors
    logarithms: tuple[str, ...]
    """Those of the metrics' names that stand for logarithms."""
    constant: float
    effects: Mapping[str, Estimate]
    log_likelihood: float
    parameter_count: int
    p_value: float
    """Against modules that each have their own number of faults."""
    scatter: float
    """By how much the intervals' variances were widened."""
    without_data: tuple[str, ...]
    """The rows of the metrics that no data set goes with."""

    @property
    def aic(self) -> float:
        return 2 * self.parameter_count - 2 * self.log_likelihood


@dataclass
class _Steps:
    progress: Progress
    count: int
    done: int = -1
    title: str = ""

    def begin(self, title: str) -> None:
        self.done, self.title = self.done + 1, title
        self.report()

    def report(self) -> None:
        self.progress(self.done / self.count, self.title)


@quiet
def analyse_modules(
    data_sets: Mapping[str, FailureRecord],
    settings: ModuleSettings,
    progress: Progress = no_progress,
) -> ModuleFindings:
    records = {name: each for name, each in data_sets.items() if name not in settings.left_out}
    table, model = settings.metrics, find_model(settings.model)
    assert isinstance(model, PoissonModel)
    if table is None:
        raise InputError(
            "To see which modules have the most faults left, give each its own data set, and "
            "choose a file of static metrics with a row for each: its name, its lines of code, "
            "and any others."
        )
    rows = rows_of(list(records), table)
    use = chosen_metrics(table, settings)
    metrics = regressors_of(table, rows, use)
    failing = sum(each.failures > 0 for each in records.values())
    freedom = failing - len(metrics.names) - 1
    if freedom < 1:
        raise InputError(
            f"Only {failing} of the modules have failures, and they must be more than the "
            f"{len(metrics.names) + 1} coefficients. Use fewer metrics, or more modules."
        )
    steps = _Steps(progress, len(records) + min(len(records), MOST_BOUNDED))
    likelihoods, profiles, alone = [], [], []
    for name, record in records.items():
        steps.begin(f"Module {name}")
        alone.append(_left_by_own_fit(name, record, model))
        likelihoods.append(
            ModuleLikelihood(record, model, steps.report) if record.failures else None
        )
        profiles.append(Profile.of(likelihoods[-1]))
    joint = JointLikelihood(profiles, metrics)
    maximum = joint.maximum()
    names = [table.modules[row] for row in rows]
    modules = list(
        map(_module, names, records.values(), likelihoods, joint.design @ maximum, alone)
    )
    statistic = -2 * float(joint.at(maximum))
    p_value = float(scipy.special.chdtrc(freedom, max(statistic, 0.0)))
    parameters = maximum.size + failing * len(model.shapes)
    between = statistic / freedom if p_value < SIGNIFICANCE else 1.0
    scatter = max(between, _scatter_within(modules, parameters))
    failures = sum(each.failures for each in records.values())
    intervals = Intervals(joint, maximum, allowed_drop(settings.level) * scatter, failures)
    order = sorted(range(len(modules)), key=lambda row: -modules[row].remaining.value)
    for row in order[:MOST_BOUNDED]:
        module, likelihood = modules[row], likelihoods[row]
        steps.begin(f"Interval for {module.name}")
        left = module.remaining.value
        low, high = intervals.remaining(row, likelihood, left).tolist()
        modules[row] = replace(module, remaining=Estimate(left, low, high))
    return ModuleFindings(
        settings,
        model,
        tuple(_without_vast(modules[row], failures) for row in order),
        metrics,
        tuple(compress(metrics.names, use.values())),
        float(maximum[0] - maximum[1:] @ (metrics.centre / metrics.spread)),
        intervals.effects(),
        sum(each.process.log_likelihood(each.record) for each in modules if each.process),
        parameters,
        p_value,
        scatter,
        tuple(spare_rows(table, rows)),
    )


def _left_by_own_fit(name: str, record: FailureRecord, model: PoissonModel) -> float:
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
    faults, found, process = float(np.exp(log_faults)), 0.0, None
    if likelihood:
        best = likelihood.best(np.atleast_1d(log_faults))
        found, process = float(best.found[0]), likelihood.process(log_faults, best.position[0])
    return Module(
        name, record, faults, Estimate(max(faults - found, 0.0), nan, nan), alone, process
    )


def _without_vast(module: Module, failures: float) -> Module:
    if module.faults < _BEYOND_BOUND * failures:
        return module
    return replace(module, faults=inf, remaining=replace(module.remaining, value=inf))


def _scatter_within(modules: Sequence[Module], parameters: int) -> float:
    counted = [
        (each.record.counts, each.process.expected(each.record.starts, each.record.lengths))
        for each in modules
        if each.process and each.record.kind == "counts"
    ]
    return excess_scatter(*np.concatenate(counted, axis=1), parameters) if counted else 1.0
