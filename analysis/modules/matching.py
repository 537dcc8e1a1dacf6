"""Each data set's row of the metrics, and the metrics as the model takes them."""

import re
from collections.abc import Sequence

import numpy as np

from analysis.data.metrics import ModuleMetrics, name_key
from analysis.errors import InputError
from analysis.estimation.regressors import Regressors, find_heading, numbers_in, numeric_headings
from analysis.modules.settings import ModuleSettings
from analysis.wording import counted, listed

_SIZE = re.compile(r"\b([kn]?[sc]?loc|size|lines|statements|lines of code)$", re.IGNORECASE)
_LOGARITHM = re.compile(r"\b(ln|log\d*)\b", re.IGNORECASE)
_SIZES_DIFFER = 3
"""Sizes that are all within this factor may be logarithms already."""


def rows_of(names: Sequence[str], metrics: ModuleMetrics) -> list[int]:
    """By name, or by the last words of one, such as "Component parser"."""
    rows = {name_key(module): row for row, module in enumerate(metrics.modules)}
    taken: dict[int, str] = {}
    for name in names:
        words = name_key(name).split()
        endings = (" ".join(words[start:]) for start in range(len(words)))
        if (key := next((each for each in endings if each in rows), None)) is not None:
            if twin := taken.get(rows[key]):
                raise InputError(f'"{twin}" and "{name}" have the same row of the metrics.')
            taken[rows[key]] = name
    found = {name: row for row, name in taken.items()}
    if unmatched := [name for name in names if name not in found]:
        spare = spare_rows(metrics, list(found.values()))
        raise InputError(
            f"The names do not match: the metrics have no row for {_quoted(unmatched)}"
            + (f", and there are no failure data for {_quoted(spare)}" if spare else "")
            + ". Give each module the same name in both, or leave out a data set that is none."
        )
    return [found[name] for name in names]


def spare_rows(metrics: ModuleMetrics, used: Sequence[int]) -> list[str]:
    return [metrics.modules[row] for row in sorted({*range(len(metrics.modules))} - {*used})]


def chosen_metrics(metrics: ModuleMetrics, settings: ModuleSettings) -> dict[str, bool]:
    """The headings in use, and whether each enters as its logarithm."""

    def headings(names: Sequence[str]) -> list[str]:
        return [find_heading(name, metrics.columns, "metric") for name in names]

    numeric = numeric_headings(metrics.columns)
    sizes = [heading for heading in numeric if _is_size(heading, metrics)]
    use = (sizes or numeric)[:1] if settings.use is None else headings(settings.use)
    logarithms = sizes if settings.logarithms is None else headings(settings.logarithms)
    return {heading: heading in logarithms for heading in use}


def regressors_of(metrics: ModuleMetrics, rows: Sequence[int], use: dict[str, bool]) -> Regressors:
    if len(use) + 1 >= len(rows):
        raise InputError(
            f"There are too many coefficients for {counted(len(rows), 'module')}: with the "
            f"constant, these metrics have {len(use) + 1}, and there must be fewer coefficients "
            "than modules. Use fewer metrics, or more modules."
        )
    places = [f'module "{metrics.modules[row]}"' for row in rows]
    columns = {}
    for heading, as_logarithm in use.items():
        values = numbers_in(heading, [metrics.columns[heading][row] for row in rows], places)
        if as_logarithm and values.min() <= 0:
            raise InputError(
                f'"{heading}" is {values.min():g} at {places[values.argmin()]}, which has no '
                "logarithm. Correct it, or use the metric as it is."
            )
        columns[f"ln {heading}" if as_logarithm else heading] = (
            np.log(values) if as_logarithm else values
        )
    regressors = Regressors.of(columns, len(rows))
    regressors.require_distinct("module")
    return regressors


def _is_size(heading: str, metrics: ModuleMetrics) -> bool:
    """Faults grow as a power of size, and never exponentially."""
    words = heading.replace("_", " ")
    sizes = [cell for cell in metrics.columns[heading] if not isinstance(cell, str | None)]
    named = _SIZE.search(words) and not _LOGARITHM.search(words)
    # A size of zero is still a size, to be refused by name if its module is used.
    return bool(named) and 0 <= _SIZES_DIFFER * min(sizes) <= max(sizes)


def _quoted(names: Sequence[str]) -> str:
    return listed((f'"{name}"' for name in names), most=8)
