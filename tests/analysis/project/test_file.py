import json
import os
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.project import file
from analysis.project.document import to_document
from analysis.project.file import load_project, save_project
from analysis.project.project import Project
from analysis.workflow import analyse
from tests.full_project import FULL_PROJECT, contents

TEXTS = ["", "=1+1", "<b>é</b>", 'a"b\\', "line\nbreak", "故障", "\udcff", "NaN", "7"]
ODD_VALUES = [None, True, -1, 0, 2.5, 1e308, 10**40, "", "x", [], [[]], [1], ["x"], {}, {"a": 1}]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "work.failcast"


def random_record(rng):
    points = int(rng.integers(0, 40))
    lengths = 10 ** rng.uniform(-200, 200, points)
    pool = [*TEXTS, None, *rng.normal(size=5).tolist()]
    columns = {
        name: tuple(pool[i] for i in rng.integers(0, len(pool), points))
        for name in TEXTS[: rng.integers(0, len(TEXTS))]
    }
    if rng.random() < 0.5:
        record = FailureRecord.from_gaps(lengths, rng.random())
    else:
        record = FailureRecord.from_counts(rng.exponential(size=points), lengths)
    start = datetime(2025, 1, 2, 3, 4, 5, int(rng.integers(0, 10**6)))
    return replace(record, columns=columns, name=TEXTS[rng.integers(len(TEXTS))], start=start)


@pytest.mark.parametrize("seed", range(30))
def test_any_record_comes_back_to_the_last_bit(path, seed):
    project = Project(random_record(np.random.default_rng(seed)))
    save_project(project, path)
    opened = load_project(path)
    assert contents(opened.record) == contents(project.record)
    assert replace(opened, record=project.record) == project


def test_a_project_reopens_to_the_same_ranking(path):
    def ranking(project):
        combinations = project.forecast.combinations
        analysis = analyse(project.selected, project.models, project.fitting, combinations, 2)
        rows = analysis.rank(project.ranking).rows
        return [(row.result.id, row.rank, row.scores.neg_log_pl) for row in rows]

    save_project(FULL_PROJECT, path)
    assert ranking(load_project(path)) == ranking(FULL_PROJECT)
    assert len(ranking(FULL_PROJECT)) == 4


def test_a_failed_save_leaves_the_old_file_and_nothing_else(path, monkeypatch):
    save_project(FULL_PROJECT, path)
    before = path.read_bytes()

    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        save_project(replace(FULL_PROJECT, first=1), path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_what_could_not_be_opened_again_is_not_saved(path):
    forecast = replace(FULL_PROJECT.forecast, seed=2**40)
    with pytest.raises(InputError, match=r"forecast\.seed"):
        save_project(replace(FULL_PROJECT, forecast=forecast), path)
    assert not path.exists()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 3', '"version": 4, "more": 1', "newer Failcast"),
        ('"version": 3', '"version": 0', "no format 0"),
        ('"failcast-project"', '"other"', "not a Failcast project"),
        ('"level": 0.8', '"level": "0.8"', r'forecast\.level is "0.8".*number'),
        ('"level": 0.8', '"level": 8', "forecast: The interval level is 8"),
        ('"level": 0.8,', "", r"forecast\.level is missing"),
        ('"level": 0.8', '"level": 0.8, "colour": 1', r"forecast\.colour is not part"),
        ('"level": 0.8', '"level": 0.8, "level": 0.9', "level is given twice"),
        ('"level": 0.8', '"level": NaN', "NaN"),
        ('"level": 0.8', '"level": 0.8;', "valid JSON at line"),
        ('"last": 17', '"last": 99', "range 2 to 99"),
        ('"last": 17', '"last": true', "last is true"),
        ("5.5", "-5.5", "Point 3"),
        ("5.5", "1e999", r"points\.lengths\[2\]"),
        ('"smooth"', '"blur"', r"filters\[5\]\.type"),
        ('"our-mix"', '"crystal-ball"', "crystal-ball"),
        ('"jelinski-moranda"', '"crystal-ball"', "crystal-ball"),
        ("2025-04-18", "2025-04-31", r"filters\[1\]\.holidays\[0\]"),
    ],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(path, old, new, words):
    save_project(FULL_PROJECT, path)
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))
    with pytest.raises(InputError, match=f"work.failcast cannot be opened.*{words}"):
        load_project(path)


@pytest.mark.parametrize("content", [b"", b"1,2\n3,4", b"\xff\xfe\x00", b"[" * 10**5, b"9" * 10**5])
def test_other_files_are_refused(path, content):
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"empty|not a Failcast project"):
        load_project(path)


def test_missing_and_oversized_files_are_refused(path, monkeypatch):
    with pytest.raises(InputError, match="cannot be opened"):
        load_project(path)
    save_project(FULL_PROJECT, path)
    monkeypatch.setattr(file, "MAX_BYTES", 100)
    with pytest.raises(InputError, match="larger than the limit"):
        load_project(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_a_text_editor_opens(path, encoding):
    save_project(FULL_PROJECT, path)
    path.write_text(path.read_text("utf-8"), encoding, newline="\r\n")
    assert contents(load_project(path).record) == contents(FULL_PROJECT.record)


def is_refused(path):
    try:
        load_project(path)
    except InputError as error:
        assert str(error).startswith("work.failcast cannot be opened. ")
        return True
    return False


def test_damaged_bytes_give_a_project_or_a_refusal(path):
    save_project(FULL_PROJECT, path)
    whole, rng, refused = path.read_bytes(), np.random.default_rng(0), 0
    for _ in range(400):
        at, lost, noise = rng.integers(len(whole)), rng.choice([0, 1, 30, 10**4]), rng.integers(3)
        path.write_bytes(whole[:at] + rng.bytes(noise) + whole[at + lost :])
        refused += is_refused(path)
    assert refused > 300


def places(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 8)):
            yield value, key
            yield from places(value[key])


def test_a_wrong_value_anywhere_gives_a_project_or_a_refusal(path):
    document, rng, refused = to_document(FULL_PROJECT), np.random.default_rng(0), []
    for holder, key in list(places(document)):
        right = holder[key]
        for choice in rng.choice(len(ODD_VALUES), 5, replace=False):
            holder[key] = ODD_VALUES[choice]
            path.write_text(json.dumps(document))
            refused.append(is_refused(path))
        holder[key] = right
    assert np.mean(refused) > 0.7
