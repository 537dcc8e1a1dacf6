"""The mean value m(t) of a Poisson process: a scale times a curve of scaled time u."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.core.declaration import Declaration
from analysis.core.special import patched

Formula = Callable[..., Floats]
Conversion = Callable[..., tuple[Floats, ...]]


@dataclass(frozen=True, eq=False, kw_only=True)
class MeanValueCurve(Declaration):
    log_mean: Formula
    """(u, *shapes): ln of the curve."""
    log_rate: Formula
    """(u, *shapes): ln of its slope."""
    to_parameters: Conversion
    """(time scale, *shapes): ln a for a scale of 1, then the other parameters."""
    to_shapes: Conversion
    """(time scale, *parameters after a): the shapes."""
    inverse: Formula | None = None
    """(curve, *shapes): u, where there is a closed form."""
    log_total: Formula | None = None
    """(*shapes): ln of the curve at infinity, where `log_mean` cannot be asked for it."""
    step: Conversion | None = None
    """(u, width): the shapes that put the whole rise there, if the curve can be such a step."""

    def log_curve(self, u: Floats, *shapes: Floats) -> Floats:
        """`log_mean`, valid at time zero too."""
        values = self.log_mean(u, *shapes)
        return values if u.all() else floats(np.where(u == 0, -np.inf, values))

    @quiet
    def log_limit(self, *shapes: Floats) -> Floats:
        """ln of the curve at infinity."""
        return self.log_total(*shapes) if self.log_total else self.log_mean(floats(np.inf), *shapes)

    def log_increment(
        self, start: Floats, length: Floats, before: Floats, after: Floats, *shapes: Floats
    ) -> Floats:
        """ln of the curve's rise over an interval, from `log_curve` at its two ends."""
        fall = before - after
        cancelled = ~(fall < -1e-7)
        direct = after + np.log(-np.expm1(fall))
        return patched(direct, cancelled, self._log_short_increment, start, length, *shapes)

    def _log_short_increment(self, start: Floats, length: Floats, *shapes: Floats) -> Floats:
        # Exact for an exponential rate, which is what a far tail or a short stretch looks like.
        first, last = self.log_rate(start, *shapes), self.log_rate(start + length, *shapes)
        change = np.abs(first - last) + 1e-300
        value = np.maximum(first, last) + np.log(length * (-np.expm1(-change) / change))
        return floats(np.where(np.isnan(value) & ~np.isnan(shapes[0]), -np.inf, value))
