"""Controls made from declared settings, and kept in step with the project."""

import math
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit

from analysis.errors import InputError
from analysis.presentation.analyses.settings import Number, OneOf, Setting, SomeOf, Switch
from analysis.project.project import Project
from gui.fields import Checklist, Count, Field, on_edit
from gui.state import AppState
from gui.widgets import Choice, NumberField, complain, plain_tooltip


class Controls(dict[str, Field]):
    """By each setting's name. An edit changes the project, or is explained and put back."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state, self._view = state, ""
        self._settings: list[Setting] = []
        self._forms: dict[str, QFormLayout] = {}

    def add(self, setting: Setting) -> Field:
        """Makes a control for the caller to place."""
        control = self[setting.name] = _control_for(setting)
        control.setAccessibleName(setting.label)
        if setting.help:
            control.setToolTip(plain_tooltip(f"{setting.help[0].upper()}{setting.help[1:]}."))
        on_edit(control, partial(self._edit, setting))
        self._settings.append(setting)
        return control

    def add_rows(self, form: QFormLayout, *settings: Setting) -> None:
        for setting in settings:
            if isinstance(setting, Switch):
                form.addRow(self.add(setting))
            else:
                form.addRow(setting.label, self.add(setting))
            self._forms[setting.name] = form

    def follow(self, project: Project, view: str = "") -> None:
        """Shows the project's values, and hides the rows that do not apply to it or to `view`."""
        self._view = view
        for setting in self._settings:
            control = self[setting.name]
            if isinstance(setting, OneOf | SomeOf) and isinstance(control, Choice | Checklist):
                control.set_labels(setting.labels(project))
            _show(control, setting.value(project))
            if (form := self._forms.get(setting.name)) is not None:
                form.setRowVisible(control, setting.view in ("", view) and setting.shown(project))

    def set_placeholder(self, name: str, text: str) -> None:
        field = self[name]
        assert isinstance(field, QLineEdit)
        field.setPlaceholderText(text)

    def _edit(self, setting: Setting, value: object) -> None:
        if project := self._state.project:
            part = setting.path.partition(".")[0]
            try:
                self._state.update(**{part: getattr(setting.applied(project, value), part)})
            except InputError as error:
                complain(self[setting.name], str(error))
            self.follow(self._state.project, self._view)


def _control_for(setting: Setting) -> Field:
    match setting:
        case Number(whole=True, default="", minimum=low, maximum=high) if high - low < math.inf:
            return Count(setting.label, int(low), int(high))
        case Number(label=label, default=default, minimum=low, maximum=high, whole=whole):
            return NumberField(label, default, low, high, whole)
        case OneOf():
            choice = Choice(setting.label)
            choice.allow_narrow(8)
            return choice
        case SomeOf():
            return Checklist(setting.label, {})
        case Switch():
            return QCheckBox(setting.label)
    return QLineEdit(placeholderText=setting.default)


def _show(control: Field, value: Any) -> None:
    if isinstance(control, Checklist):
        control.set_ticked(value)
    elif isinstance(control, QCheckBox):
        control.setChecked(value)
    elif hasattr(control, "set_value"):
        control.set_value(value)
    else:
        control.setText(value)
        control.setCursorPosition(0)
