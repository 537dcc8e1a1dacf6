"""What earlier releases did at the ages that lie ahead, averaged into the paths of the rate.

Ages count from each release's first failure, in units of this release's age now.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import FailureRecord
from analysis.forecasting.auto.paths import RatePaths
from analysis.forecasting.auto.periods import quiet_start
from analysis.forecasting.auto.pooling import deviates
from analysis.forecasting.earlier import failures_by

_WINDOW = 1.4
"""A rate at an age is the average from that age divided by this to that age times this."""
_KNOT_STEP = np.log(2) / 4
_PSEUDO_COUNT = 0.5
_CHANCE_ERRORS = 2.0
"""A difference in level counts as far as it exceeds this many Poisson standard errors."""
_HANDOVER = 3.0
"""The release's own data set the rate now; their hold fades by this power of the age."""
_HALF_WEIGHT = 0.5
"""The number of earlier releases that would get half the full weight."""
_STRAY = 0.35
"""The standard deviation of a log rate about theirs, beyond their own disagreement."""
_LOWEST_SHARE = 0.1
"""Of the release's own forecast. Their silence may only mean that nobody tested them any more."""
_SLACK = 1e-9
FULL_WEIGHT = 0.9
"""Of many earlier releases, far ahead. `tests.benchmarks.bench_earlier_releases` learns it."""


def with_precedent(
    paths: RatePaths, releases: Sequence[FailureRecord], full_weight: float = FULL_WEIGHT
) -> RatePaths:
    """Average each quantile of the log rate with that of releases in the same unit of time.

    Past the age of the longest release, the paths go on as they would have from where they are.
    """
    reaches = floats([(each.duration - quiet_start(each)) / paths.span for each in releases])
    longest = np.log(max(reaches, default=1.0)) + _SLACK
    if longest < paths.knots[1]:
        return paths
    further = np.arange(paths.knots[-1] + _KNOT_STEP, longest + _KNOT_STEP, _KNOT_STEP)
    knots = np.append(paths.knots, further)
    ages = np.exp(knots[knots <= longest])
    seen = ages <= reaches[:, None] * (1 + 2 * _SLACK)
    theirs = floats([_log_rates(each, paths, ages) for each in releases])

    count = seen.sum(axis=0)
    centre = np.average(theirs, axis=0, weights=seen)
    spread = np.sqrt(np.average((theirs - centre) ** 2, axis=0, weights=seen) + _STRAY**2)
    weight = full_weight * count / (count + _HALF_WEIGHT) * (1 - ages**-_HANDOVER)

    own = paths.log_rates_at(knots)
    centre = np.maximum(centre, own[len(own) // 2, : ages.size] + np.log(_LOWEST_SHARE))
    shift = weight * (centre + deviates(len(own))[:, None] * spread - own[:, : ages.size])
    shift = np.pad(shift, ((0, 0), (0, knots.size - ages.size)), "edge")
    return replace(paths, knots=knots, log_rates=own + shift)


def _log_rates(release: FailureRecord, paths: RatePaths, ages: Floats) -> Floats:
    """The release's, moved by however much more often this one has failed lately."""
    now = floats([1.0])
    (ours, _), (its, _) = (_window(each, paths.span, now, 1.0) for each in (paths.record, release))
    gap = np.log(ours / its)
    real_gap = np.sign(gap) * np.maximum(abs(gap) - _CHANCE_ERRORS * np.sqrt(1 / ours + 1 / its), 0)
    failures, lengths = _window(release, paths.span, ages, _WINDOW)
    return floats(np.log(failures / np.maximum(lengths, _SLACK)) + real_gap)


def _window(
    record: FailureRecord, span: float, ages: Floats, beyond: float
) -> tuple[Floats, Floats]:
    """The failures around each age, with a pseudo-count, and the length of that window."""
    origin = quiet_start(record)
    last = np.minimum(ages * beyond, (record.duration - origin) / span)
    first = np.minimum(ages / _WINDOW, last)
    before, by_end = failures_by(record, origin + span * np.stack((first, last)))
    return by_end - before + _PSEUDO_COUNT, last - first
