"""The steps that bring a document of an earlier format up to today's.

They work on plain JSON values and name no class, so later changes to the code cannot alter them.
"""

import re
from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

from analysis.errors import InputError

Document = dict[str, Any]

ADDED_IN_2: dict[str, Any] = {
    # "holder.key": the JSON value with which a project of format 1 behaves as it did.
    "fitting.scatter": "poisson",
    "fitting.options.phases": None,
    "source.rows": None,
    "source.options.separator": None,
    "source.options.heading_row": None,
    "source.options.direction": None,
    "source.options.put_back": [],
    "source.options.skip_hidden": False,
    "source.options.blanks": None,
    "source.options.language": None,
    "where.seen": [],
    "segments.refit": False,
    "covariates": {
        "use": None,
        "hazards": ["all"],
        "subsets": True,
        "rank_by": "aic",
        "holdout": None,
        "level": 0.9,
        "plan": [],
        "budget": None,
        "faults": None,
        "costs": {},
        "caps": {},
        "cap_at_seen": False,
    },
    "modules": {
        "metrics": None,
        "use": None,
        "logarithms": None,
        "model": "goel-okumoto",
        "left_out": [],
        "level": 0.9,
    },
    "growth": {
        "level": 0.9,
        "mode_column": None,
        "effectiveness_column": None,
        "effectiveness": None,
    },
    "phases": {"starts": [], "model": "goel-okumoto", "seed": 1},
    "history": [],
    "others": [],
    "position": 0,
    "relative_source": None,
}
"""The holder is the end of a path, so "ranking.key" also reaches simulation.study.ranking. A
filter is named by its type, as in "to-times.key", and a key with no holder is the project's own."""

ADDED_IN_3: dict[str, Any] = {
    # For each data set.
    "source.origin": None,
    "source.latest": None,
    "source.options.closed_column": None,
    "source.options.system_column": None,
    "source.options.skip_rejected": False,
    "history.verdict": None,
    "days_off": {"weekdays": [], "ranges": []},
    "begins": None,
    "question": None,
    "release": {
        "planned": "",
        "limits": [],
        "what_if": {"fix_pace": 1.0, "test_effort": 1.0, "days_off": ""},
        "required": 0.0,
    },
    "is_earlier": False,
    "place": "",
    "bugs": None,
}


def upgraded(document: Document, version: int) -> Document:
    if version < 1:
        raise InputError(f"There is no format {version}.")
    for step in STEPS[version - 1 :]:
        document = step(document)
    return document


def with_keys(value: Any, added: Mapping[str, Any], path: str = "") -> Any:
    """The value with the added keys wherever their holders are. Damage is left to be found."""
    if isinstance(value, list):
        return [with_keys(item, added, path) for item in value]
    if not isinstance(value, dict) or path == ".points":
        return value
    if path == ".filters":
        path += f".{value.get('type')}"
    result = {key: with_keys(item, added, f"{path}.{key}") for key, item in value.items()}
    for place, default in added.items():
        holder, _, key = place.rpartition(".")
        if path.endswith(f".{holder}") if holder else not path:
            result[key] = deepcopy(default)
    return result


def _to_2(document: Document) -> Document:
    return dict(with_keys(document, ADDED_IN_2))


def _to_3(document: Document) -> Document:
    others = document.get("others")
    if isinstance(others, list):
        others = [_data_set_to_3(each) if isinstance(each, dict) else each for each in others]
    return _data_set_to_3(document) | ({} if others is None else {"others": others})


def _data_set_to_3(data_set: Document) -> Document:
    """Stored warnings lose the command-line flags that they named."""
    result = dict(with_keys(data_set, ADDED_IN_3))
    source = result.get("source")
    if isinstance(source, dict) and isinstance(warnings := source.get("warnings"), list):
        source["warnings"] = [
            re.sub(r" \(--[^)]*\)", "", each) if isinstance(each, str) else each
            for each in warnings
        ]
    return result


STEPS: tuple[Callable[[Document], Document], ...] = (_to_2, _to_3)
FORMAT_VERSION = len(STEPS) + 1
