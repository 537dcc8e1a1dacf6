"""The dialog in which the user picks a report's kind, sections, form and paper."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QRadioButton, QWidget

from analysis.presentation.report.choices import FORMS, KINDS, PAPERS
from analysis.presentation.report.sections import SECTIONS
from analysis.project.project import Project
from gui.dialogs import dialog_buttons
from gui.layouts import column
from gui.widgets import Choice

_SECTION, _PAPER = "report/section", "report/paper"
_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


@dataclass(frozen=True)
class ReportChoices:
    kind: str
    sections: tuple[str, ...]
    form: str
    paper: str


def usual_paper() -> str:
    stored = str(QSettings().value(_PAPER))
    local = "letter" if QLocale.system().territory() in _LETTER_COUNTRIES else "a4"
    return stored if stored in PAPERS else local


class ReportChooser(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        forms: Sequence[str],
        project: Project | None = None,
        kind: str = "full",
    ) -> None:
        """Without a project there is only the form and the paper to choose."""
        super().__init__(parent)
        self.setWindowTitle(title)
        layout = QFormLayout(self)
        offered = [each for each in SECTIONS if project and each.suits(project)]
        self.boxes = {each.id: QCheckBox(f"{each.title}: {each.summary}") for each in offered}
        self.sections = QWidget(enabled=kind == "full")
        column(*self.boxes.values(), on=self.sections, margins=(22, 0, 0, 6))
        self.kinds = {name: QRadioButton(label, self) for name, label in KINDS.items()}
        self.kinds[kind].setChecked(True)
        self.kinds["full"].toggled.connect(self.sections.setEnabled)
        for button in self.kinds.values():
            layout.addRow(button)
            layout.setRowVisible(button, project is not None)
        for section, box in zip(offered, self.boxes.values(), strict=True):
            if project and callable(section.default):
                box.setChecked(section.default(project))
            else:
                remembered = QSettings().value(f"{_SECTION}/{section.id}", section.default, bool)
                box.setChecked(bool(remembered))
        layout.addRow(self.sections)
        self.form = Choice("Format", {form: FORMS[form] for form in forms})
        self.paper = Choice("Paper", PAPERS)
        self.paper.set_value(usual_paper())
        self.form.currentIndexChanged.connect(self._follow_form)
        self._follow_form()
        layout.addRow("F&ormat:", self.form)
        layout.setRowVisible(self.form, len(forms) > 1)
        layout.addRow("&Paper:", self.paper)
        buttons, _ = dialog_buttons(self, "Continue")
        layout.addRow(buttons)

    def ask(self) -> ReportChoices | None:
        """The choices, which are remembered for next time; None if the user cancels."""
        accepted = self.exec()
        self.deleteLater()
        if not accepted:
            return None
        kind = next(name for name, button in self.kinds.items() if button.isChecked())
        sections = tuple(name for name, box in self.boxes.items() if box.isChecked())
        for name in self.boxes:
            QSettings().setValue(f"{_SECTION}/{name}", name in sections)
        QSettings().setValue(_PAPER, self.paper.value())
        return ReportChoices(kind, sections, self.form.value(), self.paper.value())

    def _follow_form(self) -> None:
        self.paper.setEnabled(self.form.value() == "pdf")
