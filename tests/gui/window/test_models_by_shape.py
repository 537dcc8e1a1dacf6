import pytest

from analysis.data.growth_shape import S_SHAPED
from analysis.data.record import FailureRecord
from analysis.project.project import Project
from gui.window.model_panel import ModelPanel
from tests.shared_data import example


@pytest.mark.parametrize(
    ("record", "ticked", "said"),
    [
        (example("guo"), S_SHAPED.models, "is S-shaped"),
        (FailureRecord.from_gaps([1, 2, 3]), ("duane",), "too few failures"),
    ],
)
def test_the_models_that_suit_the_shape_are_ticked(qtbot, state, record, ticked, said):
    qtbot.addWidget(panel := ModelPanel(state))
    state.open(Project(record, models=("duane",)))
    [action] = [each for each in panel.menu.actions() if "shape" in each.text()]
    with qtbot.waitSignal(state.message) as message:
        action.trigger()
    assert state.project.models == ticked
    assert said in message.args[0]
