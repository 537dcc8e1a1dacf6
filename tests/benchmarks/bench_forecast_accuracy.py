"""`auto`'s gain in log predictive density over the best single model in hindsight.

The constants of `Tuning` that bear on it are also chosen again without each data set in turn,
and scored on the set left out.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from analysis.estimation.settings import FitSettings
from analysis.evaluation.fit_store import FitStore
from analysis.forecasting.catalog import AUTO, find_forecasters
from analysis.forecasting.weighting import TUNING
from analysis.models.catalog import CLASSIC
from tests.shared_data import HANDBOOK_TIMES, handbook

RIVALS = (*CLASSIC, "littlewood-verrall-linear", "duane")
MEAN_TARGET, WORST_TARGET = 0.07, -0.04
CANDIDATES = [
    replace(TUNING, memory=memory, short_memory=short, learning_rate=rate)
    for memory, short, rate in product((0.9, 0.95, 0.99, 1.0), (0.1, 0.3, 0.6), (0.25, 0.5, 1.0))
]


class Case:
    def __init__(self, record):
        self.record = record
        self.fits = FitStore(record, FitSettings())

    def scores(self, distribution):
        return distribution.log_density(self.record.lengths[1:])[self.record.points // 2 :]

    def gain(self, ensemble=AUTO.one_step, tuning=TUNING, zero_gaps=True):
        kept = zero_gaps | (self.record.lengths[self.record.points // 2 + 1 :] > 0)
        rivals = (self.fits.prefixes(model).next_points() for model in RIVALS)
        best = np.nanmax([self.scores(each)[kept].mean() for each in rivals])
        combined = replace(ensemble, tuning=tuning).fit(self.fits)
        return self.scores(combined.next_points())[kept].mean() - best


def left_out_gains(cases):
    """Each set's gain under the constants that do best by the two targets on the others."""
    table = np.array([[case.gain(tuning=tuning) for case in cases] for tuning in CANDIDATES])
    gains = []
    for column in range(len(cases)):
        others = np.delete(table, column, axis=1)
        merit = others.mean(axis=1) + np.minimum(others.min(axis=1) - WORST_TARGET, 0)
        gains.append(table[merit.argmax(), column])
    return gains


def main():
    cases = [Case(handbook(name)) for name in HANDBOOK_TIMES]
    columns = {
        "auto": [case.gain() for case in cases],
        "left out": left_out_gains(cases),
        "gaps > 0": [case.gain(zero_gaps=False) for case in cases],
        "elc": [case.gain(*find_forecasters("elc", "times")) for case in cases],
    }
    table = np.array(list(columns.values())).T
    rows = [
        *zip(HANDBOOK_TIMES, table, strict=True),
        ("mean", table.mean(0)),
        ("worst", table.min(0)),
    ]
    print("nats per prediction".ljust(20), *(heading.rjust(9) for heading in columns))
    for name, gains in rows:
        print(name.ljust(20), *(f"{gain:+9.3f}" for gain in gains))
    print(f"Targets: mean {MEAN_TARGET:+} or more, worst {WORST_TARGET:+} or more.")


if __name__ == "__main__":
    main()
