"""A project's source file: where it is after both have moved, and whether it has changed."""

import hashlib
import os
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from analysis.io.limits import MAX_FILE_BYTES
from analysis.io.source import Source


def path_from(folder: Path | None, source: Source | None) -> str | None:
    if folder is None or source is None or not Path(source.path).is_absolute():
        return None
    try:
        return Path(os.path.relpath(source.path, folder)).as_posix()
    except ValueError:  # On another drive.
        return None


def found_from(folder: Path | None, source: Source | None, relative: str | None) -> Source | None:
    """The relative path comes first: a copied folder should use its own copy of the source."""
    if folder is None or source is None or not source.path:
        return source
    # The last resort is a file of that name beside the project. Windows' rules split either path.
    places = [folder / relative] if relative else []
    places += [Path(source.path), folder / PureWindowsPath(source.path).name]
    found = next(filter(os.path.isfile, map(os.path.normpath, places)), None)
    return replace(source, path=found) if found else source


def has_changed(source: Source) -> bool:
    """Whether the file is there and differs from what was read."""
    path = Path(source.path)
    try:
        if not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
            return False
        return hashlib.sha256(path.read_bytes()).hexdigest() != source.sha256
    except (OSError, ValueError):
        return False
