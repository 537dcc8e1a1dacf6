"""The cost of ranking, from SYS1 to 10,000 failures. Times are processor time, on one core."""

import resource
import statistics
import sys
import time
from dataclasses import replace

import numpy as np

from analysis import threads
from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.evaluation.ranking import rank_models
from analysis.evaluation.settings import RankingSettings
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import context_of
from analysis.presentation.ranking import ranking_table
from analysis.presentation.views import FIT_VIEWS
from analysis.project.project import Project
from analysis.workflow import analyse, assess_models, resolve_models
from tests.shared_data import handbook


class Watch:
    """A progress callback that notes the longest wait between two chances to cancel."""

    def __init__(self):
        self.last, self.longest, self.step = time.process_time(), 0.0, ""

    def __call__(self, share, step):
        now = time.process_time()
        if now - self.last > self.longest:
            self.longest, self.step = now - self.last, step
        self.last = now


def logarithmic_failures(count):
    """Musa-Okumoto failures whose intensity falls twentyfold, as that of SYS1 does."""
    arrivals = np.cumsum(np.random.default_rng(1).exponential(size=count))
    return FailureRecord.from_gaps(np.diff(count * np.expm1(3 * arrivals / count), prepend=0))


def ranking_seconds(record, group, repeats, earliest):
    runs = []
    for _ in range(repeats):
        start, watch = time.process_time(), Watch()
        models = resolve_models([group], record.kind)
        results = assess_models(record, models, FitSettings(), (), (), watch, earliest(record))
        ranking = rank_models(record, list(results))
        watch(1, "ranking")
        runs.append(time.process_time() - start)
        assert len(ranking.ranked) == len(models)
    return statistics.median(runs), watch


def step_seconds(record):
    """Re-ranking all the models, and describing the table, the conclusion and a plot."""
    project, results, runs = Project(record), analyse(record).results, []
    for end in range(10, record.points):
        start = time.process_time()
        context = context_of(replace(project, ranking=RankingSettings(end)), results)
        ranking_table(context), ranking_conclusion(context), FIT_VIEWS[0].describe(context)
        runs.append(time.process_time() - start)
    return statistics.median(runs)


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def report(what, value, target, unit):
    verdict = "met" if value <= target else "MISSED"
    print(f"  {what:<55}{value:>8.1f} {unit:<6} target {target:>5} {verdict}", flush=True)


def report_rankings(earliest):
    def seconds(record, group, repeats):
        return ranking_seconds(record, group, repeats, earliest)[0]

    sys1, small, large = handbook("sys1"), logarithmic_failures(1000), logarithmic_failures(10_000)
    report("classic on SYS1", 1000 * seconds(sys1, "classic", 7), 50, "ms")
    report("all on SYS1", 1000 * seconds(sys1, "all", 3), 1000, "ms")
    classic = seconds(large, "classic", 3)
    report("classic on 10,000 failures", classic, 5, "s")
    report("the same, over 1,000", classic / seconds(small, "classic", 3), 20, "times")
    everything, watch = ranking_seconds(large, "all", 1, earliest)
    report("all on 10,000 failures", everything, 60, "s")
    report("peak memory", peak_megabytes(), 1000, "MB")
    report(f"longest wait to cancel ({watch.step})", 1000 * watch.longest, 200, "ms")


def main():
    # With threads, `Watch` would see only the caller's polling.
    threads.usable_cores = lambda: 1
    print("As `failcast rank` does: fitted from the default end point on")
    report_rankings(lambda record: RankingSettings().end_within(record.points))
    print("As the window does: fitted at every point, so that the end point can go anywhere")
    report_rankings(lambda record: 1)
    report("a step of the end point, all on SYS1", 1000 * step_seconds(handbook("sys1")), 3, "ms")


if __name__ == "__main__":
    main()
