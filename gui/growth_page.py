"""The Crow-AMSAA tab: the handbook's figures, the Duane plot, and delayed fixes."""

from collections.abc import Callable

from analysis.growth.assessment import GrowthFindings, analyse_growth
from analysis.growth.projection import mode_column
from analysis.presentation.blocks import Section
from analysis.presentation.growth import growth_section, plot_blocks, table_blocks
from analysis.presentation.phrases import percent
from analysis.progress import Progress
from analysis.project.project import Project
from gui.form_page import LivePage
from gui.state import AppState
from gui.widgets import Choice, NumberField, Text

_VIEWS = {"Duane plot": plot_blocks, "Figures": table_blocks}
_LEVELS = (0.8, 0.9, 0.95)
_NO_MODES = (
    "To project the MTBF after delayed fixes, give the failures a column of modes: A (stays "
    "unfixed), BC (fixed during the test), or BD and a number (fixed after it)."
)


class GrowthPage(LivePage[GrowthFindings]):
    part = "growth"

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Fitting the power law")
        self.level = Choice("Bounds")
        self.modes = Choice("Column of modes")
        self.effectiveness_column = Choice("Column of effectiveness")
        self.effectiveness = NumberField("Effectiveness", "from the data", 0, 1)
        self.advice = Text(tone="note")
        self.shown = self.add_views(_VIEWS)
        self._lay_out_choices()

    def ready_sections(self) -> dict[str, Section | None]:
        return {"growth": growth_section(self.result) if self.result else None}

    def show_settings(self, project: Project) -> None:
        settings, record = project.growth, project.selected
        self.level.set_labels({each: percent(each) for each in sorted({*_LEVELS, settings.level})})
        self.level.set_value(settings.level)
        for choice, chosen in (
            (self.modes, settings.mode_column),
            (self.effectiveness_column, settings.effectiveness_column),
        ):
            choice.set_labels(
                {each: each or "Automatic" for each in (None, *record.columns, chosen)}
            )
            choice.set_value(chosen)
        self.effectiveness.set_value(settings.effectiveness)
        projects = settings.asks_for_projection or mode_column(record, settings) is not None
        self.form.setRowVisible(self.modes, projects or bool(record.columns))
        self.form.setRowVisible(self.effectiveness_column, projects)
        self.form.setRowVisible(self.effectiveness, projects)
        self.advice.say("" if projects or record.kind == "counts" else _NO_MODES)

    def job(self, project: Project) -> Callable[[Progress], GrowthFindings]:
        return lambda _: analyse_growth(project.selected, project.growth, project.first or 1)

    def _lay_out_choices(self) -> None:
        self.modes.allow_narrow(8)
        self.effectiveness_column.allow_narrow(8)
        self.add_setting(
            "level", "Bounds", self.level, "The confidence level of the two-sided bounds."
        )
        self.add_setting(
            "mode_column", "Modes", self.modes, "The column that gives each failure's mode."
        )
        self.add_setting(
            "effectiveness_column",
            "Effectiveness",
            self.effectiveness_column,
            "The column with the share of a mode's failures that its delayed fix removes.",
        )
        self.add_setting(
            "effectiveness",
            "Where blank",
            self.effectiveness,
            "An effectiveness from 0 to 1, such as 0.7.",
        )
        self.form.addRow(self.advice)
