"""Failure times drawn from a known rate, without the product's simulation."""

from dataclasses import replace

import numpy as np

from analysis.data.record import FailureRecord


def log_of(times, duration):
    times = np.sort(times)
    return FailureRecord.from_gaps(np.diff(times, prepend=0), tail=duration - times[-1])


def poisson_log(rate, failures, rng, duration=100.0):
    """About that many failures, in proportion to `rate` of the share of the duration."""
    edges = np.linspace(0, 1, 1001)
    total = np.append(0, np.cumsum(rate(edges[1:] - 0.0005)))
    shares = rng.random(rng.poisson(failures))
    return log_of(duration * np.interp(shares, total / total[-1], edges), duration)


def bursts(rng):
    """200 days with a burst of about six failures every five, and the count in the next 100."""
    starts = rng.uniform(0, 300, rng.poisson(60))
    times = np.repeat(starts, rng.geometric(1 / 6, starts.size))
    times += rng.exponential(0.02, times.size)
    return log_of(times[times <= 200], 200), np.sum(times > 200)


def after_silence(record, share):
    """The record, with a quiet start that makes up that share of its new duration."""
    quiet = record.duration * share / (1 - share)
    if record.kind == "times":
        return replace(record, lengths=np.append(record.lengths[0] + quiet, record.lengths[1:]))
    lengths = np.append([quiet / 3] * 3, record.lengths)
    return FailureRecord.from_counts(np.append([0] * 3, record.counts), lengths)
