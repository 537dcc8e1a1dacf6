"""A likelihood for one model and record, as running sums so that prefixes share the work."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.declaration import Declaration
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord

Arrays = Sequence[Floats]


class Objective(ABC):
    """Its value for the prefix that ends at index `last` is `finish` of weighted sums of `terms`.

    Values are on the scale of a log-likelihood, without its constants, and the model's own
    scale is already at its best.
    """

    features: tuple[Floats, ...]
    """What the terms need to know of each point. None is negative."""
    weights: tuple[Floats, ...]
    """One array for each term."""
    time_scale: Floats
    count_scale: Floats
    """Both for each prefix. Prefixes with the same scales share a starting grid."""
    compressible = True
    """Whether the terms are smooth in the logarithms of the features."""
    sharpness = 0.03
    """How far below its peak, for each point, the nearest node of a grid may lie."""
    has_densities = False
    """Densities, unlike probabilities and squares, can rise without end."""
    spike_at_zero = False
    """Whether failures at no distance let a spike raise the value without end."""
    has_scale = True
    late_winners = False
    """Whether a start that is far behind can still end highest, so that none is given up."""

    def __init__(self, record: FailureRecord, model: Declaration) -> None:
        self.record, self.shapes, self.basins = record, model.shapes, model.basins
        self.ones = np.ones(record.points)
        self.durations = np.append(record.ends[:-1], record.duration)
        self.first_time = float(self.durations[np.argmax(self.durations > 0)])

    @abstractmethod
    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays: ...

    @abstractmethod
    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        """The value, and the logarithm of the best scale."""

    @abstractmethod
    def process(
        self, last: Ints, log_scale: Floats, shapes: tuple[Floats, ...]
    ) -> CountingProcess: ...

    def shapes_at(self, coordinates: Floats) -> tuple[Floats, ...]:
        return tuple(each.exact_value(coordinates[..., i]) for i, each in enumerate(self.shapes))

    def coordinates_of(self, process: CountingProcess) -> Floats:
        """Where the search would find one set of estimates from the whole record."""
        pairs = zip(self.shapes, process.shapes, strict=False)
        return floats([shape.coordinate(value) for shape, value in pairs])

    @cached_property
    def era(self) -> Ints:
        """For each prefix, a number that rises whenever a scale changes."""
        changed = (np.diff(self.time_scale) != 0) | (np.diff(self.count_scale) != 0)
        return np.concatenate(([0], changed.cumsum()))

    def box(self) -> tuple[Floats, Floats]:
        """The least and the greatest coordinate of each shape."""
        low, high = np.array([each.coordinate([each.low, each.high]) for each in self.shapes]).T
        return low, high

    def guesses(self, last: Ints) -> Floats | None:
        """Coordinates [row, guess, try, shape] of peaks that a grid could miss."""
        return None

    def mirror(self, points: int) -> float | None:
        """Where the terms turn steep just beyond `points`, the first feature's value there."""
        return None


def doubling_scale(values: Floats, first: float) -> Floats:
    """Each value rounded up on a ladder of doublings that starts from the data's first value.

    No later data and no time unit moves the ladder. It starts a little off the first value,
    so that equal intervals never sit on a rung, where rounding would decide.
    """
    rung = first * 1.0303
    return floats(rung * 2.0 ** np.ceil(np.log2(np.maximum(values, first) / rung)))


def profiled_likelihood(
    log_terms: Floats, log_exposure: Floats, n: Floats
) -> tuple[Floats, Floats]:
    """The best of sum(ln(scale term)) - scale exposure, for `n` events."""
    return log_terms - n * log_exposure, np.log(n) - log_exposure


def profiled_squares(sums: Arrays, observed_squares: Floats, points: Ints) -> tuple[Floats, Floats]:
    """The least sum of (observed - scale curve)^2, as a normal log-likelihood."""
    products, squares = sums
    scale = products / np.where(squares > 1e-250, squares, np.nan)
    error = observed_squares - scale * products
    return squares_as_likelihood(error, observed_squares, points), np.log(scale)


def squares_as_likelihood(error: Floats, observed_squares: Floats, points: Ints) -> Floats:
    # The floor moves no optimum, and rounds off the cusp that a near-perfect fit would make.
    return floats(-points / 2 * np.log(np.abs(error) + 1e-3 * observed_squares))
