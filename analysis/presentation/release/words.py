"""The verdict and what goes with it, in a test manager's words."""

from datetime import date

import numpy as np

from analysis.data.clock import last_day
from analysis.data.days_off import DaysOff
from analysis.data.record import FailureRecord
from analysis.io.releases import is_version
from analysis.presentation.dates import Calendar
from analysis.presentation.numbers import format_time
from analysis.presentation.phrases import sentences
from analysis.presentation.precision import chance, rough_time
from analysis.project.data_sets import release_name
from analysis.project.project import Project
from analysis.project.readiness import Readiness
from analysis.release.assessment import FASTEST_PACE, LIKELY, Assessment
from analysis.release.settings import WhatIf
from analysis.wording import counted, listed

EVEN = 0.5
TIMES = "\N{MULTIPLICATION SIGN}"
_MOST_WORDS = 40
_HALF_A_POINT = 0.005
# Not strftime's, which follow the system's language.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)


def day_words(day: date, seen_from: date | None = None) -> str:
    """Such as "30 June 2026", without the year if that is the year of `seen_from`."""
    year = "" if seen_from and seen_from.year == day.year else f" {day.year}"
    return f"{day.day} {_MONTHS[day.month - 1]}{year}"


def when_words(readiness: Readiness, with_year: bool = True) -> str:
    """Such as "on 30 June 2026", or "in 30,000 seconds" for undated data."""
    record = readiness.record
    if readiness.on is None:
        return f"in {format_time(readiness.ahead, record.unit)}" if readiness.ahead else "now"
    return f"on {day_words(last_day(readiness.on), None if with_year else record.as_of)}"


def verdict_words(readiness: Readiness, assessment: Assessment) -> str:
    # On the day itself, limits are counted and not forecast.
    is_counted = not assessment.plan.ahead and readiness.project.forecast.target is None
    if is_counted and assessment.chance in (0, 1):
        outcome = "Ready" if assessment.chance else "Not ready"
        return f"{outcome} {when_words(readiness)}, by these criteria."
    # The word follows the figure as it is shown.
    share = round(assessment.chance, 2)
    verdict = "Likely to" if share >= LIKELY else "May" if share >= EVEN else "Not likely to"
    return f"{verdict} be ready {when_words(readiness)}: {chance(assessment.chance)} chance."


def passing_words(record: FailureRecord, assessment: Assessment) -> str:
    """From when the chance stays above a half, and above 80%. A lone target has one today too."""
    if [each.kind for each in assessment.criteria] == ["target"]:
        return sentences(
            f"Today it is {chance(assessment.curve[1][0])}.", _passing(record, assessment)
        )
    today = assessment.curve[1][0]
    slips = assessment.plan.ahead and today == 1 and round(assessment.chance, 2) < LIKELY
    return sentences("All the criteria hold today." * bool(slips), _passing(record, assessment))


def _passing(record: FailureRecord, assessment: Assessment) -> str:
    # A chance that is shown as 50% has passed it.
    if not assessment.plan.ahead and assessment.chance == 1:
        return ""
    even, likely = (assessment.passes(each - _HALF_A_POINT) for each in (EVEN, LIKELY))
    if likely == 0:
        return f"The chance is over {LIKELY:.0%} from now on."
    passed = [f"{s:.0%} {_around(record, t)}" for s, t in ((EVEN, even), (LIKELY, likely)) if t]
    if likely:
        return f"The chance passes {listed(passed)}."
    if round(assessment.chance, 2) >= LIKELY:
        falls = assessment.chance >= LIKELY and not assessment.plan.beyond_reach
        return "The chance is lower on a later day." * falls
    if passed:
        return f"The chance passes {passed[0]}; {LIKELY:.0%} is not in sight."
    if (reach := assessment.plan.reach) <= assessment.plan.ahead:
        return ""
    later = chance(float(np.interp(reach, *assessment.curve)))
    return f"A release {_around(record, reach)} would have a chance of {later}."


def what_if_words(what_if: WhatIf) -> str:
    """Such as "fixing at 1.5 times the pace"."""
    paces = (("fixing", what_if.fix_pace), ("testing", what_if.test_effort))
    parts = [f"{what} at {pace:g}{TIMES} the pace" for what, pace in paces if pace != 1]
    if what_if.days_off:
        parts.append(f"days off {DaysOff.parse(what_if.days_off).describe()}")
    return listed(parts)


def pace_words(assessment: Assessment) -> str:
    """The pace of fixing that would give 80%. Empty where that is not the question."""
    limits_open = any(each.kind == "open" for each in assessment.criteria)
    if not (limits_open and assessment.plan.ahead) or round(assessment.chance, 2) >= LIKELY:
        return ""
    if (pace := assessment.pace_needed(LIKELY)) is None:
        return f"Even fixing {FASTEST_PACE:g}{TIMES} as fast would not give {LIKELY:.0%}."
    return f"Fixing {pace:g}{TIMES} as fast would give {LIKELY:.0%}."


def caution_words(readiness: Readiness, is_planned: bool = True) -> str:
    """What limits this verdict in particular. A day that is only proposed cannot be missed."""
    source, on = readiness.project.source, readiness.on
    is_live = is_planned and readiness.ahead and source and (source.path or source.origin)
    return sentences(
        _pooled_words(readiness.project),
        "The planned day has passed." if is_live and on and last_day(on) < date.today() else "",
        "The planned day is further off than such forecasts have been checked."
        * readiness.forecast.plan.beyond_reach,
        *readiness.forecast.warnings,
    )


def warning_words(project: Project, most_words: int = _MOST_WORDS) -> str:
    """The doubts about the data or, if they take too many words, how many there are."""
    warnings = project.source.warnings if project.source else ()
    if len((text := sentences(*warnings)).split()) <= max(most_words, 0):
        return text
    return f"Reading the data gave {counted(len(warnings), 'warning')}: see the full report."


def _pooled_words(project: Project) -> str:
    record = project.selected
    if release_name(project) or not record.start or record.kind == "counts":
        return ""
    versions = (set(cells) for heading, cells in record.columns.items() if is_version(heading))
    is_pooled = any(len(each - {None, ""}) > 1 for each in versions)
    return "Several releases are counted together." * is_pooled


def _around(record: FailureRecord, ahead: float) -> str:
    calendar = Calendar.of(record)
    day = calendar and calendar.last_day(record.duration + ahead)
    if day:
        return f"around {day_words(day, record.as_of)}"
    return f"in about {rough_time(ahead, record.unit)}"
