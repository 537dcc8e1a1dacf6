from dataclasses import replace

from analysis.data.record import FailureRecord
from analysis.presentation.blocks import Table
from analysis.project.data_sets import joined
from analysis.project.project import Project
from gui.data_sets.compare_tab import CompareTab


def test_releases_show_at_the_same_age_and_their_models_on_request(window, settle, qtbot):
    old, new = (
        Project(FailureRecord.from_counts(counts, unit="weeks", name=name), models=("duane",))
        for name, counts in {"old": [9, 7, 5, 4, 2, 1], "new": [8, 6, 5, 3]}.items()
    )
    window.state.open(joined([replace(old, is_earlier=True), new], 1))
    qtbot.addWidget(page := CompareTab(window.state))
    page.show()

    def titles():
        return [block.title for block in page.view.blocks if isinstance(block, Table)]

    assert titles() == ["At the same age: 4 weeks"]
    page.details.click()
    settle(window.state)
    assert titles() == ["At the same age: 4 weeks", "Each at the end of its data"]
    page.view.key_activated.emit("set-0")
    settle(window.state)
    assert window.state.project.name == "old"
    assert page.view.blocks[1].text == "In its first 4 weeks new had 22 failures; old had 25."
