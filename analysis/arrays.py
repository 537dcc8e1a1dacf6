"""Array types shared by every layer."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def frozen_floats(values: ArrayLike) -> Floats:
    """A read-only array, safe to share between threads. One that is so already is not copied."""
    if type(values) is np.ndarray and values.dtype == np.float64 and _is_frozen(values):
        return values
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array


def _is_frozen(array: Floats) -> bool:
    return array.flags.owndata and not array.flags.writeable


def quiet(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For code in which infinities and NaNs are expected results, not causes for a warning."""

    @wraps(function)
    def quietly(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return quietly
