import math
from datetime import datetime
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QToolTip

from analysis.models.catalog import expand_models
from analysis.presentation.blocks import Band, HeatMap, Marker, Plot, Series
from analysis.presentation.dates import Calendar
from gui.theme import DARK, LIGHT
from gui.views.blocks_view import BlocksView
from gui.views.colours import colour_of
from gui.views.geometry import Frame, full_spans, thinned
from gui.views.marks import paint_marks
from gui.views.paragraph_view import ParagraphView
from gui.views.pictures import picture_bytes
from gui.views.plot_view import PlotView
from gui.views.styles import styles_for
from gui.views.ticks import ticks
from tests.pointing import position_in

X = np.arange(5.0)
SQUARES = Plot("<b>Squares</b>", "Time", "Failures", (Series("Observed", X, X**2, "points"),))


@pytest.mark.parametrize(
    ("span", "logarithmic", "labels"),
    [
        ((0, 90_000), False, ["0", "20,000", "40,000", "60,000", "80,000"]),
        ((-0.25, 0.25), False, ["-0.2", "-0.1", "0.0", "0.1", "0.2"]),
        (
            (0.99e-9, 2.1e-9),
            False,
            ["1.0e-09", "1.2e-09", "1.4e-09", "1.6e-09", "1.8e-09", "2.0e-09"],
        ),
        ((-1.2, 3.1), True, ["0.1", "1", "10", "100", "1,000"]),
    ],
)
def test_ticks_are_round_and_say_their_value(span, logarithmic, labels):
    found = ticks(span, 5, logarithmic)
    assert [label for _, label in found] == labels
    assert [value for value, _ in found] == pytest.approx(
        [float(label.replace(",", "")) for label in labels], rel=1e-12, abs=1e-20
    )


def test_pixels_and_values_agree_on_a_logarithmic_axis():
    frame = Frame((0, 10), (0, 2), 200, 100, log_y=True)
    assert (frame.across(2.5), frame.down(10.0)) == (50, 50)
    assert frame.x_at(50) == 2.5
    assert Frame((0, 2), (0, 1), 200, 100, log_x=True).x_at(100) == 10


def test_thinning_keeps_spikes_and_gaps():
    x, y = np.linspace(0, 500, 100_000), np.zeros(100_000)
    y[[777, 4321, 60_001]] = 9, -4, np.nan
    _, kept = thinned(x, y, 500)
    assert kept.size < 2100
    assert (np.nanmax(kept), np.nanmin(kept), np.isnan(kept).any()) == (9, -4, True)


@pytest.mark.parametrize("theme", [LIGHT, DARK])
@pytest.mark.parametrize("kind", ["times", "counts"])
def test_models_differ_in_colour_and_in_dashes(theme, kind):
    ids = expand_models(["all"], kind)
    colours = [QColor(colour_of(id, theme)).getRgb() for id in ids]
    assert min(math.dist(*pair) for pair in combinations(colours, 2)) > 30
    seven = ids[:21:3]
    styles = styles_for(seven, theme)
    assert len({styles[id].dashes for id in seven}) == 7


def test_hovering_gives_the_nearest_values(qtbot):
    view = PlotView()
    qtbot.addWidget(view)
    view.resize(500, 300)
    view.show()
    view.show_block(SQUARES)
    qtbot.mouseMove(view.viewport(), position_in(view, 3.05, 9.2).toPoint())
    qtbot.waitUntil(lambda: "Time: 3<br>Failures: 9" in QToolTip.text())


def test_an_svg_has_the_title_as_text():
    drawing = ElementTree.fromstring(picture_bytes(SQUARES, "svg"))
    assert "<b>Squares</b>" in [each.text for each in drawing.iterfind(".//{*}text")]


def test_a_pdf_is_drawn_in_vectors():
    content = picture_bytes(SQUARES, "pdf")
    assert content.startswith(b"%PDF")
    assert b"/Subtype /Image" not in content


@pytest.mark.parametrize("log_y", [False, True])
@pytest.mark.parametrize(
    "y", [[], [3], [0, 0], [np.nan, np.inf], [1e-300, 1e308, -1e308], [1, 1e-9]]
)
def test_awkward_numbers_are_drawn(y, log_y):
    y = np.array(y, dtype=float)
    x = np.arange(y.size, dtype=float)
    series = tuple(
        Series(shape, x, y, shape, shape) for shape in ("line", "points", "steps", "bars")
    )
    markers = (Marker("y", np.inf, "Target"), Marker("x", np.nan))
    plot = Plot("Awkward", "x", "y", series, (Band("Band", x, -y, y),), markers, log_y=log_y)
    assert QImage.fromData(picture_bytes(plot, "png")).width() == 1520


def test_a_heat_map_is_darkest_where_lowest():
    heat_map = HeatMap("Ranks", ("row",), ("a", "b"), np.array([[1.0, 5.0]]))
    image = QImage.fromData(picture_bytes(heat_map, "png"))
    assert image.pixelColor(400, 800).lightness() < 128 < image.pixelColor(1400, 800).lightness()


def test_the_first_and_last_bars_are_whole():
    low, high = full_spans(Plot("", "", "", (Series("", X, X, "bars"),)))[0]
    assert low <= X[0] - 0.5
    assert high >= X[-1] + 0.5


def test_the_labels_of_neighbouring_lines_do_not_overlap():
    heights = []

    class Spy(QPainter):
        def drawText(self, corner, text):
            heights.append(corner.y())

    markers = Marker("x", 0.1, "Now, 2025-04-15"), Marker("x", 0.15, "Reached, 2025-05-01")
    image = QImage(300, 200, QImage.Format.Format_RGB32)
    with Spy(image) as painter:
        plot, frame = Plot("", "", "", (), markers=markers), Frame((0, 1), (0, 1), 300, 200)
        paint_marks(painter, plot, frame, {}, LIGHT, None)
        line = painter.fontMetrics().height()
    assert heights[1] - heights[0] >= line


@pytest.mark.parametrize(("columns", "slanted"), [(5, False), (21, True)])
def test_heat_map_headings_slant_when_they_do_not_fit(qapp, columns, slanted):
    heat_map = HeatMap("", ("row",), ("Littlewood",) * columns, np.ones((1, columns)))
    drawing = picture_bytes(heat_map, "svg").decode()
    assert drawing.count(">Littlewood<") == columns
    assert ("matrix(0.707" in drawing) == slanted


@pytest.mark.parametrize(
    ("days", "first", "second"),
    [
        (0.5, (1 / 24, "03-04 12:00"), "03-04 15:00"),
        (30, (5 - 11 / 24, "2026-03-09"), "2026-03-16"),
        (400, (28 - 11 / 24, "2026-04"), "2026-07"),
        (3000, (668 - 11 / 24, "2028"), "2030"),
    ],
)
def test_date_ticks_fall_on_round_moments(days, first, second):
    found = ticks((0, days), 5, calendar=Calendar(datetime(2026, 3, 4, 11)))
    assert found[0] == (pytest.approx(first[0]), first[1]) and found[1][1] == second


def test_a_click_reports_its_x_on_a_logarithmic_axis(qtbot):
    view = PlotView()
    qtbot.addWidget(view)
    view.resize(600, 400)
    view.show()
    view.show_block(Plot("", "", "", (Series("", 10**X, X),), log_x=True))
    ends = position_in(view, 1, 2), position_in(view, 10_000, 2)
    with qtbot.waitSignal(view.plot_clicked) as click:
        middle = (ends[0] + ends[1]) / 2
        qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=middle.toPoint())
    assert click.args == [pytest.approx(100, rel=0.03)]


def test_plots_stand_side_by_side_each_over_its_note(qtbot):
    view = BlocksView(plots_across=2)
    qtbot.addWidget(view)
    view.resize(800, 700)
    view.show()
    view.show_blocks([Plot(title, "", "", (), note="Note" * (title == "b")) for title in "abc"])
    qtbot.wait(1)
    (a, b, c), (note,) = view.views(PlotView), view.views(ParagraphView)
    assert a.y() == b.y() < note.y() < c.y()
    assert a.x() == c.x() < b.x() == note.x() and c.width() > 2 * a.width()
