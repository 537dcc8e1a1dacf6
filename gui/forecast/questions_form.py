"""The questions put to the forecast: the target and horizon in a bar, and the rest in a form."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFormLayout, QLabel, QLineEdit, QWidget

from analysis.core.conditional import MAX_NEXT_POINTS
from analysis.errors import InputError
from analysis.presentation.forecast.wording import horizon_date, length_words
from analysis.presentation.numbers import singular
from analysis.presentation.phrases import sentences
from analysis.project.project import Project
from analysis.project.question import kind_implied, plain_unit
from gui.layouts import STRETCH, row
from gui.state import AppState
from gui.widgets import Choice, NumberField, Text, complain, plain_tooltip

_KINDS = {"mtbf": "MTBF", "intensity": "Failure rate", "reliability": "Reliability"}
_FIELD_WIDTH = 15
"""In the bar, in digits."""
_ROWS = {
    "Looking ahead": (
        ("mission_time", "Mission time", "How long it must run without failing, as 8 hours."),
        ("level", "Interval level", "How often the intervals should hold, as 0.9."),
        ("next_points", "Next points", f"Failures or intervals to list, up to {MAX_NEXT_POINTS}."),
        ("seed", "Seed", "The same seed gives the same intervals."),
    ),
    "Costs": (
        ("testing_cost", "Testing", "The cost of test time, as 800 per day."),
        ("fix_cost", "Fix in test", "The cost of a fault found in test."),
        ("field_cost", "Field failure", "The cost of a failure after release."),
        ("field_time", "Time in the field", "How long the release will be in use, as 2 years."),
    ),
    "Demonstration chart": (
        ("objective_mtbf", "Objective MTBF", "The MTBF to demonstrate, as 3 days."),
        ("consumer_risk", "Consumer's risk", "The risk of accepting bad software."),
        ("supplier_risk", "Supplier's risk", "The risk of rejecting good software."),
        ("discrimination", "Discrimination", "Bad software fails this many times as often."),
        ("first", "From point", "The point at which the demonstration began."),
    ),
}
_TIMES = ("horizon", "mission_time", "field_time", "objective_mtbf")
_TEXTS = (*_TIMES, "target", "testing_cost")
_WHOLE = ("next_points", "seed", "first")


class QuestionsForm(QWidget):
    """`fields` are named as in the question and the settings. The tab places `bar`."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.fields: dict[str, QLineEdit] = {}
        self.target_kind = Choice("Kind of target", _KINDS)
        self.target_kind.activated.connect(self._change_target_kind)
        self.target_unit, self.horizon_unit = Text(tone="note"), Text(tone="note")
        self.bar = self._build_bar()
        form = QFormLayout(self, verticalSpacing=4)
        form.setContentsMargins(0, 4, 0, 0)
        for heading, rows in _ROWS.items():
            form.addRow(Text(heading, "heading"))
            for name, label, tip in rows:
                form.addRow(label, self._field(name, label, tip))
        state.project_changed.connect(self._load)
        self._load()

    def _build_bar(self) -> QWidget:
        tip = "What must be reached before release, such as 2 per week, 3 days or 99%."
        target, target_label = self._field("target", "Target", tip), QLabel("&Target")
        tip = "How far to look ahead, such as 6 weeks. Dated data also take a date: 2026-06-30."
        horizon, horizon_label = self._field("horizon", "Horizon", tip), QLabel("Hori&zon")
        for label, field, unit in (
            (target_label, target, self.target_unit),
            (horizon_label, horizon, self.horizon_unit),
        ):
            label.setBuddy(field)
            field.setFixedWidth(_FIELD_WIDTH * self.fontMetrics().horizontalAdvance("0"))
            unit.setWordWrap(False)
        horizon_label.setIndent(14)
        bar, targets = QWidget(), (target_label, self.target_kind, target, self.target_unit)
        row(
            *targets,
            horizon_label,
            horizon,
            self.horizon_unit,
            STRETCH,
            on=bar,
            margins=(4, 0, 0, 0),
        )
        return bar

    def _field(self, name: str, label: str, tip: str) -> QLineEdit:
        field: QLineEdit
        if name in _TEXTS:
            field = QLineEdit(placeholderText="none")
            field.setAccessibleName(label)
            field.editingFinished.connect(lambda: self._store(name, field.text().strip()))
        else:
            optional = "none" if name.endswith("_cost") else ""
            field = number = NumberField(label, optional, minimum=0, whole=name in _WHOLE)
            number.changed.connect(lambda: self._store(name, number.value()))
        field.setMinimumWidth(100)
        field.setToolTip(plain_tooltip(tip))
        self.fields[name] = field
        return field

    def _change_target_kind(self) -> None:
        # A number typed for one kind of target would mean something else for another.
        project, kind = self._state.project, self.target_kind.value()
        if project and kind != project.asked.target_kind:
            self._state.update(question=replace(project.asked, target_kind=kind, target=""))
        self.fields["target"].setFocus()

    def _store(self, name: str, value: Any) -> None:
        project = self._state.project
        if project is None or value == _values(project)[name]:
            return
        try:
            self._state.update(**_changed(project, name, value))
        except InputError as error:
            complain(self.fields[name], str(error))
            self._load()

    def _load(self) -> None:
        project = self._state.project
        self.setEnabled(project is not None)
        self.bar.setEnabled(project is not None)
        if project is None:
            return
        values = _values(project)
        for name, field in self.fields.items():
            if isinstance(field, NumberField):
                field.set_value(values[name])
            elif field.text() != values[name]:
                field.setText(values[name])
        self.target_kind.set_value(project.asked.target_kind)
        self.target_unit.clear()
        self.horizon_unit.clear()
        with suppress(InputError):
            self._show_defaults(project)

    def _show_defaults(self, project: Project) -> None:
        """A plain number gets its unit beside it, and an empty field shows what stands for it."""
        asked, unit = project.asked, plain_unit(project.selected)
        for name in _TIMES:
            known = name != "objective_mtbf" or project.forecast.target
            self.fields[name].setPlaceholderText(length_words(project, name) if known else "none")
        self.fields["testing_cost"].setPlaceholderText(f"per {singular(unit)}")
        times = unit or "time units"
        if asked.target_kind == "reliability":
            self.target_unit.setText(f"over {length_words(project, 'mission_time')}")
        elif not kind_implied(asked.target):
            per = f"per {singular(unit)}"
            self.target_unit.setText(times if asked.target_kind == "mtbf" else per)
        if not asked.has_deadline:
            plain, day = (
                bool(asked.horizon) and not kind_implied(asked.horizon),
                horizon_date(project),
            )
            self.horizon_unit.setText(sentences(times * plain, f"to {day}" if day else ""))


def _values(project: Project) -> dict[str, Any]:
    return vars(project.forecast) | vars(project.forecast.demonstration) | vars(project.asked)


def _changed(project: Project, name: str, value: Any) -> dict[str, Any]:
    """The field of the project that takes the value."""
    settings, typed = project.forecast, {name: value}
    if name == "target":
        typed["target_kind"] = kind_implied(value) or project.asked.target_kind
    if name in vars(project.asked):
        return {"question": project.with_question(**typed).question}
    if name in vars(settings):
        return {"forecast": replace(settings, **typed)}
    return {"forecast": replace(settings, demonstration=replace(settings.demonstration, **typed))}
