"""How a long job reports progress and learns that it was cancelled."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called often with the share done (0 to 1) and the current step. Raises Cancelled to stop."""


class Cancelled(Exception):
    """The user stopped the job."""


def no_progress(share: float, step: str) -> None:
    """The default for callers that neither watch nor cancel."""


def part_of(progress: Progress, index: int, parts: int) -> Progress:
    """Progress for part `index` (from 0) of a job made of `parts` equal parts."""
    return lambda share, step: progress((index + share) / parts, step)


def held_at(progress: Progress, share: float) -> Progress:
    """Progress for a short step that can be cancelled but does not move the bar."""
    return lambda _, step: progress(share, step)


def never_falling(progress: Progress) -> Progress:
    """Progress for steps that overlap, so that none moves the bar back."""
    highest = 0.0

    def report(share: float, step: str) -> None:
        nonlocal highest
        highest = max(highest, share)
        progress(highest, step)

    return report
