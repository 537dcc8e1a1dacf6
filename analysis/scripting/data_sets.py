"""Files that hold several data sets."""

import warnings
from pathlib import Path

from analysis.errors import InputError
from analysis.io import splitting
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import AUTOMATIC, Reading
from analysis.io.source import Source
from analysis.project.data_sets import project_of
from analysis.project.file import is_project_file, load_project
from analysis.project.project import Project


def read_data_sets(
    path: str | Path, options: ReadOptions = AUTOMATIC, *, split_by: str | None = None
) -> dict[str, Reading]:
    """Read each sheet or group of columns of a file, or each data set of a project.

    A part that cannot be read is left out with a Python warning, if any other can be.

    Args:
        path: A data file, or a project, whose data come after its filters and range.
        options: For a data file, a `ReadOptions`.
        split_by: For a data file, a column such as "Version". Each value gives a data set.

    Returns:
        By name, a reading with its `record` and `warnings`, as from `read_file`.

    Example:
        >>> list(failcast.read_data_sets("modules.csv"))[:2]
        ['parser', 'editor']
    """
    if not is_project_file(path):
        project = _from_file(Path(path), options, split_by)
    elif options != AUTOMATIC or split_by is not None:
        raise InputError(f"{path} is a project, whose data have been read already. Give it alone.")
    else:
        project = load_project(path)
    return {
        each.name: Reading(each.selected, each.source or Source()) for each in project.data_sets
    }


def _from_file(path: Path, options: ReadOptions, column: str | None) -> Project:
    document = Document.from_file(path)
    if column is None:
        entries = splitting.data_sets_in(document, options)
    else:
        entries = splitting.split_by(document, options, column)
    problems = [each.problem for each in entries if not each.reading]
    if len(problems) == len(entries):
        raise InputError(problems[0])
    for problem in problems:
        warnings.warn(f"Left out: {problem}", stacklevel=3)
    return project_of(each.reading for each in entries if each.reading)
