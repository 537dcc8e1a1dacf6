"""The options of the models that have any."""

from dataclasses import dataclass
from numbers import Integral

from analysis.errors import InputError

MOST_PHASES = 10


@dataclass(frozen=True)
class ModelOptions:
    """The options of the models that have any.

    Attributes:
        schneidewind_treatment: 1 uses every interval, 2 drops the first s - 1, and 3 pools them.
        schneidewind_start: s, or None to choose it by the lowest mean squared error.
        exponent: The generalized Poisson model's c, or None to estimate it.
        forgetting: The autoregressive model's omega.
        forecast_from_estimate: Start autoregressive forecasts from the one-step estimate of the
            last total.
        phases: The order of the phase-type model, from 1 to 10, or None to choose it by AIC.

    Example:
        >>> options = failcast.ModelOptions(schneidewind_treatment=2, schneidewind_start=5)
        >>> failcast.fit(counts, "schneidewind", failcast.FitSettings(options=options)).note
        'Fitted with s = 5.'
    """

    schneidewind_treatment: int = 1
    schneidewind_start: int | None = None
    exponent: float | None = 1.0
    forgetting: float = 0.56
    forecast_from_estimate: bool = False
    phases: int | None = None

    def __post_init__(self) -> None:
        if self.schneidewind_treatment not in (1, 2, 3):
            raise InputError("Schneidewind's treatment must be 1, 2 or 3.")
        if self.schneidewind_start is not None and self.schneidewind_start < 1:
            raise InputError("Schneidewind's s is an interval's number, so it must be 1 or more.")
        if self.exponent is not None and not 0 <= self.exponent <= 10:
            raise InputError("The exponent c must be between 0 and 10.")
        if not 0 < self.forgetting <= 1:
            raise InputError("The forgetting factor must be above 0 and at most 1.")
        if self.phases is not None and (
            not isinstance(self.phases, Integral) or not 1 <= self.phases <= MOST_PHASES
        ):
            raise InputError(
                f"The number of phases must be a whole number from 1 to {MOST_PHASES}."
            )
