"""The bugs to come in a tracker that shows no growth, and how they divide by severity."""

from dataclasses import replace

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.core.conditional import Random
from analysis.forecasting.auto.paths import RatePaths
from analysis.release.constants import Constants
from analysis.release.history import History
from analysis.release.weeks import WEEKS_BACK, log_variance, recency, week_of

_MIX_MEMORY = 0.25
"""The share of the duration after which a failure counts half in the mix of severities."""


def near_recent_rate(paths: RatePaths, history: History, constants: Constants) -> RatePaths:
    """The log quantiles of `auto`, averaged with those of a recent rate that goes on.

    `auto` expects a decline, as in a release's test, but a whole project's tracker runs on.
    """
    back = np.minimum(np.arange(WEEKS_BACK.size + 1) * week_of(history.record), paths.span)
    found, time = -np.diff(history.found_by(history.record.duration - back)), np.diff(back)
    lately, longer = recency(constants.arrival_memory), recency(constants.memory)
    recent = found @ lately + 0.5
    steady = time * (found @ longer + 0.5) / (time @ longer)
    # About half of the scatter between spells lasts, and `auto`'s dispersion covers the rest.
    spread = np.sqrt((log_variance(found, steady, longer) + 1 / recent) / 2)
    count = len(paths.log_rates)
    normal = scipy.special.ndtri((np.arange(count) + 0.5) / count)[:, None]
    going_on = np.log(recent * paths.span / (time @ lately)) + spread * normal
    weight = constants.recent_weight
    return replace(paths, log_rates=weight * going_on + (1 - weight) * paths.log_rates)


def severity_mix(history: History, futures: int, rng: Random) -> Floats:
    """Each severity's share (rows) in each future: Dirichlet about the recent mix, with Jeffreys's
    prior."""
    if len(history.found) == 1:
        return np.ones((1, futures))
    duration = history.record.duration
    recent = [
        each.counts @ np.exp2(((each.starts + each.ends) / 2 / duration - 1) / _MIX_MEMORY)
        for each in history.found
    ]
    return floats(rng.dirichlet(floats(recent) + 0.5, futures).T)
