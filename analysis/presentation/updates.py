"""What an update changed."""

import re

from analysis.data.changes import Changes
from analysis.data.record import FailureRecord, Kind
from analysis.errors import Hinted, prefixed
from analysis.io.options import LAST_ROW, LATEST
from analysis.io.source import Source
from analysis.presentation.blocks import Paragraph
from analysis.presentation.forecast.wording import refusal_words
from analysis.presentation.phrases import sentences
from analysis.project.project import Project
from analysis.project.updating import Reload, Update
from analysis.wording import counted, listed

_QUIET_SPELL = Hinted(
    "If testing went on without a failure, that counts: move the as-of date.", "Use --end."
)


def update_paragraphs(update: Update) -> tuple[Paragraph, ...]:
    """What changed in each data set, then whatever needs the user's eye."""
    project = update.project
    own = [each for each in update.reloads if each.after.name == project.name]
    others = [each for each in update.reloads if each not in own and _is_noteworthy(each)]
    named = [(f"{each.after.name}: " * bool(project.others), each) for each in (*own, *others)]
    news = sentences(*(name + _news(reload) for name, reload in named if not reload.problem))
    # Data sets from one source share its warnings.
    cautions: dict[str, str] = {}
    for name, reload in named:
        for text in _cautions(reload):
            cautions.setdefault(text, prefixed(name, text))
    texts = [
        *(f"A new release, {name}, was added as a data set." for name in update.new_releases),
        *cautions.values(),
    ]
    if as_of := project.record.as_of:
        news = sentences(news, f"As of {as_of}.")
        # A file of dated failures cannot show a week that had none.
        is_file = not (project.source and project.source.origin)
        if is_file and not any(each.brings_news for each in update.reloads):
            news = prefixed(f"{news} ", _QUIET_SPELL)
    return Paragraph(news), *(Paragraph(text, "caution") for text in texts)


def lost_edits(update: Update) -> str:
    """Empty where none would be lost."""
    names = [f"\u201c{each.before.name}\u201d" for each in update.reloads if each.loses_edits]
    text = f"Reading the source again would undo the edits made by hand to {listed(names)}."
    return text if names else ""


def dropped_settings(before: Project, after: Project) -> str:
    """Empty where every setting still suits the data."""
    return sentences(
        "The filters did not suit these data, and were removed."
        * (before.filters != after.filters),
        refusal_words(after),
    )


def changes_words(changes: Changes, kind: Kind) -> str:
    altered = "earlier interval" if kind == "counts" else "failure"
    parts = [
        counted(changes.new, "new failure") if changes.new else "No new failure",
        f"{changes.removed:,g} removed" if changes.removed else "none removed",
        f"{counted(changes.altered, altered)} altered" if changes.altered else "none altered",
    ]
    return f"{', '.join(parts)}."


def _is_noteworthy(reload: Reload) -> bool:
    return bool(reload.problem or (reload.changes and reload.changes.size))


def _news(reload: Reload) -> str:
    if reload.changes is None:
        return "The source has not changed."
    return changes_words(reload.changes, reload.after.record.kind)


def _mostly_differ(old: FailureRecord, changes: Changes) -> bool:
    return 2 * changes.removed > old.failures or 2 * changes.altered > old.points


def _without_numbers(warning: str) -> str:
    """Its counts and line numbers change every week."""
    return re.sub(r"[\d,]+", "", warning)


def _cautions(reload: Reload) -> list[str]:
    before, after = reload.before, reload.after
    if reload.problem:
        return [prefixed("Not updated. ", reload.problem)]
    if reload.changes is None or after.source is None:
        return []
    was = before.source or Source()
    known = set(map(_without_numbers, was.warnings))
    texts = [text for text in after.source.warnings if _without_numbers(text) not in known]
    if after.record.duration < before.record.duration and after.record.unit == before.record.unit:
        texts.append("The data cover less time than before. Check that the export is whole.")
    elif _mostly_differ(before.record, reload.changes):
        texts.append("Most of the earlier data differ. Check the file, and how it was read.")
    end = after.source.options.end
    if end == was.options.end and end not in (None, LAST_ROW, LATEST):
        text = (
            f"The as-of date is still {end}, so later rows are left out. Move it to take them in."
        )
        texts.append(Hinted(text, "Use --end."))
    if after.last is not None:
        left_out = counted(after.filtered.points - after.last, "later point")
        texts.append(f"The range still ends at point {after.last:,}, which leaves out {left_out}.")
    return [*texts, *filter(None, [dropped_settings(before, after)])]
