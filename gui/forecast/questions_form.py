"""The questions put to the forecast: the target and horizon in a bar, and the rest in a form."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from analysis.core.conditional import MAX_NEXT_POINTS
from analysis.errors import InputError
from analysis.presentation.analyses.settings import Number, Setting, Typed
from analysis.presentation.forecast.wording import horizon_date, length_words
from analysis.presentation.numbers import singular
from analysis.presentation.phrases import sentences
from analysis.project.project import Project
from analysis.project.question import kind_implied, plain_unit
from gui.controls import Controls
from gui.layouts import STRETCH, row
from gui.state import AppState
from gui.widgets import Choice, Text

_KINDS = {"mtbf": "MTBF", "intensity": "Failure rate", "reliability": "Reliability"}
_FIELD_WIDTH = 15
"""In the bar, in digits."""
_TIMES = ("horizon", "mission_time", "field_time", "objective_mtbf")
_TEST = "forecast.demonstration"


def _asked(name: str, label: str, help: str, kind: type[Setting] = Typed) -> Setting:
    """A field of the question, which is kept as typed."""

    def write(project: Project, value: Any) -> Project:
        changes = {name: value.strip() if kind is Typed else value}
        if name == "target":
            changes["target_kind"] = kind_implied(changes[name]) or project.asked.target_kind
        return project.with_question(**changes)

    def read(project: Project) -> Any:
        return getattr(project.asked, name)

    return kind(f"question.{name}", label, help, default="none", read=read, write=write)


_TARGET = _asked("target", "Target", "what to reach before release, as 2 per week, 3 days or 99%")
_HORIZON = _asked("horizon", "Horizon", "how far to look, as 6 weeks or, if dated, 2026-06-30")
_ROWS = {
    "Looking ahead": (
        _asked("mission_time", "Mission time", "how long it must run without failing, as 8 hours"),
        Number("forecast.level", "Interval level", "how often the intervals should hold, as 0.9"),
        Number("forecast.next_points", "Next points", f"up to {MAX_NEXT_POINTS}", whole=True),
        Number("forecast.seed", "Seed", "the same seed gives the same intervals", whole=True),
    ),
    "Costs": (
        _asked("testing_cost", "Testing", "the cost of test time, as 800 per day"),
        _asked("fix_cost", "Fix in test", "the cost of a fault found in test", Number),
        _asked("field_cost", "Field failure", "the cost of a failure after release", Number),
        _asked("field_time", "Time in the field", "how long the release will be used, as 2 years"),
    ),
    "Demonstration chart": (
        _asked("objective_mtbf", "Objective MTBF", "the MTBF to demonstrate, as 3 days"),
        Number(f"{_TEST}.consumer_risk", "Consumer's risk", "of accepting bad software"),
        Number(f"{_TEST}.supplier_risk", "Supplier's risk", "of rejecting good software"),
        Number(f"{_TEST}.discrimination", "Discrimination", "bad over good failure rate"),
        Number(f"{_TEST}.first", "From point", "where the demonstration began", whole=True),
    ),
}


class QuestionsForm(QWidget):
    """`fields` are named as in the question and the settings. The tab places `bar`."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.fields = Controls(state)
        self.target_kind = Choice("Kind of target", _KINDS)
        self.target_kind.activated.connect(self._change_target_kind)
        self.target_unit, self.horizon_unit = Text(tone="note"), Text(tone="note")
        self.bar = self._build_bar()
        form = QFormLayout(self, verticalSpacing=4)
        form.setContentsMargins(0, 4, 0, 0)
        for heading, rows in _ROWS.items():
            form.addRow(Text(heading, "heading"))
            self.fields.add_rows(form, *rows)
            for each in rows:
                self.fields[each.name].setMinimumWidth(100)
        state.project_changed.connect(self._load)
        self._load()

    def _build_bar(self) -> QWidget:
        target, target_label = self.fields.add(_TARGET), QLabel("&Target")
        horizon, horizon_label = self.fields.add(_HORIZON), QLabel("Hori&zon")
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

    def _change_target_kind(self) -> None:
        # A number typed for one kind of target would mean something else for another.
        project, kind = self._state.project, self.target_kind.value()
        if project and kind != project.asked.target_kind:
            self._state.update(question=replace(project.asked, target_kind=kind, target=""))
        self.fields["target"].setFocus()

    def _load(self) -> None:
        project = self._state.project
        self.setEnabled(project is not None)
        self.bar.setEnabled(project is not None)
        if project is None:
            return
        self.fields.follow(project)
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
            self.fields.set_placeholder(name, length_words(project, name) if known else "none")
        self.fields.set_placeholder("testing_cost", f"per {singular(unit)}")
        times = unit or "time units"
        if asked.target_kind == "reliability":
            self.target_unit.setText(f"over {length_words(project, 'mission_time')}")
        elif not kind_implied(asked.target):
            per = f"per {singular(unit)}"
            self.target_unit.setText(times if asked.target_kind == "mtbf" else per)
        if not asked.has_deadline:
            plain = bool(asked.horizon) and not kind_implied(asked.horizon)
            day = horizon_date(project)
            self.horizon_unit.setText(sentences(times * plain, f"to {day}" if day else ""))
