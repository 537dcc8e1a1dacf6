"""Inverting an increasing curve, for whole arrays at once."""

from collections.abc import Callable

import numpy as np

from analysis.arrays import Floats

_LOG_RANGE = 700.0


def solve_increasing(
    log_curve: Callable[[Floats], tuple[Floats, Floats]], log_target: Floats
) -> Floats:
    """The x > 0 at which a curve reaches its target; infinite where it never does.

    `log_curve(x)` gives the logarithms of the curve and of its slope. Newton's method runs on
    log-log axes, where growth curves are nearly straight, with bisection as its safeguard.
    """
    log_x = np.zeros(np.shape(log_target))
    low, high = log_x - np.inf, log_x + np.inf
    settled = ~np.isfinite(log_target)
    last_step = log_x + np.inf
    for _ in range(200):
        log_value, log_slope = log_curve(np.exp(log_x))
        excess = log_value - log_target
        above = excess > 0
        low, high = np.where(above, low, log_x), np.where(above, log_x, high)
        reach = np.maximum(2.0, np.abs(log_x))
        newton = np.clip(-excess * np.exp(log_value - log_slope - log_x), -reach, reach)
        trusted = (log_x + newton >= low) & (log_x + newton <= high)
        bracketed = np.isfinite(high - low)
        trusted &= ~bracketed | (np.abs(newton) < 0.7 * last_step)
        cautious = np.where(bracketed, (low + high) / 2 - log_x, np.where(above, -reach, reach))
        step = np.where(settled, 0.0, np.where(trusted, newton, cautious))
        log_x, last_step = log_x + step, np.abs(step)
        settled = (last_step < np.where(trusted, 1e-9, 1e-14)) | (np.abs(log_x) > _LOG_RANGE)
        if settled.all():
            break
    found = np.where(log_x > _LOG_RANGE, np.inf, np.exp(log_x))
    return np.where(np.isfinite(log_target), found, np.exp(log_target))
