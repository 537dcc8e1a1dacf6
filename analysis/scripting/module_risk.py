"""Which modules of a program have the most faults left."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.data.metrics import ModuleMetrics
from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Estimate
from analysis.modules.risk import ModuleFindings, analyse_modules
from analysis.modules.settings import ModuleSettings
from analysis.presentation.modules import module_cautions
from analysis.scripting.arguments import as_names, require_record
from analysis.scripting.tables import Rows, ShownAsTable, frame_of

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True)
class ModuleRisk:
    """The faults left in one module.

    Attributes:
        name: As in the metrics.
        failures: Seen so far.
        remaining_faults: Expected, from the failures and the metrics together.
        low, high: The ends of its prediction interval; NaN beyond the 20 riskiest modules.
        by_own_fit: The faults left by the same model without the metrics.

    Example:
        >>> counts = {"a": [9, 5, 2, 1], "b": [30, 21, 14, 9], "c": [4, 1, 1, 0]}
        >>> records = {name: failcast.FailureRecord.from_counts(counts[name]) for name in counts}
        >>> metrics = failcast.ModuleMetrics(("a", "b", "c"), {"LOC": (2000, 9000, 600)})
        >>> riskiest = failcast.fit_modules(records, metrics).modules[0]
        >>> riskiest.low < riskiest.remaining_faults < riskiest.high
        True
    """

    name: str
    failures: float
    remaining_faults: float
    low: float
    high: float
    by_own_fit: float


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


def fit_modules(
    records: Mapping[str, FailureRecord],
    metrics: ModuleMetrics,
    use: Iterable[str] | None = None,
    *,
    logarithms: Iterable[str] | None = None,
    model: str = "goel-okumoto",
    level: float = 0.9,
) -> ModuleResults:
    """Estimate the faults left in each module, from its failures and its static metrics.

    Args:
        records: Each module's failures, by its name.
        metrics: A `ModuleMetrics`, as `read_metrics` gives.
        use: The metrics' headings. By default the first size, or else the first metric.
        logarithms: The metrics that enter as their logarithms. By default sizes, such as LOC.
        model: How each module's faults are found: "goel-okumoto", "delayed-s", "inflection-s",
            "weibull", "gamma" or "log-logistic".
        level: Of every interval.

    Example:
        >>> counts = {"a": [9, 5, 2, 1], "b": [30, 21, 14, 9], "c": [4, 1, 1, 0]}
        >>> records = {name: failcast.FailureRecord.from_counts(counts[name]) for name in counts}
        >>> metrics = failcast.ModuleMetrics(("a", "b", "c"), {"LOC": (2000, 9000, 600)})
        >>> [module.name for module in failcast.fit_modules(records, metrics, ["LOC"]).modules]
        ['b', 'a', 'c']
    """
    for record in records.values():
        require_record(record)
    settings = ModuleSettings(metrics, _names(use), _names(logarithms), model, level=level)
    return module_results(analyse_modules(records, settings))


def module_results(findings: ModuleFindings) -> ModuleResults:
    modules = Rows(
        ModuleRisk(
            name=each.name,
            failures=each.record.failures,
            remaining_faults=left.value,
            low=left.low,
            high=left.high,
            by_own_fit=each.left_alone,
        )
        for each, left in findings.remaining.items()
    )
    return ModuleResults(
        modules=modules,
        constant=findings.fit.constant,
        effects=findings.effects,
        log_likelihood=findings.fit.log_likelihood,
        aic=findings.fit.aic,
        p_value=findings.fit.p_value,
        warnings=tuple(module_cautions(findings)),
    )


def _names(names: Iterable[str] | None) -> tuple[str, ...] | None:
    return None if names is None else as_names(names)
