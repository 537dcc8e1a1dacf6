"""Opening, pasting, dropping and exporting data."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QDropEvent, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMenu, QWidget

from analysis.io.collection import Entry
from analysis.io.document import Document
from analysis.io.examples import EXAMPLES, Example
from analysis.io.options import ReadOptions
from analysis.io.reading import AUTOMATIC, Attempt, Reading, attempt
from analysis.io.remote.addresses import is_address
from analysis.io.splitting import alternatives, data_sets_in
from analysis.io.writers import WRITERS, write_record
from analysis.presentation.data import data_summary
from analysis.progress import Progress
from analysis.project.file import SUFFIX, is_project_file
from analysis.project.project import Project
from gui.importing.current_source import CurrentSource, Load
from gui.importing.dialog import ImportDialog
from gui.importing.opening_step import Export, OpeningStep, has_bug_fields, read_project
from gui.importing.tracker_dialog import TrackerDialog
from gui.project_files.examples import example_project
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

Accept = Callable[[Document, Reading], object]


class Importer(QObject):
    """The data already open stay as they are until a new reading has succeeded."""

    opened = Signal(str)
    """The path of a data file that is now open."""
    project_chosen = Signal(str)
    several_chosen = Signal(object)
    """The entries of a file, to be opened as the data sets of a new project."""

    def __init__(self, state: AppState, window: QWidget, may_discard: Callable[[], bool]) -> None:
        super().__init__(window)
        self._state, self._window, self._may_discard = state, window, may_discard
        self._reader = state.jobs.worker("Reading")
        self._previewer = state.jobs.worker("Previewing")
        self._writer = state.jobs.worker("Exporting")
        self.source = CurrentSource(state, window, self._reader)
        self.dialog: QDialog | None = None

        keys = QKeySequence.StandardKey
        self.open_action = make_action(window, "&Open…", self.choose_file, keys.Open)
        self.tracker_action = make_action(window, "Open from a &tracker…", self.choose_tracker)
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

    def choose_tracker(
        self, url: str = "", tracker: str = "", take: Callable[[Document], object] | None = None
    ) -> TrackerDialog:
        """What is fetched is opened, unless there is another `take`."""
        dialog = TrackerDialog(self._window, url, tracker)
        dialog.fetched.connect(take or (lambda document: self._read(lambda _: document)))
        self._present(dialog)
        return dialog

    def open_path(self, path: str | Path) -> None:
        """A data file, a project, or a tracker's address."""
        if is_address(path):
            self.choose_tracker(str(path)).accept()
        elif is_project_file(path):
            self.project_chosen.emit(str(path))
        else:
            self._read(partial(Document.from_file, Path(path)))

    def open_example(self, example: Example) -> None:
        self._open_job(None, partial(example_project, example))

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if text.strip():
            self._read(lambda _: Document.from_text(text))
        else:
            self._refuse("The clipboard holds no text. Copy the table with its headings first.")

    def review(self, path: str | None = None) -> None:
        """Show how the data were read, or how the file at `path` would be in their place."""
        if load := partial(Document.from_file, Path(path)) if path else self.source.loader():
            self._read(load, self.source.options, self.source.take_reviewed)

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
        load: Load,
        options: ReadOptions = AUTOMATIC,
        accept: Accept | None = None,
        is_reviewed: bool = False,
    ) -> None:
        """With `accept`, the import dialog is always shown and the data are not opened."""

        def job(progress: Progress) -> tuple[Document, Attempt, Export | None]:
            document = load(progress)
            first = attempt(document, options, progress)
            return document, first, None if accept else Export.of(document, first)

        def show(found: tuple[Document, Attempt, Export | None]) -> None:
            document, first, export = found
            outcome = first.outcome
            if self.dialog:
                self.dialog.reject()
            if export:
                self._ask_how_to_open(export)
            elif (
                isinstance(outcome, Reading)
                and not accept
                and (is_reviewed or not outcome.warnings)
            ):
                self._open(document, Project(outcome.record, outcome.source))
            elif first.can_be_corrected:
                self._show_import_dialog(document, first, accept)
            else:
                self._refuse(str(outcome))

        self._reader.start(job, show, self._refuse)

    def _ask_how_to_open(self, export: Export) -> None:
        def take(document: Document, reading: Reading) -> None:
            self._open_job(document, partial(read_project, document, reading.source.options))

        step, document = OpeningStep(export, self._previewer, self._window), export.document
        step.chosen.connect(
            lambda options: self._open_job(document, partial(read_project, document, options))
        )
        step.settings_wanted.connect(lambda options: self._read(lambda _: document, options, take))
        self._present(step)

    def _show_import_dialog(
        self, document: Document, first: Attempt, accept: Accept | None
    ) -> None:
        def go_on(reading: Reading) -> None:
            if accept:
                accept(document, reading)
            elif has_bug_fields(dialog.attempt):
                self._read(lambda _: document, reading.source.options, is_reviewed=True)
            else:
                self._open(document, Project(reading.record, reading.source))

        dialog = ImportDialog(document, first, self._previewer, self._window)
        dialog.chosen.connect(go_on)
        if not accept and (ways := alternatives(first)):
            open_all = partial(self._read_all, document, first.options)
            _offer_instead(dialog, f"Open &all {len(ways)} as data sets", open_all)
        self._present(dialog)

    def _present(self, dialog: QDialog) -> None:
        if self.dialog:
            self.dialog.reject()
        self.dialog = dialog
        dialog.finished.connect(self._drop_dialog)
        dialog.open()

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

    def _open_job(self, document: Document | None, job: Callable[[Progress], Project]) -> None:
        self._reader.start(job, partial(self._open, document), self._refuse)

    def _open(self, document: Document | None, project: Project) -> None:
        if self._may_discard():
            self._state.open(project)
            self._remember(document)
            self._state.message.emit(f"Read {data_summary(project.record).text}")

    def _remember(self, document: Document | None) -> None:
        self.source.document = document
        self._enable_actions()
        if document and document.path:
            path = document.path.absolute()
            QSettings().setValue(FOLDER_SETTING, str(path.parent))
            self.opened.emit(str(path))

    def _forget_reading(self) -> None:
        """Other data were opened, so a reading still under way must not replace them."""
        self._reader.stop()
        self.source.document = None

    def _enable_actions(self) -> None:
        project = self._state.project
        self.review_action.setEnabled(self.source.can_be_read)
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
