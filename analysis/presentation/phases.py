"""What the ranking says of marked phases."""

from dataclasses import replace

import numpy as np

from analysis.presentation.blocks import Offer, Paragraph
from analysis.presentation.context import ViewContext
from analysis.project.phase_marks import starts_in_range


def spanned_phases(context: ViewContext) -> tuple[Paragraph, ...]:
    """For the ranking, whose models take the range as one phase."""
    if not (starts := starts_in_range(context.project)):
        return ()
    before = int(np.searchsorted(context.record.ends, starts[-1] * (1 + 1e-12), side="right"))
    text = f"The range spans {len(starts) + 1} marked phases, which the models take as one."
    offer = last_phase_offer(context.ranking.first + before)
    return (Paragraph(text, "caution", offer if before < context.record.points else None),)


def last_phase_offer(first: int) -> Offer:
    return Offer(
        "Set the range to the last phase",
        f"--first {first}",
        lambda project: replace(
            project, first=first, ranking=replace(project.ranking, estimation_end=None)
        ),
    )
