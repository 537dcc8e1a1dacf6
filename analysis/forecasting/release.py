"""When to release: on reaching a target, or at the lowest cost."""

from collections.abc import Callable
from functools import partial

import numpy as np

from analysis.arrays import Bools, Floats, floats
from analysis.core.conditional import FARTHEST, NOW, ConditionalProcess, first_time
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import Costs

_GOLDEN = (5**0.5 - 1) / 2


def meets_target(future: ConditionalProcess, questions: Questions, ahead: Floats) -> Bools:
    target, mission = questions.settings.target, questions.mission_time
    limit = questions.target_intensity
    assert target and limit
    if target.kind == "reliability":
        return future.mission_hazard(ahead, mission) / mission <= limit
    return future.intensity(ahead) <= limit


def time_to_target(future: ConditionalProcess, questions: Questions) -> Floats:
    """The further test time until the target is first met; infinite if it never is."""
    return first_time(partial(meets_target, future, questions), questions.record.duration)


def release_cost(
    future: ConditionalProcess, costs: Costs, field_time: float, ahead: Floats
) -> Floats:
    """The cost expected from now on if testing stops then. Faults met in the field are fixed."""
    in_test, in_all = np.hsplit(future.expected(np.hstack((ahead, ahead + field_time))), 2)
    in_field = np.maximum(in_all - in_test, 0.0)
    cost = costs.testing * ahead + costs.fix_in_test * in_test + costs.field_failure * in_field
    return floats(np.where(np.isnan(cost), np.inf, cost))


def cheapest_release(
    future: ConditionalProcess, costs: Costs, field_time: float
) -> tuple[Floats, Floats]:
    """The further test time of lowest expected cost, and that cost."""

    def cost(ahead: Floats) -> Floats:
        return release_cost(future, costs, field_time, ahead)

    at_once = cost(NOW)
    # Testing for longer than this costs more than releasing now, whatever it finds.
    longest = np.minimum(at_once / costs.testing, FARTHEST * future.record.duration)
    grid = np.append(0.0, np.geomspace(1e-9, 1.0, 36))
    best = cost(longest * grid).argmin(axis=1)[:, None]
    low, high = grid[np.maximum(best - 1, 0)], grid[np.minimum(best + 1, grid.size - 1)]
    time = _lowest_between(cost, longest * low, longest * high)
    lowest = cost(time)
    later = lowest < at_once * (1 - 1e-9)
    return floats(np.where(later, time, 0.0)), floats(np.where(later, lowest, at_once))


def _lowest_between(curve: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Golden-section search. `far` is the end of the bracket that `best` is further from."""
    near, far = low, high
    best = far - _GOLDEN * (far - near)
    lowest = curve(best)
    # Sample paths only give quantiles, whose scatter is far more than the 0.1% left here.
    for _ in range(24 if len(low) == 1 else 14):
        trial = near + far - best
        value = curve(trial)
        better = (value < lowest) | ((value == lowest) & (trial < best))
        near, far = np.where(better, best, trial), np.where(better, far, near)
        best, lowest = np.where(better, trial, best), np.where(better, value, lowest)
    return best
