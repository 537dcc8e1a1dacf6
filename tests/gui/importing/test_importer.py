import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from analysis.io.reading import read_file

TRACKER = (
    "Type,Created,<b>Note</b>\n"
    "Bug,2025-03-13 06:00,a\nTask,2025-03-13 18:00,b\nBug,2025-03-15 12:00,c\n"
)


@pytest.fixture
def load(importer, state, settle, tmp_path):
    def load(text):
        (path := tmp_path / "data.csv").write_text(text)
        importer.open_path(path)
        settle(state)
        return importer.dialog

    return load


def choose(choice, value):
    choice.set_value(value)
    choice.activated.emit(choice.currentIndex())


def test_a_clear_file_opens_at_once_with_the_dialog_one_click_away(load, importer, state, settle):
    assert load("Week,Hours,Failures\n1,40,5\n2,10,3\n3,30,1\n") is None
    before = state.project
    assert before.record.duration == 3
    importer.review_action.trigger()
    settle(state)
    importer.dialog.open_button.click()
    assert state.project is before

    importer.review_action.trigger()
    settle(state)
    choose(importer.dialog.preview.roles["Hours"], "gaps")
    assert not importer.dialog.open_button.isEnabled()
    settle(state)
    assert importer.dialog.summary.text().startswith("9 failures over 80 hours")
    assert importer.dialog.preview.roles["Week"].value() == "keep"
    importer.dialog.open_button.click()
    settle(state)
    assert state.project.record.lengths.tolist() == [40, 10, 30]


@pytest.mark.parametrize(
    ("text", "answer", "gaps"),
    [("Time\n3\n5\n9\n", 1, [3, 2, 4]), ("FT\n3\n9\n5\n", 0, [3, 2, 4])],
)
def test_a_question_is_answered_with_a_button(load, state, settle, text, answer, gaps):
    dialog = load(text)
    assert not dialog.open_button.isEnabled()
    assert "--" not in dialog.problem.text()
    dialog.answers[answer].click()
    settle(state)
    dialog.open_button.click()
    assert state.project.record.lengths.tolist() == gaps


def test_row_filter_and_observation(load, state, settle, qtbot):
    dialog = load(TRACKER)
    assert "Only bugs" in dialog.problem.text()
    dialog.row_filter.values.item(1).setCheckState(Qt.CheckState.Checked)
    qtbot.keyClicks(dialog.settings.fields["start"], "2025-03-12")
    qtbot.keyClicks(dialog.settings.fields["end"], "2025-03-16")
    settle(state)
    dialog.open_button.click()
    record = state.project.record
    assert (record.lengths.tolist(), record.tail) == ([1.25, 0.5, 1.75], 1.5)


def test_another_table_can_be_chosen(load, state, settle):
    dialog = load("No,TBF\n1,3\n2,1\n3,8\n\nWeek,Failures\n1,5\n2,3\n3,1\n")
    choose(dialog.shape.choices["sheet"], "2")
    settle(state)
    dialog.open_button.click()
    assert state.project.record.counts.tolist() == [5, 3, 1]


def test_bad_input_leaves_the_open_data_alone(load, state, host):
    load("TBF\n3\n1\n")
    before = state.project
    dialog = load("TBF\n3\n-1\n")
    assert "line 3" in dialog.problem.text()
    dialog.accept()
    load("")
    box = host.findChild(QMessageBox)
    assert "empty" in box.text()
    box.close()
    assert state.project is before


def test_paste_examples_and_drop(importer, state, settle, host, tmp_path, qtbot):
    QApplication.clipboard().setText("Week\tBugs\n1\t4\n2\t2\n")
    importer.paste_action.trigger()
    settle(state)
    assert state.project.record.failures == 6

    importer.examples_menu.actions()[0].trigger()
    settle(state)
    assert "Jelinski" in state.project.source.notes[0]
    assert not importer.review_action.isEnabled()

    (path := tmp_path / "dropped.csv").write_text("TBF\n3\n1\n")
    mime = QMimeData()
    mime.setUrls([QUrl.fromLocalFile(str(path))])
    how = (
        Qt.DropAction.CopyAction,
        mime,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.NoModifier,
    )
    with qtbot.waitSignal(importer.opened):
        for kind in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(host, kind(QPointF(1, 1), *how))
    assert state.project.record.name == "dropped"


def test_export_writes_the_range_in_the_chosen_format(
    load, importer, state, settle, host, tmp_path
):
    load("TBF (h)\n3\n1\n4\n")
    state.update(first=2)
    importer.export_action.trigger()
    dialog = host.findChild(QFileDialog)
    dialog.filterSelected.emit(dialog.nameFilters()[1])
    dialog.findChild(QWidget, "fileNameEdit").setText(str(tmp_path / "out"))
    dialog.accept()
    settle(state)
    assert read_file(tmp_path / "out.xlsx").record.lengths.tolist() == [1, 4]


def test_the_dialog_fits_the_screen(load):
    dialog = load(TRACKER)
    assert dialog.screen().availableSize().expandedTo(dialog.size()) == dialog.screen().size()


def test_a_row_that_is_left_out_is_marked_and_can_be_put_back(load, state, settle):
    dialog = load(TRACKER)
    assert dialog.account.text() == "The source has 3 rows: 2 used and 1 left out (not bugs)."
    assert [dialog.preview.item(row, 0).text() for row in (1, 2, 3)] == ["", "not bugs", ""]
    for tick, used in ((Qt.CheckState.Checked, 3), (Qt.CheckState.Unchecked, 2)) * 2:
        dialog.preview.item(2, 0).setCheckState(tick)
        settle(state)
        assert dialog.summary.text().startswith(f"{used} failures")
    dialog.preview.item(2, 0).setCheckState(Qt.CheckState.Checked)
    settle(state)
    dialog.open_button.click()
    assert (state.project.source.options.put_back, state.project.record.points) == (("b",), 3)


def test_types_are_listed_with_their_counts_to_tick(load, state, settle):
    dialog = load(TRACKER.replace("Bug", "Spike"))
    values = dialog.row_filter.values
    assert [values.item(row).text() for row in (0, 1)] == ["Spike  (2)", "Task  (1)"]
    assert not dialog.open_button.isEnabled()
    values.item(0).setCheckState(Qt.CheckState.Checked)
    settle(state)
    dialog.open_button.click()
    assert state.project.record.failures == 2


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("No,1,2\nTBF,3,9\n", "direction", "across"),
        ("TBF,x;y\n3,1;2\n9,4;5\n", "separator", "comma"),
        ("No,TBF\nn/a,?\n1,3\n2,9\n", "heading_row", "n/a"),
    ],
)
def test_the_shape_of_the_table_can_be_overruled(load, importer, state, settle, text, name, value):
    if not load(text):
        importer.review_action.trigger()
        settle(state)
    choose(importer.dialog.shape.choices[name], value)
    settle(state)
    if name == "heading_row":
        choose(importer.dialog.preview.roles["?"], "gaps")
        settle(state)
    importer.dialog.open_button.click()
    settle(state)
    assert state.project.record.lengths.tolist() == [3, 9]
    assert getattr(state.project.source.options, name) == value


def test_the_dialog_shows_what_was_guessed(load):
    choices = load(TRACKER).shape.choices
    guesses = [choices[name].currentText() for name in ("direction", "separator", "encoding")]
    assert guesses == ["Automatic: down", "Automatic: comma", "Automatic: utf-8"]


def test_a_test_log_shows_its_results_with_their_counts(load, state, settle):
    results = ("Fail", "Pass", "Pass", "Fail", "Blocked", "Pass")
    rows = (f"2025-03-0{day} 10:00,{result}" for day, result in enumerate(results, 1))
    dialog = load("\n".join(["Date,Result", *rows]))
    items = [dialog.row_filter.values.item(row) for row in range(3)]
    ticks = {item.text(): item.checkState() == Qt.CheckState.Checked for item in items}
    assert ticks == {"Pass  (3)": False, "Fail  (2)": True, "Blocked  (1)": False}
    assert dialog.preview.roles["Result"].value() == "failed"
    items[2].setCheckState(Qt.CheckState.Checked)
    settle(state)
    dialog.open_button.click()
    assert state.project.record.failures == 3
