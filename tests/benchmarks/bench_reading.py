"""Reading time against size. Target: 100,000 rows of CSV in 2 s, and linear growth."""

import tempfile
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

import numpy as np

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.reading import read_file
from analysis.io.writers import write_record

TARGET_SECONDS = 2.0


def gaps(rows):
    return np.random.default_rng(1).exponential(500, rows).round(2) + 1


def text(heading, line: Callable[[int, float, float], str]):
    def write(path, rows):
        values = zip(range(1, rows + 1), gaps(rows), gaps(rows).cumsum(), strict=True)
        path.write_text("\n".join([heading, *(line(*row) for row in values)]))

    return write


def issue(number, _, total):
    created = datetime(2020, 1, 1) + timedelta(seconds=total)
    return f"Crash {number},A-{number},Bug,Major,{created:%d/%b/%y %I:%M %p}"


def closed_issue(number, gap, total):
    resolved = f"{datetime(2020, 1, 1) + timedelta(seconds=total + 500 * gap):%d/%b/%y %I:%M %p}"
    return f"{issue(number, gap, total)},{f'Done,Fixed,{resolved}' if number % 9 else 'Open,,'}"


def written(path, rows):
    write_record(FailureRecord.from_gaps(gaps(rows), unit="hours"), path)


WRITERS = {
    "plain.csv": written,
    "sfrat.csv": text("FN,IF,FT", "{},{:.2f},{:.2f}".format),
    "decimal-commas.csv": text("Nr;TBF", lambda n, gap, _: f"{n};{gap:.2f}".replace(".", ",")),
    "jira.csv": text("Summary,Issue key,Issue Type,Priority,Created", issue),
    "jira-closings.csv": text(
        "Summary,Issue key,Issue Type,Priority,Created,Status,Resolution,Resolved", closed_issue
    ),
    "casre.dat": written,
    "workbook.xlsx": written,
}


def seconds_to_read(path):
    """CPU time, the least of three, and the longest wait between two chances to cancel."""
    runs = []
    for _ in range(3):
        marks = [time.process_time()]
        read_file(path, progress=lambda *_, marks=marks: marks.append(time.process_time()))
        marks.append(time.process_time())
        runs.append((marks[-1] - marks[0], max(b - a for a, b in pairwise(marks))))
    return min(runs)


def main():
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for name, write in WRITERS.items():
            write(path := Path(folder, name), 10_000)
            small, _ = seconds_to_read(path)
            write(path, 100_000)
            large, wait = seconds_to_read(path)
            missed |= path.suffix == ".csv" and large > TARGET_SECONDS
            print(
                f"{name:20} 10,000 rows {small:5.2f} s   100,000 rows {large:5.2f} s   "
                f"cancel within {wait:4.2f} s"
            )
        (path := Path(folder, "long.csv")).write_bytes(b"TBF\n" + b"12.5\n" * 39_000_000)
        start = time.process_time()
        try:
            read_file(path)
        except InputError:
            print(f"195 MB of rows refused in {time.process_time() - start:.2f} s")
    raise SystemExit(missed)


if __name__ == "__main__":
    main()
