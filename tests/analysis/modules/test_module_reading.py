from dataclasses import replace

import pytest

from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import attempt
from analysis.modules.reading import module_data_sets
from analysis.progress import no_progress

MODULES = ("core", "errors", "ui")
COUNTS = ("9,1,4", "5,0,6", "6,0,2", "2,0,3", "1,0,0", "2,1,0")


def table(heading, cells, last=False):
    rows = zip((heading, *cells), (",".join(MODULES), *COUNTS), strict=True)
    return "\n".join(",".join(row[::-1] if last else row) for row in rows)


def described(record):
    return record.counts.tolist(), record.lengths.tolist(), record.unit, record.start


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table("week", "123456"), ReadOptions()),
        (table("date", [f"2025-03-{day:02}" for day in range(1, 31, 5)]), ReadOptions()),
        (table("week", "123456") + "\n,25,2,15", ReadOptions()),
        (table("hours", "869789", last=True), ReadOptions(time_column="4", times_are="gaps")),
        (table("staff", "869789", last=True), ReadOptions(ignored_columns=("4",))),
    ],
)
def test_each_module_is_read_as_from_the_whole_table(text, options):
    document = Document.from_text(text)
    entries = module_data_sets(document, options, MODULES, no_progress)
    assert tuple(each.name for each in entries) == MODULES
    for entry in entries:
        ignored = (*options.ignored_columns, *(name for name in MODULES if name != entry.name))
        whole = attempt(
            document, replace(options, count_column=entry.name, ignored_columns=ignored)
        )
        assert described(entry.reading.record) == described(whole.reading().record)
        assert entry.reading.record.points == len(COUNTS)


def test_too_many_modules_are_refused_before_any_is_read():
    names = [f"part{number}" for number in range(1501)]
    rows = [names, *([str(count)] * len(names) for count in (5, 3, 2, 1))]
    document = Document.from_text("\n".join(map(",".join, rows)))
    with pytest.raises(InputError, match="the limit is 1,500"):
        module_data_sets(document, ReadOptions(), names, no_progress)
