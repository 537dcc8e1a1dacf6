"""The 67 refits that rank a model on SYS1, by Failcast and by pysrat with its defaults.

Needs `pip install pysrat`, which nothing else uses. Times are processor time.
Models may be named on the command line: pysrat needs minutes for the log-scale ones.
"""

import statistics
import subprocess
import sys
import time

import numpy as np
from pysrat import nhpp
from pysrat.data.nhpp import NHPPData

from analysis.estimation.fitting import fit_prefixes
from tests.shared_data import handbook

PEERS = {
    "goel-okumoto": nhpp.ExponentialNHPP,
    "gamma": nhpp.GammaNHPP,
    "littlewood": nhpp.Pareto2NHPP,
    "inflection-s": nhpp.TruncatedLogisticNHPP,
    "weibull": nhpp.LogExtremeValueMinNHPP,
    "log-normal": nhpp.LogNormalNHPP,
    "log-logistic": nhpp.LogLogisticNHPP,
    "log-extreme-max": nhpp.LogExtremeValueMaxNHPP,
    "truncated-normal": nhpp.TruncatedNormalNHPP,
    "truncated-extreme-max": nhpp.TruncatedExtremeValueMaxNHPP,
    "truncated-extreme-min": nhpp.TruncatedExtremeValueMinNHPP,
}
FIRST = 69
REPEATS = 7
SLOW_SECONDS = 1.0
NEW_PROCESSES = 5


def timed(work, *arguments):
    """The median of several runs, or of one if it is slow, and the result."""
    seconds = []
    while len(seconds) < REPEATS and sum(seconds) < SLOW_SECONDS:
        start = time.process_time()
        result = work(*arguments)
        seconds.append(time.process_time() - start)
    return statistics.median(seconds), result


def peer_fits(peer, prefixes):
    return [peer().fit(data).llf_ for data in prefixes]


def workload():
    record = handbook("sys1").select(1, 135)
    points = range(FIRST, record.points + 1)
    prefixes = [
        NHPPData.from_intervals(intervals=record.lengths[:j], counts=[0] * j, on_boundary=[1] * j)
        for j in points
    ]
    return record, points, prefixes


def first_call(tool):
    """Goel-Okumoto's refits as the first work of this process, after imports and reading."""
    record, _, prefixes = workload()
    start = time.process_time()
    if tool == "pysrat":
        peer_fits(PEERS["goel-okumoto"], prefixes)
    else:
        fit_prefixes(record, "goel-okumoto", first=FIRST)
    print(time.process_time() - start)


def compare_in_new_processes():
    def seconds(tool):
        program = f"from {__spec__.name} import first_call; first_call('{tool}')"
        return float(subprocess.check_output([sys.executable, "-c", program]))

    turns = [(seconds("failcast"), seconds("pysrat")) for _ in range(NEW_PROCESSES)]
    ours, theirs = np.median(turns, axis=0)
    print(f"goel-okumoto in a new process: {ours * 1e3:.1f} ms, ", end="")
    print(f"pysrat {theirs * 1e3:.1f} ms, ratio {theirs / ours:.1f}")


def main(models):
    record, points, prefixes = workload()
    print(f"{'model':24}{'Failcast ms':>12}{'pysrat ms':>12}{'ratio':>8}  log-likelihood lead")
    rows = []
    for model in models:
        ours, fits = timed(lambda each: fit_prefixes(record, each, first=FIRST), model)
        theirs, likelihoods = timed(peer_fits, PEERS[model], prefixes)
        lead = np.array([fits.at(j).log_likelihood for j in points]) - likelihoods
        rows.append((ours, theirs))
        print(
            f"{model:24}{ours * 1e3:12.1f}{theirs * 1e3:12.1f}{theirs / ours:8.1f}"
            f"  {lead.min():.4f} to {lead.max():.4f}"
        )
    ours, theirs = np.array(rows).T
    print(f"least {min(theirs / ours):.1f}, median {np.median(theirs / ours):.0f}, ", end="")
    print(f"total {theirs.sum() / ours.sum():.0f} ({ours.sum():.3f} s, {theirs.sum():.0f} s)")
    compare_in_new_processes()


if __name__ == "__main__":
    main(sys.argv[1:] or PEERS)
