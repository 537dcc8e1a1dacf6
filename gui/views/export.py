"""Copying and saving what a view shows."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from analysis.data.record import Cell
from analysis.errors import InputError
from analysis.io.writers import csv_text, spreadsheet_safe, write_atomically
from analysis.presentation.blocks import Table
from analysis.presentation.numbers import format_number
from analysis.presentation.report.choices import FORMS
from gui.widgets import show_message

FOLDER_SETTING = "export_folder"
_KINDS = {"png": "PNG image", "svg": "SVG drawing", "csv": "CSV table", **FORMS}


def table_text(table: Table, delimiter: str, rows: Iterable[int] | None = None) -> str:
    """Headings and rows at full precision, with nothing that a spreadsheet would run."""
    rows = table.rows if rows is None else rows
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(spreadsheet_safe(column.heading) for column in table.columns)
    writer.writerows([_exact(column.exported(row)) for column in table.columns] for row in rows)
    return text.getvalue()


def save_table(parent: QWidget, table: Table, rows: Iterable[int] | None = None) -> None:
    # The byte-order mark tells Excel that the text is UTF-8.
    save_as(parent, table.title, "csv", lambda: table_text(table, ",", rows).encode("utf-8-sig"))


def save_as(parent: QWidget, title: str, form: str, content: Callable[[], bytes]) -> None:
    path = ask_path(parent, title, form)
    if path is None:
        return
    try:
        write_atomically(path, content())
    except InputError as error:
        show_message(parent, "Not saved", str(error))
    else:
        QSettings().setValue(FOLDER_SETTING, str(path.parent))


def ask_path(parent: QWidget, title: str, form: str) -> Path | None:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    name = re.sub(r"[^\w -]+", "", title)[:80].strip() or "Failcast"
    dialog = QFileDialog(parent, "Save", str(QSettings().value(FOLDER_SETTING, documents)))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilter(f"{_KINDS[form]} (*.{form})")
    dialog.setDefaultSuffix(form)
    dialog.selectFile(f"{name}.{form}")
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


def _exact(cell: Cell | datetime) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    if cell is None or isinstance(cell, str) or math.isfinite(cell):
        return csv_text(cell)
    return "" if math.isnan(cell) else format_number(cell)
