"""Static metrics of a program's modules, such as lines of code."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from analysis.data.record import Cell
from analysis.errors import InputError


@dataclass(frozen=True)
class ModuleMetrics:
    """A table with a row for each module.

    Attributes:
        modules: Their names.
        columns: By heading, each metric's value for each module.
        source: The name of the file that it came from.

    Example:
        >>> failcast.ModuleMetrics(("parser", "editor"), {"LOC": (5200, 800)}).modules
        ('parser', 'editor')
    """

    modules: tuple[str, ...]
    columns: Mapping[str, tuple[Cell, ...]]
    source: str = ""

    def __post_init__(self) -> None:
        if any(len(cells) != len(self.modules) for cells in self.columns.values()):
            raise InputError("Every metric needs exactly one value for each module.")
        for name, rows in Counter(map(name_key, self.modules)).items():
            if rows > 1:
                raise InputError(f'The metrics have {rows} rows for the module "{name}". Keep one.')


def name_key(name: str) -> str:
    """What is compared of two modules' names."""
    return " ".join(name.casefold().split())
