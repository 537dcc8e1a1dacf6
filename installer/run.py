"""Set this checkout up, with only Python, and then run, test, check or build Failcast.

python3 installer/run.py [ARGUMENTS]       the application; arguments go to `failcast`
python3 installer/run.py test [ARGUMENTS]  the tests; arguments go to pytest
python3 installer/run.py check             ruff, import-linter, and mypy for all three systems
python3 installer/run.py build             the standalone application, in dist/, and its smoke test
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main(arguments: "list[str]") -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        sys.exit(f"Failcast needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    sys.path[0] = str(ROOT)
    from installer import system_packages as system
    from installer.environment import prepared_python

    task, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if task == "test":
        system.provide(system.QT, optional=system.VIRTUAL_SCREEN)
        python = prepared_python(".venv", ["cluster", "test"])
        return _run([python, "-m", "pytest", "-n", "auto", "--dist", "loadfile", *rest])
    if task == "check":
        tools = Path(prepared_python(".venv", ["cluster", "check"])).parent
        checks = [["ruff", "check"], ["ruff", "format", "--check"], ["lint-imports"]]
        checks += [
            ["mypy", "--platform", platform, "--cache-dir", f".mypy_cache/{platform}"]
            for platform in ("linux", "win32", "darwin")
        ]
        return max(_run([str(tools / tool), *options]) for tool, *options in checks)
    if task == "build":
        system.provide([*system.QT, *system.VIRTUAL_SCREEN, system.BINUTILS])
        # PyInstaller bundles whatever it finds, so it gets an environment of its own.
        return _run([prepared_python(".venv-build", ["build"]), "-m", "installer.build", *rest])
    system.provide([], optional=system.QT)
    return subprocess.call([prepared_python(".venv", []), str(ROOT / "main.py"), *arguments])


def _run(command: "list[str]") -> int:
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    return abs(subprocess.call(command, cwd=ROOT, env=environment))


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
