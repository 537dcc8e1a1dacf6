"""Seeded random tables: every row is accounted for, and free text never changes a reading."""

import csv
import io
import random
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import accumulate

import openpyxl
import pytest

from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import attempt

SEEDS = range(150)
TEXTS = [
    "",
    "Crash",
    "Wrong total",
    "Total is wrong",
    "Sum overflows",
    "Summe falsch",
    "合計が違う",
    "Average too high",
    "All buttons dead",
    "# of items wrong",
    "Fails after 3 days, on 2025-01-05",
    'The 15" screen says "no"',
    "Same as 12; see 13 | 14",
    "Time between failures",
    "Bug",
    "Task",
    "\n".join(f"12:00:{second:02}\t{second}\t7;8|9" for second in range(30)),
]


@dataclass
class Sheet:
    """A table as it was made up, and so the truth about it."""

    headings: list[str]
    rows: list[list] = field(default_factory=list)
    failures: int = 0
    left_out: Counter = field(default_factory=Counter)
    titles: list[list] = field(default_factory=list)
    feet: list[list] = field(default_factory=list)


def gaps(rng, size):
    values = [rng.randint(1, 900) for _ in range(size)]
    if rng.random() < 0.5:
        return Sheet(["TBF"], [[each] for each in values], size)
    rows = [[number, each] for number, each in enumerate(values, 1)]
    feet = [["Total", sum(values)], ["Average", round(sum(values) / size, 2)]]
    return Sheet(["No", "Time between failures"], rows, size, feet=feet[: rng.randint(0, 2)])


def times(rng, size):
    ends = accumulate(rng.randint(1, 900) for _ in range(size))
    return Sheet(["Failure time"], [[each] for each in ends], size)


def counts(rng, size):
    values = [9, 2, *(rng.randint(0, 9) for _ in range(size - 2))]
    name = rng.choice([int, "Week {}".format])
    rows = [[name(number), each] for number, each in enumerate(values, 1)]
    planned = [[name(size + step), ""] for step in range(1, rng.choice([1, 3]))]
    sheet = Sheet(["Week", "Defects"], rows + planned, sum(values), Counter(blank=len(planned)))
    sheet.feet = [["Total", sum(values)]] * rng.randint(0, 1)
    return sheet


def issues(rng, size):
    types = ["Bug", "Bug", *rng.choices(["Bug", "Story", "Spike", ""], k=size - 2)]
    hours = accumulate(rng.randint(1, 90) for _ in range(size))
    created = [f"{datetime(2025, 1, 6, 0, 30) + timedelta(hours=h):%Y-%m-%d %H:%M}" for h in hours]
    rows = [[f"A-{n}", *row] for n, row in enumerate(zip(types, created, strict=True))]
    rng.shuffle(rows)
    bugs = types.count("Bug")
    return Sheet(["Key", "Issue Type", "Created"], rows, bugs, Counter(types=size - bugs))


def made_up(rng):
    sheet = rng.choice([gaps, times, counts, issues])(rng, rng.randint(6, 30))
    sheet.titles = [["Project Apollo"], ["Confidential"]][: rng.randint(0, 2)]
    sheet.left_out.update(above=len(sheet.titles), totals=len(sheet.feet))
    return sheet


def with_free_text(sheet, rng):
    place = rng.randint(0, len(sheet.headings))
    texts = rng.choices(TEXTS, [rng.choice([1, 100]), *[1] * len(TEXTS[1:])], k=len(sheet.rows))
    heading = rng.choice(["Description", "Summary", "Notes", "Beschreibung", "What happened"])
    rows = [sheet.headings, *sheet.rows, *sheet.feet]
    for row, text in zip(rows, [heading, *texts, *[""] * len(sheet.feet)], strict=True):
        row.insert(place, text)
    return sheet


def read(sheet, form, options=None):
    rows = [*sheet.titles, *[[]] * bool(sheet.titles), sheet.headings, *sheet.rows, *sheet.feet]
    if form == "xlsx":
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(file)
        document = Document(file.getvalue(), None)
    else:
        csv.writer(text := io.StringIO(), delimiter=form).writerows(rows)
        document = Document.from_text(text.getvalue())
    return attempt(document, options or ReadOptions()).reading()


def form_of(seed):
    return "xlsx" if seed % 10 == 0 else ",;\t"[seed % 3]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_parts_add_up_and_free_text_changes_nothing(seed):
    rng = random.Random(seed)
    sheet = made_up(rng)
    plain = read(sheet, form_of(seed))
    account = plain.source.rows
    assert account.source == len(sheet.titles) + len(sheet.rows) + len(sheet.feet)
    assert {each.reason: each.rows for each in account.left_out} == +sheet.left_out
    assert plain.record.failures == sheet.failures

    wordy = read(with_free_text(sheet, rng), form_of(seed))
    assert wordy.source.rows == account
    assert wordy.record.lengths.tolist() == plain.record.lengths.tolist()
    assert wordy.record.counts.tolist() == plain.record.counts.tolist()
    assert (wordy.record.unit, len(wordy.warnings)) == (plain.record.unit, len(plain.warnings))


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_the_parts_add_up_whatever_is_chosen(seed):
    rng = random.Random(seed)
    sheet = issues(rng, 20)
    first, last = sorted(row[2] for row in sheet.rows if row[1] == "Bug")[:2]
    options = ReadOptions(start=first, end=last, put_back=(rng.choice(sheet.rows)[0],))
    reading = read(sheet, ",", options)
    assert (reading.source.rows.source, reading.source.rows.used) == (20, reading.record.failures)
