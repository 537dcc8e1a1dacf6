"""Opening, pasting, dropping and exporting data."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QDropEvent, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QDialogButtonBox, QFileDialog, QMenu, QWidget

from analysis.io.collection import Entry
from analysis.io.document import Document
from analysis.io.examples import EXAMPLES, Example
from analysis.io.options import ReadOptions
from analysis.io.reading import AUTOMATIC, Attempt, Reading, attempt
from analysis.io.source import Source
from analysis.io.splitting import alternatives, data_sets_in
from analysis.io.writers import WRITERS, write_record
from analysis.presentation.data import data_summary
from analysis.presentation.updates import dropped_settings
from analysis.progress import Progress
from analysis.project.file import SUFFIX, is_project_file
from analysis.project.project import Project
from analysis.project.updating import with_reading
from gui.importing.dialog import ImportDialog
from gui.project_files import prompts
from gui.state import AppState
from gui.widgets import make_action, plain_tooltip, show_message

_DATA_FILES = "*.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.xls *.ods *.json *.jsonl *.xml *.html"
DATA_FILTERS = f"Failure data ({_DATA_FILES});;All files (*)"
OPEN_FILTERS = f"Failure data and projects ({_DATA_FILES} *{SUFFIX});;All files (*)"
EXPORT_FILTERS = {
    "Plain CSV (*.csv)": ".csv",
    "Excel workbook (*.xlsx)": ".xlsx",
    "CASRE (*.dat)": ".dat",
}
FOLDER_SETTING = "importing/folder"
LOSES_EDITS = "Reading the data in this way would undo the edits made by hand."

Accept = Callable[[Document, Reading], object]


class Importer(QObject):
    """The data already open stay as they are until a new reading has succeeded."""

    opened = Signal(str)
    """The path of a data file that is now open."""
    project_chosen = Signal(str)
    several_chosen = Signal(object)
    """The entries of a file, to be opened as the data sets of a new project."""
    newer_data_chosen = Signal(str, object)
    """A file and its ReadOptions, with which to update the current data set."""

    def __init__(self, state: AppState, window: QWidget, may_discard: Callable[[], bool]) -> None:
        super().__init__(window)
        self._state, self._window, self._may_discard = state, window, may_discard
        self._reader = state.jobs.worker("Reading")
        self._previewer = state.jobs.worker("Previewing")
        self._writer = state.jobs.worker("Exporting")
        self._document: Document | None = None
        self.dialog: ImportDialog | None = None

        keys = QKeySequence.StandardKey
        self.open_action = make_action(window, "&Open…", self.choose_file, keys.Open)
        self.paste_action = make_action(window, "Paste as ne&w data", self.paste, "Ctrl+Shift+V")
        self.review_action = make_action(window, "&Import settings…", self.review, "Ctrl+I")
        self.export_action = make_action(window, "Export &data…", self.choose_export)
        self.examples_menu = QMenu("E&xamples", window, toolTipsVisible=True)
        for example in EXAMPLES:
            action = make_action(window, example.title, partial(self.open_example, example))
            action.setToolTip(plain_tooltip(example.credit))
            self.examples_menu.addAction(action)

        window.setAcceptDrops(True)
        window.installEventFilter(self)
        state.opened.connect(self._forget_reading)
        state.project_changed.connect(self._enable_actions)
        self._enable_actions()

    def choose_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self._window, "Open", last_folder(), OPEN_FILTERS)
        if path:
            self.open_path(path)

    def open_path(self, path: str | Path) -> None:
        if is_project_file(path):
            self.project_chosen.emit(str(path))
        else:
            self._read(partial(Document.from_file, Path(path)))

    def open_example(self, example: Example) -> None:
        self._reader.start(lambda _: example.read(), partial(self._open, None), self._refuse)

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if text.strip():
            self._read(lambda _: Document.from_text(text))
        else:
            self._refuse("The clipboard holds no text. Copy the table with its headings first.")

    def review(self, path: str | None = None) -> None:
        """Show how the data were read, or how the file at `path` would be in their place."""
        if (project := self._state.project) is None:
            return
        source, document = project.source or Source(), self._document
        if document and document.sha256 == source.sha256 and not path:
            self._read(lambda _: document, source.options, self._reread)
        elif file := path or source.path:
            self._read(partial(Document.from_file, Path(file)), source.options, self._reread)

    def ask_about(self, path: str | Path, accept: Callable[[Reading], object]) -> None:
        """Let the user settle how a file is read, for another use than opening it."""
        load = partial(Document.from_file, Path(path))
        self._read(load, AUTOMATIC, lambda _, reading: accept(reading))

    def choose_export(self) -> None:
        dialog = QFileDialog(self._window, "Export data", last_folder(), ";;".join(EXPORT_FILTERS))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        # The dialog adds the ending itself, so that it asks before replacing that very file.
        dialog.setDefaultSuffix(next(iter(WRITERS)))
        dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(EXPORT_FILTERS[name]))
        dialog.fileSelected.connect(self.export)
        dialog.open()

    def export(self, path: str | Path) -> None:
        """The data as they are analysed: after the filters and the range."""
        if self._state.project is None:
            return
        record, title = self._state.project.selected, "Export data"

        def done(losses: tuple[str, ...]) -> None:
            text = f"Exported {record.points:,} points to {Path(path).name}."
            self._state.message.emit(text)
            if losses:
                show_message(self._window, title, "\n\n".join((text, *losses)))

        self._writer.start(
            lambda _: write_record(record, path), done, partial(show_message, self._window, title)
        )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent) or not (path := _dropped_file(event.mimeData())):
            return False
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        if event.type() == QEvent.Type.Drop:
            self.open_path(path)
        return True

    def _read(
        self,
        load: Callable[[Progress], Document],
        options: ReadOptions = AUTOMATIC,
        accept: Accept | None = None,
    ) -> None:
        """With `accept`, the dialog is always shown and the data are not opened."""

        def job(progress: Progress) -> tuple[Document, Attempt]:
            document = load(progress)
            return document, attempt(document, options, progress)

        self._reader.start(job, lambda found: self._show(*found, accept), self._refuse)

    def _show(self, document: Document, first: Attempt, accept: Accept | None) -> None:
        if self.dialog:
            self.dialog.reject()
        outcome = first.outcome
        if isinstance(outcome, Reading) and not accept and not outcome.warnings:
            self._open(document, outcome)
        elif not first.can_be_corrected:
            self._refuse(str(outcome))
        else:
            self.dialog = ImportDialog(document, first, self._previewer, self._window)
            self.dialog.finished.connect(self._drop_dialog)
            self.dialog.chosen.connect(partial(accept or self._open, document))
            if not accept and (ways := alternatives(first)):
                open_all = partial(self._read_all, document, first.options)
                _offer_instead(self.dialog, f"Open &all {len(ways)} as data sets", open_all)
            self.dialog.open()

    def _read_all(self, document: Document, options: ReadOptions) -> None:
        def take(entries: list[Entry]) -> None:
            if not any(each.reading for each in entries):
                self._refuse(entries[0].problem)
            elif self._may_discard():
                self.several_chosen.emit(entries)
                self._remember(document)

        self._reader.start(partial(data_sets_in, document, options), take, self._refuse)

    def _drop_dialog(self) -> None:
        if self.dialog:
            self.dialog.deleteLater()
        self.dialog = None

    def _open(self, document: Document | None, reading: Reading) -> None:
        if self._may_discard():
            self._state.open(Project(reading.record, reading.source))
            self._remember(document)
            self._state.message.emit(f"Read {data_summary(reading.record).text}")

    def _reread(self, document: Document, reading: Reading) -> None:
        project, new = self._state.project, reading.source
        if project is None:
            return
        old = project.source or Source()
        if (new.sha256, new.options) == (old.sha256, old.options):
            return  # Nothing was changed, so the user's edits stand.
        self._document = document
        only_later = replace(old.options, end=new.options.end) == new.options
        if new.path and (new.sha256 != old.sha256 or only_later):
            self.newer_data_chosen.emit(new.path, new.options)
        elif not project.edited or prompts.ask_to_lose_edits(self._window, LOSES_EDITS):
            after = with_reading(project, reading)
            self._state.edit("Change import settings", after)
            self._state.message.emit(f"Read {data_summary(reading.record).text}")
            if dropped := dropped_settings(project, after):
                show_message(self._window, "Import settings", dropped)

    def _remember(self, document: Document | None) -> None:
        self._document = document
        self._enable_actions()
        if document and document.path:
            path = document.path.absolute()
            QSettings().setValue(FOLDER_SETTING, str(path.parent))
            self.opened.emit(str(path))

    def _forget_reading(self) -> None:
        """Other data were opened, so a reading still under way must not replace them."""
        self._reader.stop()
        self._document = None

    def _enable_actions(self) -> None:
        project = self._state.project
        source, document = (project and project.source) or Source(), self._document
        at_hand = document is not None and document.sha256 == source.sha256
        self.review_action.setEnabled(bool(source.path) or at_hand)
        self.export_action.setEnabled(project is not None and project.selected.points > 0)

    def _refuse(self, message: str) -> None:
        show_message(self._window, "The data could not be read", message)


def _offer_instead(dialog: ImportDialog, text: str, slot: Callable[[], object]) -> None:
    [buttons] = dialog.findChildren(QDialogButtonBox)
    buttons.addButton(text, QDialogButtonBox.ButtonRole.RejectRole).clicked.connect(lambda: slot())


def last_folder() -> str:
    return str(QSettings().value(FOLDER_SETTING, ""))


def _dropped_file(mime: QMimeData) -> str:
    return next((url.toLocalFile() for url in mime.urls() if url.isLocalFile()), "")
