import re

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QSizeF

from analysis.presentation.blocks import Column, Paragraph, Plot, Section, Series, Table
from analysis.presentation.report.document import Report
from analysis.progress import Cancelled
from gui.reporting.files import write_report
from gui.reporting.pages import paginate
from gui.reporting.strips import Words, width_of

PLOT = Plot("Curve", "Time", "Failures", (Series("Seen", np.arange(9.0), np.arange(9.0) ** 0.5),))
LONG = Table(
    "Long", (Column("Point", range(1, 201)), Column("Tag", [f"t{n}x" for n in range(200)]))
)
WIDE = Table(
    "Wide",
    (
        Column("Model", ["First model", "Second model"]),
        *(Column(f"Measure{n}", [1_000_000.0 + n, 2_000_000.0 + n]) for n in range(30)),
    ),
)
WORDY = Table("Wordy", (Column("Path", ["W" * 300]), Column("Story", ["word " * 3000])))
SIZE = QSizeF(670, 1000)


def report_of(*blocks, summary=()):
    return Report("Title", "<b>subject</b>", summary, (Section("Section", blocks),))


@pytest.fixture
def pdf(tmp_path):
    def pdf(report, paper="a4"):
        write_report(report, tmp_path / "report.pdf", paper)
        return PdfReader(tmp_path / "report.pdf").pages

    return pdf


def text_of(page):
    return " ".join(page.extract_text().split())


@pytest.mark.parametrize(("paper", "size"), [("a4", [595, 842]), ("letter", [612, 792])])
def test_paper_and_vector_plots(pdf, paper, size):
    (page,) = pdf(report_of(PLOT), paper)
    assert [page.mediabox.width, page.mediabox.height] == size
    assert not page.images
    assert all(text in text_of(page) for text in ("Curve", "Failures", "Seen", "<b>subject</b>"))


def test_a_long_table_repeats_its_headings_on_numbered_pages(pdf):
    pages = [text_of(page) for page in pdf(report_of(LONG))]
    assert len(pages) > 2
    for number, page in enumerate(pages, 1):
        assert "Point Tag" in page and f"Page {number} of {len(pages)}" in page
    assert re.findall(r"t\d+x", " ".join(pages)) == LONG.columns[1].values


def test_a_wide_table_is_set_in_parts_that_each_name_the_rows(pdf):
    text = " ".join(map(text_of, pdf(report_of(WIDE))))
    assert all(f"2,000,{n:03}" in text for n in range(30))
    assert text.count("Second model") == text.count("Wide (") > 1


def test_nothing_is_clipped_overprinted_or_lost():
    report = report_of(Paragraph("long " * 5000, "caution"), WIDE, WORDY, LONG, PLOT, PLOT)
    printed = []
    for page in paginate(report, SIZE):
        assert sum(strip.height for strip in page.strips) < SIZE.height()
        for strip in page.strips:
            reached = {}
            for words in (mark for mark in strip.marks if isinstance(mark, Words)):
                assert words.x >= reached.get(words.top, 0)
                reached[words.top] = words.x + width_of(words.text, words.type)
                assert reached[words.top] <= SIZE.width()
                printed += words.text.split()
    assert (printed.count("long"), printed.count("word")) == (5000, 3000)
    assert sum(len(each) for each in printed if set(each) == {"W"}) == 300


@pytest.mark.parametrize("length", [1, 1100])
def test_the_summary_has_page_one_to_itself_however_much_it_says(pdf, length):
    summary = Section("Conclusion", (Paragraph("caution " * length), PLOT, Paragraph("The end.")))
    first, second = map(text_of, pdf(report_of(Paragraph("More."), summary=(summary,)), "letter"))
    assert "The end." in first and "More." in second


def test_a_verdict_stays_on_the_page_of_its_plot():
    for lines in range(30, 60, 3):
        filler = Table("Filler", (Column("n", range(lines)),))
        pages = paginate(report_of(filler, Paragraph("Verdict."), PLOT), SIZE)
        last = [mark for strip in pages[-1].strips for mark in strip.marks]
        assert "Verdict." in [mark.text for mark in last if isinstance(mark, Words)]
    assert len(pages) == 2


def test_cancelling_leaves_an_earlier_file_as_it_was(tmp_path):
    def cancel(share, step):
        if step.startswith("Page 2"):
            raise Cancelled

    path = tmp_path / "report.pdf"
    path.write_text("earlier")
    with pytest.raises(Cancelled):
        write_report(report_of(LONG), path, progress=cancel)
    assert path.read_text() == "earlier"
