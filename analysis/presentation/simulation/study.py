"""The validation study's tables and heat maps."""

import numpy as np

from analysis.arrays import Floats, floats
from analysis.estimation.settings import METHOD_NAMES, Method
from analysis.evaluation.ranking import tied_ranks
from analysis.evaluation.settings import SCHEME_NAMES
from analysis.models.catalog import find_model
from analysis.presentation.blocks import Block, Column, HeatMap, Section, Table, pairs_table
from analysis.presentation.measures import MEASURES, weights_in_words
from analysis.presentation.phrases import percent
from analysis.presentation.simulation.generators import (
    generator_table,
    sampler_in_words,
    stop_in_words,
)
from analysis.presentation.simulation.study_words import (
    sequence_noun,
    study_conclusions,
    study_origin,
    study_warnings,
)
from analysis.simulation.sequences import SimulatedSequences
from analysis.simulation.study_results import RankSummary, Study, StudyTable
from analysis.wording import counted

TITLE = "Model validation"
"""Of a document that holds a study alone."""
_MOST_ROWS_LISTED = 100
_MOST_HEAT_MAP_ROWS = 20


def study_section(study: Study, with_sequences: bool = True) -> Section:
    """The ranks on every sequence are included for real data, and for a small simulation."""
    blocks: list[Block] = [*study_conclusions(study), *study_warnings(study), study_origin(study)]
    for method in study.methods:
        blocks += heat_maps(study, method)
        blocks += order_tables(study, method)
        if study.field_data is not None:
            blocks += preference_tables(study, method)
            blocks += [rank_table(study, table) for table in study.tables_by(method)]
    blocks += left_out_tables(study)
    blocks += setup_tables(study)
    size = sum(table.group.size for table in study.tables_by(study.methods[0]))
    if study.field_data is None or (with_sequences and size <= _MOST_ROWS_LISTED):
        blocks += [sequence_table(study, table) for table in study.tables]
    return Section("Validation study", tuple(blocks))


def heat_maps(study: Study, method: Method) -> tuple[HeatMap, ...]:
    """Generator against model; for a few real data sets, data set against model."""
    tables, how = study.tables_by(method), METHOD_NAMES[method].lower()
    if study.field_data is not None:
        return (_mean_heat_map(tables, how),)
    return tuple(
        HeatMap(
            f"Overall rank on each {table.group.kind} data set, by {how}",
            tuple(map(table.group.label, range(table.group.size))),
            _names(table.models),
            _overall(table),
            "1 is best.",
        )
        if table.group.size <= _MOST_HEAT_MAP_ROWS
        else _mean_heat_map((table,), how)
        for table in tables
    )


def rank_table(study: Study, table: StudyTable) -> Table:
    """The paper's table for one generator."""
    title = f"Ranks on data from {table.group.name}, by {METHOD_NAMES[table.method].lower()}"
    return _summary_table(study, title, table.summary, table.group.kind, in_order=False)


def order_tables(study: Study, method: Method) -> tuple[Table, ...]:
    noun, how = sequence_noun(study), METHOD_NAMES[method].lower()
    return tuple(
        _summary_table(
            study,
            f"Order across all {noun if study.field_data else f'{kind} {noun}'}s, by {how}",
            summary,
            kind,
            in_order=True,
        )
        for kind, summary in study.pooled(method).items()
    )


def preference_tables(study: Study, method: Method) -> tuple[Table, ...]:
    """One table, or none if the study cannot set finite models against infinite ones."""
    rows = [
        (table.group.generator, table.preference)
        for table in study.tables_by(method)
        if isinstance(table.group, SimulatedSequences) and table.preference
    ]
    if not rows:
        return ()
    tooltip = "The mean overall rank of the models of {} kind. Lower is better."
    columns = (
        Column("Generator", [generator.name for generator, _ in rows]),
        Column("Kind", ["finite" if generator.finite else "infinite" for generator, _ in rows]),
        Column("Own kind", [each.own for _, each in rows], tooltip.format("the generator's"), 2),
        Column("Other kind", [each.other for _, each in rows], tooltip.format("the other"), 2),
        Column(
            "Standard error",
            [each.standard_error for _, each in rows],
            "Of the gap between the two. A gap under twice this could be chance.",
            2,
        ),
    )
    title = f"Finite against infinite models, by {METHOD_NAMES[method].lower()}"
    return (Table(title, columns, tuple(generator.id for generator, _ in rows)),)


def sequence_table(study: Study, table: StudyTable) -> Table:
    """A row for each sequence, whose key is its index."""
    group, indices = table.group, range(table.group.size)
    tooltip = "The overall rank; 1 is best."
    if study.field_data is None:
        labels = Column("Data set", [group.label(i) for i in indices])
        what = f"{group.kind} data set"
    else:
        labels = Column("Sequence", floats(indices) + 1, decimals=0)
        what = f"sequence from {group.name}"
    columns = (
        labels,
        Column("Points", floats(table.points), decimals=0),
        *(
            Column(name, ranks, tooltip, 0)
            for name, ranks in zip(_names(table.models), _overall(table).T, strict=True)
        ),
    )
    title = f"Overall rank on each {what}, by {METHOD_NAMES[table.method].lower()}"
    return Table(title, columns, tuple(map(str, indices)))


def left_out_tables(study: Study) -> tuple[Table, ...]:
    """One table of what was not ranked and why, or none if everything was."""
    methods: dict[tuple[str, str], list[str]] = {each: [] for each in study.unread.items()}
    for table in study.tables:
        for index, remark in table.remarks.items():
            methods.setdefault((table.group.label(index), remark), []).append(table.method)
    if not methods:
        return ()
    rows = list(methods)[: _MOST_ROWS_LISTED if study.field_data else None]
    columns = (
        Column(sequence_noun(study).capitalize(), [name for name, _ in rows]),
        Column("Method", [", ".join(methods[row]) or None for row in rows]),
        Column("Reason", [reason for _, reason in rows]),
    )
    note = f"The first {len(rows)} of {len(methods):,}." if len(rows) < len(methods) else ""
    return (Table("Not ranked, or ranked without some models", columns, note=note),)


def setup_tables(study: Study) -> tuple[Table, ...]:
    wanted, ranking = study.settings.study, study.settings.study.ranking
    groups = [table.group for table in study.tables_by(study.methods[0])]
    simulated = [group for group in groups if isinstance(group, SimulatedSequences)]
    entries = {}
    if simulated:
        like = simulated[0].field_data
        unit = like.unit
        samplers = dict.fromkeys(sampler_in_words(group.step, unit) for group in simulated)
        entries = {
            "Sequences": f"{wanted.sequences:,} from each generator",
            "Stopped at": stop_in_words(simulated[0].stop, unit),
            "Sampling": f"seed {study.settings.seed}, {', '.join(samplers)}",
        }
        if simulated[0].kind == "counts":
            entries["Counted in"] = f"the data's {counted(like.points, 'interval')}"
    entries["Estimation end point"] = (
        f"the point after the first {percent(wanted.estimation_share)}"
        if ranking.estimation_end is None
        else f"point {ranking.estimation_end:,}"
    )
    entries["Scheme"] = SCHEME_NAMES[ranking.scheme]
    if ranking.scheme == "equal":
        entries["Weights"] = weights_in_words(ranking.weights)
    else:
        entries["Significance level"] = percent(ranking.significance)
    generators = [generator_table([group.generator for group in simulated])] if simulated else []
    return *generators, pairs_table("Study settings", entries.items())


def _mean_heat_map(tables: tuple[StudyTable, ...], how: str) -> HeatMap:
    return HeatMap(
        f"Mean overall rank, by {how}",
        tuple(table.group.name for table in tables),
        _names(tables[0].models),
        floats([table.summary.mean[:, 0] for table in tables]),
        "Rows are where the data came from, and columns the models ranked on them. 1 is best.",
    )


def _summary_table(
    study: Study, title: str, summary: RankSummary, kind: str, in_order: bool
) -> Table:
    order = summary.order if in_order else np.arange(len(summary.models))
    models = tuple(summary.models[index] for index in order)
    columns = [Column("Model", _names(models))]
    if in_order:
        means = summary.mean[order, 0]
        places = np.where(np.isnan(means), np.nan, tied_ranks(means.tolist(), relative=1e-12))
        columns.insert(0, Column("Place", floats(places), "By mean overall rank; 1 is best.", 0))
    fit = "KS" if kind == "times" else "Chi-square"
    for position, name in enumerate(study.measures):
        label = {"overall": "Overall", "neg_log_pl": "PL", "fit": fit}.get(name)
        label = label or MEASURES[name].label
        about = "" if name == "overall" else MEASURES[name].tooltip
        columns += [
            Column(label, summary.mean[order, position], f"The mean rank; 1 is best. {about}", 2),
            Column("SD", summary.sd[order, position], f"The standard deviation of {label}.", 2),
        ]
    if (summary.ranked != summary.sequences).any():
        tooltip = "On how many the model could be ranked."
        columns.append(Column("Ranked", floats(summary.ranked[order]), tooltip, 0))
    note = (
        f"Mean and standard deviation of each rank over "
        f"{counted(summary.sequences, sequence_noun(study))}. PL is the prequential likelihood, "
        f"and {fit} the goodness of fit."
    )
    return Table(title, tuple(columns), models, note)


def _overall(table: StudyTable) -> Floats:
    ranks = table.ranks[:, :, 0]
    return floats(np.where(ranks > 0, ranks, np.nan))


def _names(models: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(find_model(model).name for model in models)
