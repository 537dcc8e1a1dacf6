"""The exit criteria as sentences to edit, each with its figures."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, zip_longest

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QMenu, QToolButton, QWidget

from analysis.data.backlog import has_closings
from analysis.presentation.numbers import UNDEFINED
from analysis.presentation.release.criteria import TARGETS, Standing, target_suffix
from analysis.presentation.scope import bug_noun
from analysis.project.project import Project
from analysis.release.settings import MOST_BUGS, Limit
from gui.fields import Count
from gui.layouts import NO_MARGINS, STRETCH, row
from gui.release.fields import SeverityButton, TypedField
from gui.widgets import Text, menu_button

_UNKNOWN = Standing(UNDEFINED, UNDEFINED, UNDEFINED, "")
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _label(text: str = "", tone: str = "plain") -> Text:
    label = Text(text, tone)
    label.setWordWrap(False)
    return label


class _Row:
    """One criterion's widgets, a cell of the grid each."""

    def __init__(self, *parts: QWidget) -> None:
        self.sentence = QWidget()
        row(*parts, STRETCH, on=self.sentence, spacing=6, margins=NO_MARGINS)
        self.figures = _label(), _label(), _label(tone="heading"), _label(tone="caution")
        for figure in self.figures[:-1]:
            figure.setAlignment(_RIGHT)
        self.remove = QToolButton(autoRaise=True)
        self.remove.setText("\N{MULTIPLICATION SIGN}")
        self.remove.setAccessibleName("Remove this criterion")
        self.remove.setToolTip("Remove this criterion")
        self.cells = self.sentence, *self.figures, self.remove
        self.fields = *(each for each in parts if not isinstance(each, QLabel)), self.remove

    def show_standing(self, standing: Standing) -> None:
        texts = standing.now, standing.forecast, standing.chance, standing.remark
        for label, text in zip(self.figures, texts, strict=True):
            label.setText(text)


class LimitRow(_Row):
    def __init__(self) -> None:
        self.most = Count("The most allowed", 0, MOST_BUGS)
        self.most.setFixedWidth(self.most.fontMetrics().horizontalAdvance("0") * 5 + 30)
        self.within = TypedField("The time in which new ones are counted", 13)
        self.within.setToolTip("A length of time, such as 2 weeks")
        self.severities, self._words = SeverityButton(), _label()
        super().__init__(_label("At most"), self.most, self._words, self.within, self.severities)

    def show_limit(self, limit: Limit, noun: str, severities: Sequence[str]) -> None:
        if limit.most != self.most.value():
            self.most.set_value(limit.most)
        is_new = limit.within is not None
        self._words.setText(f"new {noun}s in the last" if is_new else f"open {noun}s")
        self.within.setVisible(is_new)
        self.within.set_value(limit.within or "")
        self.severities.set_severities(severities, limit.severities)
        self.severities.setVisible(bool(severities or limit.severities))


class TargetRow(_Row):
    def __init__(self) -> None:
        self.value, self._words, self._suffix = TypedField("Target", 14), _label(), _label()
        super().__init__(self._words, self.value, self._suffix)

    def show_target(self, project: Project) -> None:
        self._words.setText(TARGETS[project.asked.target_kind])
        self.value.set_value(project.asked.target)
        self._suffix.setText(target_suffix(project))


class CriteriaGrid(QWidget):
    limits_edited = Signal(QWidget, tuple)
    """The field that was edited, and the limits that it leads to."""
    target_edited = Signal(QWidget, str)
    addition_asked = Signal(str)
    """"open", "new" or a kind of target."""

    def __init__(self) -> None:
        super().__init__()
        self.limits: tuple[Limit, ...] = ()
        self.rows: list[LimitRow] = []
        self.target = TargetRow()
        self._in_use: list[_Row] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(*NO_MARGINS)
        self._grid.setHorizontalSpacing(22)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(len(self.target.cells), 1)
        menu = QMenu(self)
        kinds = {"open": "Open bugs at most", "new": "New ones in a time at most", **TARGETS}
        self.additions = {
            kind: menu.addAction(text, partial(self.addition_asked.emit, kind))
            for kind, text in kinds.items()
        }
        self.add = menu_button("Add a &criterion", menu)
        self._grid.addWidget(self.add, 0, 0, Qt.AlignmentFlag.AlignLeft)
        self._heading = _label(tone="note")
        for place, label in enumerate(
            (_label("Now", "note"), self._heading, _label("Chance", "note")), 1
        ):
            self._grid.addWidget(label, 0, place, _RIGHT)
        for cell in self.target.cells:
            cell.setParent(self)
        edit_target = partial(self.target_edited.emit, self.target.value)
        self.target.value.entered.connect(edit_target)
        self.target.remove.clicked.connect(lambda: edit_target(""))

    def show_criteria(self, project: Project, severities: Sequence[str]) -> None:
        self.limits = project.release.limits
        while len(self.rows) < len(self.limits):
            self.rows.append(self._new_row(len(self.rows)))
        for each, limit in zip(self.rows, self.limits, strict=False):
            each.show_limit(limit, bug_noun(project.selected), severities)
        has_target = bool(project.asked.target.strip())
        if has_target:
            self.target.show_target(project)
        self._arrange([*self.rows[: len(self.limits)], *[self.target] * has_target])
        self.additions["open"].setEnabled(has_closings(project.selected))
        for kind in TARGETS:
            self.additions[kind].setEnabled(not has_target)

    def show_standings(self, heading: str, standings: Sequence[Standing]) -> None:
        self._heading.setText(heading or "Forecast")
        for each, standing in zip_longest(self._in_use, standings[: len(self._in_use)]):
            each.show_standing(standing or _UNKNOWN)

    def _arrange(self, rows: list[_Row]) -> None:
        if rows and rows == self._in_use:
            return
        self._in_use = rows
        for each in (*self.rows, self.target):
            each.show_standing(_UNKNOWN)
            for place, cell in enumerate(each.cells):
                self._grid.removeWidget(cell)
                if each in rows:
                    self._grid.addWidget(cell, rows.index(each) + 1, place)
                cell.setVisible(each in rows)
        for first, second in pairwise([self.add, *(f for each in rows for f in each.fields)]):
            self.setTabOrder(first, second)

    def _new_row(self, place: int) -> LimitRow:
        made = LimitRow()

        def edit(field: QWidget, *limits: Limit) -> None:
            self.limits_edited.emit(
                field, (*self.limits[:place], *limits, *self.limits[place + 1 :])
            )

        made.most.changed.connect(lambda n: edit(made.most, replace(self.limits[place], most=n)))
        made.within.entered.connect(
            lambda text: edit(made.within, replace(self.limits[place], within=text))
        )
        made.severities.changed.connect(
            lambda names: edit(
                made.severities, replace(self.limits[place], severities=tuple(names))
            )
        )
        made.remove.clicked.connect(lambda: edit(made.remove))
        for cell in made.cells:
            cell.setParent(self)
        return made
