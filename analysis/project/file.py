"""Saving and opening project files."""

import json
from collections import Counter
from pathlib import Path
from typing import Any, NoReturn

from analysis.errors import InputError
from analysis.io.writers import write_atomically
from analysis.project.document import damaged, from_document, to_document
from analysis.project.project import Project

SUFFIX = ".failcast"
MAX_BYTES = 200_000_000


def is_project_file(path: str | Path) -> bool:
    return Path(path).suffix.lower() == SUFFIX


def load_project(path: str | Path) -> Project:
    path = Path(path)
    try:
        if path.exists() and not path.is_file():
            raise InputError("It is not a file.")
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"It is larger than the limit of {MAX_BYTES // 10**6} MB.")
        return from_document(_parse(path.read_bytes()), path.absolute().parent)
    except (InputError, OSError) as error:
        cause = f"{error.strerror}." if isinstance(error, OSError) else error
        raise InputError(f"{path.name} cannot be opened. {cause}") from error


def save_project(project: Project, path: str | Path) -> None:
    """Whatever happens, the path holds either its old content or all of the new."""
    path = Path(path)
    document = to_document(project, path.absolute().parent)
    # An unpaired surrogate, as in a badly encoded file name, becomes its JSON escape.
    content = f"{_layout(document)}\n".encode(errors="backslashreplace")
    if len(content) > MAX_BYTES:
        raise InputError(
            f"{path.name} would pass the limit of {MAX_BYTES // 10**6} MB. Remove some columns."
        )
    write_atomically(path, content)


def _layout(value: Any, indent: str = "") -> str:
    """JSON with a line for each key, and not for each of 100,000 numbers."""
    inner = indent + "  "
    if isinstance(value, list) and value and isinstance(value[0], dict) and "data" in value[0]:
        items = (inner + _layout(item, inner) for item in value)
        return "[\n" + ",\n".join(items) + f"\n{indent}]"
    if not (isinstance(value, dict) and value):
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    lines = (f"{inner}{_layout(key)}: {_layout(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _parse(content: bytes) -> Any:
    if not content.strip():
        raise InputError("It is empty. Use a backup, or open the data file again.")
    try:
        return json.loads(content, object_pairs_hook=_object, parse_constant=_refuse_constant)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        if not error.doc.lstrip().startswith("{"):
            return None
        cause = f"It stops being valid JSON at line {error.lineno}, column {error.colno}."
        raise damaged(cause) from error
    except (ValueError, RecursionError) as error:
        raise InputError("It is not a Failcast project, or is badly damaged.") from error


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise damaged(f"The key {key:.40} is given twice.")
    return found


def _refuse_constant(name: str) -> NoReturn:
    raise damaged(f"It holds {name}, which is not a number.")
