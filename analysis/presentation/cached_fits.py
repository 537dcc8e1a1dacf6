"""Slow work that only some views need, done once for each result and dropped with it."""

from weakref import WeakKeyDictionary

from analysis.estimation.settings import FitSettings
from analysis.evaluation.result import ModelResult, assess
from analysis.progress import Progress

_refits: WeakKeyDictionary[ModelResult, dict[tuple[str, FitSettings], ModelResult]]
_refits = WeakKeyDictionary()


def refitted(
    result: ModelResult, model_id: str, fitting: FitSettings, progress: Progress
) -> ModelResult:
    """The same data under another model or method."""
    if result.fit and (result.id, result.fit.settings) == (model_id, fitting):
        return result
    known = _refits.setdefault(result, {})
    if (model_id, fitting) not in known:
        known[model_id, fitting] = assess(result.record, model_id, fitting, progress=progress)
    return known[model_id, fitting]
