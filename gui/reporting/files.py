"""Writing a report as PDF, HTML or xlsx, with or without a display."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QFontDatabase, QPdfWriter
from PySide6.QtWidgets import QApplication

from analysis.errors import InputError
from analysis.io.writers import write_atomically
from analysis.presentation.blocks import HeatMap, Plot
from analysis.presentation.report.choices import FORMS
from analysis.presentation.report.document import Report
from analysis.presentation.report.web_page import web_page
from analysis.progress import Progress, no_progress
from analysis.version import VERSION
from gui.reporting.pages import page_layout, paint_report
from gui.views.pictures import picture_bytes

_WEB_PICTURE = QSize(900, 420)


def check_destination(path: Path, inputs: Iterable[str] = ()) -> str:
    """The form that the ending names. Call it before the work, to refuse early."""
    form = path.suffix.lower().removeprefix(".")
    if form not in FORMS:
        raise InputError(f"{path.name}: a report's name must end in .pdf, .html or .xlsx.")
    if not path.parent.is_dir():
        raise InputError(f"{path} cannot be written: there is no folder {path.parent}.")
    if path.exists() and any(Path(each).is_file() and path.samefile(each) for each in inputs):
        raise InputError(f"{path.name} holds the data. Give the report another name.")
    return form


def write_report(
    report: Report, path: Path, paper: str = "a4", progress: Progress = no_progress
) -> None:
    form = check_destination(path)
    if form == "xlsx":
        from analysis.presentation.report.workbook import workbook_bytes

        content = workbook_bytes(report, progress)
    else:
        _start_qt()
        if form == "pdf":
            content = _pdf(report, paper, progress)
        else:
            content = web_page(report, _svg, progress).encode(errors="replace")
    write_atomically(path, content)


def _start_qt() -> None:
    if QApplication.instance() is None:
        # Elsewhere the offscreen platform finds no fonts, and the native one needs no display.
        QApplication(["failcast", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
    if not QFontDatabase.families():
        raise InputError("This system has no fonts. Install one, such as DejaVu Sans.")


def _pdf(report: Report, paper: str, progress: Progress) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(report.full_title)
    writer.setCreator(f"Failcast {VERSION}")
    writer.setPageLayout(page_layout(paper))
    paint_report(report, writer, progress)
    return bytes(buffer.data().data())


def _svg(block: Plot | HeatMap) -> bytes:
    # The reader's machine may lack the font that was used here.
    drawing = picture_bytes(block, "svg", _WEB_PICTURE)
    return re.sub(rb'(<[^<>]*\sfont-family="[^"]*)"', rb'\1, sans-serif"', drawing)
