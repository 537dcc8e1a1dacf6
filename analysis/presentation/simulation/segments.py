"""Segment combination: the profiles, the errors in each segment, and what they amount to."""

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.growth_shape import growth_shape
from analysis.presentation.analyses.settings import changed_part
from analysis.presentation.blocks import (
    Column,
    Marker,
    Offer,
    Paragraph,
    Plot,
    Section,
    Series,
    Table,
    cautions,
)
from analysis.presentation.data import shape_verdict
from analysis.presentation.measures import measure_column
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import against_time, observed_cumulative, range_near_data
from analysis.presentation.simulation.generators import generator_table, parameters_in_words
from analysis.project.project import Project
from analysis.simulation.segments import SegmentCombination, Suite
from analysis.wording import counted, listed

_BOUNDARY = "boundary-"
_MOST_BOUNDARIES_DRAWN = 30
_MOST_STRETCHES_NAMED = 3
_MOST_WARNINGS = 3
_SLIGHT_GAIN = 0.05


def segments_section(combination: SegmentCombination, first: int = 1) -> Section:
    """`first` is the data table's number for the first point of the range."""
    return Section(
        "Segment combination",
        (
            *segments_conclusion(combination, first),
            segments_plot(combination),
            totals_table(combination),
            segments_table(combination, first),
            parameters_table(combination, first),
        ),
    )


def segments_conclusion(combination: SegmentCombination, first: int = 1) -> tuple[Paragraph, ...]:
    suite = combination.suite
    text = sentences(_winners_in_words(combination, first), _gain_in_words(combination))
    return (
        Paragraph(text, "conclusion"),
        Paragraph(not_a_forecast(combination), "caution"),
        *cautions(*suite.warnings, *_refit_cautions(combination)),
        _suggestion(suite),
    )


def not_a_forecast(combination: SegmentCombination) -> str:
    if combination.refitted:
        return (
            "This describes the past and is not a forecast. Each segment has parameters of its "
            "own, so the SSE falls, and the winners often differ, even where nothing changed."
        )
    return (
        "This describes the past and is not a forecast: every model was fitted to all the data, "
        "and the winners were picked with hindsight."
    )


def segments_plot(combination: SegmentCombination) -> Plot:
    suite, record = combination.suite, combination.suite.record
    times = np.append(0.0, record.ends)

    def profile(label: str, counts: Floats, key: str) -> Series:
        return Series(label, times, np.append(0.0, counts), key=key)

    series = (
        *(
            profile(generator.name, counts, generator.id)
            for generator, counts in zip(suite.generators, combination.profiles, strict=True)
        ),
        profile("Combined", combination.combined, "combined"),
        observed_cumulative(record),
    )
    boundaries = record.ends[combination.lasts[:-1] - 1]
    crowded = len(boundaries) > _MOST_BOUNDARIES_DRAWN
    markers = tuple(
        Marker("x", float(time), handle=f"{_BOUNDARY}{index}")
        for index, time in enumerate(() if crowded else boundaries)
    )
    plot = Plot(
        "Simulated profiles",
        "",
        "Cumulative failures",
        series,
        markers=markers,
        y_range=range_near_data(record.cumulative, series),
        note=sentences(
            f"Each profile is the mean of {counted(suite.runs, 'run')}, seed {suite.seed}.",
            "Each starts from the failures observed before its segment."
            if combination.refitted
            else "",
            "There are too many boundaries to draw." if crowded else "",
            "Upright lines divide the segments." if markers else "",
        ),
    )
    return against_time(plot, record)


def dragged_boundaries(
    combination: SegmentCombination, handle: str, time: float
) -> tuple[int, ...]:
    """The boundaries once a marker is dropped: on the nearest point that has none."""
    record = combination.suite.record
    others = np.delete(combination.lasts[:-1], int(handle.removeprefix(_BOUNDARY)))
    distances = np.abs(record.ends[:-1] - time)
    distances[others - 1] = np.inf
    return tuple(sorted([*others.tolist(), int(distances.argmin()) + 1]))


def segments_table(combination: SegmentCombination, first: int = 1) -> Table:
    tooltip = "The SSE between this model's profile and the data in the segment. Lower is better."
    errors = zip(combination.suite.generators, combination.sse.T, strict=True)
    columns = (
        *_winner_columns(combination, first),
        *(Column(generator.name, sse, tooltip, 1) for generator, sse in errors),
    )
    keys = tuple(winner.id for winner in combination.winners)
    return Table("SSE of each model in each segment", columns, keys)


def parameters_table(combination: SegmentCombination, first: int = 1) -> Table:
    if not combination.refitted:
        return generator_table(combination.suite.generators)
    winners = combination.winners
    columns = (
        *_winner_columns(combination, first),
        Column("Parameters", [parameters_in_words(winner) for winner in winners]),
    )
    segments_by_note: dict[str, list[int]] = {}
    for number, winner in enumerate(winners, 1):
        for note in winner.notes:
            segments_by_note.setdefault(note, []).append(number)
    notes = sentences(
        "Time and failures are counted from the start of each segment.",
        *(f"{_segments_named(numbers)}: {note}" for note, numbers in segments_by_note.items()),
    )
    return Table("The winners' parameters", columns, tuple(each.id for each in winners), notes)


def totals_table(combination: SegmentCombination) -> Table:
    order = np.argsort(combination.sse_alone, kind="stable")
    generators = [combination.suite.generators[index] for index in order]
    names = ["Chosen pieces", "Combined process", *(f"{each.name} alone" for each in generators)]
    errors = [combination.sse_pieces, combination.sse_combined, *combination.sse_alone[order]]
    keys = ("pieces", "combined", *(each.id for each in generators))
    return Table(
        "SSE over all the data", (Column("Profile", names), measure_column("sse", errors)), keys
    )


def _winner_columns(combination: SegmentCombination, first: int) -> tuple[Column, ...]:
    return (
        Column("From point", floats(combination.firsts + first - 1), decimals=0),
        Column("To point", floats(combination.lasts + first - 1), decimals=0),
        Column("Winner", [winner.name for winner in combination.winners]),
    )


def _refit_cautions(combination: SegmentCombination) -> tuple[str, ...]:
    if not combination.refitted:
        return ()
    # Without growth in a segment, most models give the same straight line.
    close = combination.sse * (1 - _SLIGHT_GAIN) <= combination.sse_winners[:, None]
    tied = (np.flatnonzero(close.sum(axis=1) > 1) + 1).tolist()
    tie = f"{_segments_named(tied)}: another model is about as close as the winner." if tied else ""
    warnings = combination.refit_warnings
    more = len(warnings) - _MOST_WARNINGS
    rest = f"There {'is' if more == 1 else 'are'} {more:,} more like these." if more > 0 else ""
    return tie, sentences(*warnings[:_MOST_WARNINGS], rest)


def _segments_named(numbers: list[int]) -> str:
    return f"Segment{'s' * (len(numbers) > 1)} {listed(numbers)}"


def _suggestion(suite: Suite) -> Paragraph:
    """The models that suit the data's shape, with an offer of any that the suite lacks."""
    wider = tuple(dict.fromkeys((*suite.models, *growth_shape(suite.record).models)))

    def widen(project: Project) -> Project:
        return changed_part(project, "simulation.segments", models=wider)

    offer = Offer("Add them to the suite", f"--models {','.join(wider)}", widen)
    lacking = wider != suite.models
    return Paragraph(shape_verdict(suite.record).text, "note", offer if lacking else None)


def _winners_in_words(combination: SegmentCombination, first: int) -> str:
    winners = combination.winners
    ids = [winner.id for winner in winners]
    changes = [index for index in range(1, len(ids)) if ids[index] != ids[index - 1]]
    if not changes:
        return f"{winners[0].name} is closest throughout."
    if len(changes) >= _MOST_STRETCHES_NAMED:
        return f"{len(set(ids))} models share the {len(winners):,} segments."
    later = (
        f", then {winners[index].name} from point {combination.firsts[index] + first - 1:,}"
        for index in changes
    )
    return f"{winners[0].name} is closest at first{''.join(later)}."


def _gain_in_words(combination: SegmentCombination) -> str:
    alone, pieces = combination.sse_alone.min(), combination.sse_pieces
    best = combination.suite.generators[combination.sse_alone.argmin()].name
    lead = "Refitted in each segment, the" if combination.refitted else "The"
    if pieces >= (1 - _SLIGHT_GAIN) * alone:
        return f"{lead} chosen pieces gain next to nothing over {best} alone."
    return sentences(
        f"{lead} chosen pieces have an SSE {1 - pieces / alone:.0%} below that of {best} alone.",
        f"Joined into one process they do worse than {best}, as errors carry over."
        * bool(not combination.refitted and combination.sse_combined > alone),
    )
