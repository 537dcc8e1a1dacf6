import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QScrollArea,
    QSlider,
    QSpinBox,
    QTabBar,
    QWidget,
)

from gui.layouts import column


def combo(editable=False):
    box = QComboBox(editable=editable)
    box.addItems(["days", "weeks", "months"])
    return box, box.currentIndex


def spin_box():
    box = QSpinBox(value=5)
    return box, box.value


def slider():
    made = QSlider(value=50)
    return made, made.value


def tab_bar():
    bar = QTabBar()
    for title in "abc":
        bar.addTab(title)
    return bar, bar.currentIndex


def turn_wheel_over(widget):
    window = widget.window()
    place = QPointF(widget.mapTo(window, widget.rect().center()))
    QTest.wheelEvent(window.windowHandle(), place, QPoint(0, -120))


@pytest.mark.parametrize("make", [combo, lambda: combo(editable=True), spin_box, slider, tab_bar])
def test_the_wheel_scrolls_the_page_until_a_control_has_the_focus(qtbot, make):
    (control, value), field, page = make(), QLineEdit(), QWidget()
    column(field, control, 2000, on=page)
    area = QScrollArea(widgetResizable=True)
    area.setWidget(page)
    qtbot.addWidget(area)
    with qtbot.waitActive(area):
        area.show()
        area.activateWindow()
    field.setFocus()
    before = value()
    turn_wheel_over(control)
    assert value() == before and field.hasFocus()
    assert area.verticalScrollBar().value() > 0
    area.verticalScrollBar().setValue(0)
    control.setFocus()
    turn_wheel_over(control)
    assert value() != before
