"""The last resort where Newton's method stalls: a slow search that needs no derivatives.

Failures bunched into a sliver of the time make a curved ridge too narrow to step along.
Maximising across the ridge for each point along it works at any width.
"""

from collections.abc import Callable

import numpy as np

from analysis.arrays import Floats

_TRIES = np.array([0, -1, 1, -2, 2, -3, 3, -4, 4]) / 4
_REACH = 6.0


def zoom(function: Callable[[Floats], Floats], start: Floats, low: Floats, high: Floats) -> Floats:
    """The best position [row, 2]. `function` gives values [row, try] at [row, try, 2]."""

    def best_second(first: Floats) -> tuple[Floats, Floats]:
        def across(second: Floats) -> Floats:
            at = np.stack(np.broadcast_arrays(first[..., None], second), axis=-1)
            return function(at.reshape(len(start), -1, 2)).reshape(second.shape)

        centre = np.broadcast_to(start[:, 1:], first.shape)
        return _narrow(across, centre, low[1], high[1], high[1] - low[1], rounds=30)

    first, _ = _narrow(lambda at: best_second(at)[1], start[:, 0], low[0], high[0], _REACH, 12)
    return np.column_stack((first, best_second(first[:, None])[0]))


def _narrow(
    values_at: Callable[[Floats], Floats],
    centre: Floats,
    low: float,
    high: float,
    width: float,
    rounds: int,
) -> tuple[Floats, Floats]:
    for done in range(rounds):
        tries = np.clip(centre[..., None] + width / 3**done * _TRIES, low, high)
        values = values_at(tries)
        centre = np.take_along_axis(tries, values.argmax(axis=-1)[..., None], axis=-1)[..., 0]
    return centre, values.max(axis=-1)
