"""From the modules' records and metrics to the faults left in each, and the doubts about them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.arrays import quiet
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.residual_scatter import SIGNIFICANCE
from analysis.forecasting.answers import Estimate
from analysis.io.questions import located
from analysis.models.catalog import find_model
from analysis.models.nhpp.model import PoissonModel
from analysis.modules.fitting import JointFit, fit_jointly
from analysis.modules.intervals import effect_intervals
from analysis.modules.matching import chosen_metrics, regressors_of, rows_of, spare_rows
from analysis.modules.risk import ModuleRisk, riskiest_first
from analysis.modules.settings import ModuleSettings, require_module_count
from analysis.presentation.analyses.declaration import Findings
from analysis.presentation.frames import Rows, ShownAsTable, frame_of
from analysis.presentation.precision import p_value, rough
from analysis.progress import Progress, never_falling, no_progress
from analysis.wording import listed

if TYPE_CHECKING:
    from pandas import DataFrame

_FITTING = 0.8
"""Its share of the work."""


@dataclass(frozen=True, kw_only=True, repr=False)
class ModuleResults(ShownAsTable):
    """The joint fit of all the modules. As a table, it is the modules.

    Attributes:
        modules: Each a `ModuleRisk`, riskiest first.
        constant: c in ln(faults) = c + beta . metrics.
        effects: Each metric's beta, with its interval. A logarithm is named as in "ln LOC".
        log_likelihood: Summed over the modules.
        aic: Akaike's criterion, for comparing choices of metrics and of model.
        p_value: Small if the modules fit much better with numbers of faults of their own.
        warnings: Always look at them.

    Example:
        >>> counts = {"a": [9, 5, 2, 1], "b": [30, 21, 14, 9], "c": [4, 1, 1, 0]}
        >>> records = {name: failcast.FailureRecord.from_counts(counts[name]) for name in counts}
        >>> metrics = failcast.ModuleMetrics(("a", "b", "c"), {"LOC": (2000, 9000, 600)})
        >>> list(failcast.fit_modules(records, metrics).effects)
        ['ln LOC']
    """

    modules: list[ModuleRisk]
    constant: float
    effects: Mapping[str, Estimate]
    log_likelihood: float
    aic: float
    p_value: float
    warnings: tuple[str, ...]

    def to_frame(self) -> DataFrame:
        """A row for each module, by name."""
        return frame_of(self.modules).set_index("name")


@dataclass(frozen=True, eq=False)
class ModuleFindings(Findings[ModuleResults]):
    fit: JointFit
    use: Mapping[str, bool]
    """The heading of each effect's metric, and whether it enters as its logarithm."""
    level: float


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
            "Give each module its own data set, and choose a file of static metrics, such as "
            "lines of code, with a row for each."
        )
    names = [name for name in data_sets if name not in settings.left_out]
    require_module_count(len(names))
    try:
        rows, use = rows_of(names, table), chosen_metrics(table, settings)
        metrics = regressors_of(table, rows, use)
    except InputError as error:
        raise located(error, table.source or "The metrics") from error
    records = {table.modules[row]: data_sets[name] for row, name in zip(rows, names, strict=True)}
    progress = never_falling(progress)
    fit = fit_jointly(records, metrics, model, lambda share, step: progress(_FITTING * share, step))
    modules = Rows(riskiest_first(fit, settings.level, lambda: progress(_FITTING, "Intervals")))
    results = ModuleResults(
        modules=modules,
        constant=fit.constant,
        effects=effect_intervals(fit, settings.level),
        log_likelihood=fit.log_likelihood,
        aic=fit.aic,
        p_value=fit.p_value,
        warnings=tuple(_doubts(fit, modules, spare_rows(table, rows))),
    )
    return ModuleFindings(results, fit, use, settings.level)


def _doubts(
    fit: JointFit, modules: Sequence[ModuleRisk], without_data: Sequence[str]
) -> Iterator[str]:
    if fit.p_value < SIGNIFICANCE:
        yield (
            f"The metrics do not explain the modules well ({p_value(fit.p_value)}), so the "
            "order is in doubt where a module's own fit leaves far fewer faults."
        )
    if fit.scatter > 1:
        yield (
            f"The failures scatter {rough(fit.scatter)} times as much as the model allows. "
            "The intervals are widened to match."
        )
    if silent := [each.name for each in modules if not each.failures]:
        yield (
            f"No failure has been seen in {listed(silent, 6)}. The model takes that as a lack of "
            "testing, and leaves all the faults that the metrics suggest."
        )
    if without_data:
        yield f"There are metrics but no failure data for {listed(without_data, 6)}: left out."
