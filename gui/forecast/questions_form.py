"""The questions put to the forecast: the target and horizon in a bar, and the rest in a form."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QLabel, QWidget

from analysis.core.conditional import MAX_NEXT_POINTS
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import (
    Costs,
    Demonstration,
    ForecastSettings,
    Target,
)
from analysis.presentation.dates import Calendar, date_after
from analysis.presentation.numbers import format_number, format_time, singular
from gui.state import AppState
from gui.widgets import Choice, NumberField, Text, complain, plain_tooltip

_COSTS = ("testing", "fix_in_test", "field_failure")
_FIELD_WIDTH = 11
"""In the bar, in digits."""


class HorizonField(NumberField):
    """A length of time. For dated data it also takes the date on which that time ends."""

    record: FailureRecord | None = None

    def _typed(self) -> float | None:
        calendar, text = self.record and Calendar.of(self.record), self.text().strip()
        if not (self.record and calendar and text.count("-") > 1):
            return super()._typed()
        try:
            ahead = calendar.time(datetime.fromisoformat(text)) - self.record.duration
        except ValueError:
            ahead = 0.0
        if ahead <= 0:
            raise ValueError(f"Type a number, or a date after {date_after(self.record, 0)}.")
        return round(ahead, 6)


class QuestionsForm(QWidget):
    """`fields` are named as in the settings. Two of them stand in `bar`, which the tab places."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.fields: dict[str, NumberField] = {}
        self._form = QFormLayout(self, verticalSpacing=4)
        self._form.setContentsMargins(0, 4, 0, 0)
        self._units = Text(tone="note")
        self._units.setWordWrap(False)
        self._form.addRow(self._units)
        self.target_kind = Choice(
            "Kind of target",
            {"mtbf": "MTBF", "intensity": "Intensity", "reliability": "Reliability"},
        )
        self.target_kind.activated.connect(self._change_target_kind)
        tip = "What must be reached before release. "
        tip += "An intensity is per unit of time; a reliability, such as 0.99, is over the mission."
        self._keep("target", NumberField("Target", "none", minimum=0), tip)
        tip = "The time in which to count the failures to come. Dated data also take a date."
        self._horizon = HorizonField("Horizon", "-", minimum=0)
        self._keep("horizon", self._horizon, tip)
        self.target_unit, self.horizon_unit = Text(tone="note"), Text(tone="note")
        self.bar = self._build_bar()
        self._heading("Looking ahead")
        self._add("mission_time", "Mission time", "How long it must run without failing.", "-")
        self._add("level", "Interval level", "How often the intervals should hold, as 0.9.")
        tip = f"How many of the next failures or intervals to list, up to {MAX_NEXT_POINTS}."
        self._add("next_points", "Next points", tip, whole=True)
        self._add("seed", "Seed", "The same seed gives the same intervals.", whole=True)
        self._heading("Costs")
        self._add("testing", "Testing", "The cost of one unit of test time.", "none")
        self._add("fix_in_test", "Fix in test", "The cost of a fault found in test.", "none")
        self._add("field_failure", "Field failure", "The cost of a failure after release.", "none")
        self._add("field_time", "Time in the field", "How long the release will be in use.", "-")
        self._heading("Demonstration chart")
        self._add("objective_mtbf", "Objective MTBF", "The MTBF to demonstrate.", "-")
        self._add("consumer_risk", "Consumer's risk", "The risk of accepting bad software.")
        self._add("supplier_risk", "Supplier's risk", "The risk of rejecting good software.")
        tip = "The discrimination ratio: bad software fails this many times as often as allowed."
        self._add("discrimination", "Discrimination", tip)
        self._add("first", "From point", "The point at which the demonstration began.", whole=True)
        self._shown: ForecastSettings | None = None
        state.opened.connect(self._forget)
        state.project_changed.connect(self._load)
        self._load()

    def _build_bar(self) -> QWidget:
        bar = QWidget()
        row = QHBoxLayout(bar)
        row.setContentsMargins(4, 0, 0, 0)
        for name, text, before, unit in (
            ("target", "&Target", [self.target_kind], self.target_unit),
            ("horizon", "Hori&zon", [], self.horizon_unit),
        ):
            label, field = QLabel(text), self.fields[name]
            label.setBuddy(field)
            field.setFixedWidth(_FIELD_WIDTH * self.fontMetrics().horizontalAdvance("0"))
            unit.setWordWrap(False)
            for widget in (label, *before, field, unit):
                row.addWidget(widget)
            row.addSpacing(14)
        row.addStretch()
        return bar

    def _heading(self, text: str) -> None:
        heading = Text(text, "heading")
        heading.setWordWrap(False)
        self._form.addRow(heading)

    def _add(
        self, name: str, label: str, tip: str, placeholder: str = "", whole: bool = False
    ) -> None:
        field = NumberField(label, placeholder, minimum=0, whole=whole)
        field.setMinimumWidth(60)
        self._keep(name, field, tip)
        self._form.addRow(label, field)

    def _keep(self, name: str, field: NumberField, tip: str) -> None:
        self.fields[name] = field
        field.setToolTip(plain_tooltip(tip))
        field.changed.connect(partial(self._store, field))

    def _change_target_kind(self) -> None:
        # A number typed for one kind of target would mean something else for another.
        project, field = self._state.project, self.fields["target"]
        target = project.forecast.target if project else None
        if target and target.kind != self.target_kind.value():
            field.set_value(None)
            self._store(field)
        self._load()
        field.setFocus()

    def _store(self, field: NumberField) -> None:
        project = self._state.project
        if project is None:
            return
        try:
            self._shown = self._typed(project.forecast)
        except InputError as error:
            complain(field, str(error))
            field.set_value(None)
            self._fill(project.forecast)
        else:
            self._state.update(forecast=self._shown)

    def _typed(self, settings: ForecastSettings) -> ForecastSettings:
        given = {name: v for name, field in self.fields.items() if (v := field.value()) is not None}
        costs = None
        if all(name in given for name in _COSTS):
            testing, fix, failure = (given[name] for name in _COSTS)
            costs = Costs(testing, fix, failure, given.get("field_time"))
        return replace(
            settings,
            horizon=given.get("horizon"),
            mission_time=given.get("mission_time"),
            level=given["level"],
            next_points=int(given["next_points"]),
            seed=int(given["seed"]),
            target=Target(self.target_kind.value(), given["target"]) if "target" in given else None,
            costs=costs,
            demonstration=Demonstration(
                given.get("objective_mtbf"),
                given["consumer_risk"],
                given["supplier_risk"],
                given["discrimination"],
                int(given["first"]),
            ),
        )

    def _forget(self) -> None:
        self._shown = None

    def _load(self) -> None:
        project = self._state.project
        self.setEnabled(project is not None)
        self.bar.setEnabled(project is not None)
        self._horizon.record = project.selected if project else None
        if project is None:
            return
        if project.forecast != self._shown:
            for field in self.fields.values():
                field.set_value(None)
            self._fill(project.forecast)
        unit = project.selected.unit
        self._units.setText(f"Times in {unit or 'the data unit'}")
        self.target_unit.clear()
        self.horizon_unit.clear()
        with suppress(InputError):
            questions = Questions.of(project.selected, project.forecast)
            self._name_units(questions)
            for name in ("horizon", "mission_time", "field_time", "objective_mtbf"):
                default = getattr(questions, name)
                self.fields[name].setPlaceholderText(format_number(default) if default else "none")

    def _name_units(self, questions: Questions) -> None:
        record, times = questions.record, questions.record.unit or "time units"
        units = {
            "mtbf": times,
            "intensity": f"per {singular(record.unit)}",
            "reliability": f"over {format_time(questions.mission_time, record.unit)}",
        }
        self.target_unit.setText(units[self.target_kind.value()])
        until = f", to {date_after(record, questions.horizon)}" if Calendar.of(record) else ""
        self.horizon_unit.setText(times + until)

    def _fill(self, settings: ForecastSettings) -> None:
        """Costs that are only partly typed are not in the settings, and stay as they are."""
        self._shown = settings
        values = vars(settings) | vars(settings.demonstration)
        values |= vars(settings.costs) if settings.costs else {}
        values["target"] = settings.target and settings.target.value
        for name in self.fields.keys() & values.keys():
            self.fields[name].set_value(values[name])
        if settings.target:
            self.target_kind.set_value(settings.target.kind)
