"""What test effort explains, and what more of it should find."""

from analysis.covariates.planning import EffortAllocation
from analysis.covariates.selection import CovariateModel, select_model
from analysis.covariates.settings import CovariateSettings
from analysis.data.record import FailureRecord
from analysis.presentation.analyses.covariates.findings import (
    CovariateResults,
    _Models,
    answer_questions,
)
from analysis.scripting.arguments import require_record

# Saved pickles of results look for `_Models` here.
__all__ = ["CovariateModel", "CovariateResults", "EffortAllocation", "_Models", "fit_covariates"]


def fit_covariates(
    record: FailureRecord, settings: CovariateSettings | None = None
) -> CovariateResults:
    """Explain counts by the columns beside them, and answer questions about effort to come.

    Args:
        record: Counts in equal intervals, with the covariates among its `columns`.
        settings: The covariates and hazards to try, and any plan, budget or faults to find.

    Example:
        >>> effort = failcast.read_file("effort.csv").record
        >>> week = {"test hours": 40, "new test cases": 20}
        >>> results = failcast.fit_covariates(effort, failcast.CovariateSettings(plan=(week,) * 4))
        >>> len(results.planned)
        4
    """
    require_record(record)
    settings = settings or CovariateSettings()
    return answer_questions(select_model(record, settings), settings).result
