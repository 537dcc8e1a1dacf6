"""What has happened so far, as much of it as any model remembers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats


@dataclass(frozen=True, eq=False)
class History:
    """Each field is a column, with one row for each path."""

    now: Floats
    failures: Floats
    last_failure: Floats

    @classmethod
    def at_start(cls, paths: int) -> History:
        zeros = np.zeros((paths, 1))
        return cls(zeros, zeros, zeros)

    @property
    def paths(self) -> int:
        return len(self.now)

    def after(self, times: Floats, now: Floats | float) -> History:
        """With further failures, given as rows that are padded with infinity."""
        happened = np.isfinite(times)
        latest = times.max(axis=1, where=happened, initial=0.0, keepdims=True)
        return History(
            now + np.zeros_like(self.now),
            self.failures + happened.sum(axis=1, keepdims=True),
            np.maximum(self.last_failure, latest),
        )
