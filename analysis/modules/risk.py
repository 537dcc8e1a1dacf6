"""From the modules' records and metrics to the faults left in each, riskiest first."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import compress
from math import inf, nan

from analysis.arrays import quiet
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.ratio_intervals import BEYOND_BOUND
from analysis.forecasting.answers import Estimate
from analysis.io.questions import located
from analysis.models.catalog import find_model
from analysis.models.nhpp.model import PoissonModel
from analysis.modules.fitting import JointFit, Module, Steps, fit_jointly
from analysis.modules.intervals import effect_intervals, faults_left
from analysis.modules.matching import chosen_metrics, regressors_of, rows_of, spare_rows
from analysis.modules.settings import ModuleSettings
from analysis.progress import Progress, no_progress

MOST_BOUNDED = 20
"""So many of the riskiest modules get an interval."""


@dataclass(frozen=True, eq=False)
class ModuleFindings:
    settings: ModuleSettings
    fit: JointFit
    remaining: Mapping[Module, Estimate]
    """The faults left, riskiest module first."""
    effects: Mapping[str, Estimate]
    logarithms: tuple[str, ...]
    """Those of the effects' names that stand for logarithms."""
    without_data: tuple[str, ...]
    """The rows of the metrics that no data set goes with."""


@quiet
def analyse_modules(
    data_sets: Mapping[str, FailureRecord],
    settings: ModuleSettings,
    progress: Progress = no_progress,
) -> ModuleFindings:
    table, model = settings.metrics, find_model(settings.model)
    assert isinstance(model, PoissonModel)
    if table is None:
        raise InputError(
            "To see which modules have the most faults left, give each its own data set, and "
            "choose a file of static metrics with a row for each: its name, its lines of code, "
            "and any others."
        )
    names = [name for name in data_sets if name not in settings.left_out]
    try:
        rows, use = rows_of(names, table), chosen_metrics(table, settings)
        metrics = regressors_of(table, rows, use)
    except InputError as error:
        raise located(error, table.source or "The metrics") from error
    records = {table.modules[row]: data_sets[name] for row, name in zip(rows, names, strict=True)}
    steps = Steps(progress, len(records) + min(len(records), MOST_BOUNDED))
    fit = fit_jointly(records, metrics, model, steps)
    return ModuleFindings(
        settings,
        fit,
        _remaining(fit, settings.level, steps),
        effect_intervals(fit, settings.level),
        tuple(compress(metrics.names, use.values())),
        tuple(spare_rows(table, rows)),
    )


def _remaining(fit: JointFit, level: float, steps: Steps) -> dict[Module, Estimate]:
    remaining = {}
    for place, module in enumerate(sorted(fit.modules, key=lambda each: -each.left)):
        if module.left > BEYOND_BOUND * fit.failures:
            remaining[module] = Estimate(inf, nan, nan)
        elif place < MOST_BOUNDED:
            steps.begin(f"Interval for {module.name}")
            remaining[module] = faults_left(fit, module, level)
        else:
            remaining[module] = Estimate(module.left, nan, nan)
    return remaining
