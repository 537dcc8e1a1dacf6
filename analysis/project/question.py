"""The question put to a forecast, kept as typed, and the numbers that it means for a record."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.data.quantities import WORKING
from analysis.data.record import FailureRecord
from analysis.data.spans import is_date, span_in, span_parts, span_text, time_until
from analysis.errors import InputError
from analysis.forecasting.settings import (
    Costs,
    ForecastSettings,
    Target,
    TargetKind,
    default_horizon,
    default_mission_time,
)

_NAMES = {
    "horizon": "horizon",
    "mission_time": "mission time",
    "target": "target",
    "objective_mtbf": "objective MTBF",
    "testing_cost": "cost of testing",
    "field_time": "time in the field",
}
_ONE = "1"
"""One unit as typed, which with days off is less than one on the record's clock."""
_NUMBER = r"[-+]?[\d.]+(?:e[-+]?\d+)?"
_RATE = re.compile(
    rf"(?P<amount>{_NUMBER})\s*(?:(?:failure|bug|defect|fault)s?\s*)?"
    r"(?:/|\b(?:per|an?|in|every)\b)\s*(?P<span>.+)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Question:
    """Each text is empty where it is not asked. A plain number is in the data's unit."""

    target_kind: TargetKind = "mtbf"
    target: str = ""
    """An MTBF ("3 days"), an intensity ("2 per week", "2/7") or a reliability ("0.99", "99%")."""
    horizon: str = ""
    """A length ("6 weeks") or a deadline ("2026-06-30")."""
    mission_time: str = ""
    objective_mtbf: str = ""
    testing_cost: str = ""
    """A rate, such as "800 per day"."""
    fix_cost: float | None = None
    field_cost: float | None = None
    field_time: str = ""
    rounding_unit: float = 1.0
    """The unit in which the default times are rounded, measured in the data's present unit."""

    def __post_init__(self) -> None:
        if not 0 < self.rounding_unit < math.inf:
            raise InputError("The unit in which default times are rounded must be above zero.")
        Costs(1.0, self.fix_cost or 0.0, 1.0 if self.field_cost is None else self.field_cost)

    @classmethod
    def of(cls, settings: ForecastSettings) -> Question:
        """The settings' own numbers, as if they had been typed."""
        target, costs = settings.target, settings.costs
        return cls(
            target.kind if target else "mtbf",
            _text(target.value if target else None),
            _text(settings.horizon),
            _text(settings.mission_time),
            _text(settings.demonstration.objective_mtbf),
            _text(costs.testing if costs else None),
            costs.fix_in_test if costs else None,
            costs.field_failure if costs else None,
            _text(costs.field_time if costs else None),
        )

    @property
    def has_deadline(self) -> bool:
        return is_date(self.horizon)


@dataclass(frozen=True)
class Resolution:
    settings: ForecastSettings
    """A refused text counts as not given."""
    refusals: Mapping[str, str]
    """By field of the question, why it has no meaning for the record."""


@dataclass(frozen=True)
class TargetUnit:
    """The length of time in which a target was stated."""

    length: float
    """In the record's unit."""
    count: float
    unit: str | None
    """With `count`, what it is called: 14 and "days" for "2 per 14 days"."""


def resolve(question: Question, settings: ForecastSettings, record: FailureRecord) -> Resolution:
    """`settings` with the question's target, times and costs, as numbers in the record's unit."""
    numbers, refusals = _numbers(question, record)
    horizon, mission = numbers.get("horizon"), numbers.get("mission_time")
    if question.rounding_unit != 1 and record.duration and not horizon:
        size = question.rounding_unit
        duration = float(f"{record.duration / size:.12g}")
        horizon = size * default_horizon(duration)
        mission = mission or size * default_mission_time(duration, record.failures)
    target = Target(question.target_kind, numbers["target"]) if "target" in numbers else None
    costs, fix, field = None, question.fix_cost, question.field_cost
    if "testing_cost" in numbers and fix is not None and field is not None:
        costs = Costs(numbers["testing_cost"], fix, field, numbers.get("field_time"))
    plan = replace(settings.demonstration, objective_mtbf=numbers.get("objective_mtbf"))
    settings = replace(settings, horizon=horizon, mission_time=mission, target=target)
    return Resolution(replace(settings, costs=costs, demonstration=plan), refusals)


def revised(question: Question, record: FailureRecord, **changes: Any) -> Question:
    """With some fields changed. Raises InputError if that makes a text meaningless."""
    after = replace(question, **changes)
    refused_before = _numbers(question, record)[1]
    for name, cause in _numbers(after, record)[1].items():
        if name in changes or name not in refused_before:
            raise InputError(cause)
    return after


def carried_over(question: Question, before: FailureRecord, after: FailureRecord) -> Question:
    """The question that means for `after` what this one meant for `before`.

    Plain numbers get the name of their unit. Where names cannot convey the change, as with
    eight hours to a day, they are converted instead.
    """
    factor = _rescaling(before, after)
    if factor == 1 or (factor is None and before.unit == after.unit):
        return question
    named = _with_unit(question, before)
    if factor is None:
        return replace(named, rounding_unit=1.0)
    meant, changes = _numbers(named, after)[0], dict[str, Any]()
    for name, number in _numbers(question, before)[0].items():
        power = _dimension(question, name)
        wanted = number * factor**power
        if not (is_date(getattr(question, name)) or math.isclose(meant.get(name, 0.0), wanted)):
            changes[name] = _text(float(f"{wanted / span_in(after, _ONE) ** power:.15g}"))
    size = question.rounding_unit * factor
    return replace(named, rounding_unit=1.0 if math.isclose(size, 1) else size, **changes)


def kind_implied(text: str) -> TargetKind | None:
    """The kind of target that a text shows itself to be. None for a plain number."""
    text = text.strip()
    if _RATE.fullmatch(text):
        return "intensity"
    if text.endswith("%"):
        return "reliability"
    return "mtbf" if re.fullmatch(rf"{_NUMBER}\s*[^\W\d]+", text) else None


def plain_unit(record: FailureRecord) -> str | None:
    """The unit of a number typed without one. Days off do not change it."""
    return record.unit if span_in(record, _ONE) == 1 else (record.unit or "").removeprefix(WORKING)


def target_unit(question: Question, record: FailureRecord) -> TargetUnit:
    """A week for "2 per week", and a day for "3 days". With no such target, the record's unit."""
    text, power = question.target.strip(), _dimension(question, "target")
    if not power or "target" not in _numbers(question, record)[0]:
        return TargetUnit(1.0, 1.0, record.unit)
    rate = _RATE.fullmatch(text)
    span = rate["span"] if rate else span_parts(text)[1] or _ONE
    count, unit = span_parts(span)
    return TargetUnit(_length(span, record, span_in), count, unit or plain_unit(record))


def _numbers(question: Question, record: FailureRecord) -> tuple[dict[str, float], dict[str, str]]:
    numbers: dict[str, float] = {}
    refusals: dict[str, str] = {}
    for name, label in _NAMES.items():
        if text := getattr(question, name).strip():
            try:
                numbers[name] = _number(question, name, text, record)
            except InputError as error:
                refusals[name] = f'The {label} "{text}" cannot be used. {error}'
    return numbers, refusals


def _number(question: Question, name: str, text: str, record: FailureRecord) -> float:
    power = _dimension(question, name)
    if power == 0:
        return _reliability(question, text)
    if power < 0:
        value = _rate(text, record)
    elif name == "horizon":
        value = _length(text, record, time_until)
        if is_date(text) and not value:
            raise InputError("That day has come. Choose a later one.")
    elif _RATE.fullmatch(text):
        raise InputError("That is a rate. Give a length of time, such as 3 days.")
    else:
        value = _length(text, record, span_in)
    if not 0 < value < math.inf:
        raise InputError("It must be a number above 0.")
    return value


def _dimension(question: Question, name: str) -> int:
    """The power of time: 1 for a length, -1 for a rate, 0 for a chance."""
    if name == "target":
        return {"mtbf": 1, "intensity": -1, "reliability": 0}[question.target_kind]
    return -1 if name == "testing_cost" else 1


def _length(text: str, record: FailureRecord, read: Callable[[FailureRecord, str], float]) -> float:
    if not record.unit:
        text = re.sub(r"time units?$", "", text) or "1"
    number = _plain(text)
    return number if number is not None and not 0 < number < math.inf else read(record, text)


def _rate(text: str, record: FailureRecord) -> float:
    if (number := _plain(text)) is not None:
        return number / span_in(record, _ONE)
    found = _RATE.fullmatch(text)
    if not found or (amount := _plain(found["amount"])) is None:
        raise InputError("Give a rate, such as 2 per week, 2/7 or 0.25.")
    length = _length(found["span"], record, span_in)
    return amount / length if length > 0 else math.nan


def _reliability(question: Question, text: str) -> float:
    number = _plain(text.removesuffix("%"))
    chance = (number or 0.0) / (100 if text.endswith("%") else 1)
    if not 0 < chance < 1:
        raise InputError("A reliability must be a number above 0 and below 1, such as 0.99 or 99%.")
    if question.has_deadline and not question.mission_time.strip():
        raise InputError("Give a mission time too, as the time to a deadline keeps shrinking.")
    return chance


def _plain(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _text(number: float | None) -> str:
    return "" if number is None else repr(float(number)).removesuffix(".0")


def _with_unit(question: Question, record: FailureRecord) -> Question:
    def named(plain: str) -> str:
        text = span_text(record, span_in(record, plain)) + ("" if record.unit else " time units")
        return text.removesuffix("s") if text.startswith("1 ") else text

    changes: dict[str, Any] = {}
    for name in _numbers(question, record)[0]:
        text, power = getattr(question, name).strip(), _dimension(question, name)
        rate = _RATE.fullmatch(text)
        amount, span = rate.groups() if rate else (text, "1")
        if power < 0 and _plain(span) is not None:
            changes[name] = f"{amount} per {named(span).removeprefix('1 ')}"
        elif power > 0 and _plain(text) is not None:
            changes[name] = named(text)
    return replace(question, **changes)


def _rescaling(before: FailureRecord, after: FailureRecord) -> float | None:
    """The factor by which every time was multiplied, if nothing else differs."""
    if before.unit_seconds is not None and after.unit_seconds is None:
        return None  # On equal intervals, any formula looks like a factor.
    if not (before.duration and after.duration and np.array_equal(before.counts, after.counts)):
        return None
    factor = after.duration / before.duration
    if not np.allclose(after.ends, before.ends * factor, rtol=1e-9, atol=0):
        return None
    return 1.0 if math.isclose(factor, 1) else factor
