"""Phase-type orders 2 to 10 on SYS1, by Failcast and by pysrat with its defaults.

Needs `pip install pysrat`. Times are processor time.
"""

from pysrat.data.nhpp import NHPPData
from pysrat.nhpp import CanonicalPhaseTypeNHPP

from analysis.estimation.fitting import fit
from analysis.estimation.settings import FitSettings
from analysis.models.options import ModelOptions
from tests.benchmarks.bench_pysrat import timed
from tests.shared_data import handbook

ORDERS = range(2, 11)


def main():
    record = handbook("sys1")
    n = record.points
    data = NHPPData.from_intervals(intervals=record.lengths, counts=[0] * n, on_boundary=[1] * n)
    ours, _ = timed(fit, record, "phase-type")
    theirs, peers = timed(lambda: [CanonicalPhaseTypeNHPP(k).fit(data).llf_ for k in ORDERS])
    print(f"All the orders, to choose one by AIC: Failcast {ours:.2f} s, pysrat {theirs:.2f} s")
    print(f"{'order':>5}{'Failcast':>12}{'pysrat':>12}{'lead':>8}")
    for order, peer in zip(ORDERS, peers, strict=True):
        own = fit(record, "phase-type", FitSettings(options=ModelOptions(phases=order)))
        print(f"{order:5}{own.log_likelihood:12.3f}{peer:12.3f}{own.log_likelihood - peer:8.3f}")


if __name__ == "__main__":
    main()
