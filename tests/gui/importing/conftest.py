import pytest
from PySide6.QtWidgets import QWidget

from gui.importing.controller import Importer


@pytest.fixture
def host(qtbot):
    qtbot.addWidget(widget := QWidget())
    widget.show()
    return widget


@pytest.fixture
def importer(state, host):
    return Importer(state, host, lambda: True)
