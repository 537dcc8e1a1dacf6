"""The questions that the user asks of a forecast. Times are in the data's own unit."""

import math
import re
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Literal, get_args

import numpy as np

from analysis.core.conditional import MAX_NEXT_POINTS
from analysis.errors import InputError, require_one_of
from analysis.estimation.levels import require_level

TargetKind = Literal["intensity", "mtbf", "reliability"]
Rule = Literal["fixed", "order", "accuracy"]

DEFAULT_HORIZON_SHARE = 0.2


@dataclass(frozen=True)
class Target:
    """What the software must reach before release.

    Attributes:
        kind: "intensity", "mtbf", or "reliability" over the mission time.
        value: The level to reach.

    Example:
        >>> settings = failcast.ForecastSettings(target=failcast.Target("mtbf", 30))
        >>> answers = failcast.forecast(record, ["goel-okumoto"], settings=settings)
        >>> round(answers["goel-okumoto"].time_to_target.value)
        57
    """

    kind: TargetKind
    value: float

    def __post_init__(self) -> None:
        require_one_of(self.kind, get_args(TargetKind))
        _require_between(
            f"target {self.kind}", self.value, 0, 1 if self.kind == "reliability" else math.inf
        )


@dataclass(frozen=True)
class Costs:
    """What testing and failures cost, for finding the cheapest time to release.

    Attributes:
        testing: The cost of a unit of test time.
        fix_in_test: The cost of a failure found in test.
        field_failure: The cost of a failure in the field.
        field_time: How long the release will be in use; by default as long as the data so far.

    Example:
        >>> settings = failcast.ForecastSettings(costs=failcast.Costs(100, 500, 8000))
        >>> answers = failcast.forecast(record, ["goel-okumoto"], settings=settings)
        >>> round(answers["goel-okumoto"].cheapest_release.value)
        165
    """

    testing: float
    fix_in_test: float
    field_failure: float
    field_time: float | None = None

    def __post_init__(self) -> None:
        _require_between("cost of testing", self.testing, 0)
        _require_between("cost of a failure in the field", self.field_failure, 0)
        _require_between("time in the field", self.field_time, 0)
        if not 0 <= self.fix_in_test < math.inf:
            raise InputError("The cost of a fix in test must be a number, zero or more.")


@dataclass(frozen=True)
class Demonstration:
    """Musa's sequential test of a failure intensity objective."""

    objective_mtbf: float | None = None
    """By default, the MTBF that the release target implies."""
    consumer_risk: float = 0.1
    supplier_risk: float = 0.1
    discrimination: float = 2.0
    first: int = 1
    """The point at which the demonstration began, numbered as in the data table."""

    def __post_init__(self) -> None:
        _require_between("objective MTBF", self.objective_mtbf, 0)
        _require_between("consumer's risk", self.consumer_risk, 0, 0.5)
        _require_between("supplier's risk", self.supplier_risk, 0, 0.5)
        _require_between("discrimination ratio", self.discrimination, 1)
        _require_between("first point of the demonstration", self.first, 0)


@dataclass(frozen=True)
class Combination:
    """A mixture of models' predictions, named and ranked like a model."""

    name: str
    rule: Rule
    models: tuple[str, ...]
    weights: tuple[float, ...] = ()
    """Fixed: one for each model. Order: from the most pessimistic prediction. Empty: equal."""
    window: int = 4
    """Accuracy: how many recent predictions set the weights."""

    def __post_init__(self) -> None:
        require_one_of(self.rule, get_args(Rule))
        if not self.id:
            raise InputError("A combination needs a name with at least one letter or digit.")
        if len(set(self.models)) < max(len(self.models), 2):
            raise InputError(f"Combination '{self.name}' needs two or more different models.")
        if self.weights and not (
            len(self.weights) == len(self.models)
            and min(self.weights) >= 0
            and 0 < sum(self.weights) < math.inf
        ):
            raise InputError(
                f"Combination '{self.name}' needs {len(self.models)} weights, each zero or more "
                "and not all zero."
            )
        _require_between("number of recent predictions", self.window, 0)

    @property
    def id(self) -> str:
        return "-".join(re.findall(r"[^\W_]+", self.name.lower()))


@dataclass(frozen=True)
class ForecastSettings:
    """What to ask of a forecast. Times are numbers in the data's own unit.

    Attributes:
        horizon: How far to look ahead; by default about a fifth of the data's duration.
        mission_time: What reliability is over. By default the horizon where one is given,
            otherwise about the mean gap so far.
        level: The chance that an interval holds the truth.
        next_points: How many of the next failures, or intervals, to forecast one by one.
        target: A `Target` to reach.
        costs: The `Costs` of testing and of failures.
        demonstration, combinations: The window's sequential test, and its mixtures of models.
        seed: The same seed gives the same intervals.

    Example:
        >>> settings = failcast.ForecastSettings(horizon=60, level=0.8)
        >>> answers = failcast.forecast(record, ["goel-okumoto"], settings=settings)
        >>> round(answers["goel-okumoto"].failures.value, 1)
        2.3
    """

    horizon: float | None = None
    mission_time: float | None = None
    level: float = 0.9
    next_points: int = 5
    target: Target | None = None
    costs: Costs | None = None
    demonstration: Demonstration = field(default_factory=Demonstration)
    combinations: tuple[Combination, ...] = ()
    seed: int = 0

    def __post_init__(self) -> None:
        _require_between("horizon", self.horizon, 0)
        _require_between("mission time", self.mission_time, 0)
        require_level(self.level)
        if not 1 <= self.next_points <= MAX_NEXT_POINTS:
            raise InputError(f"The number of next points must be from 1 to {MAX_NEXT_POINTS}.")
        if self.seed < 0:
            raise InputError("The seed must be a whole number, zero or more.")
        ids = [combination.id for combination in self.combinations]
        if len(set(ids)) < len(ids):
            raise InputError("Two combinations have the same name. Rename one of them.")


def default_horizon(duration: float) -> float:
    return float(f"{DEFAULT_HORIZON_SHARE * duration:.2g}")


def default_mission_time(duration: float, failures: float) -> float:
    """The mean gap, to one digit."""
    return float(f"{duration / max(failures, 1.0):.1g}")


def _require_between(what: str, value: float | None, low: float, high: float = math.inf) -> None:
    if isinstance(value, timedelta | np.timedelta64):
        raise InputError(f"The {what} is a duration. Give a plain number, in the data's unit.")
    if value is not None and not low < value < high:
        rule = f"above {low:g}" + (f" and below {high:g}" if high < math.inf else "")
        raise InputError(f"The {what} is {value:g}. It must be a number {rule}.")
