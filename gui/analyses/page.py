"""The standard page of an analysis: a control for each setting, and a tab for each view."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QLineEdit, QTabBar

from analysis.errors import InputError
from analysis.presentation.analyses.catalog import Listing
from analysis.presentation.analyses.declaration import Findings
from analysis.presentation.analyses.settings import Number, OneOf, Setting, SomeOf, Switch
from analysis.presentation.blocks import Paragraph, Section, cautions
from analysis.presentation.scope import staleness_words
from analysis.progress import Progress
from analysis.project.project import Project
from gui.fields import Checklist, Field, on_edit
from gui.form_page import LivePage
from gui.state import AppState
from gui.widgets import Choice, NumberField, complain


class AnalysisPage(LivePage[Findings[Any]]):
    form_characters = 38

    def __init__(self, state: AppState, listing: Listing) -> None:
        super().__init__(state, f"Working out the {listing.title}")
        self.listing, self.analysis = listing, listing.load()
        self._settings = [each for each in self.analysis.settings if each.label]
        self.controls = {each.name: self._add_control(each) for each in self._settings}
        self.titles = QTabBar(drawBase=False)
        self.titles.setAccessibleName("View")
        for view in self.analysis.views:
            self.titles.addTab(view.title)
        self.titles.currentChanged.connect(self._follow_project)
        self.titles.currentChanged.connect(self.show_result)
        self.bar.addWidget(self.titles)
        self.add_export_button()

    @property
    def place(self) -> str:
        """The title of the view that is shown."""
        return self.titles.tabText(self.titles.currentIndex())

    @place.setter
    def place(self, title: str) -> None:
        titles = [view.title for view in self.analysis.views]
        self.titles.setCurrentIndex(titles.index(title) if title in titles else 0)

    def ready_sections(self) -> dict[str, Section | None]:
        project, section = self.state.project, None
        if project and self.result:
            section = Section(self.listing.title, self.analysis.blocks(project, self.result))
        return {self.listing.id: section}

    def inputs(self, project: Project) -> object:
        return self.analysis.inputs(project)

    def job(self, project: Project) -> Callable[[Progress], Findings[Any]]:
        return partial(self.analysis.run, project)

    def show_settings(self, project: Project) -> None:
        for setting, control in zip(self._settings, self.controls.values(), strict=True):
            if isinstance(setting, OneOf | SomeOf) and isinstance(control, Choice | Checklist):
                control.set_labels(setting.labels(project))
            _show(control, setting.value(project))
            is_beside = setting.view in ("", self.place)
            self.form.setRowVisible(control, is_beside and setting.shown(project))

    def show_result(self) -> None:
        if (project := self.state.project) and self.result:
            view = self.analysis.views[self.titles.currentIndex()]
            scope = Paragraph(self.analysis.scope(project), "note")
            blocks = view.describe(self.result) or [Paragraph(view.prompt)]
            self.view.show_blocks([scope, *cautions(staleness_words(project)), *blocks])

    def _add_control(self, setting: Setting) -> Field:
        control = _control_for(setting)
        label = "" if isinstance(setting, Switch) else setting.label
        self.add_row(label, control, f"{setting.help[:1].upper()}{setting.help[1:]}.")
        on_edit(control, partial(self._edit, setting))
        return control

    def _edit(self, setting: Setting, value: object) -> None:
        if project := self.state.project:
            part = setting.path.partition(".")[0]
            try:
                self.state.update(**{part: getattr(setting.applied(project, value), part)})
            except InputError as error:
                complain(self.controls[setting.name], str(error))
            self.show_settings(self.state.project)


def _control_for(setting: Setting) -> Field:
    match setting:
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
    line = QLineEdit(placeholderText=setting.default)
    line.setAccessibleName(setting.label)
    return line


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


PAGE = AnalysisPage
