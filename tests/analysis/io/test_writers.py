from dataclasses import replace
from datetime import datetime

import numpy as np
import openpyxl
import pytest

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.reading import read_file
from analysis.io.writers import write_record

NOTES = ("=1+1", "<b>x</b>", 'a "b", c;\nd', "Größe 中", None, "-x", "'=y", "Total", "Time")


def random_record(seed):
    rng = np.random.default_rng(seed)
    points = int(rng.integers(1, 30))
    lengths = rng.exponential(10.0 ** rng.integers(-6, 9), points)
    lengths = [lengths, np.ceil(lengths), np.sort(lengths), np.round(lengths, 3) + 1][seed // 2 % 4]
    columns = {"severity": tuple(rng.integers(1, 10, points).astype(float).tolist())}
    if seed % 2:
        counts = rng.poisson(3, points).astype(float)
        record = FailureRecord.from_counts(np.sort(counts) if seed % 3 else counts, lengths)
        if seed % 5 == 0:
            minor = np.floor(record.counts / 2)
            columns = {"severity 1": tuple(record.counts - minor), "severity 3": tuple(minor)}
    else:
        lengths[rng.random(points) < 0.1] = 0
        record = FailureRecord.from_gaps(lengths, tail=rng.choice([0, rng.random()]))
    notes = tuple(NOTES[index] for index in [0, *rng.integers(len(NOTES), size=points - 1)])
    return replace(
        record, unit="hours", start=datetime(2025, 3, 1, 8), columns=columns | {"=Note": notes}
    )


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".dat"])
@pytest.mark.parametrize("seed", range(40))
def test_write_then_read_gives_the_same_data_or_says_what_is_lost(tmp_path, ending, seed):
    record = random_record(seed)
    losses = " ".join(write_record(record, tmp_path / f"a{ending}"))
    back = read_file(tmp_path / f"a{ending}").record
    assert (back.kind, back.tail) == (record.kind, record.tail)
    assert np.array_equal(back.lengths, record.lengths)
    assert np.array_equal(back.counts, record.counts)
    assert (back.unit == record.unit) != ("unit" in losses)
    assert (back.start == record.start) != ("start date" in losses)
    assert back.columns == {
        name: cells for name, cells in record.columns.items() if name not in losses
    }
    assert bool(losses) == (ending != ".xlsx")


def test_text_is_never_a_formula(tmp_path):
    record = replace(FailureRecord.from_gaps([1]), columns={"=A": ("=1+1",)})
    write_record(record, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "time_between_failures,'=A\n1,'=1+1\n"
    write_record(record, tmp_path / "a.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active["B"]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=A", "s"), ("=1+1", "s")]


def test_a_workbook_reports_its_progress(tmp_path, monkeypatch):
    monkeypatch.setattr("analysis.io.writers.ROWS_BETWEEN_REPORTS", 2)
    shares = []
    record = FailureRecord.from_gaps([1, 2, 3])
    write_record(record, tmp_path / "a.xlsx", lambda share, _: shares.append(share))
    assert shares == [0, 0.5]


def test_casre_layout(tmp_path):
    write_record(FailureRecord.from_counts([4, 0], 56, unit="hours"), tmp_path / "a.dat")
    assert (tmp_path / "a.dat").read_bytes() == b"Hours\r\n1\t4\t56\t1\r\n2\t0\t56\t1\r\n"


@pytest.mark.parametrize(
    ("name", "message"), [("a.doc", "ending"), ("no/a.csv", "cannot be written")]
)
def test_refusals_leave_nothing_behind(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        write_record(FailureRecord.from_gaps([1]), tmp_path / name)
    assert not list(tmp_path.iterdir())
