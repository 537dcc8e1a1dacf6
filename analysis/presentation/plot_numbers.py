"""The numbers behind a plot, as a table."""

import numpy as np

from analysis.presentation.blocks import Column, HeatMap, Plot, Series, Table


def as_table(block: Table | Plot | HeatMap) -> Table:
    if isinstance(block, HeatMap):
        columns = Column("", block.row_labels), *map(Column, block.column_labels, block.values.T)
        return Table(block.title, columns, note=block.note)
    return plot_numbers(block) if isinstance(block, Plot) else block


def plot_numbers(plot: Plot) -> Table:
    """A column for each series if all have the same x; otherwise the series one after another."""
    series = [each for each in plot.series if each.key != "guide"]
    for band in plot.bands:
        if band.key != "guide":
            series.append(Series(f"{band.label}, low", band.x, band.low))
            series.append(Series(f"{band.label}, high", band.x, band.high))
    if series and all(np.array_equal(each.x, series[0].x) for each in series):
        columns = [
            Column(plot.x_label, series[0].x, calendar=plot.x_calendar),
            *(Column(each.label, each.y) for each in series),
        ]
        return Table(f"{plot.title}: {plot.y_label}", tuple(columns), note=plot.note)
    x = np.concatenate([[], *(each.x for each in series)])
    y = np.concatenate([[], *(each.y for each in series)])
    columns = [
        Column("Series", [each.label for each in series for _ in range(each.x.size)]),
        Column(plot.x_label, x, calendar=plot.x_calendar),
        Column(plot.y_label, y),
    ]
    return Table(plot.title, tuple(columns), note=plot.note)
