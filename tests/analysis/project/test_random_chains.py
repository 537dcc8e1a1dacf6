"""Random chains of ordinary actions, held against the bugs' own dates."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta

import numpy as np
import pytest

from analysis.data import filters
from analysis.data.backlog import backlog_of
from analysis.data.days_off import DaysOff
from analysis.errors import InputError
from analysis.io.options import ReadOptions
from analysis.io.reading import read_file
from analysis.presentation.dates import Calendar
from analysis.project.file import load_project, save_project
from analysis.project.project import Project
from analysis.project.question import resolve
from analysis.project.units import with_unit_converted
from analysis.project.updating import update_project

START, DEADLINE = datetime(2026, 1, 5), date(2026, 6, 30)
ORDINARY_WEEK = datetime(2026, 9, 7), datetime(2026, 9, 14)
SECOND = timedelta(seconds=1)
DAYS_OFF = "", "sat, sun", "sun, 2026-01-20..2026-01-27", "2026-02-10, 2026-06-01..2026-06-05"
KEEP_DATES = filters.KeepSeverities, filters.ChangeUnit, filters.Transform, filters.Smooth
KEEP_DATES += (filters.Round,)


class Trial:
    def __init__(self, seed, folder):
        rng = self.rng = np.random.default_rng(seed)
        minutes = np.sort(rng.choice(np.arange(1, 140_000, 2), 90, replace=False)).tolist()
        opened = [START + timedelta(minutes=each) for each in minutes]
        closed = [each + timedelta(minutes=2 * int(rng.exponential(9000))) for each in opened]
        self.bugs = list(zip(opened, closed, rng.choice(["Major", "Minor"], 90), strict=True))
        self.today, self.folder = START + timedelta(weeks=8), folder
        reading = read_file(self.export(), ReadOptions(end="latest"))
        self.project = Project(reading.record, reading.source).with_question(
            target_kind="intensity",
            target=self.pick("2 per week", "2/7", repr(2 / 7)),
            horizon=DEADLINE.isoformat(),
        )

    def pick(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def export(self):
        lines = ["Issue key,Created,Resolved,Priority"]
        for number, (opened, closed, severity) in enumerate(self.known()):
            resolved = closed if closed < self.today else ""
            lines.append(f"APP-{number},{opened},{resolved},{severity}")
        path = self.folder / "export.csv"
        path.write_text("\n".join(lines))
        return path

    def known(self):
        return [bug for bug in self.bugs if bug[0] < self.today]

    def counted(self):
        kept = [f.severities for f in self.project.filters if type(f) is filters.KeepSeverities]
        return [bug for bug in self.known() if all(bug[2] in each for each in kept)]

    def add_filter(self):
        step = self.pick(
            filters.KeepSeverities(("Major",)),
            filters.ToCounts(intervals=12),
            filters.ToTimes(),
            filters.Smooth(),
            filters.Round(),
            filters.ChangeUnit("shifts", 1 / 3),
            filters.ChangeUnit("weeks", 5.0),
            filters.Transform(a=8.0, on_lengths=True),
            filters.Transform("(a*x)^b", 1.0, 0.5, on_lengths=True),
        )
        return self.project.with_filters((*self.project.filters, step))

    def remove_filter(self):
        return self.project.with_filters(self.project.filters[:-1])

    def convert_unit(self):
        return with_unit_converted(self.project, self.pick("hours", "days", "weeks", "months"))

    def set_days_off(self):
        return self.project.with_days_off(DaysOff.parse(self.pick(*DAYS_OFF)))

    def slide_range(self):
        last = self.pick(None, self.project.filtered.points - 2)
        return replace(self.project, first=self.pick(None, 2, 3), last=last)

    def type_start(self):
        return self.project.with_range_from(START + timedelta(days=int(self.rng.integers(20))))

    def reload(self):
        self.today += timedelta(weeks=1)
        self.export()
        try:
            return update_project(self.project).project
        except InputError:
            self.today -= timedelta(weeks=1)
            self.export()
            raise

    def save_and_open(self):
        save_project(self.project, self.folder / "work.failcast")
        opened = load_project(self.folder / "work.failcast")
        assert opened.selected.lengths.tolist() == self.project.selected.lengths.tolist()
        assert opened.question == self.project.question
        return opened

    def act(self):
        action = self.pick(
            *(self.add_filter, self.add_filter, self.remove_filter, self.convert_unit),
            *(self.set_days_off, self.slide_range, self.type_start, self.save_and_open),
            self.reload,
        )
        try:
            self.project = action()
        except InputError:
            return "refused"
        return action.__name__

    def resumed(self, moment):
        days_off = self.project.days_off
        while moment.weekday() in days_off.weekdays or any(
            first <= moment.date() <= last for first, last in days_off.ranges
        ):
            moment = datetime.combine(moment.date(), time()) + timedelta(days=1)
        return moment

    def check_dates(self):
        record = self.project.filtered
        latest = max(each for bug in self.known() for each in bug[:2] if each < self.today)
        assert record.as_of == latest.date()
        steps = [type(each) for each in self.project.filters]
        if set(steps) <= set(KEEP_DATES):
            # Failures that rounding or days off put at one time share the last one's date.
            told_apart = np.append(record.lengths[1:], record.tail) > 1e-9 * record.duration
            exact = not (self.project.days_off and filters.Round in steps)
            for end, bug, alone in zip(record.ends, self.counted(), told_apart, strict=True):
                if alone and exact:
                    assert abs(record.date_at(end) - self.resumed(bug[0])) < SECOND

    def check_open_bugs(self):
        record = self.project.selected
        backlog, end = backlog_of(record), record.end + SECOND
        if record.end == self.project.filtered.end or not self.project.days_off:
            made_up = any(type(each) is filters.ToTimes for each in self.project.filters)
            tied = self.project.last and not self.project.filtered.lengths[self.project.last]
            if not (self.project.last and (made_up or tied)):
                expected = sum(opened <= end < closed for opened, closed, _ in self.counted())
                assert np.isinf(backlog.closed).sum() == expected

    def check_question(self):
        project, record = self.project, self.project.selected
        refusals = resolve(project.question, project.forecast, record).refusals
        assert all("formula" in c or "convert" in c or "calendar" in c for c in refusals.values())
        if "horizon" not in refusals:
            deadline = Calendar.of(record).last_day(record.duration + project.forecast.horizon)
            assert deadline == DEADLINE
        if "target" not in refusals:
            monday, next_monday = map(record.time_at, ORDINARY_WEEK)
            assert project.forecast.target.value * (next_monday - monday) == pytest.approx(2)
        return not refusals


@pytest.mark.parametrize("seed", range(24))
def test_dates_stay_right_and_a_question_means_the_same_or_is_refused(seed, tmp_path):
    trial, done = Trial(seed, tmp_path), []
    assert trial.check_question()
    for _ in range(9):
        done.append(trial.act())
        print(done[-1], trial.project.filters, trial.project.days_off, trial.project.question)
        trial.check_dates()
        trial.check_open_bugs()
        trial.check_question()
    assert done.count("refused") < 7
