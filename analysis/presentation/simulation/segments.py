"""Segment combination: the profiles, the errors in each segment, and what they amount to."""

import numpy as np

from analysis.arrays import Floats, floats
from analysis.presentation.blocks import Column, Marker, Paragraph, Plot, Section, Series, Table
from analysis.presentation.measures import measure_column
from analysis.presentation.numbers import format_number, with_unit
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import observed_cumulative, range_near_data
from analysis.presentation.simulation.generators import generator_table
from analysis.simulation.segments import SegmentCombination
from analysis.wording import counted

NOT_A_FORECAST = (
    "This describes the past and is not a forecast: every model was fitted to all the data, and "
    "the winners were picked with hindsight."
)
_BOUNDARY = "boundary-"
_MOST_BOUNDARIES_DRAWN = 30
_MOST_STRETCHES_NAMED = 3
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
            generator_table(combination.suite.generators),
        ),
    )


def segments_conclusion(combination: SegmentCombination, first: int = 1) -> tuple[Paragraph, ...]:
    suite, winners = combination.suite, combination.winners
    best = suite.generators[combination.sse_alone.argmin()]
    alone = format_number(combination.sse_alone.min())
    if set(winners) == {best}:
        text = f"{best.name} is closest throughout (SSE {alone}), so combining gains nothing."
    else:
        text = sentences(
            _winners_in_words(combination, first),
            f"The chosen pieces have an SSE of {format_number(combination.sse_pieces)}, against "
            f"{alone} for the best single model, {best.name}. One process that switches between "
            f"them gives {format_number(combination.sse_combined)}.",
            _gain_in_words(combination),
        )
    return (
        Paragraph(text, "conclusion"),
        Paragraph(NOT_A_FORECAST, "caution"),
        *(Paragraph(warning, "caution") for warning in suite.warnings),
    )


def segments_plot(combination: SegmentCombination) -> Plot:
    suite, record = combination.suite, combination.suite.record
    times = np.append(0.0, record.ends)

    def profile(label: str, counts: Floats, key: str) -> Series:
        return Series(label, times, np.append(0.0, counts), key=key)

    series = (
        *(
            profile(generator.name, counts, generator.id)
            for generator, counts in zip(suite.generators, suite.profiles, strict=True)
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
    return Plot(
        "Simulated profiles",
        with_unit("Time", record.unit),
        "Cumulative failures",
        series,
        markers=markers,
        y_range=range_near_data(record.cumulative, series),
        note=sentences(
            f"Each profile is the mean of {counted(suite.runs, 'run')}, seed {suite.seed}.",
            "There are too many boundaries to draw." if crowded else "",
            "Upright lines divide the segments." if markers else "",
        ),
    )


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
    columns = (
        Column("From point", floats(combination.firsts + first - 1), decimals=0),
        Column("To point", floats(combination.lasts + first - 1), decimals=0),
        Column("Winner", [winner.name for winner in combination.winners]),
        *(
            Column(generator.name, errors, tooltip, 1)
            for generator, errors in zip(
                combination.suite.generators, combination.sse.T, strict=True
            )
        ),
    )
    keys = tuple(winner.id for winner in combination.winners)
    return Table("SSE of each model in each segment", columns, keys)


def totals_table(combination: SegmentCombination) -> Table:
    order = np.argsort(combination.sse_alone, kind="stable")
    generators = [combination.suite.generators[index] for index in order]
    names = ["Chosen pieces", "Combined process", *(f"{each.name} alone" for each in generators)]
    errors = [combination.sse_pieces, combination.sse_combined, *combination.sse_alone[order]]
    keys = ("pieces", "combined", *(each.id for each in generators))
    return Table(
        "SSE over all the data", (Column("Profile", names), measure_column("sse", errors)), keys
    )


def _winners_in_words(combination: SegmentCombination, first: int) -> str:
    winners = combination.winners
    changes = [
        index for index in range(1, len(winners)) if winners[index] is not winners[index - 1]
    ]
    if len(changes) >= _MOST_STRETCHES_NAMED:
        return f"{len(set(winners))} models share the {len(winners):,} segments."
    later = (
        f", then {winners[index].name} from point {combination.firsts[index] + first - 1:,}"
        for index in changes
    )
    return f"{winners[0].name} is closest at first{''.join(later)}."


def _gain_in_words(combination: SegmentCombination) -> str:
    alone = combination.sse_alone.min()
    if combination.sse_pieces > (1 - _SLIGHT_GAIN) * alone:
        return "Combining gains next to nothing."
    if combination.sse_combined > alone:
        return "That is no better, as one process carries its errors across each boundary."
    return ""
