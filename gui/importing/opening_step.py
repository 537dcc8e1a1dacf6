"""The three questions that opening a tracker's bugs asks: which release, which bugs, as of when."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from analysis.io.document import Document
from analysis.io.options import LATEST, ReadOptions, RowFilter
from analysis.io.reading import Attempt, Reading, attempt
from analysis.io.releases import (
    Release,
    checked_reading,
    is_version,
    pooled,
    read_releases,
    release_in,
    releases_in,
)
from analysis.progress import Progress
from analysis.project.data_sets import project_of, switched
from analysis.project.project import Project
from analysis.wording import counted
from gui.dialogs import dialog_buttons
from gui.widgets import Choice, Text
from gui.worker import Worker

ALL = ""
RELEASE_TAB = "release"


def has_bug_fields(tried: Attempt) -> bool:
    """Whether it has closings or a version column: a quick test before `Export.of`."""
    if not (isinstance(tried.outcome, Reading) and tried.interpretation):
        return False
    record, source = tried.outcome.record, tried.outcome.source
    has_versions = any(map(is_version, tried.interpretation.table.names))
    return bool(record.start and (has_versions or source.origin or record.bugs is not None))


@dataclass(frozen=True)
class Export:
    """A tracker's bugs as they were first read, and their releases."""

    document: Document
    first: Attempt
    bug_filters: tuple[RowFilter, ...]
    releases: list[Release]
    chosen: str
    """The release to offer first."""

    @classmethod
    def of(cls, document: Document, tried: Attempt) -> "Export | None":
        """None for data that leave nothing to ask, as they have no releases and no closings."""
        if not has_bug_fields(tried):
            return None
        named = release_in(tried.options)
        whole = attempt(document, pooled(tried.options)) if named else tried
        if not (isinstance(reading := whole.outcome, Reading) and whole.interpretation):
            return None
        releases = releases_in(whole)
        if len(releases) < 2 and reading.record.bugs is None and not document.origin:
            return None
        # Where few bugs have a version, one release would be a small part of the truth.
        is_kept_up = 2 * sum(each.bugs for each in releases) >= reading.record.failures
        latest = releases[-1].name if releases and is_kept_up else ALL
        return cls(document, tried, whole.interpretation.filters, releases, named or latest)


def read_project(document: Document, options: ReadOptions, progress: Progress) -> Project:
    """With every release as a data set, if the options choose one."""
    if release := release_in(options):
        readings, position = read_releases(document, options, release, progress)
    else:
        readings, position = [attempt(document, options, progress).reading()], 0
    return replace(switched(project_of(readings), position), place=RELEASE_TAB)


def _preview(
    document: Document, options: ReadOptions, progress: Progress
) -> tuple[Reading, Counter[str]]:
    """The reading, and its duplicates and rejected reports by resolution."""
    tried = attempt(document, options, progress)
    reading = checked_reading(tried)
    assert tried.interpretation
    return reading, tried.interpretation.remarks.rejected


class OpeningStep(QDialog):
    chosen = Signal(object)
    settings_wanted = Signal(object)
    """Both give the ReadOptions."""

    def __init__(self, export: Export, worker: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Open {export.document.name}")
        self._export, self._worker = export, worker
        labels = {
            each.name: f"{each.name[:40]}  (since {each.began:%Y-%m-%d})"
            for each in reversed(export.releases)
        }
        self.release = Choice("Release", labels | {ALL: "All releases together"})
        self.release.set_value(export.chosen)
        self.skip_rejected = QCheckBox("&Leave out duplicates and rejected reports")
        self.skip_rejected.setChecked(True)
        self.rejected_counts = Text(tone="note")
        source = export.first.reading().source
        latest = source.origin.fetched if source.origin else source.latest
        self._latest = f"{latest:%Y-%m-%d}" if latest else ""
        typed = source.options.end if source.options.end != LATEST else None
        self.as_of = QLineEdit(typed or self._latest, placeholderText="yyyy-mm-dd")
        self.as_of.setMinimumWidth(self.fontMetrics().averageCharWidth() * 60)
        self.summary, self.problem = Text(tone="conclusion"), Text(tone="caution")

        buttons, self.open_button = dialog_buttons(self, "Open")
        self.settings_button = buttons.addButton(
            "&Import settings\u2026", QDialogButtonBox.ButtonRole.ResetRole
        )
        form = QFormLayout(self)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        form.addRow("&Release", self.release)
        form.addRow("", self.skip_rejected)
        form.addRow("", self.rejected_counts)
        form.addRow("&As of", self.as_of)
        if not source.origin:
            hint = "The latest change in the file. If you exported it later, type that day."
            form.addRow("", Text(hint, "note"))
        for widget in (self.summary, self.problem, buttons):
            form.addRow(widget)
        form.setRowVisible(self.release, bool(export.releases))

        self.settings_button.clicked.connect(lambda: self.settings_wanted.emit(self._options()))
        self.release.activated.connect(self._try)
        self.skip_rejected.clicked.connect(self._try)
        self.as_of.textEdited.connect(self._try)
        self._try()

    def done(self, result: int) -> None:
        self._worker.stop()
        super().done(result)
        if result == QDialog.DialogCode.Accepted:
            self.chosen.emit(self._options())

    def _options(self) -> ReadOptions:
        export, typed = self._export, self.as_of.text().strip()
        options = replace(
            pooled(export.first.options),
            start=export.first.options.start,
            end=LATEST if typed in ("", self._latest) else typed,
            skip_rejected=self.skip_rejected.isChecked(),
        )
        if not (release := self.release.value()):
            return options
        rule = RowFilter(export.releases[0].column, (release,))
        return replace(options, where=(*export.bug_filters, rule))

    def _try(self) -> None:
        job = partial(_preview, self._export.document, self._options())
        self._worker.start(job, self._show, self._refuse)

    def _show(self, found: tuple[Reading, Counter[str]]) -> None:
        reading, rejected = found
        record = reading.record
        text = f"{counted(record.failures, 'bug')} from {record.start:%Y-%m-%d} to {record.as_of}"
        if record.bugs is not None:
            text += f", {int(np.isinf(record.bugs.closed).sum()):,} still open"
        self.summary.say(f"{text}.")
        self.problem.say("\n".join(reading.warnings))
        counts = ", ".join(f"{name}: {rows:,}" for name, rows in rejected.most_common())
        self.rejected_counts.setText(counts or "There are none so far.")
        self.open_button.setEnabled(True)

    def _refuse(self, cause: str) -> None:
        self.summary.say("")
        self.problem.say(cause)
        self.open_button.setEnabled(False)
