"""Inverting an increasing curve, for whole arrays at once."""

from collections.abc import Callable

import numpy as np

from analysis.arrays import Floats, floats

_LOG_RANGE = 700.0


def solve_increasing(
    log_curve: Callable[..., tuple[Floats, Floats]], log_target: Floats, *inputs: Floats
) -> Floats:
    """The x > 0 at which a curve reaches its target; infinite where it never does.

    `log_curve(x, *inputs)` gives the logarithms of the curve and of its slope. Newton's method
    runs on log-log axes, where growth curves are nearly straight, with bisection as its safeguard.
    A curve that varies only through `inputs` is spared the places that have settled.
    """
    found, rows = np.zeros(np.size(log_target)), np.arange(np.size(log_target))
    target, log_x = log_target, np.zeros(np.shape(log_target))
    low, high = log_x - np.inf, log_x + np.inf
    settled = ~np.isfinite(log_target)
    last_step = log_x + np.inf
    for done in range(200):
        # All start at 1, and inputs are often shared along an axis.
        x = np.exp(log_x) if done or not inputs else floats(1.0)
        log_value, log_slope = log_curve(x, *inputs)
        excess = log_value - target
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
        if inputs and settled.mean() > 0.3:
            found[rows], left = log_x.ravel(), ~settled
            rows = rows[left.ravel()]
            inputs = tuple(np.broadcast_to(each, left.shape)[left] for each in inputs)
            target, log_x, low, high, last_step = (
                each[left] for each in (target, log_x, low, high, last_step)
            )
            settled = settled[left]
    found[rows] = log_x.ravel()
    roots = np.where(found > _LOG_RANGE, np.inf, np.exp(found)).reshape(np.shape(log_target))
    return np.where(np.isfinite(log_target), roots, np.exp(log_target))
