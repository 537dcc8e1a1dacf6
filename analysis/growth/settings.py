"""The user's choices for the Crow-AMSAA figures."""

from dataclasses import dataclass

from analysis.errors import InputError
from analysis.estimation.levels import require_level


@dataclass(frozen=True)
class GrowthSettings:
    level: float = 0.9
    """Of the two-sided bounds."""
    mode_column: str | None = None
    """Holds each failure's mode, such as A, BC2 or BD7. By default, the column that does."""
    effectiveness_column: str | None = None
    """Holds the effectiveness of each delayed fix. By default, the column so named."""
    effectiveness: float | None = None
    """For the delayed fixes that the data give none."""

    @property
    def asks_for_projection(self) -> bool:
        return (self.mode_column, self.effectiveness_column, self.effectiveness) != (None,) * 3

    def __post_init__(self) -> None:
        require_level(self.level)
        if self.effectiveness is not None and not 0 <= self.effectiveness <= 1:
            raise InputError(
                f"The effectiveness is {self.effectiveness:g}. It is the share of a mode's "
                "failures that its fix removes: from 0 to 1, such as 0.7."
            )
