"""The figures of docs/accuracy.md: the study from sys1, and how often segments find a change."""

from analysis.simulation.parallel import Workers
from analysis.simulation.segments import combine_segments, simulate_suite
from analysis.simulation.settings import SegmentSettings, SimulationSettings
from analysis.simulation.study import run_study
from tests.shared_data import handbook
from tests.simulation_helpers import (
    changing_record,
    goel_okumoto,
    littlewood_verrall,
    musa_okumoto,
)

LV, MO, GO = "littlewood-verrall-nhpp", "musa-okumoto", "goel-okumoto"
CHANGES = {
    (LV, GO): (littlewood_verrall(30, 0.5), goel_okumoto(1100, 0.007)),
    (MO, GO): (musa_okumoto(200, 0.1), goel_okumoto(1000, 0.002)),
    (MO, LV): (musa_okumoto(250, 0.1), littlewood_verrall(30, 1)),
    (LV, MO): (littlewood_verrall(30, 0.5), musa_okumoto(400, 0.04)),
    (GO, MO): (goel_okumoto(800, 0.02), musa_okumoto(300, 0.15)),
    (GO, LV): (goel_okumoto(900, 0.02), littlewood_verrall(50, 1)),
}
NO_CHANGE = {
    (GO, MO): goel_okumoto(1200, 0.02),
    (MO, LV): musa_okumoto(250, 0.1),
    (LV, GO): littlewood_verrall(30, 0.5),
}
DATA_SETS = 100


def winners_each_way(pair, rates):
    """Those of each data set by one fit to all of it, and then by refitting."""
    settings, found = SimulationSettings(segments=SegmentSettings(pair)), {False: [], True: []}
    for seed in range(DATA_SETS):
        suite = simulate_suite(changing_record(*rates, seed), settings)
        for refit, winners in found.items():
            combination = combine_segments(suite, SegmentSettings(refit=refit))
            winners.append(tuple(winner.id for winner in combination.winners))
    return found.values()


def segment_findings():
    print(f"\nOf {DATA_SETS} data sets, by one fit and refitted")
    for pair, rates in CHANGES.items():
        named = [found.count(pair) for found in winners_each_way(pair, rates)]
        print(" then ".join(pair), "both named:", named)
    for pair, rate in NO_CHANGE.items():
        differ = [sum(a != b for a, b in found) for found in winners_each_way(pair, (rate, rate))]
        print(pair[0], "throughout, against", pair[1], "winners differ:", differ)


def study_findings():
    study = run_study(handbook("sys1"), workers=Workers())
    print("Mean overall rank of", ", ".join(study.tables[0].models))
    for table in study.tables:
        means, kinds = table.summary.mean[:, 0].round(2), table.preference
        print(
            f"{table.method} {table.group.id:24} {means}  own kind {kinds.own:.2f}, "
            f"other {kinds.other:.2f}, standard error {kinds.standard_error:.2f}"
        )


if __name__ == "__main__":
    study_findings()
    segment_findings()
