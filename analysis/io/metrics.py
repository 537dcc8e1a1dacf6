"""Reading a table of modules' static metrics."""

from dataclasses import replace
from pathlib import Path

from analysis.data.metrics import ModuleMetrics
from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.inference.columns import columns_of
from analysis.io.options import ReadOptions
from analysis.io.questions import located
from analysis.io.table import Table, cell_text, is_value
from analysis.progress import Progress, no_progress

_NAME_WORDS = ("module", "component", "name", "package", "file", "subsystem")


def read_metrics(
    path: str | Path, sheet: str | None = None, progress: Progress = no_progress
) -> ModuleMetrics:
    """Read a text file or workbook with a row for each module: its name, then its metrics.

    Args:
        path: The file.
        sheet: Of a workbook, by name or by number from 1. By default, the first with a table.
        progress: Called now and then with the share done and the name of the step.

    Example:
        >>> list(failcast.read_metrics("module-metrics.csv").columns)
        ['LOC', 'complexity', 'comments']
    """
    document, options = Document.from_file(Path(path), progress), ReadOptions(sheet=sheet)
    try:
        table = next(iter(document.tables(options, progress).values()), None)
        if table is None:
            raise InputError("It holds no numbers. Choose a file with a table of metrics.")
        return _metrics(_as_written(table), options, document.name)
    except InputError as error:
        raise located(error, document.name) from error


def _as_written(table: Table) -> Table:
    """A module called "errors" makes its row look like failure counts that run across the page."""
    first, *rest = table.columns
    if table.numbered != "column" or any(map(is_value, first)):
        return table
    headings = table.headings[0], *map(cell_text, first)
    columns = table.headings[1:], *zip(*rest, strict=True)
    return replace(table, headings=headings, columns=columns, numbers=range(len(rest)))


def _metrics(table: Table, options: ReadOptions, source: str) -> ModuleMetrics:
    if table.problem:
        raise InputError(table.problem)
    columns = columns_of(table, options)
    names = min(
        columns,
        key=lambda each: (each.name.casefold() not in _NAME_WORDS, each.content != "text"),
    )
    metrics = [each for each in columns if each is not names and each.content == "numbers"]
    if not (metrics and any(table.headings)):
        raise InputError(
            "A table of metrics needs a row of headings, a column of the modules' names, and a "
            "column of numbers for each metric."
        )
    values = {each.name: tuple(each.kept()) for each in metrics}
    return ModuleMetrics(tuple(map(cell_text, names.cells)), values, source)
