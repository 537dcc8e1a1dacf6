"""When observation began and ended. For data from a file or a tracker, both are reading options."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from analysis.data.record import FailureRecord
from analysis.data.spans import typed_moment
from analysis.errors import InputError
from analysis.io.options import LATEST
from analysis.presentation.scope import moment_words
from analysis.project.project import Project
from gui.editing.closings import with_bugs_in_step
from gui.editing.table_edits import set_end
from gui.layouts import NO_MARGINS, row
from gui.state import AppState
from gui.widgets import complain

_WIDEST = "2026-06-30 23:59"
_FRAME_WIDTH = 16


class _DateField(QWidget):
    """`shown` gives a record's date as text, and `edit` sets it where there is no source."""

    def __init__(
        self,
        state: AppState,
        name: str,
        option: str,
        shown: Callable[[FailureRecord], str],
        edit: Callable[[FailureRecord, str], FailureRecord],
    ) -> None:
        super().__init__()
        self._state, self._name, self._option = state, name, option
        self._shown, self._edit = shown, edit
        self.date = QLineEdit(placeholderText="yyyy-mm-dd")
        self.date.setAccessibleName(name)
        self.date.setMaximumWidth(self.fontMetrics().horizontalAdvance(_WIDEST) + _FRAME_WIDTH)
        self.setFocusProxy(self.date)
        self._row = row(self.date, on=self, spacing=4, margins=NO_MARGINS)
        self._row.addStretch()
        self.date.editingFinished.connect(self._take)
        state.project_changed.connect(self._follow)

    def _follow(self) -> None:
        project = self._state.project
        self.date.setText(self._shown(project.record) if project else "")

    def _take(self) -> None:
        project, text = self._state.project, self.date.text().strip()
        if project is None or text == self._shown(project.record):
            return
        self._follow()
        try:
            if text:
                typed_moment(text)
            if _can_be_read_again(project):
                self._state.reread_requested.emit({self._option: text or None})
                return
            record = with_bugs_in_step(project.record, self._edit(project.record, text))
            self._state.edit(f"Set {self._name.lower()}", project.with_record(record))
        except InputError as error:
            complain(self.date, str(error))


class StartField(_DateField):
    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Start date", "start", _start_text, _set_start)
        self.setToolTip("When testing began. The clock starts there.")
        self._follow()


class AsOfField(_DateField):
    """With an offer of the source's latest closing or update, where that is later."""

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "As-of date", "end", _end_text, set_end)
        self.setToolTip("The last day that the data cover. Days without a failure count too.")
        self.offer = QPushButton(flat=True)
        self.offer.setToolTip("The latest closing or update in the source.")
        self._row.insertWidget(1, self.offer)
        self.offer.clicked.connect(lambda: state.reread_requested.emit({"end": LATEST}))
        self._follow()

    def _follow(self) -> None:
        super()._follow()
        project = self._state.project
        latest = project.source.latest if project and project.source else None
        as_of = project.record.as_of if project and _can_be_read_again(project) else None
        self.offer.setVisible(bool(latest and as_of and latest.date() > as_of))
        self.offer.setText(f"Use {latest:%Y-%m-%d}" if latest else "")


def _can_be_read_again(project: Project) -> bool:
    return bool(project.source and (project.source.path or project.source.origin))


def _start_text(record: FailureRecord) -> str:
    return (
        record.start.isoformat(" ", "minutes")[:16].removesuffix(" 00:00") if record.start else ""
    )


def _end_text(record: FailureRecord) -> str:
    return moment_words(record) if record.end else ""


def _set_start(record: FailureRecord, text: str) -> FailureRecord:
    """Dates data that have none. In dated data the failures keep their dates."""
    start = typed_moment(text) if text else None
    if start is None or (time := record.time_at(start)) is None:
        return replace(record, start=start)
    if record.kind == "counts" or not record.points or time > record.lengths[0]:
        raise InputError("To leave out the first points, type that date in the first Range box.")
    return replace(
        record, start=start, lengths=np.append(record.lengths[0] - time, record.lengths[1:])
    )
