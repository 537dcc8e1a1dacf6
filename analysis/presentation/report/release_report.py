"""The release report: one page to sign."""

from dataclasses import replace
from pathlib import Path

from analysis.errors import InputError
from analysis.forecasting.answers import Estimate
from analysis.presentation.blocks import Block, Paragraph, Section, Table, cautions
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.precision import chance
from analysis.presentation.release.criteria import count_words, criteria_table
from analysis.presentation.release.history import moved_words, past_day_words, track_record_words
from analysis.presentation.release.plots import chance_plot, flow_plot
from analysis.presentation.release.proposals import with_proposals
from analysis.presentation.release.trust import trust_words
from analysis.presentation.release.words import (
    caution_words,
    passing_words,
    verdict_words,
    warning_words,
    what_if_words,
    when_words,
)
from analysis.presentation.report.document import Report
from analysis.presentation.report.provenance import subject_of
from analysis.presentation.report.summary import shortened
from analysis.presentation.scope import bug_noun, scope_words, staleness_words
from analysis.project.project import Project
from analysis.project.readiness import Readiness, has_criteria, has_day, judge
from analysis.release.assessment import flows

Answer = tuple[Paragraph, Paragraph, str, tuple[Block, ...]]
"""The headline, the line under it, the doubts, and the figures."""
MOST_WORDS = 300
_FRAME_WORDS = 85
"""Those of the title, the headings, the plots and the footer."""
_LONGEST_NAME = 80
_BLANK = "_" * 22
_SIGNATURE = f"Decision{_BLANK}  Name{_BLANK}  Date{_BLANK[:12]}  Signature{_BLANK}"


def release_report(project: Project) -> Report:
    """It gives the forecast. A what-if takes one line, and proposed criteria none."""
    try:
        readiness = judge(with_proposals(project))
    except InputError as error:
        why = Paragraph(sentences(str(error), past_day_words(project)))
        answer: Answer = Paragraph("There is no verdict.", "headline"), why, "", ()
        moved, trust = moved_words(project), ""
    else:
        is_asked = has_criteria(project)
        answer = _verdict(project, readiness) if is_asked else _outlook(readiness)
        moved = moved_words(project, readiness if is_asked else None)
        trust = sentences(trust_words(readiness) * is_asked, track_record_words(project))
    headline, detail, doubts, figures = answer
    scope, trust = shortened(scope_words(project)), sentences(trust, _source_words(project))
    doubts = sentences(staleness_words(project), doubts)
    spent = _words_in(headline, detail, *figures, *map(Paragraph, (scope, doubts, moved, trust)))
    doubts = sentences(doubts, warning_words(project, MOST_WORDS - _FRAME_WORDS - spent))
    sections = (
        ("Verdict", (Paragraph(scope), headline, detail, *cautions(doubts), *figures)),
        ("What moved", (Paragraph(moved),) if moved else ()),
        ("Trust", (Paragraph(trust),)),
        ("Sign-off", (Paragraph(_SIGNATURE, "signature"),)),
    )
    filled = tuple(Section(title, each) for title, each in sections if each)
    return Report("Release report", shortened(subject_of(project), _LONGEST_NAME), filled)


def _words_in(*blocks: Block) -> int:
    texts = [block.text for block in blocks if isinstance(block, Paragraph)]
    for table in (block for block in blocks if isinstance(block, Table)):
        texts += [text for each in table.columns for text in (each.heading, *each.all_texts())]
    return len(" ".join(texts).split())


def _verdict(project: Project, readiness: Readiness) -> Answer:
    forecast, what_if = readiness.forecast, project.release.what_if
    no_day = "" if has_day(project) else "No day is planned: this one is proposed."
    assumed = (
        f"Your assumption: {what_if_words(what_if)} would give {chance(readiness.shown.chance)}."
    )
    figures: tuple[Block, ...] = (
        criteria_table(readiness, forecast),
        chance_plot(readiness, forecast),
        flow_plot(readiness, forecast),
        *([Paragraph(assumed)] if what_if else []),
    )
    return (
        Paragraph(verdict_words(readiness, forecast), "headline"),
        Paragraph(passing_words(readiness.record, forecast)),
        sentences(no_day, caution_words(readiness, has_day(project))),
        figures,
    )


def _outlook(readiness: Readiness) -> Answer:
    """The bugs to expect, where there are no criteria to judge them by."""
    forecast = readiness.forecast
    bugs = flows(forecast.plan, level=forecast.level)
    day, so_far = int(bugs.found.ahead.searchsorted(readiness.ahead)), bugs.found.past[-1]
    total = bugs.found.forecast[day]
    more = Estimate(total.value - so_far, total.low - so_far, total.high - so_far)
    still_open = f", with {count_words(bugs.open.forecast[day])} open" if bugs.open else ""
    text = (
        f"Expect {count_words(more)} more {bug_noun(readiness.record)}s{still_open} "
        f"{when_words(readiness)}. In brackets: {percent(forecast.level)} ranges."
    )
    return (
        Paragraph("No exit criteria are set, so there is no verdict.", "headline"),
        Paragraph(text),
        caution_words(readiness, is_planned=False),
        (replace(flow_plot(readiness, forecast), markers=()),),
    )


def _source_words(project: Project) -> str:
    source = project.source
    if source and source.origin:
        return f"Source: {shortened(source.origin.address, _LONGEST_NAME)}."
    if source is None or not source.path:
        # An example's notes are its credit.
        notes = sentences(*source.notes) if source else ""
        return shortened(notes, 2 * _LONGEST_NAME) or "The data come from no file."
    digest = f" (SHA-256 {source.sha256[:12]})" if source.sha256 else ""
    return f"Source: {shortened(Path(source.path).name, _LONGEST_NAME)}{digest}."
