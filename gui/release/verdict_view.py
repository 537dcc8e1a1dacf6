"""The verdict, with the planned day, the criteria and the what-ifs that it follows."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QPushButton, QScrollArea, QWidget

from analysis.data.clock import last_day
from analysis.errors import InputError
from analysis.presentation.release.page import VerdictPage, verdict_page
from analysis.presentation.release.proposals import with_addition
from analysis.presentation.release.trust import trust_details
from analysis.presentation.release.words import pace_words
from analysis.project.project import Project
from analysis.project.readiness import Readiness, checked, has_criteria, same_data
from analysis.release.settings import Limit, WhatIf
from gui.editing.date_fields import AsOfField
from gui.layouts import STRETCH, column, row
from gui.release.criteria_grid import CriteriaGrid
from gui.release.fields import DayButton, PaceField, TypedField
from gui.state import AppState
from gui.views.chart import EMPTY
from gui.views.plot_view import PlotView
from gui.widgets import Text, button, complain, run_reporting_errors

PATIENCE_MS = 300
"""How long the last answer may stand beside an edited question."""
WORKING = "Working\u2026"


class VerdictView(QScrollArea):
    """It works only while it is in sight."""

    def __init__(self, state: AppState) -> None:
        super().__init__(widgetResizable=True)
        self._state = state
        self.page: VerdictPage | None = None
        """None while no answer is in sight."""
        self._last: VerdictPage | None = None
        self._known: Readiness | None = None
        self._worker = state.jobs.worker("Forecasting")
        self._lag = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self.scope, self.caution = Text(tone="note"), Text(tone="caution")
        self.headline, self.detail = Text(tone="headline"), Text()
        self.proposal, self.keep = Text(tone="caution"), button("&Keep", self._keep_proposals)
        self.planned = TypedField("Planned release", 14)
        self.planned.setToolTip("A date such as 2026-06-30, or a time from now such as 6 weeks")
        self.day, self.as_of = DayButton(), AsOfField(state)
        self.criteria = CriteriaGrid()
        self.plots = PlotView(), PlotView()
        self.fixing, self.testing = PaceField("Pace of fixing"), PaceField("Pace of testing")
        self.days_off = TypedField("Further days off", 24)
        self.days_off.setToolTip("Dates and ranges, such as 2026-05-01, 2026-12-24..2027-01-03")
        self.reset = button("Clear", partial(self._edit_release, self, what_if=WhatIf()))
        self.pace, self.trust, self.details = Text(), Text(tone="note"), Text(tone="note")
        self.unfold = QPushButton("How far to tr&ust this", flat=True)
        self.unfold.setCheckable(True)
        self._lay_out()
        self._connect()
        self._blank("")

    def _lay_out(self) -> None:
        def named(text: str, field: QWidget) -> QLabel:
            label = QLabel(text)
            label.setBuddy(field)
            return label

        self._days_off_label = named("days off", self.days_off)
        self._as_of_label = named("A&s of", self.as_of)
        self.proposal.setWordWrap(False)
        for text in (self.scope, self.headline, self.detail, self.details):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        plan = named("P&lanned release", self.planned), self.planned, self.day
        plots = row(*self.plots)
        what_if = (
            *(named("What &if: fixing", self.fixing), self.fixing),
            *(named("testing", self.testing), self.testing),
            *(self._days_off_label, self.days_off, self.reset, 12, self.pace),
        )
        body = QWidget()
        column(
            row(self.scope, self._as_of_label, self.as_of, 12, *plan, grow=self.scope, spacing=4),
            self.headline,
            self.detail,
            self.caution,
            row(self.proposal, self.keep, STRETCH),
            4,
            self.criteria,
            plots,
            row(*what_if, grow=self.pace, spacing=6),
            row(self.trust, self.unfold, grow=self.trust),
            self.details,
            on=body,
            grow=plots,
            spacing=4,
            margins=(14, 6, 14, 6),
        )
        self.setWidget(body)
        self.setAccessibleName("Verdict")
        self.setFrameShape(self.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setBackgroundRole(QPalette.ColorRole.Base)

    def _connect(self) -> None:
        for signal in (self.planned.entered, self.day.picked):
            signal.connect(lambda text: self._edit_release(self.planned, planned=text))
        self.fixing.valueChanged.connect(lambda pace: self._assume(self.fixing, fix_pace=pace))
        self.testing.valueChanged.connect(lambda pace: self._assume(self.testing, test_effort=pace))
        self.days_off.entered.connect(lambda text: self._assume(self.days_off, days_off=text))
        self.criteria.limits_edited.connect(self._edit_limits)
        self.criteria.target_edited.connect(self._edit_target)
        self.criteria.addition_asked.connect(self._add)
        self.unfold.toggled.connect(self._show_details)
        self._lag.timeout.connect(partial(self._blank, WORKING))
        self._worker.cancelled.connect(partial(self._blank, "Cancelled. Open the tab again."))
        self._worker.crashed.connect(partial(self._blank, "An error stopped the forecast."))
        self._state.project_changed.connect(self._follow)

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def hideEvent(self, event: QEvent) -> None:
        self._worker.stop()
        self._lag.stop()

    def _follow(self) -> None:
        project = self._state.project
        if project is None or not self.isVisible():
            self._worker.stop()
            self._blank("")
            self.criteria.setEnabled(False)
            if project is None:
                self._known = self._last = None
            return
        if self._last and same_data(self._last.asked, project):
            self._lag.start()
            if has_criteria(project) and project.release.planned:
                self._show_question(project, self._last.severities)
        else:
            self._blank(WORKING)
            self.criteria.setEnabled(False)
        known = self._known
        self._worker.start(lambda _: verdict_page(project, known), self._show)

    def _show_question(self, project: Project, severities: tuple[str, ...]) -> None:
        settings, dated = project.release, project.selected.end is not None
        self.planned.set_value(settings.planned)
        self.criteria.show_criteria(project, severities)
        self.criteria.setEnabled(True)
        self.fixing.set_value(settings.what_if.fix_pace)
        self.fixing.setEnabled(
            self.criteria.additions["open"].isEnabled() or settings.what_if.fix_pace != 1
        )
        self.testing.set_value(settings.what_if.test_effort)
        self.days_off.set_value(settings.what_if.days_off)
        for each in (self.day, self._as_of_label, self.as_of, self._days_off_label, self.days_off):
            each.setVisible(dated)
        self.reset.setVisible(bool(settings.what_if))

    def _show(self, page: VerdictPage) -> None:
        self._lag.stop()
        self.page, self._last, readiness = page, page, page.readiness
        self._show_question(page.asked, page.severities)
        self._show_answer(page)
        if as_of := page.asked.selected.as_of:
            self.day.set_days(
                as_of, last_day(readiness.on) if readiness and readiness.on else as_of
            )
        if readiness:
            self._known = readiness
            self._worker.start(lambda _: pace_words(readiness.shown), self.pace.setText)

    def _show_answer(self, page: VerdictPage) -> None:
        self.scope.setText(page.scope)
        self.headline.setText(page.headline)
        self.detail.setText(page.detail)
        self.caution.say(page.caution)
        self.proposal.say(page.proposal)
        self.keep.setVisible(bool(page.proposal))
        self.criteria.show_standings(page.heading, page.standings)
        for view, plot in zip(self.plots, page.plots or (EMPTY, EMPTY), strict=True):
            view.show_block(plot)
        self.pace.clear()
        self.trust.setText(page.trust)
        self.unfold.setVisible(bool(page.trust))
        self._show_details()

    def _blank(self, headline: str) -> None:
        """No figure stays in sight that belongs to other data, or another question."""
        self._lag.stop()
        self.page = None
        if project := self._state.project:
            self._show_answer(VerdictPage(project, headline=headline))

    def _show_details(self) -> None:
        readiness = self.page.readiness if self.page and self.unfold.isChecked() else None
        self.details.say("\n".join(trust_details(readiness)) if readiness else "")
        if readiness and self.unfold.hasFocus():
            QTimer.singleShot(0, self, partial(self.ensureWidgetVisible, self.details))

    def _keep_proposals(self) -> None:
        self._edit_limits(self.keep, self.criteria.limits)

    def _edit_limits(self, field: QWidget, limits: tuple[Limit, ...]) -> None:
        """To edit a proposed criterion accepts the other proposals too."""
        self._edit_release(field, limits=tuple(limits), planned=self.planned.value)

    def _assume(self, field: QWidget, **changes: Any) -> None:
        if project := self._state.project:
            self._edit_release(field, what_if=replace(project.release.what_if, **changes))

    def _edit_release(self, field: QWidget, **changes: Any) -> None:
        def change(project: Project) -> Project:
            return replace(project, release=checked(replace(project.release, **changes), project))

        self._edit(field, change)

    def _edit_target(self, field: QWidget, text: str) -> None:
        self._edit(field, lambda project: project.with_question(target=text))

    def _add(self, kind: str) -> None:
        self._edit(self.criteria.add, partial(with_addition, kind=kind))

    def _edit(self, field: QWidget, change: Callable[[Project], Project]) -> None:
        if (project := self._state.project) is None:
            return
        try:
            after = change(project)
        except InputError as error:
            complain(field, str(error))
            return
        if (
            len(after.release.limits) == len(project.release.limits)
            and after.asked == project.asked
        ):
            self._state.update(release=after.release)
        else:
            self._state.edit("Change the criteria", after)
