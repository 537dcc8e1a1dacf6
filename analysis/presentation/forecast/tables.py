"""The answers as tables: all of one model's, or one kind of answer for every model."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from analysis.data.record import Cell, FailureRecord
from analysis.forecasting.answers import Answers, Estimate
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Column, Table, pairs_table
from analysis.presentation.dates import NEVER, Calendar, date_after
from analysis.presentation.forecast import wording
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.numbers import (
    format_cell,
    format_number,
    format_time,
    singular,
    with_unit,
)
from analysis.presentation.phrases import percent, sentences, status_word
from analysis.presentation.precision import Quantity, rounded_together

Cells = tuple[tuple[Cell, str], ...]
"""An estimate and the ends of its interval, each exact and as it reads."""
_NO_CELLS: Cells = ((None, format_cell(None)),) * 3
_NO_DATE, _UNKNOWN = "no date", "not known"


@dataclass(frozen=True)
class _Question:
    label: str
    heading: str
    read: Callable[[Answers], Estimate | None]
    quantity: Quantity = "amount"
    is_wait: bool = False
    dated_by: FailureRecord | None = None
    """Gives a wait as dates after the end of this record."""

    def cells(self, answers: Answers | None) -> Cells:
        if answers is None or (estimate := self.read(answers)) is None:
            return _NO_CELLS
        # Auto never claims that a number is infinite, only that the data do not bound it.
        endless = _UNKNOWN if answers.growth else None
        if self.is_wait:
            endless = _NO_DATE if answers.growth else NEVER
        cells = _cells(estimate, self.quantity, endless)
        if (record := self.dated_by) is None:
            return cells
        days = (text if isinstance(t, str | None) else date_after(record, t) for t, text in cells)
        return tuple((day, day) for day in days)


def answers_table(context: ForecastContext, answers: Answers) -> Table:
    asked = [question for group in _questions(context).values() for question in group]
    rows = [question.cells(answers) for question in asked]
    columns = (
        Column("Question", [each.label for each in asked]),
        *_columns(context, "Estimate", rows),
    )
    return Table(f"Answers of {context.model.name}", columns, note=_interval_note(context))


def next_points_table(context: ForecastContext, answers: Answers) -> Table:
    record, points = context.record, answers.next_points
    estimates = [points[index] for index in range(points.values.size)]
    first = context.forecast.first + record.points
    numbers = range(first, first + len(estimates))
    if record.kind == "counts":
        length = context.questions.interval_length
        columns = [Column("Interval", numbers, decimals=0)]
        if Calendar.of(record):
            starts = [date_after(record, length * index) for index in range(len(estimates))]
            columns.append(Column("From", starts))
        counts = [_cells(each, "count") for each in estimates]
        columns += _columns(context, "Failures expected", counts)
        note = f"Each interval lasts {format_time(length, record.unit)}."
        return Table(f"Next intervals, by {context.model.name}", tuple(columns), note=note)
    heading = with_unit("Median time from now", record.unit)
    columns = [Column("Failure", numbers, decimals=0)]
    columns += _columns(context, heading, [_cells(each, endless=NEVER) for each in estimates])
    if Calendar.of(record):
        columns.append(Column("Date", [date_after(record, each.value) for each in estimates]))
    return Table(f"Next failures, by {context.model.name}", tuple(columns))


def comparison_tables(context: ForecastContext) -> tuple[Table, ...]:
    models = context.forecast.models
    tables: list[Table] = []
    names, keys = Column("Model", [m.name for m in models]), tuple(m.id for m in models)
    results = [context.forecast.results.get(model.id) for model in models]
    tests = ["rejected" if each and context.rejects(each) else "" for each in results]
    for title, asked in _questions(context).items():
        columns = [names]
        if not tables:
            columns.append(Column("Status", [status_word(model.status) for model in models]))
        for question in asked:
            rows = [question.cells(model.answers) for model in models]
            columns += _columns(context, question.heading, rows, question.label)
        if any(tests):
            columns.append(Column("Fit test", tests, "Do not plan by a rejected model's figures."))
        legend = "; ".join(question.label for question in asked)
        note = f"{legend}. Low and High bound the {context.interval_name} of each."
        tables.append(Table(f"{title}, by model", tuple(columns), keys, note))
    return tuple(tables)


def forecast_settings_table(context: ForecastContext) -> Table:
    project, unit, settings = context.project, context.record.unit, context.project.forecast
    day = wording.horizon_date(project)
    rows = {
        "Horizon": wording.length_words(project, "horizon") + (f", to {day}" if day else ""),
        "Mission time": wording.length_words(project, "mission_time"),
        "Interval level": percent(settings.level),
        "Target": wording.target_words(project) if settings.target else "none",
    }
    if context.forecast.fitting.likelihood(context.record.kind).dispersed:
        rows["Scatter about Poisson-process models"] = "negative binomial"
    if costs := settings.costs:
        rows[f"Cost of testing, per {singular(unit)}"] = format_number(costs.testing)
        rows["Cost of a fix in test"] = format_number(costs.fix_in_test)
        rows["Cost of a failure in the field"] = format_number(costs.field_failure)
        rows["Time in the field"] = wording.length_words(project, "field_time")
    rows["Seed"] = str(settings.seed)
    return pairs_table("Forecast settings", rows.items())


def _questions(context: ForecastContext) -> dict[str, list[_Question]]:
    project, unit = context.project, context.record.unit
    mission, horizon = wording.length_words(project, "mission_time"), wording.horizon_words(project)
    per, between = wording.rate_unit(project).length, wording.mtbf_unit(project)

    def waits(goal: str, read: Callable[[Answers], Estimate | None]) -> list[_Question]:
        time = _Question(with_unit(f"Test time to {goal}", unit), "Test time", read, is_wait=True)
        date = replace(time, label=f"Date of {goal}", heading="Date", dated_by=context.record)
        return [time, date] if Calendar.of(context.record) else [time]

    intensity = f"Present intensity ({wording.per_words(project)})"
    mtbf = with_unit("Present MTBF", between.unit)
    groups = {
        "The present": [
            _Question(intensity, "Intensity", lambda a: wording.scaled(a.intensity, per)),
            _Question(mtbf, "MTBF", lambda a: wording.scaled(a.mtbf, 1 / between.length)),
        ],
        "What lies ahead": [
            _Question(
                f"Reliability over {mission}", "Reliability", lambda a: a.reliability, "chance"
            ),
            _Question(f"Failures {horizon}", "Failures", lambda a: a.failures, "count"),
            _Question("Faults remaining", "Faults left", lambda a: a.remaining, "count"),
        ],
    }
    if project.forecast.target:
        label = "Failures to the target"
        groups["The target"] = [
            *waits("the target", lambda a: a.target.time if a.target else None),
            _Question(
                label, "Failures", lambda a: a.target.failures if a.target else None, "count"
            ),
        ]
    if project.forecast.costs:
        groups["The cheapest release"] = [
            *waits("lowest cost", lambda a: a.costs.time if a.costs else None),
            _Question(
                "Lowest cost, from now on", "Cost", lambda a: a.costs.cost if a.costs else None
            ),
        ]
    return groups


def _cells(estimate: Estimate, quantity: Quantity = "amount", endless: str | None = None) -> Cells:
    """`endless` is the word for infinity, where "unbounded" would mislead."""
    figures = estimate.value, estimate.low, estimate.high
    return tuple(
        (endless, endless) if endless and figure == math.inf else (figure, text)
        for figure, text in zip(figures, rounded_together(*figures, quantity), strict=True)
    )


def _columns(
    context: ForecastContext, heading: str, rows: Sequence[Cells], tooltip: str = ""
) -> tuple[Column, ...]:
    end = f"end of the {context.interval_name}"
    tooltips = {heading: tooltip, "Low": f"The lower {end}", "High": f"The upper {end}"}
    return tuple(
        Column(name, [cell for cell, _ in cells], tip, texts=[text for _, text in cells])
        for (name, tip), cells in zip(tooltips.items(), zip(*rows, strict=True), strict=True)
    )


def _interval_note(context: ForecastContext) -> str:
    by_likelihood = context.model.id != AUTO.id and context.forecast.fitting.method != "ml"
    return sentences(
        f"Low and High bound the {context.interval_name}, if testing and fixing go on as before.",
        "The intervals come from the likelihood, though the estimates do not." * by_likelihood,
    )
