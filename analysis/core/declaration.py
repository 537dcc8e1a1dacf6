"""What every model declares of itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from analysis.core.shapes import Shape
from analysis.data.record import Kind

COUNTS_ONLY = "Counts only"
"""The group of the models that take no failure times."""
CONSTANT_RATE = "a constant failure rate, as the data show no reliability growth under it"
POWER_LAW = "a power law (the Duane model), as the failures show no sign of running out"
EXPONENTIAL_DECAY = "an exponentially falling failure rate (the Goel-Okumoto model)"
EXPONENTIAL_GROWTH = "an exponentially rising failure rate, as the data show no growth under it"


@dataclass(frozen=True, eq=False, kw_only=True)
class Declaration:
    id: str
    name: str
    group: str
    assumption: str
    formula: str
    parameters: tuple[str, ...]
    finite: bool
    """Whether the model as a rule allows only so many failures."""
    shapes: tuple[Shape, ...]
    limits: Mapping[str, str] = field(default_factory=dict)
    """Names the limiting form at edges such as "b low, v high". The first match counts."""
    cautions: Mapping[str, str] = field(default_factory=dict)
    """Likewise, what to say of an estimate on an attainable edge."""
    ranges: str = "All must be above zero."
    """What typed parameters must satisfy."""
    option_names: tuple[str, ...] = ()
    """Its fields that the user sets, under the same names in `ModelOptions`."""
    in_all: bool = True
    """Whether the group `all` has it. If not, it is fitted only when named."""
    basins: int = 1
    """How many peaks of the starting grid to climb, where the likelihood can have several."""

    kinds: ClassVar[tuple[Kind, ...]]
    has_rate: ClassVar[bool] = True
    """Whether it has a failure rate at every moment, so that it can be simulated."""
    is_poisson_process: ClassVar[bool] = False
    """Whether its failures in separate stretches of time are independent."""
    has_pure_death: ClassVar[bool] = False
    """Whether, if finite, it can also be simulated with an exact number of faults."""
    own_method: ClassVar[str] = ""
    """How it is always estimated, if it takes no notice of the likelihood chosen."""

    @property
    def free_parameters(self) -> int:
        return len(self.parameters)
