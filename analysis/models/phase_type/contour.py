"""Inverting a Laplace transform whose poles lie on the negative real axis.

The trapezoidal rule on a hyperbola round the poles is good to about 1e-11 for ten poles, equal
or not. Partial fractions fail for equal ones, and a matrix exponential costs far more.
"""

import numpy as np
from numpy.typing import NDArray

Complexes = NDArray[np.complex128]

_ANGLE, _STEP, _SIZE = 0.7, 0.085, 22.0
_NEGLIGIBLE = 24.0
"""The contour ends where exp(z t) has fallen to the exponential of minus this."""


def contour(earliest: float, latest: float) -> tuple[Complexes, Complexes]:
    """Nodes z and weights w: between these times, f(t) is the real part of sum(w exp(z t) F(z))."""
    reach = np.arccosh((1 + _NEGLIGIBLE / _SIZE * latest / earliest) / np.sin(_ANGLE))
    angles = _ANGLE - 1j * np.arange(_STEP / 2, reach, _STEP)
    size = _SIZE / latest
    nodes, weights = size * (1 - np.sin(angles)), size * _STEP / np.pi * np.cos(angles)
    return nodes.astype(np.complex128), weights.astype(np.complex128)
