"""`auto`'s forecast of the failure rate: the one entry point for forecasts and for readiness."""

from collections.abc import Sequence

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.forecasting.auto.growth import Growth
from analysis.forecasting.auto.paths import RatePaths
from analysis.forecasting.auto.patterns import posteriors
from analysis.forecasting.auto.periods import periods_of
from analysis.forecasting.auto.pooling import LEARNED, Constants, pool
from analysis.forecasting.auto.precedent import with_precedent
from analysis.forecasting.earlier import known_releases

PATHS = 2001
"""An odd number, so that one of them is the median."""


def rate_paths(
    record: FailureRecord,
    earlier: Sequence[FailureRecord] = (),
    *,
    count: int = PATHS,
    constants: Constants = LEARNED,
) -> RatePaths:
    """`count` equally likely paths of the rate after a record with a failure, lowest first.

    `earlier` holds earlier releases, oldest first.
    """
    if not (record.failures and record.duration):
        raise InputError("A forecast needs at least one failure, and some time observed.")
    periods = periods_of(record)
    growing = Growth(periods, record.duration).evident
    rate = pool(posteriors(periods), constants)
    paths = RatePaths.of(record, periods.share * record.duration, rate, growing, count)
    return with_precedent(paths, known_releases(record, earlier))
