"""The user's choices of covariate models, and their questions about the effort to come."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from analysis.errors import InputError
from analysis.estimation.levels import require_level

RankBy = Literal["aic", "holdout"]

MAX_PLANNED = 1000


@dataclass(frozen=True)
class CovariateSettings:
    """Which covariate models compete, and what to ask of the best.

    Attributes:
        use: The headings of the covariates. None stands for every column that can be one.
        hazards: Ids, or "all".
        subsets: Whether subsets of the covariates compete, or every model has them all.
        rank_by: "aic" or "holdout".
        holdout: How many of the last intervals that ranking predicts. None stands for a fifth.
        level: Of every interval.
        plan: For each coming interval, its covariates by heading.
        budget: What can be spent in the next interval.
        faults: How many to find in the next interval, at the least cost.
        costs: Of one unit of a covariate, by heading; 1 where none is given.
        caps: The most of a covariate that one interval can have, by heading.
        cap_at_seen: Whether a covariate without a cap is held to its largest value in the data.

    Example:
        >>> failcast.CovariateSettings(use=("test hours",), budget=50).rank_by
        'aic'
    """

    use: tuple[str, ...] | None = None
    hazards: tuple[str, ...] = ("all",)
    subsets: bool = True
    rank_by: RankBy = "aic"
    holdout: int | None = None
    level: float = 0.9
    plan: tuple[Mapping[str, float], ...] = ()
    budget: float | None = None
    faults: float | None = None
    costs: Mapping[str, float] = field(default_factory=dict)
    caps: Mapping[str, float] = field(default_factory=dict)
    cap_at_seen: bool = False

    def __post_init__(self) -> None:
        for name in ("use", "hazards"):
            if isinstance(names := getattr(self, name), str):
                object.__setattr__(self, name, (names,))
        if not self.hazards:
            raise InputError("Choose at least one hazard.")
        if self.rank_by not in get_args(RankBy):
            raise InputError(f"'{self.rank_by}' is no way to rank. Choose aic or holdout.")
        if self.holdout is not None and self.holdout < 1:
            raise InputError(f"{self.holdout} intervals are held out. It must be 1 or more.")
        require_level(self.level, highest=0.999)
        self._check_plan()
        _require_amount(self.budget, "The budget", zero=True)
        _require_amount(self.faults, "The number of faults to find", zero=False)
        for name, cost in self.costs.items():
            _require_amount(cost, f'The cost of "{name}"', zero=False)
        for name, cap in self.caps.items():
            _require_amount(cap, f'The cap on "{name}"', zero=True)

    def _check_plan(self) -> None:
        if len(self.plan) > MAX_PLANNED:
            raise InputError(f"A plan can have at most {MAX_PLANNED:,} intervals.")
        for number, interval in enumerate(self.plan, 1):
            for name, value in interval.items():
                if not math.isfinite(value):
                    raise InputError(f'Planned interval {number}: "{name}" must be a number.')


def _require_amount(value: float | None, what: str, zero: bool) -> None:
    if value is not None and not (0 < value < math.inf or (zero and value == 0)):
        rule = "zero or more" if zero else "above zero"
        raise InputError(f"{what} is {value:g}. It must be a number, {rule}.")
