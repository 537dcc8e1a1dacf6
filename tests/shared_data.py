"""Data for tests and benchmarks: the shipped examples, and the public sets beside the checkout."""

from pathlib import Path

import numpy as np
import pytest

from analysis.data.record import FailureRecord

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
HANDBOOK_TIMES = "csr1 csr2 csr3 data11 data12 s2 s27 ss3 ss4 sys1 sys2 sys3".split()  # noqa: SIM905
HANDBOOK_COUNTS = [f"data{n}" for n in (*range(1, 11), 14)] + [f"j{n}" for n in range(1, 6)]
HANDBOOK_COUNTS += ["s2fc", "ss1"]


def shared_path(relative):
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"../shared/{relative} is absent: it may not be copied into the project")
    return path


def plain_record(path):
    """Read the plain CSV form without the product's readers."""
    table = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
    if path.read_text().startswith("time"):
        failed = table[:, -1] > 0 if table.shape[1] > 1 else np.full(len(table), True)
        return FailureRecord.from_gaps(
            table[failed, 0], tail=table[~failed, 0].sum(), name=path.stem
        )
    return FailureRecord.from_counts(table[:, 1], table[:, 0], name=path.stem)


def handbook(name):
    return plain_record(shared_path(f"data/handbook/{name}.csv"))


def example(name):
    return plain_record(ROOT / "resources" / "examples" / f"{name}.csv")
