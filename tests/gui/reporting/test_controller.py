import pytest
from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrintPreviewDialog, QPrintPreviewWidget
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from analysis.project.project import Project
from gui.reporting.chooser import ReportChooser
from gui.reporting.controller import Reports
from tests.made_up_records import growing_times

PROJECT = Project(growing_times(20, name="Release 2"), models=("goel-okumoto", "duane"))


@pytest.fixture
def reports(state, qtbot):
    window = QWidget()
    qtbot.addWidget(window)
    window.resize(1000, 700)
    yield Reports(state, window)


@pytest.fixture
def answer(monkeypatch, tmp_path):
    """Answers the chooser and the file dialog, and gives the file's path."""

    def answer(sections, form="pdf", paper="a4"):
        def choose(chooser):
            for name, box in chooser.boxes.items():
                box.setChecked(name in sections)
            chooser.form.set_value(form)
            chooser.paper.set_value(paper)
            return 1

        path = tmp_path / f"report.{form}"
        monkeypatch.setattr(ReportChooser, "exec", choose)
        monkeypatch.setattr(QFileDialog, "exec", lambda dialog: 1)
        monkeypatch.setattr(QFileDialog, "selectedFiles", lambda dialog: [str(path)])
        return path

    return answer


def test_the_actions_need_data(reports, state):
    assert not any(action.isEnabled() for action in reports.actions)
    state.open(PROJECT)
    assert all(action.isEnabled() for action in reports.actions)


def test_a_pdf_has_every_model_and_the_end_point_even_after_a_cancelled_analysis(
    reports, state, answer, settle
):
    path = answer(["data"], paper="letter")
    state.open(PROJECT)
    state.jobs.cancel()
    state.update_ranking(estimation_end=15)
    reports.export_action.trigger()
    settle(state)
    pages = PdfReader(path).pages
    page_one = " ".join(pages[0].extract_text().split())
    assert all(text in page_one for text in ("Release 2", "Duane", "Goel-Okumoto", "16 to 20"))
    assert pages[0].mediabox.width == 612

    chooser = ReportChooser(reports.parent(), "Again", ["pdf"], state.project)
    assert [name for name, box in chooser.boxes.items() if box.isChecked()] == ["data"]
    assert chooser.paper.value() == "letter"


@pytest.mark.parametrize(("form", "start"), [("html", b"<!DOCTYPE"), ("xlsx", b"PK")])
def test_the_other_forms(reports, state, answer, settle, form, start):
    path = answer([], form)
    state.open(PROJECT)
    reports.export_action.trigger()
    settle(state)
    assert path.read_bytes().startswith(start)


def test_a_change_while_the_report_is_made_drops_it_and_says_so(reports, state, answer, settle):
    path = answer([])
    state.open(PROJECT)
    reports.export_action.trigger()
    state.update(last=15)
    settle(state)
    box = reports.parent().findChild(QMessageBox)
    assert "changed" in box.text() and not path.exists()
    box.close()


def test_the_preview_prints_the_pages_that_it_shows(reports, state, answer, settle, monkeypatch):
    path, shown = answer([]), []

    def print_to_file(dialog):
        preview = dialog.findChild(QPrintPreviewWidget)
        preview.updatePreview()
        shown.append(preview.pageCount())
        dialog.printer().setOutputFileName(str(path))
        preview.print_()

    monkeypatch.setattr(QPrintPreviewDialog, "exec", print_to_file)
    state.open(PROJECT)
    reports.print_action.trigger()
    settle(state)
    pages = PdfReader(path).pages
    assert shown == [len(pages)] and "Conclusion" in pages[0].extract_text()
