"""Start Failcast: the window, or a command."""

import gc
import importlib.util
import os
import sys
from pathlib import Path

CANNOT_START = 2
ALLOCATIONS_PER_COLLECTION = 200_000


def main() -> int:
    # Threads only slow such small matrices down. The worker processes of a study inherit this.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if getattr(sys, "frozen", False):
        importlib.import_module("multiprocessing").freeze_support()
    if sys.stdout is None:
        # A windowed program on Windows has no standard streams.
        sys.stdout = sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115
    arguments = sys.argv[1:]
    # Loading makes many objects and no garbage, so frequent collections would only cost time.
    gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    try:
        if _asks_for_window(arguments):
            return _open_window(arguments[0] if arguments else None)
        from cli.app import main as run_command

        status = run_command(arguments)
        gc.freeze()  # The collection at exit would free nothing that matters.
        return status
    except ImportError as error:
        if "cannot open shared object file" not in str(error):
            raise
        return _refuse(
            f"a system library is missing ({error}). On Debian or Ubuntu, run: sudo apt-get "
            "install libegl1 libgl1 libfontconfig1 libdbus-1-3 libxkbcommon-x11-0 libxcb-cursor0"
        )


def _asks_for_window(arguments: list[str]) -> bool:
    """With no arguments, or only a file. A bare word that names no file is a mistyped command."""
    if len(arguments) != 1:
        return not arguments
    from cli.catalog import COMMANDS

    word = arguments[0]
    if word in COMMANDS or word.startswith("-"):
        return False
    return not word.isalpha() or Path(word).exists()


def _open_window(path: str | None) -> int:
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        return _refuse(
            "there is no display to open the window on. 'failcast --help' lists the commands, "
            "which need none."
        )
    from gui.app import run

    return run(path)


def _refuse(reason: str) -> int:
    print(f"failcast: {reason}", file=sys.stderr)
    return CANNOT_START


if __name__ == "__main__":
    sys.exit(main())
