"""What a validation study shows, in sentences."""

from analysis.estimation.settings import METHOD_NAMES, Method
from analysis.models.catalog import find_model
from analysis.presentation.blocks import Paragraph, cautions
from analysis.presentation.numbers import format_time
from analysis.presentation.phrases import sentences
from analysis.simulation.sequences import SimulatedSequences
from analysis.simulation.study_results import RankSummary, Study, StudyTable
from analysis.wording import counted, listed

_NO_LEADER = "These ranks are on simulated times, and recommend no model for your counts."


def study_origin(study: Study) -> Paragraph:
    """Says what the study is about, since it can be read while other data are open."""
    record = study.field_data
    if record is None:
        count = sum(table.group.size for table in study.tables_by(study.methods[0]))
        return Paragraph(f"A study of {counted(count, 'real data set')}.", "note")
    span = format_time(record.duration, record.unit)
    extent = f"{counted(record.failures, 'failure')} over {span}"
    return Paragraph(f"Generators fitted to {record.name or 'the data'} ({extent}).", "note")


def study_conclusion(study: Study, method: Method) -> tuple[Paragraph, ...]:
    tables = study.tables_by(method)
    noun = sequence_noun(study)
    leaders = [
        _leader(summary, f"{kind} {noun}" if study.field_data is None else noun)
        for kind, summary in study.pooled(method).items()
    ]
    text = sentences(
        f"{METHOD_NAMES[method]}:",
        *(leaders if study.suits_field_data else [_NO_LEADER]),
        _preference(tables, finite=True),
        _preference(tables, finite=False),
    )
    return Paragraph(text, "conclusion"), *cautions(_missing(tables, noun))


def study_conclusions(study: Study) -> list[Paragraph]:
    return [each for method in study.methods for each in study_conclusion(study, method)]


def study_warnings(study: Study) -> tuple[Paragraph, ...]:
    unread = f"{listed(study.unread, most=3)} could not be used." if study.unread else ""
    return cautions(*study.warnings, unread)


def sequence_noun(study: Study) -> str:
    return "data set" if study.field_data is None else "sequence"


def _leader(summary: RankSummary, noun: str) -> str:
    if not summary.sequences:
        return f"No {noun} could be ranked."
    # A model that could rank only on some has had an easier or a harder test than the rest.
    order = [each for each in summary.order if summary.ranked[each] == summary.ranked.max()]
    mean = summary.mean[order[0], 0]
    best = [find_model(summary.models[i]).name for i in order if summary.mean[i, 0] == mean]
    among = " of the models ranked most often" if order[0] != summary.order[0] else ""
    return (
        f"{listed(best, most=3)} {'has' if len(best) == 1 else 'share'} the best mean rank{among} "
        f"({mean:.2f}) over {counted(summary.sequences, noun)}."
    )


def _preference(tables: tuple[StudyTable, ...], finite: bool) -> str:
    found = {
        table.group.name: table.preference
        for table in tables
        if isinstance(table.group, SimulatedSequences)
        and table.group.generator.finite == finite
        and table.preference
    }
    if not found:
        return ""
    kind, other = ("finite", "infinite") if finite else ("infinite", "finite")
    against = [name for name, each in found.items() if not each.holds]
    unclear = [name for name, each in found.items() if not each.clear]
    own_rank = sum(each.own for each in found.values()) / len(found)
    other_rank = sum(each.other for each in found.values()) / len(found)
    ranks = f"(mean rank {own_rank:.2f}, against {other_rank:.2f} for {other} ones)"
    if not against:
        verdict = f"{kind.capitalize()} data prefer {kind} models {ranks}"
    elif len(against) == len(found):
        verdict = f"{kind.capitalize()} data do not prefer {kind} models {ranks}"
    else:
        verdict = (
            f"{kind.capitalize()} data prefer {kind} models, except from {listed(against, most=3)}"
        )
    doubt = f"; for {listed(unclear, most=3)} the gap could be chance" if unclear else ""
    return f"{verdict}{doubt}."


def _missing(tables: tuple[StudyTable, ...], noun: str) -> str:
    total = sum(table.group.size for table in tables)
    unranked = total - sum(table.summary.sequences for table in tables)
    partly = sum(len(table.remarks) for table in tables) - unranked
    return sentences(
        f"{unranked:,} of {counted(total, noun)} could not be ranked." if unranked else "",
        f"On {counted(partly, noun)}, some models could not be ranked." if partly else "",
    )
