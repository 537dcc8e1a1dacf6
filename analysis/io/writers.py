"""Writing a failure record as plain CSV, as a workbook, or in CASRE's format."""

import csv
import errno
import io
import os
import re
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from analysis.data.record import SECONDS_IN, Cell, FailureRecord, beyond_columns
from analysis.data.severity import COUNT_PREFIX, SEVERITY, count_columns
from analysis.errors import InputError
from analysis.io.limits import ROWS_BETWEEN_REPORTS
from analysis.progress import Progress, no_progress
from analysis.wording import listed

Losses = tuple[str, ...]
NamedColumns = list[tuple[str, Sequence[Cell]]]

FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
CASRE_SEVERITIES = tuple("123456789")
END_OF_DOS_TEXT = "\x1a"


def write_record(
    record: FailureRecord, path: str | Path, progress: Progress = no_progress
) -> Losses:
    """Write a record to a file.

    Args:
        record: The data.
        path: Its ending picks the format: .csv, .xlsx, or .dat for CASRE.
        progress: Called now and then with the share done and the name of the step.

    Returns:
        Sentences that say what the format could not hold.

    Example:
        >>> failcast.write_record(record, "production.xlsx")
        ()
    """
    path = Path(path)
    writer = WRITERS.get(path.suffix.lower())
    if writer is None:
        raise InputError(
            f"{path.name}: the ending does not name a format. Use .csv for plain CSV, .xlsx for "
            "a workbook, or .dat for CASRE."
        )
    if not record.points:
        raise InputError(f"{path.name}: there are no data to write. Enter or open some first.")
    content, losses = writer(record, progress)
    write_atomically(path, content)
    if lost := beyond_columns(record):
        losses += (f"The file does not hold {listed(lost)}. Only a project does.",)
    return losses


def _has_plain_start(record: FailureRecord) -> bool:
    """Whether a start date alone gives every date: not after filters or days off."""
    return record.start is not None and record.clock is None


def write_atomically(path: Path, content: bytes) -> None:
    """A failure part of the way through leaves an earlier file of that name as it was."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)
            return
        target = path.resolve()
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        partial = target.with_name(f".{os.getpid()}-{target.name[:100]}.partial")
        try:
            with partial.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror}. Choose another folder or name, or close "
            "the program that has the file open."
        ) from error


def spreadsheet_safe(text: str) -> str:
    """Text for a CSV cell, marked so that a spreadsheet does not run it as a formula."""
    return f"'{text}" if FORMULA_START.match(text) else text


def exact_text(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")


def csv_text(cell: Cell) -> str:
    if cell is None:
        return ""
    return spreadsheet_safe(cell) if isinstance(cell, str) else exact_text(cell)


def workbook_cell(sheet: Any, value: Cell) -> Any:
    """Left to itself, openpyxl takes "=..." for a formula and drops a number's last digit."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if value is None:
        return WriteOnlyCell(sheet)
    is_text = isinstance(value, str)
    text = ILLEGAL_CHARACTERS_RE.sub(" ", value) if isinstance(value, str) else exact_text(value)
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s" if is_text else "n"
    return cell


def _plain_columns(record: FailureRecord) -> NamedColumns:
    lengths = record.lengths.tolist()
    further: NamedColumns = list(record.columns.items())
    if record.kind == "counts":
        return [("interval_length", lengths), ("failures", record.counts.tolist()), *further]
    if not record.tail:
        return [("time_between_failures", lengths), *further]
    return [
        ("time_between_failures", [*lengths, record.tail]),
        ("failed", [1.0] * record.points + [0.0]),
        *((heading, [*cells, None]) for heading, cells in further),
    ]


def _rows(columns: NamedColumns) -> list[Sequence[Cell]]:
    headings, cells = zip(*columns, strict=True)
    return [headings, *zip(*cells, strict=True)]


def _csv(record: FailureRecord, _: Progress) -> tuple[bytes, Losses]:
    output = io.StringIO()
    rows = _rows(_plain_columns(record))
    csv.writer(output, lineterminator="\n").writerows(map(csv_text, row) for row in rows)
    text = output.getvalue()
    lost = [f"the time unit ({record.unit})"] * bool(record.unit)
    lost += ["the start date"] * _has_plain_start(record)
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig"), _no_place("Plain CSV", lost)


def _xlsx(record: FailureRecord, progress: Progress) -> tuple[bytes, Losses]:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    columns = _plain_columns(record)
    blanks = [None] * (len(columns[0][1]) - 1)
    if record.unit:
        columns.append(("time_unit", [record.unit, *blanks]))
    if record.start and _has_plain_start(record):
        columns.append(("observation_start", [record.start.isoformat(" "), *blanks]))
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Data")
    for number, (heading, _) in enumerate(columns, 1):
        width = min(max(len(heading) + 2, 20), 60)
        sheet.column_dimensions[get_column_letter(number)].width = width

    for index, row in enumerate(_rows(columns)):
        if index % ROWS_BETWEEN_REPORTS == 0:
            progress(index / (record.points + 1), "Writing rows")
        sheet.append([workbook_cell(sheet, value) for value in row])
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue(), ()


def _casre_rows(record: FailureRecord) -> tuple[list[tuple[float, ...]], list[str]]:
    """The numbers of each line, and what they leave out."""
    split = count_columns(record)
    parts = {float(name): counts for name, counts in split.items() if name in CASRE_SEVERITIES}
    if not parts or not np.allclose(sum(parts.values()), record.counts, rtol=1e-3, atol=1e-3):
        parts = {}
    held = {SEVERITY, *(f"{COUNT_PREFIX}{severity:.0f}" for severity in parts)}
    lost = [f'the column "{heading}"' for heading in record.columns if heading not in held]
    numbers = range(1, record.points + 1)
    if parts:
        if not np.array_equal(sum(parts.values()), record.counts):
            # Severity 0 is CASRE's row for an interval's total.
            parts = {0.0: record.counts} | parts
        return [
            (number, counts[number - 1], record.lengths[number - 1], severity)
            for number in numbers
            for severity, counts in parts.items()
        ], lost
    given = record.columns.get(SEVERITY, ())
    severities = [cell if isinstance(cell, float) and cell in range(1, 10) else 1 for cell in given]
    lost += ["severities other than 1 to 9 (written as 1)"] * (severities != list(given))
    values = [record.lengths] if record.kind == "times" else [record.counts, record.lengths]
    return list(zip(numbers, *values, severities or [1] * record.points, strict=True)), lost


def _casre(record: FailureRecord, _: Progress) -> tuple[bytes, Losses]:
    rows, lost = _casre_rows(record)
    lost += ["the start date"] * _has_plain_start(record)
    losses = _no_place("CASRE's format", lost)
    unit = record.unit if record.unit in SECONDS_IN else "seconds"
    if unit != record.unit:
        losses += ("CASRE's format must name a unit from seconds to years: the file says Seconds.",)
    lines = [unit.capitalize(), *("\t".join(map(exact_text, row)) for row in rows)]
    if record.tail:
        lines.append(f"{END_OF_DOS_TEXT}({exact_text(record.tail)})")
        losses += (
            "CASRE has no failure-free time at the end. It is written after the end-of-file mark, "
            "where Failcast finds it.",
        )
    return "".join(f"{line}\r\n" for line in lines).encode("ascii"), losses


def _no_place(form: str, lost: list[str]) -> Losses:
    if not lost:
        return ()
    return (f"{form} has no place for {', '.join(lost)}. An .xlsx file has.",)


WRITERS: dict[str, Callable[[FailureRecord, Progress], tuple[bytes, Losses]]] = {
    ".csv": _csv,
    ".xlsx": _xlsx,
    ".dat": _casre,
}
