"""The one place that decides whether an earlier fit can be used again."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from analysis.data.record import FailureRecord
from analysis.estimation.results import PrefixFits
from analysis.estimation.settings import FitSettings
from analysis.evaluation.result import ModelResult, assess
from analysis.progress import Progress, no_progress
from analysis.threads import as_finished

_WORTH_TWO_CORES = 1000
"""With fewer points the arrays are small, and threads mostly wait for one another."""


class FitStore:
    """The models' results for one record under one set of fit settings.

    Of the results in `known` it keeps those that still hold. An ensemble's is never kept, as the
    user can redefine it under its old id.
    """

    def __init__(
        self, record: FailureRecord, fitting: FitSettings, known: Iterable[ModelResult] = ()
    ) -> None:
        self.record, self.fitting = record, fitting
        self.results: dict[str, ModelResult] = {}
        for result in known:
            fits = result.prefixes
            holds = fits and fits.record is record and fits.settings == fitting
            if fits and holds and not self.has(result.id, int(fits.points[0])):
                self.results[result.id] = result

    def has(self, model_id: str, earliest: int = 1) -> bool:
        """Whether the model has been fitted at every point from `earliest` on."""
        result = self.results.get(model_id)
        return bool(result and result.prefixes and result.prefixes.points[0] <= earliest)

    def result(
        self, model_id: str, earliest: int = 1, progress: Progress = no_progress
    ) -> ModelResult:
        if not self.has(model_id, earliest):
            self.results[model_id] = assess(self.record, model_id, self.fitting, earliest, progress)
        return self.results[model_id]

    def fill(self, earliest: Mapping[str, int], progress: Progress) -> Iterator[str]:
        """Fit each model from its point on, and yield its id when done, in no fixed order."""
        missing = {id: start for id, start in earliest.items() if not self.has(id, start)}
        yield from (id for id in earliest if id not in missing)
        tasks = [partial(assess, self.record, id, self.fitting, missing[id]) for id in missing]
        for result in as_finished(tasks, progress, self.record.points >= _WORTH_TWO_CORES):
            if not self.has(result.id, missing[result.id]):
                self.results[result.id] = result
            yield result.id

    def prefixes(self, model_id: str, progress: Progress = no_progress) -> PrefixFits:
        """The model's fit at every point."""
        fits = self.result(model_id, 1, progress).prefixes
        assert fits
        return fits
