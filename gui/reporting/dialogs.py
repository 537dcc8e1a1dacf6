"""Saving and printing a finished report from the window."""

from collections.abc import Callable, Sequence
from pathlib import Path

import shiboken6
from PySide6.QtCore import QCoreApplication, QSettings, Qt
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QDialogButtonBox, QProgressDialog, QPushButton, QToolBar, QWidget

from analysis.errors import InputError
from analysis.presentation.blocks import Section
from analysis.presentation.report.choices import FORMS
from analysis.presentation.report.document import Report
from analysis.progress import Cancelled, Progress
from gui.reporting.chooser import ReportChooser, usual_paper
from gui.reporting.files import write_report
from gui.reporting.pages import page_layout, paint_report
from gui.views.export import FOLDER_SETTING, ask_path
from gui.widgets import show_message


def save_report(parent: QWidget, report: Report, path: Path, paper: str) -> bool:
    saved = _watched(parent, "Writing the report", lambda p: write_report(report, path, paper, p))
    if saved:
        QSettings().setValue(FOLDER_SETTING, str(path.parent))
    return saved


def preview_report(parent: QWidget, report: Report, paper: str) -> None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageLayout(page_layout(paper))
    printer.setDocName(report.full_title)
    preview = QPrintPreviewDialog(printer, parent)

    def paint(device: QPrinter) -> None:
        above = preview if preview.isVisible() else parent
        if not _watched(above, "Drawing the pages", lambda p: paint_report(report, device, p)):
            device.abort()

    preview.paintRequested.connect(paint)
    _add_buttons(preview)
    preview.resize(parent.window().size() * 0.9)
    preview.exec()
    # The dialog must not outlive the printer that it draws on.
    shiboken6.delete(preview)


def export_sections(parent: QWidget, title: str, sections: Sequence[Section]) -> None:
    choices = ReportChooser(parent, "Export", list(FORMS)).ask()
    if choices and (path := ask_path(parent, title, choices.form)):
        save_report(parent, Report(title, sections=tuple(sections)), path, choices.paper)


def print_sections(parent: QWidget, title: str, sections: Sequence[Section]) -> None:
    preview_report(parent, Report(title, sections=tuple(sections)), usual_paper())


def _add_buttons(preview: QPrintPreviewDialog) -> None:
    """Qt's dialog has only an icon for printing, the last of its tools, and none for closing."""
    tools, layout = preview.findChild(QToolBar), preview.layout()
    if tools is None or layout is None:
        return
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.setContentsMargins(8, 0, 8, 8)
    buttons.button(QDialogButtonBox.StandardButton.Close).setShortcut("Esc")
    # Enter belongs to the zoom and page fields.
    start = buttons.addButton("&Print…", QDialogButtonBox.ButtonRole.ActionRole)
    start.clicked.connect(tools.actions()[-1].trigger)
    for button in buttons.findChildren(QPushButton):
        button.setAutoDefault(False)
    buttons.rejected.connect(preview.reject)
    layout.addWidget(buttons)


def _watched(parent: QWidget, label: str, job: Callable[[Progress], None]) -> bool:
    """Whether the job finished. Plots are drawn on this thread, so it yields between pages."""
    dialog = QProgressDialog(label, "Cancel", 0, 100, parent)
    dialog.setWindowTitle("Report")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.setAutoReset(False)
    dialog.show()

    def progress(share: float, step: str) -> None:
        dialog.setValue(max(int(100 * share), dialog.value()))
        QCoreApplication.processEvents()
        if dialog.wasCanceled():
            raise Cancelled

    try:
        job(progress)
    except Cancelled:
        return False
    except InputError as error:
        show_message(parent, "No report was made", str(error))
        return False
    finally:
        # Left for later, its timer would show it again and block the preview.
        shiboken6.delete(dialog)
    return True
