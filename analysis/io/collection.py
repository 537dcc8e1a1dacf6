"""Every data set in a folder or a workbook."""

from dataclasses import dataclass, replace
from pathlib import Path

from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import AUTOMATIC, Reading, attempt, data_parts
from analysis.progress import Progress, no_progress, part_of


@dataclass(frozen=True)
class Entry:
    name: str
    reading: Reading | None
    problem: str = ""


def is_collection(path: str | Path) -> bool:
    """Whether it is a folder, or a workbook with data on several sheets."""
    if Path(path).is_dir():
        return True
    try:
        document = Document.from_file(Path(path))
        if len(document.sheets) < 2:
            return False
        return len(data_parts(document.tables(AUTOMATIC, no_progress))) > 1
    except InputError:
        return False


def read_collection(
    path: str | Path, progress: Progress = no_progress, options: ReadOptions = AUTOMATIC
) -> list[Entry]:
    """In order of name, and of sheet. Hidden files and folders inside a folder are passed over."""
    path = Path(path)
    if not path.is_dir():
        return _entries(Document.from_file(path, progress), "", options, progress)
    try:
        files = sorted(each for each in path.iterdir() if each.is_file())
    except OSError as error:
        raise InputError(f"The folder {path} cannot be opened: {error.strerror}.") from error
    files = [file for file in files if not file.name.startswith((".", "~$"))]
    entries = []
    for index, file in enumerate(files):
        watch = part_of(progress, index, len(files))
        try:
            entries += _entries(Document.from_file(file, watch), file.name, options, watch)
        except InputError as error:
            entries.append(Entry(file.name, None, str(error)))
    return entries


def _entries(
    document: Document, file_name: str, options: ReadOptions, progress: Progress
) -> list[Entry]:
    sheets = document.sheets if len(document.sheets) > 1 else (None,)
    entries = []
    for index, sheet in enumerate(sheets):
        name = " ".join(filter(None, (file_name, sheet))) or document.name
        watch = part_of(progress, index, len(sheets))
        outcome = attempt(document, replace(options, sheet=sheet), watch).outcome
        if isinstance(outcome, Reading):
            entries.append(Entry(name, outcome))
        else:
            entries.append(Entry(name, None, str(outcome)))
    return entries
