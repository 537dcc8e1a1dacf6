from itertools import dropwhile

import pytest

from analysis.forecasting.settings import ForecastSettings, Target
from analysis.presentation.report.contents import make_report
from analysis.project.file import save_project
from analysis.project.project import Project
from cli.app import main
from gui.reporting.chooser import ReportChooser
from gui.views.plot_view import PlotView
from gui.window.tabs import RANKING, RELEASE
from tests.shared_data import example

PROJECT = Project(
    example("ntds"),
    models=("goel-okumoto", "duane"),
    forecast=ForecastSettings(target=Target("mtbf", 300)),
)


@pytest.fixture
def opened(window, settle):
    window.resize(1366, 736)
    window.state.open(PROJECT)
    settle(window.state)
    return window


def details(window):
    window.workspace.go_to("release/details")
    return window.workspace.pages[RELEASE].views["details"]


def test_window_terminal_and_reports_say_the_same(opened, settle, tmp_path, capsys):
    reference = opened.ranking.reference.text()
    tab = details(opened)
    tab.view.set_value("models")
    settle(opened.state)
    texts = [getattr(each, "text", "") for each in tab.results.blocks]
    advice = " ".join(dropwhile(lambda text: not text.startswith("Use the"), texts))
    assert advice.startswith("Use the Auto") and reference.startswith("For reference")
    save_project(PROJECT, tmp_path / "work.failcast")
    outputs = {}
    for command in ("rank", "forecast"):
        assert main([command, str(tmp_path / "work.failcast")]) == 0
        outputs[command] = " ".join(capsys.readouterr().out.split())
    report = make_report(PROJECT, ("forecast",))
    blocks = (block for each in (*report.summary, *report.sections) for block in each.blocks)
    outputs["full"] = " ".join(getattr(block, "text", "") for block in blocks)
    assert all(advice in outputs[name] for name in ("forecast", "full"))
    assert all(reference in outputs[name] for name in ("rank", "full"))


def test_the_reference_follows_the_slider_and_never_outlives_its_data(opened):
    before = opened.ranking.reference.text()
    opened.state.update_ranking(estimation_end=28)
    assert opened.ranking.reference.text() not in ("", before) and not opened.state.jobs.busy
    opened.state.update(first=3)
    assert opened.ranking.reference.text() == ""


def test_print_offers_the_short_report_that_suits_the_tab(opened, monkeypatch):
    offered = []

    def look_and_cancel(chooser):
        offered.extend(kind for kind, button in chooser.kinds.items() if button.isChecked())
        return 0

    monkeypatch.setattr(ReportChooser, "exec", look_and_cancel)
    for tab in (RANKING, RELEASE):
        opened.workspace.show_tab(tab)
        opened.reports.print_action.trigger()
    assert offered == ["ranking", "release"]


def test_the_tab_opens_on_the_answer_with_two_inputs_in_sight(opened, settle, qtbot):
    tab = details(opened)
    settle(opened.state)
    assert tab.results.blocks[1].tone == "headline"
    assert [n for n, field in tab.form.fields.items() if field.isVisible()] == ["target", "horizon"]
    (plot,) = tab.results.views(PlotView)
    qtbot.waitUntil(lambda: plot.y() > 0)
    assert plot.height() >= 360 and plot.geometry().bottom() < tab.results.viewport().height()
    tab.view.set_value("cost")
    assert tab.form.fields["testing_cost"].isVisible()
