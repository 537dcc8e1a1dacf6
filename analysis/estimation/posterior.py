"""Plausible parameters for a fit, for intervals that cover the uncertainty of the estimates.

They are drawn in proportion to the likelihood by adaptive importance sampling. The prior is
flat in the logarithm of the scale, and a broad Cauchy in each shape's search coordinate, which
keeps the plateau on the way to a limit from swallowing all the weight.
"""

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.core.optimiser.newton import local_model
from analysis.core.process import CountingProcess
from analysis.estimation.profile_likelihood import ProfileLikelihood

_PRIOR_WIDTH = 8.0
_TAIL_WEIGHT = 4
"""Degrees of freedom of the proposal, a Student's t."""
_ROUNDS = 3
_ROUND_SIZE = 400
"""For each shape."""


@quiet
def draw_processes(
    profile: ProfileLikelihood, count: int, rng: np.random.Generator
) -> CountingProcess:
    coordinates, log_scales, weights = weighted_cloud(profile, rng)
    # Evenly spaced picks add less noise than independent ones.
    picks = np.searchsorted(np.cumsum(weights), (np.arange(count) + rng.random()) / count)
    picks = rng.permutation(np.minimum(picks, weights.size - 1))
    log_scale = log_scales[picks]
    if profile.events:
        log_scale += np.log(rng.gamma(profile.events, size=count) / profile.events)
    if profile.dispersed:
        # The odds of a negative binomial total are a ratio of two gamma variables.
        at_best = profile.process(coordinates[picks], log_scales[picks])
        size = profile.sample.objective.record.failures / np.maximum(at_best.dispersion, 1e-9)
        log_scale -= np.log(np.maximum(rng.gamma(size) / size, 1e-9))
    return profile.process(coordinates[picks], log_scale).transformed(floats)


def weighted_cloud(
    profile: ProfileLikelihood, rng: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """Coordinates, their best log scales, and their posterior weights."""
    dimensions = profile.low.size
    centre, spread = profile.maximum, _first_spread(profile)
    proposals, clouds, profiles = [], [], []
    for _ in range(_ROUNDS):
        root = floats(np.linalg.cholesky(spread))
        proposals.append((centre, root))
        size = _ROUND_SIZE * dimensions
        stretch = np.sqrt(_TAIL_WEIGHT / rng.chisquare(_TAIL_WEIGHT, (size, 1)))
        drawn = centre + stretch * rng.standard_normal((size, dimensions)) @ root.T
        clouds.append(drawn[((drawn >= profile.low) & (drawn <= profile.high)).all(axis=1)])
        profiles.append(profile.at(clouds[-1]))
        cloud = np.concatenate(clouds)
        values, log_scales = np.concatenate(profiles, axis=1)
        proposed = np.logaddexp.reduce([_log_t(cloud, *each) for each in proposals])
        log_weights = values - np.log1p((cloud / _PRIOR_WIDTH) ** 2).sum(axis=1) - proposed
        if profile.sample.objective.spike_at_zero:
            log_weights[values > profile.at(profile.maximum)[0] + 1e-3] = -np.inf
        weights = np.exp(log_weights - log_weights.max())
        weights /= weights.sum()
        centre = weights @ cloud
        # A few heavy points say little of the spread, so they leave more of the old one.
        doubt = min(1.0, 0.02 + 5 * float(weights @ weights))
        spread = (1 - doubt) * ((cloud - centre).T * weights) @ (cloud - centre) + doubt * spread
    return cloud, log_scales, weights


def _first_spread(profile: ProfileLikelihood) -> Floats:
    _, _, bend = local_model(
        lambda _, at: profile.at(at)[0], profile.maximum[None], profile.low, profile.high
    )
    curvature, axes = np.linalg.eigh(-bend[0])
    return floats((axes * 2 / np.maximum(np.abs(curvature), 0.25)) @ axes.T)


def _log_t(points: Floats, centre: Floats, root: Floats) -> Floats:
    distance = (np.linalg.solve(root, (points - centre).T) ** 2).sum(axis=0)
    power = (_TAIL_WEIGHT + centre.size) / 2
    return floats(-power * np.log1p(distance / _TAIL_WEIGHT) - np.log(root.diagonal()).sum())
