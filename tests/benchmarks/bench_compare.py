"""`failcast compare` on 30 and on 100 real series, from launch to exit, against release dda7131.

The two take turns. The gain needs two free cores, so use a quiet machine. Numbers on the command
line choose other counts of data sets.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.releases import unpack_release
from tests.shared_data import ROOT, shared_path

TARGET = 2.0


def compared(tree, files, bytecode):
    """The seconds by the clock and of the processors, and what the rankings found."""
    environment = os.environ | {"PYTHONPATH": "", "PYTHONPYCACHEPREFIX": bytecode}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "main.py", "compare", *files, "--json"]
    start, before = time.perf_counter(), sum(os.times()[2:4])
    output = subprocess.check_output(command, cwd=tree, env=environment, stderr=subprocess.DEVNULL)
    # The forecasts differ from the release's, as `auto` has other constants.
    keys = "name", "trend", "best", "best_fit_rejected"
    found = [[each[key] for key in keys] for each in json.loads(output)["sets"]]
    return time.perf_counter() - start, sum(os.times()[2:4]) - before, found


def main(counts):
    folders = (shared_path(f"data/{name}").resolve() for name in ("series", "handbook"))
    files = [
        path for each in folders for path in sorted(each.glob("*.csv")) if path.stem != "index"
    ]
    met = True
    with tempfile.TemporaryDirectory() as folder:
        trees, bytecode = (unpack_release(Path(folder, "old")), ROOT), f"{folder}/pyc"
        for tree in trees:
            compared(tree, files[:2], bytecode)  # Compiles the modules, as installing does.
        for count in counts:
            chosen = [files[place * len(files) // count] for place in range(count)]
            (old, old_cpu, was), (new, new_cpu, now) = (
                compared(e, chosen, bytecode) for e in trees
            )
            met &= old / new >= TARGET and was == now
            print(
                f"{count} data sets: {old:.1f} s, now {new:.1f} s: {old / new:.1f} times faster "
                f"(target {TARGET:g}). Processor time {old_cpu:.1f} s, now {new_cpu:.1f} s. "
                f"{'The same' if was == now else 'OTHER'} trends and best models."
            )
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main([int(word) for word in sys.argv[1:]] or (30, 100)))
