"""What PyInstaller would take along and Failcast never loads."""

import re
import subprocess
import sys

Entry = tuple[str, str, str]
"""PyInstaller's destination, source and kind of a file."""

_SCIPY = "constants fft integrate interpolate linalg ndimage optimize signal sparse spatial stats"
UNUSED_MODULES = [
    *(f"scipy.{name}" for name in _SCIPY.split()),
    *("PySide6.QtNetwork", "readline", "setuptools", "tkinter"),
]
PYTHON_ONLY_MODULES = ["dask", "distributed", "pandas"]
"""For clusters and scripts, which need Failcast as a Python package."""
_UNUSED_QT = re.compile(
    r"Qt6?(Qml|Quick|Network|VirtualKeyboard|Pdf|EglF)|opengl32sw|PySide6/(Qt/)?translations/"
    r"|plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|libq(eglfs|gtk3|linuxfb|minimalegl|vkkhrdisplay|vnc)"
)


def is_system_library(source: str) -> bool:
    return bool(re.match(r"(/usr)?/lib(64)?/(?!.*python)", source))


def without_unused_qt(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if not _UNUSED_QT.search(entry[0].replace("\\", "/"))]


def without_orphans(binaries: list[Entry]) -> list[Entry]:
    """Drops the system libraries that only the unused parts of Qt linked to."""
    if sys.platform != "linux":
        return binaries
    own = [source for _, source, _ in binaries if not is_system_library(source)]
    linked = subprocess.run(["ldd", *own], capture_output=True, text=True).stdout.split()
    return [entry for entry in binaries if entry[1] in own or entry[0] in linked]
