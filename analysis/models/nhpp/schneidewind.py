"""Schneidewind's three treatments of early intervals, each a Goel-Okumoto fit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.declaration import COUNTS_ONLY
from analysis.core.likelihood import Likelihood
from analysis.core.model import Refusals
from analysis.core.objective import Objective
from analysis.core.process import CountingProcess, unbounded_beyond
from analysis.core.special import decayed
from analysis.data.record import FailureRecord
from analysis.models.nhpp.concave import GOEL_OKUMOTO
from analysis.models.nhpp.model import PoissonModel
from analysis.models.nhpp.process import PoissonProcess
from analysis.progress import Progress, part_of

_FEWEST_LEFT = 3
_EVERY_START_UP_TO = 100


class SchneidewindProcess(PoissonProcess):
    """Goel-Okumoto, with constants: interval length, s, origin, and the failures before it.

    Treatment 2 fits only the later intervals, so its curve starts from the total seen before
    them, and is extended backwards. The origin is zero otherwise.
    """

    @quiet
    def parameters(self) -> tuple[Floats, ...]:
        per_interval = self.constants[0] / self.time_scale
        return np.exp(self.log_scale) * per_interval, self.shapes[0] * per_interval

    def _since_origin(self, time: ArrayLike) -> Floats:
        return floats(time) - self.constants[2]

    @quiet
    def mean(self, time: ArrayLike) -> Floats:
        curve = decayed(self._since_origin(time) / self.time_scale, self.shapes[0])
        return floats(self.constants[3] + np.exp(self.log_scale) * curve)

    def log_intensity(self, time: ArrayLike) -> Floats:
        return super().log_intensity(self._since_origin(time))

    @quiet
    def expected(self, time: ArrayLike, length: ArrayLike) -> Floats:
        return self.intensity(time) * decayed(floats(length), self.shapes[0] / self.time_scale)

    def remaining(self, time: ArrayLike, failures: ArrayLike) -> Floats:
        return unbounded_beyond(self.expected(time, np.inf), failures)

    def time_at(self, mean: ArrayLike) -> Floats:
        return self.constants[2] + super().time_at(floats(mean) - self.constants[3])

    def note(self) -> str:
        return f"Fitted with s = {self.constants[1]:.0f}." if self.constants[1] > 1 else ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Schneidewind(PoissonModel):
    schneidewind_treatment: int = 1
    schneidewind_start: int | None = None

    kinds = ("counts",)
    equal_intervals = True

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        alpha, beta = map(floats, values)
        one, zero = floats(1.0), floats(0.0)
        return SchneidewindProcess(self, np.log(alpha), (beta,), one, one, (one, one, zero, zero))

    def estimate(
        self, record: FailureRecord, likelihood: Likelihood, points: Ints, progress: Progress
    ) -> tuple[SchneidewindProcess, Refusals]:
        """A row for each of `points`, from the s that was given or that has the least error."""
        given = 1 if self.schneidewind_treatment == 1 else self.schneidewind_start
        starts = [given] if given else _candidates(int(points[-1]))
        chosen = np.full((8, points.size), np.nan)
        least_error = np.full(points.size, np.inf)
        for done, s in enumerate(starts):
            before = record.earlier[min(s, record.points) - 1]
            possible = (points - s + 1 >= _FEWEST_LEFT) & (record.cumulative[points - 1] > before)
            # The last few intervals alone would always fit best, so a chosen s keeps at least half.
            rows = np.flatnonzero(possible & (bool(given) | (s <= points // 2 + 1)))
            if not rows.size:
                continue
            tried, report = points[rows], part_of(progress, done, len(starts))
            values = self._fit_from(s, record, likelihood, tried, report)
            error = 0 * values[0] if given else _squared_error(self._bind(values), record, tried, s)
            better = error < least_error[rows] * (1 - 1e-6)
            least_error[rows[better]] = error[better]
            chosen[:, rows[better]] = values[:, better]
        reason = (
            f"From interval s on, there must be {_FEWEST_LEFT} intervals and a failure. Lower s."
        )
        refused: Refusals = {
            int(j): ("not-applicable", reason) for j in points[np.isinf(least_error)]
        }
        return self._bind(chosen), refused

    def _treated(self, record: FailureRecord, s: int) -> FailureRecord:
        """The intervals from s on, after one that pools the earlier ones under treatment 3."""
        counts, lengths = record.counts[s - 1 :], record.lengths[s - 1 :]
        if self.schneidewind_treatment == 3 and s > 1:
            counts = np.append(record.earlier[s - 1], counts)
            lengths = np.append(record.starts[s - 1], lengths)
        return FailureRecord.from_counts(counts, lengths)

    def _fit_from(
        self,
        s: int,
        record: FailureRecord,
        likelihood: Likelihood,
        points: Ints,
        progress: Progress,
    ) -> Floats:
        """The rows of a process: log scale, shape, time scale, dispersion, then its constants."""
        treated = self._treated(record, s)
        kept = points - (record.points - treated.points)
        fitted, refused = super().estimate(treated, likelihood, kept, progress)
        dropped = self.schneidewind_treatment == 2
        origin, offset = (record.starts[s - 1], record.earlier[s - 1]) if dropped else (0.0, 0.0)
        log_scale = np.where(np.isin(kept, list(refused)), np.nan, fitted.log_scale)
        constants = (record.lengths[0], s, origin, offset)
        rows = (log_scale, *fitted.shapes, fitted.time_scale, fitted.dispersion, *constants)
        return np.array(np.broadcast_arrays(*rows))

    def _bind(self, values: Floats) -> SchneidewindProcess:
        log_scale, b, time_scale, d, *constants = values
        ones = np.ones_like(b)
        return SchneidewindProcess(
            self, log_scale, (b,), time_scale, ones, tuple(constants), dispersion=d
        )

    def objective_around(
        self, process: CountingProcess, record: FailureRecord, likelihood: Likelihood
    ) -> Objective:
        return self.objective(self._treated(record, int(process.constants[1])), likelihood)


def _candidates(points: int) -> list[int]:
    """Every s for ordinary data; for long data, later ones 3% apart."""
    starts = [1]
    while starts[-1] <= points // 2:
        starts.append(starts[-1] + 1 if starts[-1] < _EVERY_START_UP_TO else int(starts[-1] * 1.03))
    return starts


def _squared_error(
    process: SchneidewindProcess, record: FailureRecord, points: Ints, s: int
) -> Floats:
    """The mean squared error of the totals from interval s on, for each prefix."""
    totals = np.empty(points.size)
    for rows in np.array_split(np.arange(points.size), 1 + points.size * record.points // 10**6):
        errors = process[rows, None].mean(record.ends[s - 1 :]) - record.cumulative[s - 1 :]
        inside = np.arange(s, record.points + 1) <= points[rows, None]
        totals[rows] = np.where(inside, errors**2, 0.0).sum(axis=1)
    return totals / (points - s + 1)


SCHNEIDEWIND = Schneidewind(
    **{
        **vars(GOEL_OKUMOTO),
        "id": "schneidewind",
        "name": "Schneidewind",
        "group": COUNTS_ONLY,
        "assumption": "Goel-Okumoto on equal intervals, where early ones can be dropped or pooled.",
        "formula": "The mean total after i intervals is (alpha / beta) (1 - exp(-beta i))",
        "parameters": ("alpha", "beta"),
        "option_names": ("schneidewind_treatment", "schneidewind_start"),
    }
)
