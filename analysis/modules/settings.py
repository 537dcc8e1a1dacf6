"""The user's choices for estimating the faults left in each module."""

from dataclasses import dataclass

from analysis.data.metrics import ModuleMetrics
from analysis.errors import InputError
from analysis.estimation.levels import require_level

MOST_MODULES = 1_500
DETECTION_MODELS = (
    "goel-okumoto",
    "delayed-s",
    "inflection-s",
    "weibull",
    "gamma",
    "log-logistic",
)


@dataclass(frozen=True)
class ModuleSettings:
    metrics: ModuleMetrics | None = None
    use: tuple[str, ...] | None = None
    """The metrics' headings. None stands for the first size, or else the first metric."""
    logarithms: tuple[str, ...] | None = None
    """The metrics that enter as their logarithms. None stands for those that are sizes."""
    model: str = DETECTION_MODELS[0]
    left_out: tuple[str, ...] = ()
    """The names of data sets that are not modules."""
    level: float = 0.9

    def __post_init__(self) -> None:
        if self.model not in DETECTION_MODELS:
            raise InputError(
                f"Modules cannot use the model '{self.model}'. "
                f"Choose from {', '.join(DETECTION_MODELS)}."
            )
        require_level(self.level, highest=0.999)


def require_module_count(modules: int) -> None:
    if modules > MOST_MODULES:
        raise InputError(
            f"There are {modules:,} modules, and the limit is {MOST_MODULES:,}. Group them into "
            "larger components, or analyse one subsystem at a time."
        )
