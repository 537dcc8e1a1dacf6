"""Whether exit criteria will hold on a planned day."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.release.assessment import LIKELY, assess
from analysis.release.criteria import Assumptions, Criterion
from analysis.release.outlook import Outlook
from analysis.release.plan import Plan
from analysis.release.results import CriterionResult
from analysis.scripting.arguments import as_records, require_record
from analysis.scripting.tables import ShownAsTable, frame_of

if TYPE_CHECKING:
    from pandas import DataFrame

_BEYOND_REACH = "The planned day is further ahead than back-tests have checked such chances."


@dataclass(frozen=True, kw_only=True, repr=False)
class Readiness(ShownAsTable):
    """The chance of being ready. Times are from the end of the data, in the record's unit.

    Attributes:
        chance: That every criterion holds on the planned day.
        criteria: A `CriterionResult` for each criterion, in the order given.
        hardest: The index of the criterion with the lowest chance.
        curve: Pairs of a time and the chance then, from now to past the planned day.
        even_from, likely_from: The times from which the chance stays at 50% and at 80% or more;
            None if that is not within `reach`.
        reach: How far ahead back-tests have checked such chances.
        warnings: Reasons for caution.

    Example:
        >>> result = failcast.readiness(record, [failcast.MaxNew(1, within=50)], ahead=100)
        >>> result.curve[0], result.hardest
        ((0.0, 0.0), 0)
    """

    chance: float
    criteria: tuple[CriterionResult, ...]
    hardest: int
    curve: tuple[tuple[float, float], ...]
    even_from: float | None
    likely_from: float | None
    reach: float
    warnings: tuple[str, ...]

    def to_frame(self) -> "DataFrame":
        """A pandas DataFrame with a row for each criterion.

        Example:
            >>> result = failcast.readiness(record, [failcast.MaxNew(1, within=50)], ahead=100)
            >>> result.to_frame()["kind"].tolist()
            ['new']
        """
        return frame_of(self.criteria)

    def _warnings(self) -> list[str]:
        return [f"The chance of all together is {self.chance:.0%}.", *super()._warnings()]


def readiness(
    record: FailureRecord,
    criteria: Iterable[Criterion],
    ahead: float,
    *,
    level: float = 0.9,
    earlier: Iterable[FailureRecord] = (),
    fix_pace: float = 1.0,
    test_effort: float = 1.0,
    mission_time: float | None = None,
) -> Readiness:
    """Give the chance that exit criteria hold on a planned day, each and all together.

    Args:
        record: The data. `MaxOpen` needs closings, from a column such as Resolved.
        criteria: Any of `MaxOpen`, `MaxNew` and `Target`.
        ahead: The time from the end of the data to the planned day, in the record's unit.
        level: The chance that an interval holds the truth.
        earlier: The records of earlier releases, oldest first.
        fix_pace, test_effort: What if bugs are closed, or tested for, so many times as fast.
        mission_time: What a reliability target is over. By default, about the mean gap so far.

    Example:
        >>> result = failcast.readiness(record, [failcast.MaxNew(1, within=50)], ahead=100)
        >>> 0 < result.chance < 0.5
        True
    """
    asked = list(criteria) if isinstance(criteria, Iterable) else [criteria]
    require_record(record)
    for criterion in asked:
        if not isinstance(criterion, Criterion):
            raise InputError(
                f"A criterion must be a MaxOpen, a MaxNew or a Target, and not '{criterion}'."
            )
    plan = Plan(Outlook.of(record, as_records(earlier)), ahead, Assumptions(fix_pace, test_effort))
    found = assess(plan, asked, level, mission_time)
    times, chances = found.curve
    return Readiness(
        chance=found.chance,
        criteria=found.criteria,
        hardest=found.hardest,
        curve=tuple(zip(times.tolist(), chances.tolist(), strict=True)),
        even_from=found.passes(0.5),
        likely_from=found.passes(LIKELY),
        reach=plan.reach,
        warnings=found.warnings + (_BEYOND_REACH,) * plan.beyond_reach,
    )
