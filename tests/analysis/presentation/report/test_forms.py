import io
import math
from datetime import datetime
from html.parser import HTMLParser

import numpy as np
from openpyxl import load_workbook

from analysis.presentation.blocks import Column, HeatMap, Paragraph, Plot, Section, Series, Table
from analysis.presentation.dates import Calendar
from analysis.presentation.report import workbook
from analysis.presentation.report.document import Report
from analysis.presentation.report.web_page import web_page

MARKUP = '"><script>alert(1)</script>'
NUMBERS = [0.1 + 0.2, 1e-300, math.inf, math.nan]
TABLE = Table(
    MARKUP, (Column("=1+1", ["=A1", MARKUP, "bell\a", None], MARKUP), Column(MARKUP, NUMBERS))
)
PLOT = Plot(MARKUP, "t", "n", (Series("line", np.array([1.0, 2.0]), np.array([1 / 3, 2 / 3])),))
HEAT = HeatMap("Heat", ("row",), ("left", "right"), np.array([[1.25, 2.5]]), MARKUP)
SECTION = Section("a/b:c[d]" * 9, (Paragraph(MARKUP), TABLE, PLOT, HEAT))
REPORT = Report("Title", MARKUP, (Section(MARKUP, (Paragraph("=2+2"),)),), (SECTION, SECTION))


def sheets(report):
    return load_workbook(io.BytesIO(workbook.workbook_bytes(report))).worksheets


def rows(sheet):
    return [row[:3] for row in sheet.iter_rows(values_only=True, max_col=3)]


def test_the_web_page_holds_its_pictures_and_keeps_text_as_text():
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)
            addresses.extend(value for name, value in attributes if name in ("src", "href"))

        def handle_data(self, data):
            texts.append(data)

    tags, addresses, texts = [], [], []
    Page().feed(web_page(REPORT, lambda block: b"<svg/>"))
    assert "script" not in tags and tags.count("img") == 4
    assert all(address.startswith(("data:", "#")) for address in addresses)
    assert {MARKUP, "0.3", "unbounded"} <= set(texts)


def test_the_workbook_has_exact_numbers_and_no_formulas():
    summary, section, twin, plots, _ = every = sheets(REPORT)
    assert ("=A1", 0.1 + 0.2, None) in rows(section)
    assert (MARKUP, 1e-300, None) in rows(section)
    assert ("bell ", "unbounded", None) in rows(section)
    assert ("row", 1.25, 2.5) in rows(section)
    assert (2, 2 / 3, None) in rows(plots)
    assert ("=2+2", None, None) in rows(summary)
    assert not [cell for sheet in every for row in sheet for cell in row if cell.data_type == "f"]
    assert len(twin.title) <= 31 and twin.title != section.title


def test_rows_beyond_a_sheets_limit_run_on_to_another(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 20)
    report = Report("Title", sections=(Section("Long", (Table("t", (Column("n", range(50)),)),)),))
    every = sheets(report)
    numbers = [row[0] for sheet in every for row in rows(sheet) if isinstance(row[0], int)]
    assert numbers == list(range(50)) and max(sheet.max_row for sheet in every) == 20


def test_rounded_figures_and_dates_are_exact_in_the_workbook_alone():
    dated = Column("Date", [1.25], calendar=Calendar(datetime(2026, 2, 28)))
    table = Table("t", (dated, Column("Failures", [7.248], texts=["7"])))
    report = Report("Title", sections=(Section("s", (table,)),))
    assert "<td>2026-03-01</td><td>7</td>" in web_page(report, bytes)
    assert (datetime(2026, 3, 1, 6), 7.248, None) in rows(sheets(report)[0])
