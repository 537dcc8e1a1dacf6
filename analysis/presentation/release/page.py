"""The verdict's page: its parts for the window, and its blocks for the terminal."""

from dataclasses import dataclass, replace

from analysis.errors import InputError
from analysis.presentation.blocks import Block, Paragraph, Plot, cautions
from analysis.presentation.phrases import sentences
from analysis.presentation.precision import chance
from analysis.presentation.release.criteria import (
    Standing,
    criteria_table,
    forecast_heading,
    standings,
)
from analysis.presentation.release.history import moved_words, past_day_words
from analysis.presentation.release.plots import chance_plot, flow_plot
from analysis.presentation.release.proposals import with_proposals
from analysis.presentation.release.trust import trust_words
from analysis.presentation.release.words import (
    caution_words,
    pace_words,
    passing_words,
    verdict_words,
    warning_words,
    what_if_words,
)
from analysis.presentation.scope import scope_blocks, scope_words, staleness_words
from analysis.project.project import Project
from analysis.project.readiness import Readiness, has_criteria, has_day, judge
from analysis.release.history import History


@dataclass(frozen=True, eq=False)
class VerdictPage:
    asked: Project
    """With any proposals."""
    scope: str = ""
    proposal: str = ""
    """Says what is only proposed."""
    caution: str = ""
    severities: tuple[str, ...] = ()
    readiness: Readiness | None = None
    headline: str = ""
    detail: str = ""
    heading: str = ""
    standings: tuple[Standing, ...] = ()
    plots: tuple[Plot, ...] = ()
    trust: str = ""


def verdict_page(project: Project, known: Readiness | None = None) -> VerdictPage:
    """A question that does not suit the data gives a page that says why."""
    scope, stale = scope_words(project, with_date=False), staleness_words(project)
    page = VerdictPage(project, scope, caution=stale)
    try:
        page = replace(page, asked=with_proposals(project), proposal=_proposal_words(project))
        readiness = judge(page.asked, known)
    except InputError as error:
        names = History.of(project.selected).severities
        detail = sentences(str(error), past_day_words(project), moved_words(project))
        return replace(page, severities=names, headline="There is no verdict.", detail=detail)
    shown, doubts = readiness.shown, caution_words(readiness, has_day(project))
    return replace(
        page,
        caution=sentences(_assumed(readiness), stale, doubts, warning_words(project)),
        severities=shown.plan.outlook.history.severities,
        readiness=readiness,
        headline=_headline(readiness),
        detail=_detail(readiness),
        heading=forecast_heading(readiness),
        standings=tuple(standings(page.asked, shown)),
        plots=(chance_plot(readiness, shown), flow_plot(readiness, shown)),
        trust=trust_words(readiness),
    )


def verdict_blocks(readiness: Readiness) -> tuple[Block, ...]:
    return (
        *scope_blocks(readiness.project),
        Paragraph(_headline(readiness), "headline"),
        *cautions(sentences(_assumed(readiness), caution_words(readiness))),
        Paragraph(sentences(_detail(readiness), pace_words(readiness.shown))),
        criteria_table(readiness, readiness.shown),
        Paragraph(trust_words(readiness), "note"),
    )


def _headline(readiness: Readiness) -> str:
    verdict = verdict_words(readiness, readiness.shown)
    return f"What if? {verdict}" if readiness.project.release.what_if else verdict


def _detail(readiness: Readiness) -> str:
    passing = passing_words(readiness.record, readiness.shown)
    return sentences(passing, moved_words(readiness.project, readiness))


def _assumed(readiness: Readiness) -> str:
    if not (what_if := readiness.project.release.what_if):
        return ""
    forecast = chance(readiness.forecast.chance)
    return sentences(
        f"You assume {what_if_words(what_if)}. The forecast itself is {forecast}.",
        "Less testing only leaves bugs unfound." * (what_if.test_effort < 1),
    )


def _proposal_words(project: Project) -> str:
    if has_criteria(project):
        return "" if has_day(project) else "This day is only a proposal."
    what = "These criteria" if has_day(project) else "These criteria and this day"
    return f"{what} are only proposals: not saved or printed."
