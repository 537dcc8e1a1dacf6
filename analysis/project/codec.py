"""Frozen dataclasses to JSON values and back, by their type annotations.

Reading is strict. Every field must be there with its exact type and no other key may be, so a
file never depends on today's defaults and no setting is dropped in silence.
"""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from analysis.errors import InputError

T = TypeVar("T")

LARGEST_WHOLE_NUMBER = 2**31 - 1
PLAIN_TYPES: dict[Any, str] = {
    NoneType: "null",
    bool: "true or false",
    int: "whole number",
    float: "number",
    str: "text",
    date: "date",
    datetime: "date and time",
}


def to_json(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: to_json(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {key: to_json(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [to_json(item) for item in value]
    if isinstance(value, str):
        return str(value)
    if isinstance(value, date):
        return value.isoformat()
    # NumPy's scalars find their way into settings.
    return value.item() if hasattr(value, "item") else value


def from_json(kind: type[T] | Any, value: Any, place: str) -> T:
    """The value as a `kind`, or an InputError that names its place in the file."""
    for choice in _choices(kind):
        found: T = _convert(choice, value, place)
        if found is not _MISMATCH:
            return found
    raise mismatch(value, place, describe_type(kind))


def mismatch(value: Any, place: str, expected: str) -> InputError:
    containers: dict[type, str] = {dict: "an object", list: "a list"}
    shown = containers.get(type(value)) or json.dumps(value)
    return InputError(f"{place} is {shown:.40}, where the format has: {expected}.")


def require_keys(value: Any, keys: Iterable[str], place: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise mismatch(value, place, "object")
    prefix = f"{place}." if place else ""
    if missing := [key for key in keys if key not in value]:
        raise InputError(f"{prefix}{missing[0]} is missing.")
    if unknown := [key for key in value if key not in keys]:
        raise InputError(f"{prefix}{unknown[0]:.40} is not part of the format.")
    return value


def describe_type(kind: Any) -> str:
    """A type in the words of the manual."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return " or ".join(map(describe_type, arguments))
    if origin is Literal:
        return " or ".join(map(json.dumps, arguments))
    if origin is tuple:
        items = arguments[:1] if arguments[-1] is ... else arguments
        return f"[{', '.join(map(describe_type, items))}{', ...' * (arguments[-1] is ...)}]"
    if origin in (dict, Mapping):
        return f"{{name: {describe_type(arguments[1])}}}"
    return "object" if is_dataclass(kind) else PLAIN_TYPES[kind]


@cache
def field_types(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in fields(kind) if field.init}


_MISMATCH = object()


def _choices(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)


def _convert(kind: Any, value: Any, place: str) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Literal:
        return value if any(type(value) is type(x) and value == x for x in arguments) else _MISMATCH
    if origin is tuple and isinstance(value, list):
        kinds = arguments[:1] * len(value) if arguments[-1] is ... else arguments
        if len(kinds) != len(value):
            return _MISMATCH
        return tuple(from_json(kinds[i], item, f"{place}[{i}]") for i, item in enumerate(value))
    if origin in (dict, Mapping) and isinstance(value, dict):
        return {k: from_json(arguments[1], item, f"{place}.{k:.40}") for k, item in value.items()}
    if is_dataclass(kind) and isinstance(value, dict):
        return _structure(kind, value, place)
    return _convert_plain(kind, value, place)


def _structure(kind: Any, value: dict[str, Any], place: str) -> Any:
    types = field_types(kind)
    require_keys(value, types, place)
    values: dict[str, Any] = {k: from_json(types[k], value[k], f"{place}.{k}") for k in types}
    try:
        return kind(**values)
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _convert_plain(kind: Any, value: Any, place: str) -> Any:
    try:
        if kind is float and type(value) in (int, float):
            return float(value) if math.isfinite(value) else _MISMATCH
        if kind in (date, datetime) and isinstance(value, str):
            return kind.fromisoformat(value)
    except (ValueError, OverflowError):
        return _MISMATCH
    if kind is int and type(value) is int and abs(value) > LARGEST_WHOLE_NUMBER:
        raise InputError(f"{place} is beyond the limit of {LARGEST_WHOLE_NUMBER:,}.")
    return value if type(value) is kind else _MISMATCH
