"""Exit criteria judged on one set of futures.

outlook = Outlook.of(record, earlier)           # for each change of the data
plan = Plan(outlook, ahead, what_if)            # for each change of the day or a what-if
assessment = assess(plan, criteria, level)      # for each change of a criterion
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from analysis.arrays import Bools, Floats, floats, quiet
from analysis.errors import InputError
from analysis.estimation.levels import require_level
from analysis.forecasting.answers import Estimates
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import ForecastSettings, Target
from analysis.release.cautions import cautions
from analysis.release.criteria import Criterion, MaxNew, MaxOpen
from analysis.release.history import History
from analysis.release.outlook import STEPS_TO_THE_DAY
from analysis.release.plan import Plan
from analysis.release.results import CriterionResult, Flow, Flows

LIKELY = 0.8
FASTEST_PACE = 10.0
_PAST_POINTS = 400


@dataclass(frozen=True, eq=False)
class Assessment:
    plan: Plan
    asked: tuple[Criterion, ...]
    level: float
    criteria: tuple[CriterionResult, ...]
    """In the order asked."""
    met: tuple[Bools, ...]
    """Whether each criterion holds, by future and date."""

    @cached_property
    def _chances(self) -> Floats:
        return floats(np.all(self.met, axis=0).mean(axis=0))

    @property
    def chance(self) -> float:
        """That every criterion holds on the planned day."""
        return float(self._chances[STEPS_TO_THE_DAY])

    @property
    def hardest(self) -> int:
        """The place of the criterion with the lowest chance."""
        return int(np.argmin([each.chance for each in self.criteria]))

    @property
    def curve(self) -> tuple[Floats, Floats]:
        """Times ahead, from 0 to past the planned day, and the chance at each."""
        ahead, columns = self.plan.shown
        return ahead, self._chances[columns]

    def passes(self, chance: float) -> float | None:
        """The time ahead from which the chance stays at least this, as far as back-tests reach."""
        ahead, chances = self.curve
        times = np.append(ahead[ahead < self.plan.reach], self.plan.reach)
        chances = np.interp(times, ahead, chances)
        below = np.flatnonzero(chances < chance)
        if not below.size:
            return 0.0
        if below[-1] == times.size - 1:
            return None
        crossing = slice(below[-1], below[-1] + 2)
        return float(np.interp(chance, chances[crossing], times[crossing]))

    def pace_needed(self, chance: float = LIKELY) -> float | None:
        """The lowest pace of fixing, in tenths of the data's own, that gives this chance under the
        plan's other assumptions. None if even `FASTEST_PACE` does not."""
        pairs = list(zip(self.asked, self.met, strict=True))
        others = [met[:, STEPS_TO_THE_DAY] for each, met in pairs if not isinstance(each, MaxOpen)]
        limits = [each for each in self.asked if isinstance(each, MaxOpen)]

        def enough(tenths: int) -> bool:
            left = partial(self.plan.open_on_the_day, fix_pace=tenths / 10)
            met = [left(each.severities) <= each.limit for each in limits]
            return bool(np.all(met + others, axis=0).mean() >= chance)

        low, high = 0, round(10 * FASTEST_PACE)
        if not enough(high):
            return None
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if enough(middle) else (middle, high)
        return high / 10

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(cautions(self.plan, self.asked))


def assess(
    plan: Plan, criteria: Sequence[Criterion], level: float = 0.9, mission_time: float | None = None
) -> Assessment:
    """`mission_time` is what a reliability target is over; by default, about the mean gap."""
    require_level(level)
    if not criteria:
        raise InputError("There is no exit criterion to judge. Give at least one.")
    results, met = zip(*(_judge(plan, each, level, mission_time) for each in criteria), strict=True)
    return Assessment(plan, tuple(criteria), level, results, met)


def flows(plan: Plan, severities: Sequence[str] = (), level: float = 0.9) -> Flows:
    history, (ahead, columns) = plan.outlook.history, plan.shown
    times = np.linspace(0.0, history.record.duration, _PAST_POINTS)

    def flow(past: Floats, futures: Floats) -> Flow:
        return Flow(times, past, ahead, _spread(futures[:, columns], level))

    found = plan.futures.found(severities)
    if not (plan.outlook.queues and history.tells_open(severities)):
        return Flows(flow(history.found_by(times, severities), found), None, None)
    opened, closed = history.opened_and_closed_by(times, severities)
    found, left = found - found[0, 0] + opened[-1], plan.open(severities)
    return Flows(flow(opened, found), flow(closed, found - left), flow(opened - closed, left))


def value_at(history: History, criterion: MaxOpen | MaxNew, time: float) -> float:
    """What the criterion counted at a time within the data."""
    if isinstance(criterion, MaxOpen):
        return float(history.open_at(floats(time), criterion.severities))
    return history.new_at(time, criterion.within, criterion.severities)


def _judge(
    plan: Plan, criterion: Criterion, level: float, mission_time: float | None
) -> tuple[CriterionResult, Bools]:
    limit: float
    if isinstance(criterion, Target):
        kind, limit, values = "target", criterion.value, _reached(plan, criterion, mission_time)
        met = values <= limit if criterion.kind == "intensity" else values >= limit
    else:
        kind, limit = "open" if isinstance(criterion, MaxOpen) else "new", criterion.limit
        if isinstance(criterion, MaxOpen):
            values = plan.open(criterion.severities)
        else:
            values = plan.new(criterion.within, criterion.severities)
        met = values <= limit
    ends = _spread(values[:, [0, STEPS_TO_THE_DAY]], level)
    chance = float(met[:, STEPS_TO_THE_DAY].mean())
    history, now = plan.outlook.history, ends[0].value
    if not isinstance(criterion, Target):
        now = value_at(history, criterion, history.record.duration)
    return CriterionResult(kind, limit, now, ends[1], chance), met


@quiet
def _reached(plan: Plan, target: Target, mission_time: float | None) -> Floats:
    """The target's quantity, per unit of use at the data's own effort."""
    paths, tested = plan.outlook.paths, plan.what_if.test_effort * plan.futures.times[None]
    if target.kind == "reliability":
        questions = Questions.of(paths.record, ForecastSettings(mission_time=mission_time))
        return np.exp(-paths.mission_hazard(tested, questions.mission_time))
    intensity = paths.intensity(tested)
    return intensity if target.kind == "intensity" else 1 / intensity


def _spread(futures: Floats, level: float) -> Estimates:
    """The median and the central interval of each column, as values that occurred."""
    shares = floats([0.5, (1 - level) / 2, (1 + level) / 2])
    return Estimates(*np.sort(futures, axis=0)[(shares * len(futures) + 1e-9).astype(int)])
