"""The search for one change in a run of failure times, with Goel-Okumoto on both sides."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.data.record import FailureRecord
from analysis.errors import Hinted, InputError
from analysis.progress import Progress, no_progress

SIMULATED_SETS = 999
FEWEST_IN_A_PHASE = 5
_TIMES_IN_A_BATCH = 1 << 16
_STARTS_HINT = "Use --starts."


@dataclass(frozen=True)
class ChangePoint:
    """The likeliest place for one change, with Goel-Okumoto on both sides.

    Attributes:
        point, time: Of the last failure before the change.
        log_likelihood: Of the two phases together.
        statistic: Twice the gain in log-likelihood over one phase.
        p_value: The share of simulated sets without a change that gain as much.

    Example:
        >>> failcast.fit_phases(record).change_point.p_value < 0.05
        True
    """

    point: int
    time: float
    log_likelihood: float
    statistic: float
    p_value: float


@quiet
def find_change_point(
    record: FailureRecord, seed: int = 1, progress: Progress = no_progress
) -> ChangePoint:
    """The likeliest change, tested against the likeliest in sets that were simulated with none."""
    _require_searchable(record)
    shares = record.ends / record.duration
    gains = _gains(shares)
    best = int(gains.argmax())
    if gains[best] == -np.inf:
        raise InputError(
            Hinted(
                "So many failures share one time that no change can be placed between them. "
                "Record the times more finely, or mark the phases yourself.",
                _STARTS_HINT,
            )
        )
    as_high = int(np.sum(_chance_gains(record, seed, progress) >= gains[best]))
    point = _margin(record.points) + best
    one_phase = _log_likelihood(floats(record.points), floats(record.duration), record.ends.mean())
    return ChangePoint(
        point,
        float(record.ends[point - 1]),
        float(one_phase + gains[best]),
        2 * float(gains[best]),
        (1 + as_high) / (1 + SIMULATED_SETS),
    )


def _require_searchable(record: FailureRecord) -> None:
    if record.kind == "counts":
        raise InputError(
            Hinted(
                "The search for a change needs the time of each failure, and the data are counts. "
                "Mark where the phases start yourself.",
                _STARTS_HINT,
            )
        )
    if record.points < 2 * FEWEST_IN_A_PHASE:
        raise InputError(
            f"Too few failures: the search for a change needs {FEWEST_IN_A_PHASE} in each phase, "
            f"and the data have {record.points} in all. Add data, or widen the range."
        )


def _margin(failures: int) -> int:
    return max(FEWEST_IN_A_PHASE, math.ceil(failures / 10))


def _gains(shares: Floats) -> Floats:
    """For rows of rising times within (0, 1], the gain of a change at each failure that may be."""
    total, margin = shares.shape[-1], _margin(shares.shape[-1])
    tried = slice(margin - 1, total - margin)
    before, cut = np.arange(margin, total - margin + 1.0), shares[..., tried]
    sums = np.cumsum(shares, axis=-1)
    after, whole = total - before, sums[..., -1:]
    gains = (
        _log_likelihood(before, cut, sums[..., tried] / before)
        + _log_likelihood(after, 1 - cut, (whole - sums[..., tried]) / after - cut)
        - _log_likelihood(floats(total), floats(1.0), whole / total)
    )
    apart = (cut > 0) & (cut < shares[..., margin : total - margin + 1])
    return floats(np.where(apart & np.isfinite(gains), gains, -np.inf))


def _chance_gains(record: FailureRecord, seed: int, progress: Progress) -> Floats:
    rng = np.random.default_rng(seed)
    decay = _decay(record.ends.mean() / record.duration)
    batch, gains = max(_TIMES_IN_A_BATCH // record.points, 1), []
    for done in range(0, SIMULATED_SETS, batch):
        progress(done / SIMULATED_SETS, "Testing the change")
        uniform = rng.random((min(batch, SIMULATED_SETS - done), record.points))
        if not record.tail:
            uniform[:, -1] = 1.0
        shares = np.log1p(np.sort(uniform, axis=1) * np.expm1(-decay)) / -decay
        gains.append(_gains(np.minimum(shares, 1.0)).max(axis=1))
    return np.concatenate(gains)


def _log_likelihood(failures: Floats, duration: Floats, mean_time: Floats) -> Floats:
    """Goel-Okumoto's highest, which depends on the times only through their mean."""
    share = mean_time / duration
    decay = _decay(share)
    shape = np.log(decay / -np.expm1(-decay)) - decay * share
    return floats(failures * (np.log(failures / duration) - 1 + shape))


def _decay(mean_share: Floats) -> Floats:
    """The b T at which the mean failure time is that share of T; nearly 0 without growth.

    That inverts the Langevin function: Kröger's (2015) approximation, then a Newton step.
    """
    share = np.minimum(mean_share, 0.5 - 1e-12)
    lead = 1 - 2 * share
    square = lead * lead
    decay = lead * (3 - square * (6 + square * (1 - 2 * square)) / 5) / (share * (1 + lead))
    odds = 1 / np.expm1(decay)
    step = (1 / decay - odds - share) / (1 / decay**2 - odds * (1 + odds))
    # Near zero the step is lost to rounding, and the approximation is exact.
    return floats(np.where(decay > 0.01, decay + step, decay))
