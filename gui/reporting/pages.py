"""Breaking a report into pages, and painting them on paper or into a PDF."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from PySide6.QtCore import QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter

from analysis.errors import InputError
from analysis.presentation.report.document import Report
from analysis.progress import Progress, no_progress, part_of
from gui.reporting.block_layout import PLOT_HEIGHT, section_strips
from gui.reporting.strips import (
    ACCENT,
    MUTED,
    NOTE,
    Fill,
    Strip,
    Type,
    Words,
    line_strips,
    width_of,
    wrap,
)

TITLE, SUBJECT = Type(20, bold=True, colour=ACCENT), Type(14)
PIXELS_PER_INCH = 96
_PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
_MARGINS_MM = QMarginsF(16, 15, 16, 12)
_FOOTER = 26.0
_SMALLEST_PAGE = QSizeF(660, 660)
_PLOT_HEIGHTS = (340.0, 310.0, 280.0, PLOT_HEIGHT, 220.0)
_ZOOMS = (0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.6, 0.5)
"""A summary's plot shrinks to save a page or keep a table whole, and its type only if it must."""


@dataclass(frozen=True)
class Page:
    strips: list[Strip]
    zoom: float = 1.0

    @property
    def continues_a_table(self) -> bool:
        return any(self.strips[0] in strip.carried_over for strip in self.strips)


def page_layout(paper: str) -> QPageLayout:
    portrait, unit = QPageLayout.Orientation.Portrait, QPageLayout.Unit.Millimeter
    return QPageLayout(QPageSize(_PAPERS[paper]), portrait, _MARGINS_MM, unit)


def paginate(report: Report, size: QSizeF, progress: Progress = no_progress) -> list[Page]:
    width, height = size.width(), size.height() - _FOOTER

    def strips() -> Iterator[Strip]:
        if not report.summary:
            yield from _title(report, width)
        for place, section in enumerate(report.sections):
            for number, strip in enumerate(section_strips(section, width)):
                if number % 200 == 0:
                    progress(place / len(report.sections), section.title)
                yield strip

    opening = _summary_pages(report, width, height) if report.summary else []
    return [*opening, *map(Page, _fill_pages(strips(), height))]


def paint_report(
    report: Report, device: QPagedPaintDevice, progress: Progress = no_progress
) -> None:
    """Paints the pages in the device's page ranges; by default, all."""
    # On small paper everything shrinks alike.
    most = min(device.width() / _SMALLEST_PAGE.width(), device.height() / _SMALLEST_PAGE.height())
    scale = min(device.logicalDpiX() / PIXELS_PER_INCH, most)
    size = QSizeF(device.width(), device.height()) / scale
    pages, ranges = paginate(report, size, part_of(progress, 0, 2)), device.pageRanges()
    numbers = [n for n in range(1, len(pages) + 1) if ranges.isEmpty() or ranges.contains(n)]
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("Printing could not start. Check the printer, or export a PDF.")
    try:
        # Without this, thin rules vanish from the preview.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        for place, number in enumerate(numbers):
            part_of(progress, 1, 2)(place / len(numbers), f"Page {number} of {len(pages)}")
            if place:
                device.newPage()
            _paint_page(painter, pages[number - 1])
            _paint_footer(painter, report, size, f"Page {number} of {len(pages)}")
    finally:
        painter.end()


def _title(report: Report, width: float) -> list[Strip]:
    parts = ((report.title, TITLE), (report.subject, SUBJECT), (report.imprint, NOTE))
    return [strip for text, type in parts for strip in line_strips(text, type, width)]


def _summary_pages(report: Report, width: float, height: float) -> list[Page]:
    def laid_out(zoom: float, plot_height: float) -> list[Page]:
        strips = _title(report, width / zoom)
        for section in report.summary:
            strips += section_strips(section, width / zoom, plot_height)
        return [Page(each, zoom) for each in _fill_pages(strips, height / zoom)]

    layouts = (laid_out(1.0, plot_height) for plot_height in _PLOT_HEIGHTS)
    pages = min(layouts, key=lambda each: (len(each), each[-1].continues_a_table))
    for zoom in _ZOOMS:
        if len(pages) > report.summary_pages:
            pages = laid_out(zoom, _PLOT_HEIGHTS[-1])
    return pages


def _fill_pages(strips: Iterable[Strip], height: float) -> list[list[Strip]]:
    pages: list[list[Strip]] = []
    used = height
    for group in _groups(strips, 0.7 * height):
        if used + sum(strip.height for strip in group) > height:
            if not any(strip.marks for strip in group):
                used = height
                continue
            pages.append([])
            used, group = 0.0, [*group[0].carried_over, *group]
        pages[-1] += group
        used += sum(strip.height for strip in group)
    return pages


def _groups(strips: Iterable[Strip], limit: float) -> Iterator[list[Strip]]:
    """Strips that stay together, for as long as they leave room on a page."""
    group: list[Strip] = []
    for strip in strips:
        group.append(strip)
        if not strip.keep_with_next or sum(each.height for each in group) > limit:
            yield group
            group = []
    if group:
        yield group


def _paint_page(painter: QPainter, page: Page) -> None:
    painter.save()
    painter.scale(page.zoom, page.zoom)
    for strip in page.strips:
        for mark in strip.marks:
            mark.paint(painter)
        painter.translate(0, strip.height)
    painter.restore()


def _paint_footer(painter: QPainter, report: Report, size: QSizeF, number: str) -> None:
    top, left = size.height() - NOTE.leading - 1, size.width() - width_of(number, NOTE) - 1
    title, *more = wrap(report.full_title, NOTE, left - 40) or [""]
    Fill(QRectF(0, top - 3, size.width(), 0.5), MUTED).paint(painter)
    Words(0, top, f"{title} \N{HORIZONTAL ELLIPSIS}" if more else title, NOTE).paint(painter)
    Words(left, top, number, NOTE).paint(painter)
