"""Seeded damage: any file gives a reading or a refusal, and never another exception."""

import random

import pytest

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.reading import read_file
from analysis.io.writers import write_record

TEXTS = [
    "time_between_failures,failed\n3,1\n30,1\n1.5,1\n7,0\n",
    "Hours\r\n1\t5\t8\t0\r\n1\t5\t8\t1\r\n2\t1\t8\t2\r\n3\t0\t4\t1\x1a",
    " 3 0 1\n 3.0\n 4.0\n 9.0\n",
    "Seconds\n2.0\n1.0\n2.5\n(30.0)\n",
    "Title;;\n\nNr.;TBF (h);Schwere\n1;0,5;2\n2;1.204,5;2\n3;7;1\nSumme;1212;\n",
    "Data\n----\n C(i)  T(i)   C(i)  T(i)\n       days\n"
    "----\n 2     1      9     3\n 5     2      12    4\n",
    'Type,Created,Note\nBug,15/Apr/25 11:51 AM,"a\nb"\nTask,16/Apr/25 1:05 PM,\n'
    "Bug,20/Apr/25 9:00 AM,c\n",
    "Date,2025-01-06,2025-01-07,2025-01-08,2025-01-10\nHours,3,0,4,1\nBugs found,4,7,0,1\n",
    "Week\tFailures\tTotal failures\tTest hours\n1\t6\t6\t40\n2\t1\t7\t30\n4\t2\t9\t35\n",
    '[{"createdAt": "2025-01-06T10:00:00Z", "n": 1}, {"createdAt": "2025-01-08T11:00:00Z"}]',
]
PIECES = [
    *'\n\t,;|" -.:()09e#\x00',
    "NaN",
    "1e999",
    "1e308",
    "9" * 30,
    "²",
    "٣",
    "9999-12-31",
    "Total",
    "\n\n",
]


def damaged(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(content) + 1)
        end = start + rng.choice([0, 0, 1, 1, 3, 12, len(content)])
        replacements = [b"", rng.choice(PIECES).encode(), rng.randbytes(1), content[start:end] * 2]
        content[start:end] = rng.choices(replacements, [2, 5, 1, 1])[0]
    return content


def outcomes(path, content, seed, trials):
    rng, found = random.Random(seed), set()
    for _ in range(trials):
        path.write_bytes(damaged(content, rng))
        try:
            assert read_file(path).record.points > 0
            found.add("read")
        except InputError as error:
            assert path.name in str(error)
            found.add("refused")
    return found


@pytest.mark.parametrize("seed", range(len(TEXTS)))
def test_damaged_text(tmp_path, seed):
    assert outcomes(tmp_path / "a.txt", TEXTS[seed].encode(), seed, 120) == {"read", "refused"}


def test_damaged_workbooks(tmp_path):
    write_record(FailureRecord.from_gaps([3, 30, 11]), path := tmp_path / "a.xlsx")
    assert "refused" in outcomes(path, path.read_bytes(), 0, 200)
