"""How far a verdict can be trusted: one line, and what unfolds under it."""

from analysis.data.backlog import has_closings
from analysis.presentation.phrases import sentences
from analysis.presentation.release.history import track_record_words
from analysis.presentation.scope import bug_noun, earlier_words
from analysis.presentation.standing import standing_words
from analysis.project.readiness import Readiness
from analysis.release.assessment import LIKELY
from analysis.release.constants import BACKTESTED

_COUNTS_CHECKED = 136, 0.90
"""From `tests.benchmarks.bench_auto`: the projects, and the share of 90% intervals that held."""


def trust_words(readiness: Readiness) -> str:
    return sentences(_backtest_words(readiness), earlier_words(readiness.earlier))


def _backtest_words(readiness: Readiness) -> str:
    """The back-test on data of this kind."""
    if has_closings(readiness.record):
        return (
            f"On {BACKTESTED.projects} other projects, chances of {LIKELY:.0%} or more came true "
            f"{BACKTESTED.sure_came_true:.0%} of the time."
        )
    projects, held = _COUNTS_CHECKED
    return (
        f"On {projects} other projects, the 90% range for new failures held {held:.0%} of the time."
    )


def trust_details(readiness: Readiness) -> list[str]:
    project, record = readiness.project, readiness.record
    earlier = standing_words(record, readiness.earlier, bug_noun(record))
    texts = (
        f"Their 90% ranges for open bugs held {BACKTESTED.held:.0%} of the time."
        * has_closings(record),
        "The forecast assumes that testing and fixing go on much as they have lately. New "
        "features, or closing many bugs at once, are not foreseen.",
        "Severities, what-ifs and failure rate targets have not been checked on real outcomes.",
        earlier or "It uses no earlier release.",
        track_record_words(project),
        *(project.source.warnings if project.source else ()),
    )
    return list(filter(None, texts))
