"""How far to trust a forecast: how it has done on the user's own earlier data."""

from analysis.forecasting.track_record import TrackRecord
from analysis.presentation.blocks import Paragraph
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.numbers import format_time
from analysis.presentation.phrases import sentences
from analysis.wording import counted

_CLEARLY = 1.25
"""The trials are few and overlap, so scores closer than this factor are alike."""
_SHORTFALL = 0.2
"""How far the share of intervals that held may fall below their level."""
_FEWEST_TRIALS = 4


def trust_in_brief(track: TrackRecord | None, doubted: bool) -> str:
    """`doubted`: there are cautions, which no good record outweighs."""
    if track is None or track.count < _FEWEST_TRIALS:
        return "A rough guide only: the data are too few to try it on."
    held = (
        "Tried on your earlier data, its interval for the failures to come held in "
        f"{track.own.held} of {track.count} trials."
    )
    if _often_missed(track):
        return f"Do not rely on it. {held}"
    if doubted:
        return f"Take it with the caution below. {held}"
    return f"Go by the interval, not the estimate. {held}" if track.ratio > _CLEARLY else held


def track_record_words(context: ForecastContext, track: TrackRecord | None) -> Paragraph:
    name = context.model.name
    if track is None:
        return Paragraph(f"The data are too few to try {name} on their earlier part.", "caution")
    own, repeat = track.own, track.repeat
    verdict = "better than" if track.ratio < 1 / _CLEARLY else "about as well as"
    if track.ratio > _CLEARLY:
        verdict = "worse than"
    basis = ", by a score of error and interval width" * (verdict != "about as well as")
    text = sentences(
        f"Tried at {counted(track.count, 'earlier point')} of these data, "
        f"{format_time(track.horizon, context.record.unit)} ahead, {name} did {verdict} assuming "
        f"that the recent rate repeats{basis}. Its {context.interval_name} held "
        f"{counted(own.held, 'time')} (repeating: {repeat.held}), and it was typically off by a "
        f"factor of {own.typical_factor:.1f} (repeating: {repeat.typical_factor:.1f}).",
        f"In {counted(own.too_low, 'trial')}, more failures came than it allowed for."
        * bool(own.too_low),
    )
    return Paragraph(text, "caution" if _often_missed(track) or track.ratio > _CLEARLY else "plain")


def _often_missed(track: TrackRecord) -> bool:
    return track.own.held < (track.level - _SHORTFALL) * track.count
