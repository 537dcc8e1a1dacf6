"""What an update changed."""

import re

from analysis.data.changes import Changes
from analysis.data.record import FailureRecord, Kind
from analysis.io.options import LAST_ROW
from analysis.io.source import Source
from analysis.presentation.blocks import Paragraph
from analysis.presentation.phrases import sentences
from analysis.project.project import Project
from analysis.project.updating import Reload, Update
from analysis.wording import counted, listed

_QUIET_SPELL = (
    "If testing went on without a failure, that counts: move the end of observation in the import "
    "settings (--end)."
)


def update_paragraphs(update: Update) -> tuple[Paragraph, ...]:
    """What changed in each data set, then whatever needs the user's eye."""
    named = [(f"{r.after.name}: " * bool(update.project.others), r) for r in update.reloads]
    news = sentences(*(name + _news(reload) for name, reload in named if not reload.problem))
    cautions = [name + text for name, reload in named for text in _cautions(reload)]
    # A log of dated failures cannot show a week that had none.
    if update.project.record.start and not any(each.brings_news for each in update.reloads):
        news = sentences(news, _QUIET_SPELL)
    return Paragraph(news), *(Paragraph(text, "caution") for text in cautions)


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
        "Forecast settings that referred to the old unit or points were cleared."
        * (before.forecast != after.forecast),
    )


def changes_words(changes: Changes, kind: Kind) -> str:
    altered = "earlier interval" if kind == "counts" else "failure"
    parts = [
        counted(changes.new, "new failure") if changes.new else "No new failure",
        f"{changes.removed:,g} removed" if changes.removed else "none removed",
        f"{counted(changes.altered, altered)} altered" if changes.altered else "none altered",
    ]
    return f"{', '.join(parts)}."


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
        return [f"Not updated. {reload.problem}"]
    if reload.changes is None or after.source is None:
        return []
    was = before.source or Source()
    known = set(map(_without_numbers, was.warnings))
    texts = [text for text in after.source.warnings if _without_numbers(text) not in known]
    if after.record.duration < before.record.duration and after.record.unit == before.record.unit:
        texts.append("The data cover less time than before. Check that the export is whole.")
    elif _mostly_differ(before.record, reload.changes):
        texts.append("Most of the earlier data differ. Check the file, and how it was read.")
    if (end := after.source.options.end) == was.options.end and end not in (None, LAST_ROW):
        texts.append(
            f"Observation still ends at {end}, and later rows are left out. To take them in, move "
            "the end in the import settings (--end)."
        )
    if after.last is not None:
        left_out = counted(after.filtered.points - after.last, "later point")
        texts.append(f"The range still ends at point {after.last:,}, which leaves out {left_out}.")
    return [*texts, *filter(None, [dropped_settings(before, after)])]
