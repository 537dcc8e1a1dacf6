"""Which modules of a program have the most faults left."""

from collections.abc import Iterable, Mapping

from analysis.data.metrics import ModuleMetrics
from analysis.data.record import FailureRecord
from analysis.modules.risk import ModuleRisk
from analysis.modules.settings import ModuleSettings
from analysis.presentation.analyses.modules.findings import ModuleResults, analyse_modules
from analysis.scripting.arguments import as_names, require_record

__all__ = ["ModuleResults", "ModuleRisk", "fit_modules"]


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
    return analyse_modules(records, settings).result


def _names(names: Iterable[str] | None) -> tuple[str, ...] | None:
    return None if names is None else as_names(names)
