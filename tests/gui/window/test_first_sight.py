"""What each user sees on a laptop's screen, before touching anything."""

import numpy as np
import pytest

from analysis.io.examples import EXAMPLES
from gui.project_files.examples import example_project
from gui.views.plot_view import PlotView
from gui.window.tabs import RANKING, RELEASE


@pytest.mark.parametrize(
    "example",
    [each for each in EXAMPLES if each.id in ("ntds", "singh")],
    ids=lambda example: example.id,
)
def test_an_example_shows_ten_rows_under_the_predictions_that_they_score(
    window, qtbot, settle, example
):
    window.resize(1366, 736)
    window.state.open(example_project(example))
    settle(window.state)
    qtbot.wait(20)
    table, context = window.ranking.table, window.state.context
    assert table.viewport().visibleRegion().boundingRect().height() >= 10 * table.rowHeight(0)
    assert not table.horizontalScrollBar().isVisible()
    assert f"{context.record.failures:.0f} failures" in window.ranking.scope.text()

    (plot,) = window.workspace.pages[RANKING].blocks.views(PlotView)
    frame, (_, *lines) = plot.chart.frame, plot.block.series
    assert frame.height >= 200 and len(lines) == 3
    for line, result in zip(lines, context.shown_results, strict=True):
        assert np.array_equal(line.y, result.predictions.centre[context.ranking.scored])
        assert ((frame.down(line.y) >= 0) & (frame.down(line.y) <= frame.height)).all()
    window.docks.hide_buttons["Ranking"].click()
    qtbot.waitUntil(lambda: plot.chart.frame.height >= 450)


def test_the_release_example_opens_on_a_verdict_beside_last_weeks(window, settle):
    window.welcome.example_buttons["tracker"].click()
    settle(window.state)
    project = window.state.project
    assert window.workspace.place == "release/verdict" and not window.files.unsaved
    assert [each.name for each in project.data_sets] == ["4.0", "4.1", "4.2"]
    view = window.workspace.pages[RELEASE].views["verdict"]
    assert "Release 4.2" in view.scope.text() and "30 June" in view.headline.text()
    assert len(project.history) == 2 and "3 May" in view.detail.text()
    assert not any(dock.isVisible() for dock in window.docks.by_name.values())
