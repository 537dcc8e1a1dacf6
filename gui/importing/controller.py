"""Opening, pasting, dropping and exporting data."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QDropEvent, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from analysis.io.document import Document
from analysis.io.examples import EXAMPLES, Example
from analysis.io.options import ReadOptions
from analysis.io.reading import AUTOMATIC, Attempt, Reading, attempt
from analysis.io.writers import WRITERS, write_record
from analysis.presentation.data import data_summary
from analysis.progress import Progress
from analysis.project.file import SUFFIX, is_project_file
from analysis.project.project import Project
from gui.importing.dialog import ImportDialog
from gui.state import AppState
from gui.widgets import make_action, plain_tooltip, show_message

OPEN_FILTERS = (
    "Failure data and projects (*.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.xls *.ods *.json "
    f"*{SUFFIX});;All files (*)"
)
EXPORT_FILTERS = {
    "Plain CSV (*.csv)": ".csv",
    "Excel workbook (*.xlsx)": ".xlsx",
    "CASRE (*.dat)": ".dat",
}
FOLDER_SETTING = "importing/folder"


class Importer(QObject):
    """The data already open stay as they are until a new reading has succeeded."""

    opened = Signal(str)
    """The path of a data file that is now open."""
    project_chosen = Signal(str)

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
        path, _ = QFileDialog.getOpenFileName(self._window, "Open", _folder(), OPEN_FILTERS)
        if path:
            self.open_path(path)

    def open_path(self, path: str | Path) -> None:
        if is_project_file(path):
            self.project_chosen.emit(str(path))
        else:
            self._read(partial(Document.from_file, Path(path)), AUTOMATIC, review=False)

    def open_example(self, example: Example) -> None:
        self._reader.start(lambda _: example.read(), partial(self._open, None), self._refuse)

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if text.strip():
            self._read(lambda _: Document.from_text(text), AUTOMATIC, review=False)
        else:
            self._refuse("The clipboard holds no text. Copy the table with its headings first.")

    def review(self) -> None:
        """Show how the open data were read. After a project was reopened, the file is read anew."""
        source = self._state.project and self._state.project.source
        if source and (document := self._document):
            self._read(lambda _: document, source.options, review=True)
        elif source and source.path:
            self._read(partial(Document.from_file, Path(source.path)), source.options, review=True)

    def choose_export(self) -> None:
        dialog = QFileDialog(self._window, "Export data", _folder(), ";;".join(EXPORT_FILTERS))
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
        self, load: Callable[[Progress], Document], options: ReadOptions, review: bool
    ) -> None:
        def job(progress: Progress) -> tuple[Document, Attempt]:
            document = load(progress)
            return document, attempt(document, options, progress)

        self._reader.start(job, lambda found: self._show(*found, review), self._refuse)

    def _show(self, document: Document, first: Attempt, review: bool) -> None:
        if self.dialog:
            self.dialog.reject()
        outcome = first.outcome
        if isinstance(outcome, Reading) and not review and not outcome.warnings:
            self._open(document, outcome)
        elif first.interpretation is None and len(first.parts) < 2:
            self._refuse(str(outcome))
        else:
            self.dialog = ImportDialog(document, first, self._previewer, self._window)
            self.dialog.finished.connect(self._drop_dialog)
            self.dialog.chosen.connect(partial(self._open, document))
            self.dialog.open()

    def _drop_dialog(self) -> None:
        if self.dialog:
            self.dialog.deleteLater()
        self.dialog = None

    def _open(self, document: Document | None, reading: Reading) -> None:
        current = self._state.project
        is_review = document is not None and document is self._document
        if is_review and current and current.source == reading.source:
            return  # Nothing was changed, so the user's edits and settings stand.
        if not self._may_discard():
            return
        self._state.open(Project(reading.record, reading.source))
        self._document = document
        self._enable_actions()
        self._state.message.emit(f"Read {data_summary(reading.record).text}")
        if reading.source.path:
            QSettings().setValue(FOLDER_SETTING, str(Path(reading.source.path).parent))
            self.opened.emit(reading.source.path)

    def _forget_reading(self) -> None:
        """Other data were opened, so a reading still under way must not replace them."""
        self._reader.stop()
        self._document = None

    def _enable_actions(self) -> None:
        project = self._state.project
        has_file = bool(project and project.source and project.source.path)
        self.review_action.setEnabled(has_file or self._document is not None)
        self.export_action.setEnabled(project is not None and project.selected.points > 0)

    def _refuse(self, message: str) -> None:
        show_message(self._window, "The data could not be read", message)


def _folder() -> str:
    return str(QSettings().value(FOLDER_SETTING, ""))


def _dropped_file(mime: QMimeData) -> str:
    return next((url.toLocalFile() for url in mime.urls() if url.isLocalFile()), "")
