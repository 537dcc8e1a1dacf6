import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLabel, QPushButton, QSlider, QSpinBox, QTabBar

from analysis.data.record import FailureRecord
from analysis.presentation.blocks import Paragraph
from analysis.project.project import Project
from gui.theme import DARK, LIGHT, choose_appearance
from gui.views.plot_view import PlotView
from gui.window import ranking_panel
from gui.window.main_window import MainWindow
from gui.window.model_list import PLOT, STATUS
from gui.window.tabs import DATA, DIAGNOSTICS, MODEL, RANKING, RELEASE, SIMULATION, TABS
from tests.gui.tab_pages import choose
from tests.made_up_records import AWKWARD, growing_counts, growing_times

SMALL_SCREEN = (960, 508)
"""1920 x 1080 at 200% scaling, less the title bar."""


def shrink(window, qtbot):
    for _ in range(2):
        window.resize(*SMALL_SCREEN)
        qtbot.wait(1)


def panels_in_sight(window):
    return [name for name, dock in window.docks.by_name.items() if dock.isVisible()]


def plot_of(window, tab=RANKING):
    return window.workspace.pages[tab].blocks.views(PlotView)[0]


def every_view(window, settle):
    for tab in map(window.workspace.show_tab, (DATA, DIAGNOSTICS, RANKING, MODEL)):
        for position in range(tab.view_choice.count()):
            tab.view_choice.setCurrentIndex(position)
            tab.view_choice.activated.emit(position)
            settle(window.state)
            tab.grab()
            yield tab.view_choice.value(), tab.blocks.blocks


@pytest.mark.parametrize("record", [growing_times(), growing_counts()])
def test_every_view_shows_a_plot_or_a_table(window, settle, record):
    window.state.open(Project(record, models=("goel-okumoto", "autoregressive")))
    settle(window.state)
    window.state.select("goel-okumoto")
    wordy = [
        id
        for id, blocks in every_view(window, settle)
        if all(isinstance(block, Paragraph) for block in blocks)
    ]
    assert wordy == []


@pytest.mark.parametrize(
    "record", [FailureRecord.from_gaps([]), AWKWARD["all at time zero"], AWKWARD["no failures"]]
)
def test_every_view_says_something_about_awkward_data(window, settle, record):
    window.state.open(Project(record, models=("goel-okumoto",)))
    settle(window.state)
    assert all(blocks for _, blocks in every_view(window, settle))


def test_selecting_a_row_highlights_its_curve_and_ticking_plot_keeps_it(ranked):
    worst = ranked.ranking.table.block.row_keys[4]
    ranked.ranking.table.selectRow(4)
    assert plot_of(ranked).chart.highlighted == plot_of(ranked).block.series[-1].key == worst
    assert ranked.models.list.rows[worst].isSelected()
    ranked.ranking.table.selectRow(0)
    assert len(plot_of(ranked).block.series) == 4
    ranked.models.list.rows[worst].setCheckState(PLOT, Qt.CheckState.Checked)
    assert plot_of(ranked).block.series[-1].key == worst


def test_a_group_is_ticked_as_one(ranked):
    ranked.models.list.rows["geometric"].parent().setCheckState(0, Qt.CheckState.Unchecked)
    assert ranked.state.model_ids == ("goel-okumoto", "musa-okumoto")


def test_a_recalibrated_model_is_listed_ranked_and_unticked(ranked, settle):
    ranked.state.select("geometric")
    ranked.models.recalibrate_action.trigger()
    settle(ranked.state)
    assert "recalibrated-geometric" in ranked.ranking.table.block.row_keys
    ranked.models.list.rows["recalibrated-geometric"].setCheckState(0, Qt.CheckState.Unchecked)
    assert len(ranked.ranking.table.block.row_keys) == 5


def test_the_method_and_a_model_option_reach_the_fit(window, settle):
    window.state.open(Project(growing_counts(), models=("autoregressive",)))
    window.state.select("autoregressive")
    choose(window.models.method, "ls")
    assert window.models.ls_target.isVisible()
    field = window.models.options.controls["forgetting"]
    for typed in ("0.9", "3"):
        field.setText(typed)
        field.editingFinished.emit()
    settle(window.state)
    settings = window.state.results[0].fit.settings
    assert (settings.method, settings.options.forgetting, field.text()) == ("ls", 0.9, "0.9")


def test_a_counts_model_offers_to_group_times(ranked):
    assert not ranked.models.group.isVisible()
    ranked.models.list.setCurrentItem(ranked.models.list.rows["autoregressive"])
    assert ranked.models.group.isVisible()


def test_the_last_weight_cannot_be_zero(ranked):
    form = ranked.ranking.options
    form.parentWidget().show()
    for name in ("fit", "neg_log_pl", "trend", "bias"):
        form.boxes[name].setValue(0)
    form.parentWidget().hide()
    assert form.boxes["bias"].value() == 1
    bias = next(
        each.values for each in ranked.ranking.table.block.columns if each.heading == "Bias"
    )
    assert list(bias) == sorted(bias)


def test_the_reference_model_is_chosen_beside_the_ratio(ranked):
    tab = ranked.workspace.show_tab(DIAGNOSTICS)
    choose(tab.view_choice, "plr")
    choose(tab.reference_choice, "goel-okumoto")
    plot = plot_of(ranked, DIAGNOSTICS).block
    assert "Goel-Okumoto" in plot.title + plot.y_label


def test_details_of_old_data_go_at_once(ranked, settle):
    ranked.workspace.show_tab(MODEL)
    settle(ranked.state)
    blocks = ranked.workspace.pages[MODEL].blocks
    assert len(blocks.blocks) > 1
    ranked.state.update(first=5)
    assert [type(block) for block in blocks.blocks] == [Paragraph]


def test_where_panels_stand_and_which_are_collapsed_is_remembered(ranked, qtbot):
    ranked.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, ranked.docks.by_name["Models"])
    ranked.docks.hide_buttons["Ranking"].click()
    ranked.docks.actions["Data"].trigger()
    ranked.workspace.show_tab(RELEASE)
    assert not ranked.ranking.isVisible()
    ranked.close()
    again = MainWindow()
    qtbot.addWidget(again)
    again.resize(ranked.size())
    again.show()
    again.state.open(Project(growing_times(), models=()))
    docks = again.docks.by_name
    assert panels_in_sight(again) == ["Data", "Models"]
    assert [name for name, rail in again.docks.rails.items() if rail.isVisible()] == ["Ranking"]
    qtbot.mouseClick(again.docks.rails["Ranking"].findChild(QTabBar), Qt.MouseButton.LeftButton)
    assert again.ranking.isVisible()
    assert again.dockWidgetArea(docks["Models"]) == Qt.DockWidgetArea.LeftDockWidgetArea


def test_plots_follow_the_appearance(ranked, qtbot):
    assert plot_of(ranked).chart.theme is LIGHT
    choose_appearance("dark")
    qtbot.waitUntil(lambda: plot_of(ranked).chart.theme is DARK)


def test_every_tab_fits_a_small_screen_and_names_its_controls(ranked, qtbot):
    shrink(ranked, qtbot)
    for tab in TABS:
        ranked.workspace.show_tab(tab)
        qtbot.wait(1)
        assert ranked.size().toTuple() == SMALL_SCREEN
    labelled = [label.buddy() for label in ranked.findChildren(QLabel)]
    for kind in (QComboBox, QSpinBox, QSlider):
        for control in ranked.findChildren(kind):
            is_part_of_qt = control.objectName().startswith("qt_")
            assert control.accessibleName() or control in labelled or is_part_of_qt


def test_tab_goes_round_the_weights(ranked, qtbot):
    form = ranked.ranking.options
    form.parentWidget().popup(ranked.pos())
    form.boxes["fit"].setFocus()
    qtbot.keyClick(form.boxes["fit"], Qt.Key.Key_Tab)
    focused = form.focusWidget()
    form.parentWidget().hide()
    assert focused is form.boxes["neg_log_pl"]


def test_a_narrow_window_shows_the_panels_that_go_with_each_tab(ranked, qtbot):
    ranked.docks.set_collapsed("Data", False)
    shrink(ranked, qtbot)
    assert panels_in_sight(ranked) == ["Models", "Ranking"]
    ranked.workspace.show_tab(DATA)
    assert panels_in_sight(ranked) == ["Data"]
    ranked.workspace.show_tab(RANKING)
    ranked.resize(1366, 700)
    qtbot.waitUntil(lambda: panels_in_sight(ranked) == ["Data", "Models", "Ranking"])


def test_the_plot_column_marks_what_is_plotted(ranked):
    rows = ranked.models.list.rows
    marked = {id for id in rows if rows[id].checkState(PLOT) == Qt.CheckState.PartiallyChecked}
    assert marked == {series.key for series in plot_of(ranked).block.series} - {"data"}
    assert len(marked) == 3


def test_a_caution_is_starred_and_not_only_coloured(window, settle):
    worsening = FailureRecord.from_gaps([100 / number for number in range(1, 21)])
    window.state.open(Project(worsening, models=("littlewood-verrall-linear",)))
    settle(window.state)
    assert window.models.list.rows["littlewood-verrall-linear"].text(STATUS) == "fitted*"


def test_tab_goes_from_the_list_of_views_to_the_plot(ranked):
    ranked.workspace.pages[RANKING].view_choice.setFocus()
    ranked.focusNextChild()
    assert ranked.focusWidget().text() == "Export"
    ranked.focusNextChild()
    assert ranked.focusWidget() is plot_of(ranked)


def test_the_welcome_page_simulates_without_data(window, qtbot):
    buttons = {each.text(): each for each in window.welcome.findChildren(QPushButton)}
    buttons["Simulate"].click()
    page = window.workspace.pages[SIMULATION].paths
    qtbot.waitUntil(lambda: page.result is not None)
    page.open_button.click()
    assert 60 < window.state.project.record.failures < 130
    assert window.workspace.place == "simulation/paths"


def test_an_error_while_a_panel_appears_is_reported(ranked, qtbot, monkeypatch):
    ranked.workspace.show_tab(RELEASE)
    with monkeypatch.context() as patch, qtbot.captureExceptions() as caught:
        patch.setattr(ranking_panel, "ranking_table", lambda context: 1 / 0)
        ranked.workspace.show_tab(RANKING)
    assert [kind for kind, *_ in caught] == [ZeroDivisionError]


def test_phase_type_is_fitted_once_ticked_and_takes_its_order(window, settle):
    window.state.open(Project(growing_times(8), models=("duane",)))
    settle(window.state)
    window.models.list.set_ticked(("phase-type",), True)
    window.state.select("phase-type")
    field = window.models.options.controls["phases"]
    assert field.isVisible()
    field.setText("2")
    field.editingFinished.emit()
    settle(window.state)
    assert window.state.context.selected.fit.parameters["phases"] == 2
