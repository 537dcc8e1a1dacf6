"""The project file is a promise. If a test here fails, mend analysis/project/upgrade.py or the
manual; never change a released version's file to suit the code."""

import json
import re
import shutil
from dataclasses import MISSING, fields, is_dataclass, replace
from datetime import datetime
from typing import get_args

import numpy as np
import pytest

from analysis.data.filters import Filter
from analysis.errors import InputError
from analysis.models.options import ModelOptions
from analysis.project.codec import describe_type, field_types
from analysis.project.document import CHOICES, FILTER_TYPES, DataHeader, to_document
from analysis.project.file import load_project, save_project
from analysis.project.snapshots import outcome_of
from analysis.project.upgrade import ADDED_IN_2, ADDED_IN_3, upgraded, with_keys
from tests.full_project import FULL_PROJECT, VERSION_1, contents
from tests.shared_data import ROOT

VERSION_2 = VERSION_1.with_name("version2.failcast")
VERSION_3 = VERSION_1.with_name("version3.failcast")
SET_BY_FILTERS = {"clock", "open_at_start"}


def classes_in(kind):
    return [kind] if is_dataclass(kind) else [c for a in get_args(kind) for c in classes_in(a)]


def outline(types, seen, path=()):
    for key, kind in types.items():
        [inner] = classes_in(kind) or [None]
        indent = "  " * len(path)
        if inner in seen:
            yield f"{indent}{key}: as {seen[inner]}"
            continue
        yield f"{indent}{key}: {describe_type(kind)}"
        if inner:
            seen[inner] = ".".join((*path, key))
            yield from outline(field_types(inner), seen, (*path, key))


def test_the_manual_lists_exactly_the_keys_and_types_that_are_stored():
    page = (ROOT / "docs" / "project-file.md").read_text("utf-8")
    blocks = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    listed = [[line.split("#")[0].rstrip() for line in block.splitlines()] for block in blocks]
    stored = [{"data": DataHeader}, FILTER_TYPES, CHOICES]
    assert listed == [list(outline(types, {})) for types in stored]


def test_every_part_of_a_project_has_a_place_in_the_file():
    stored = {*field_types(DataHeader), "lengths", "counts", "columns", "bugs"}
    assert {f.name for f in fields(FULL_PROJECT.record)} - SET_BY_FILTERS == stored
    assert set(Filter.__subclasses__()) == set(FILTER_TYPES.values())
    assert set(map(type, FULL_PROJECT.filters)) == set(FILTER_TYPES.values())


def left_at_default(value):
    if isinstance(value, tuple):
        return [name for item in value for name in left_at_default(item)]
    names = []
    for field in fields(value) if is_dataclass(value) else ():
        if field.init:
            held = getattr(value, field.name)
            names += [field.name] * (field.default is not MISSING and held == field.default)
            names += left_at_default(held)
    return names


def test_the_version_1_file_opens_whole():
    opened = load_project(VERSION_1)
    assert contents(opened.record) == contents(FULL_PROJECT.record)
    assert replace(opened, record=FULL_PROJECT.record) == FULL_PROJECT
    added = re.findall(r'(\w+)":', json.dumps([ADDED_IN_2, ADDED_IN_3]))
    assert set(left_at_default(opened)) - SET_BY_FILTERS <= set(added)


def test_the_version_1_filters_still_give_what_they_gave():
    """Recorded when the format was fixed. It holds the seeded placing of failures too."""
    hours = load_project(VERSION_1).selected.lengths * 8
    assert hours.tolist() == [
        18,
        40,
        58,
        39,
        64,
        112,
        82,
        90,
        188,
        205,
        227,
        301,
        257,
        291,
        415,
        434,
    ]


def test_each_added_key_has_one_upgrade_line_and_each_line_a_key():
    old = json.loads(VERSION_1.read_bytes())
    assert keys_in(upgraded(old, 1)) == keys_in(to_document(FULL_PROJECT))
    assert [key for key, value in ADDED_IN_2.items() if with_keys(old, {key: value}) == old] == []


def keys_in(value, path=""):
    if isinstance(value, list):
        return {key for item in value for key in keys_in(item, path)}
    items = value.items() if isinstance(value, dict) else ()
    return {path}.union(*(keys_in(item, f"{path}.{key}") for key, item in items))


def values_in(value, path=""):
    """Each plain value with its keys. The other data sets' count as the current one's."""
    if isinstance(value, dict):
        parts = [
            (item, path if key == "others" else f"{path}.{key}") for key, item in value.items()
        ]
    elif isinstance(value, list):
        parts = [(item, path) for item in value]
    else:
        return {(path, value)}
    return set().union(*(values_in(*part) for part in parts))


def test_the_version_2_file_sets_every_key_that_was_added():
    old, new = json.loads(VERSION_1.read_bytes()), json.loads(VERSION_2.read_bytes())
    unset = values_in(with_keys(old, ADDED_IN_2))
    changed = {path for path, value in values_in(new) - unset if value not in (None, "")}
    added = {key.replace(".others", "") for key in keys_in(new)} - keys_in(old)
    assert [key for key in added if not any(f"{p}.".startswith(f"{key}.") for p in changed)] == []


def test_the_version_2_file_opens_whole(tmp_path):
    source, path = tmp_path / "exports" / "rig 2.xlsx", tmp_path / "projects" / "work.failcast"
    for each in (source, path):
        each.parent.mkdir()
        shutil.copy(VERSION_2, each)
    opened = load_project(path)
    assert [each.name for each in opened.data_sets] == ["Release 2", FULL_PROJECT.name]
    weekly = opened.data_sets[0]
    assert outcome_of(weekly, weekly.history[0]).observed == weekly.record.counts[5:9].sum()
    save_project(opened, path)
    saved, expected = json.loads(path.read_bytes()), upgraded(json.loads(VERSION_2.read_bytes()), 2)
    expected["source"]["path"] = str(source)
    assert saved == expected | {key: saved[key] for key in ("version", "written_by")}


def test_the_version_3_file_opens_whole(tmp_path):
    opened = load_project(VERSION_3)
    assert [(each.name, each.is_earlier) for each in opened.data_sets] == [
        ("4.1", True),
        ("4.2", False),
    ]
    record = opened.selected
    assert (record.start, record.unit) == (datetime(2026, 1, 19), "weeks")
    assert opened.forecast.target.value == 2
    assert np.isinf(record.bugs.closed).sum() == opened.history[0].verdict.open_now
    save_project(opened, tmp_path / "work.failcast")
    saved, stored = (
        json.loads(each.read_bytes()) for each in (tmp_path / "work.failcast", VERSION_3)
    )
    assert saved == upgraded(stored, 3) | {key: saved[key] for key in ("version", "written_by")}


def test_the_version_3_file_sets_every_key_that_was_added():
    new = json.loads(VERSION_3.read_bytes())
    data_sets = [new, *new.pop("others")]
    for key, value in ADDED_IN_3.items():
        assert any(with_keys(each, {key: value}) != each for each in data_sets), key


def test_one_line_adds_a_key_wherever_its_holder_is():
    old = json.loads(VERSION_1.read_bytes())
    lines = {"a": 1, "ranking.b": 2, "combinations.c": 3, "to-times.d": 4, "columns.e": 5}
    new = with_keys(old, lines)
    assert keys_in(new) - keys_in(old) == {
        ".a",
        ".ranking.b",
        ".simulation.study.ranking.b",
        ".forecast.combinations.c",
        ".filters.d",
    }
    assert [step["type"] for step in new["filters"] if "d" in step] == ["to-times"]


def test_a_key_with_no_upgrade_line_is_noticed(monkeypatch):
    monkeypatch.setitem(field_types(ModelOptions), "novelty", bool)
    with pytest.raises(InputError, match=r"fitting\.options\.novelty is missing"):
        load_project(VERSION_1)
