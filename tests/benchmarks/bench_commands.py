"""Quick commands from launch to exit, in turns with release dda7131. Use a quiet machine."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.releases import unpack_release
from tests.shared_data import ROOT, shared_path

TURNS = 15


def seconds(tree, arguments, bytecode):
    settings = {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPATH": ""}
    start = time.perf_counter()
    command = [sys.executable, "main.py", *arguments]
    subprocess.run(command, cwd=tree, env=os.environ | settings, capture_output=True, check=True)
    return time.perf_counter() - start


def main():
    sys1 = str(shared_path("data/handbook/sys1.csv").resolve())
    work = {
        "--help": (["--help"], 3),
        "rank, classic, SYS1": (["rank", sys1, "--models", "classic"], 1.6),
    }
    met = True
    with tempfile.TemporaryDirectory() as folder:
        trees, bytecode = (unpack_release(Path(folder, "release")), ROOT), f"{folder}/pyc"
        for name, (arguments, target) in work.items():
            # The first turn compiles the modules, as installing does.
            _, *turns = ([seconds(t, arguments, bytecode) for t in trees] for _ in range(TURNS + 1))
            old, new = map(statistics.median, zip(*turns, strict=True))
            met &= old / new >= target
            print(f"{name}: {old:.2f} s, now {new:.2f} s: {old / new:.1f} times (target {target})")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
