"""A project: the data as read or typed, and every choice that the results depend on."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import isclose

from analysis.covariates.settings import CovariateSettings
from analysis.data.filters import Filter, apply_filters
from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings
from analysis.forecasting.settings import ForecastSettings
from analysis.growth.settings import GrowthSettings
from analysis.io.source import Source
from analysis.modules.settings import ModuleSettings
from analysis.phases.settings import PhaseSettings
from analysis.project.history import Snapshot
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

    filtered: FailureRecord = field(init=False, repr=False, compare=False)
    selected: FailureRecord = field(init=False, repr=False, compare=False)
    """After filters and range. It stays the same object while only other settings change."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "filtered", _filtered(self.record, self.filters))
        object.__setattr__(self, "selected", _selected(self.filtered, self.first, self.last))

    @property
    def name(self) -> str:
        return self.record.name or "Untitled"

    @property
    def range_start(self) -> float:
        """The time at which the range begins, on the clock of the filtered data."""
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
        kept = self.settings_for(_filtered(record, self.filters))
        return replace(kept.with_record(record), source=source, edited=False)

    def with_record(self, record: FailureRecord) -> Project:
        """After an edit. The range stays where it still fits."""
        points = _filtered(record, self.filters).points
        first = self.first if self.first is not None and self.first <= points else None
        last = self.last if self.last is not None and self.last < points else None
        return replace(self, record=record, first=first, last=last, edited=True)

    def with_filters(self, filters: tuple[Filter, ...]) -> Project:
        """With another chain. Choices that would change their meaning go back to the default."""
        after = _filtered(self.record, filters)
        project = self if after.points == self.filtered.points else self.without_point_numbers()
        if after.start is None and not isclose(after.duration, self.filtered.duration):
            project = replace(project, phases=replace(project.phases, starts=()))
        return replace(project.settings_for(after), filters=filters)

    def settings_for(self, other: FailureRecord) -> Project:
        """Without the choices that would mean something else for that kind of data, or unit."""
        project = replace(self, phases=self.phases.carried_over(self.filtered, other))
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
            fitting=replace(self.fitting, options=options),
            ranking=replace(self.ranking, estimation_end=None),
            forecast=replace(self.forecast, demonstration=demonstration),
            simulation=replace(self.simulation, segments=segments),
        )

    def _without_times(self) -> Project:
        forecast = replace(
            self.forecast,
            horizon=None,
            mission_time=None,
            target=None,
            costs=None,
            demonstration=replace(self.forecast.demonstration, objective_mtbf=None),
        )
        simulation = replace(
            self.simulation,
            sampler=replace(self.simulation.sampler, step=None),
            paths=replace(self.simulation.paths, parameters=None, until=None),
        )
        return replace(self, forecast=forecast, simulation=simulation)


# Records hash by identity, so moving a slider filters nothing again and fits can be reused.
_filtered = lru_cache(maxsize=4)(apply_filters)
_selected = lru_cache(maxsize=4)(FailureRecord.select)
