"""The futures that a forecaster holds plausible, from which every interval is read."""

from dataclasses import dataclass

from analysis.arrays import floats, quiet
from analysis.estimation.posterior import draw_processes
from analysis.estimation.results import Fit
from analysis.forecasting.blend_outlooks import ScatteredOutlook
from analysis.forecasting.model_outlooks import outlook_of
from analysis.forecasting.outlook import Outlook, Random
from analysis.forecasting.weighting import discounted_past
from analysis.models.depletion import DepletionProcess
from analysis.models.equal_intervals import AutoregressiveProcess
from analysis.models.process import Process
from analysis.models.stepwise import FOUND, JelinskiMorandaProcess

DRAWS = 2000


@dataclass(frozen=True, eq=False)
class PredictiveSamples:
    drawn: tuple[Outlook, ...]
    """All their rows are equally likely."""
    best: Outlook | None
    """At the estimates themselves. Without one, the median future is the estimate."""


@quiet
def model_samples(fit: Fit, rng: Random) -> PredictiveSamples:
    return PredictiveSamples((draw_outlook(fit, DRAWS, rng),), outlook_of(fit.process, fit.record))


def _plausible(fit: Fit, count: int, rng: Random) -> Process:
    if not isinstance(fit.process, JelinskiMorandaProcess | DepletionProcess):
        return draw_processes(fit, count, rng)
    # Draws are spread evenly in the search coordinate, which crowds them near "all faults found"
    # and makes intervals optimistic. Spread them evenly in the share found instead.
    drawn = draw_processes(fit, 4 * count, rng)
    found = drawn.shapes[0]
    weights = (found + FOUND.knee) * (1 - found + FOUND.knee)
    return drawn[rng.choice(found.size, count, p=weights / weights.sum())]


def draw_outlook(fit: Fit, count: int, rng: Random) -> Outlook:
    outlook = outlook_of(_plausible(fit, count, rng), fit.record)
    if not isinstance(fit.process, AutoregressiveProcess):
        return outlook
    # It has no likelihood; its level is as uncertain as the few counts that it remembers.
    remembered = discounted_past(fit.record.counts, fit.settings.options.forgetting)[-1] + 1
    level = floats(rng.gamma(remembered, 1 / remembered, (count, 1)))
    return ScatteredOutlook(fit.record, outlook, level, 1.0)
