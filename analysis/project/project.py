"""A project: the data as read or typed, and every choice that the results depend on."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from math import isclose
from typing import Any
from weakref import WeakValueDictionary, ref

from analysis.covariates.settings import CovariateSettings
from analysis.data.days_off import DaysOff
from analysis.data.filters import Filter, apply_filters
from analysis.data.ranges import first_point_from, in_range, time_within
from analysis.data.record import FailureRecord
from analysis.data.working_time import without_days_off
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings
from analysis.forecasting.settings import ForecastSettings
from analysis.growth.settings import GrowthSettings
from analysis.io.source import Source
from analysis.modules.settings import ModuleSettings
from analysis.phases.settings import PhaseSettings
from analysis.project.history import Snapshot
from analysis.project.question import Question, carried_over, resolve, revised
from analysis.release.settings import ReleaseSettings
from analysis.simulation.settings import SimulationSettings


@dataclass(frozen=True)
class Project:
    """The fields are those of the current data set, and `others` holds the rest.

    Making one whose filters or range do not fit its data raises InputError.
    """

    record: FailureRecord
    source: Source | None = None
    """The file that the data came from; None for typed or simulated data."""
    filters: tuple[Filter, ...] = ()
    first: int | None = None
    last: int | None = None
    """The range, in points of the filtered data."""
    models: tuple[str, ...] | None = None
    """None stands for all that suit the data."""
    fitting: FitSettings = field(default_factory=FitSettings)
    ranking: RankingSettings = field(default_factory=RankingSettings)
    forecast: ForecastSettings = field(default_factory=ForecastSettings)
    simulation: SimulationSettings = field(default_factory=SimulationSettings)
    edited: bool = False
    """Whether the record has been changed since it was read from the source."""
    history: tuple[Snapshot, ...] = ()
    """The forecast at each update, oldest first."""
    others: tuple[Project, ...] = ()
    position: int = 0
    """The current data set's place among them all."""
    covariates: CovariateSettings = field(default_factory=CovariateSettings)
    modules: ModuleSettings = field(default_factory=ModuleSettings)
    """Of the whole project: it stays with whichever data set is current."""
    growth: GrowthSettings = field(default_factory=GrowthSettings)
    phases: PhaseSettings = field(default_factory=PhaseSettings)
    days_off: DaysOff = field(default_factory=DaysOff)
    """They stop the test clock, after the filters."""
    begins: datetime | None = None
    """A typed start of the range. It holds while it lies within the range's first point."""
    question: Question | None = None
    """As typed. Where there is one, it alone gives the forecast's target, times and costs."""
    release: ReleaseSettings = field(default_factory=ReleaseSettings)
    is_earlier: bool = False
    """Whether the user gave this data set as an earlier release of the others."""
    place: str = field(default="", compare=False)
    """The tab, or "tab/view", that the window showed when the project was saved."""

    filtered: FailureRecord = field(init=False, repr=False, compare=False)
    selected: FailureRecord = field(init=False, repr=False, compare=False)
    """After filters and range. It stays the same object while only other settings change."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "filtered", _filtered(self.record, self.filters, self.days_off))
        selected = _selected(self.filtered, self.first, self.last, self.begins)
        object.__setattr__(self, "selected", selected)
        if self.question is not None:
            settings = resolve(self.question, self.forecast, selected).settings
            object.__setattr__(self, "forecast", settings)

    @property
    def name(self) -> str:
        return self.record.name or "Untitled"

    @property
    def asked(self) -> Question:
        return self.question or Question.of(self.forecast)

    @property
    def range_start(self) -> float:
        """The time at which the range begins, on the clock of the filtered data."""
        if (typed := time_within(self.filtered, self.first or 1, self.begins)) is not None:
            return typed
        return float(self.filtered.starts[self.first - 1]) if self.first else 0.0

    @property
    def data_sets(self) -> tuple[Project, ...]:
        """Each as a project of its own, in order."""
        alone = replace(self, others=(), position=0) if self.others else self
        return (*self.others[: self.position], alone, *self.others[self.position :])

    @property
    def records(self) -> dict[str, FailureRecord]:
        """Each data set's selected record, by name."""
        every = (*self.others[: self.position], self, *self.others[self.position :])
        return {each.name: each.selected for each in every}

    def with_source(self, record: FailureRecord, source: Source) -> Project:
        """After the data were read again."""
        after = _filtered(record, self.filters, self.days_off)
        project = self.settings_for(after).with_record(record)
        return replace(project._with_range_of(self), source=source, edited=False)

    def with_record(self, record: FailureRecord) -> Project:
        """After an edit. The range stays where it still fits."""
        after = _filtered(record, self.filters, self.days_off)
        first = self.first if self.first is not None and self.first <= after.points else None
        last = self.last if self.last is not None and self.last < after.points else None
        return replace(self, record=record, first=first, last=last, edited=True)

    def with_filters(self, filters: tuple[Filter, ...]) -> Project:
        """With another chain. Choices that would change their meaning go back to the default."""
        return self._with_clock(filters, self.days_off)

    def with_question(self, **changes: Any) -> Project:
        """With fields of the question as typed. A text that means nothing here is refused."""
        return replace(self, question=revised(self.asked, self.selected, **changes))

    def with_days_off(self, days_off: DaysOff) -> Project:
        return self._with_clock(self.filters, days_off)

    def with_range_from(self, moment: datetime) -> Project:
        """With the range, and so the clock, starting at that moment."""
        first = first_point_from(self.filtered, moment)
        return replace(self, first=first if first > 1 else None, begins=moment)

    def _with_clock(self, filters: tuple[Filter, ...], days_off: DaysOff) -> Project:
        after = _filtered(self.record, filters, days_off)
        project = self if after.points == self.filtered.points else self.without_point_numbers()
        stretched = not isclose(after.duration, self.filtered.duration)
        if after.start is None and stretched and after.unit == self.filtered.unit:
            project = replace(project, phases=replace(project.phases, starts=()))
        project = replace(project.settings_for(after), filters=filters, days_off=days_off)
        return project if after.points == self.filtered.points else project._with_range_of(self)

    def _with_range_of(self, before: Project) -> Project:
        """With the range on the dates that it had, where both have dates and points remain."""
        old, new = before.selected, self.filtered
        if old is before.filtered or not (old.start and old.end and new.end):
            return self
        cut_start = before.range_start > 0
        first = (
            first_point_from(new, old.start, after=before.begins != old.start) if cut_start else 1
        )
        last = first_point_from(new, old.end, after=True) - 1 if before.last else new.points
        if first > last:
            return replace(self, first=None, last=None, begins=None)
        return replace(
            self,
            first=first if first > 1 else None,
            last=last if last < new.points else None,
            begins=old.start if cut_start else None,
        )

    def settings_for(self, other: FailureRecord) -> Project:
        """For other data: the question keeps its meaning, and other times are reset."""
        project = replace(
            self,
            phases=self.phases.carried_over(self.filtered, other),
            release=self.release.carried_over(self.filtered, other),
        )
        if (question := carried_over(self.asked, self.filtered, other)) != self.asked:
            project = replace(project, question=question)
        if other.kind != self.filtered.kind:
            project = replace(project.without_point_numbers(), models=None)
        return project if other.unit == self.filtered.unit else project._without_times()

    def without_point_numbers(self) -> Project:
        options = replace(self.fitting.options, schneidewind_start=None)
        demonstration = replace(self.forecast.demonstration, first=1)
        segments = replace(self.simulation.segments, boundaries=None)
        return replace(
            self,
            first=None,
            last=None,
            begins=None,
            fitting=replace(self.fitting, options=options),
            ranking=replace(self.ranking, estimation_end=None),
            forecast=replace(self.forecast, demonstration=demonstration),
            simulation=replace(self.simulation, segments=segments),
        )

    def _without_times(self) -> Project:
        simulation = replace(
            self.simulation,
            sampler=replace(self.simulation.sampler, step=None),
            paths=replace(self.simulation.paths, parameters=None, until=None),
        )
        return replace(self, simulation=simulation)


_IN_USE: WeakValueDictionary[Hashable, FailureRecord] = WeakValueDictionary()


def _shared(
    make: Callable[..., FailureRecord], record: FailureRecord, *choices: Hashable
) -> FailureRecord:
    """The same object for as long as any project holds it, so that its fits can be reused."""
    key = make, ref(record), choices
    if (made := _IN_USE.get(key)) is None:
        made = _IN_USE[key] = make(record, *choices)
    return made


def _in_working_time(
    record: FailureRecord, filters: tuple[Filter, ...], days_off: DaysOff
) -> FailureRecord:
    return without_days_off(apply_filters(record, filters), days_off)


_filtered = partial(_shared, _in_working_time)
_selected = partial(_shared, in_range)
