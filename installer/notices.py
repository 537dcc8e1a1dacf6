"""The licences of all that the standalone application takes along."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

from installer.environment import requirements
from installer.trimming import PYTHON_ONLY_MODULES, is_system_library
from resources import RESOURCES

NOTICES = "THIRD-PARTY-NOTICES.txt"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_COMMON_LICENCE = re.compile(r"/usr/share/common-licenses/[\w.-]*\w")
_PREFACE = """Failcast includes the software listed here, each part under its own licence.

Qt, PySide6 and Shiboken are used unchanged, under the GNU Lesser General Public License,
version 3. They are separate shared libraries, which you may replace with your own builds.
Their source code is at https://code.qt.io, and the licences of the code that Qt itself
includes are at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def write_notices(path: Path, libraries: Iterable[str] = ()) -> None:
    """`libraries` are the files that PyInstaller took, some of them from the system."""
    # PySide6's wheels do not carry the text of their licence.
    notices = {"Qt, PySide6 and Shiboken": _read(Path(__file__).with_name("qt-licence.txt"))}
    notices["Names of months, from Unicode CLDR"] = _read(RESOURCES / "languages" / "LICENSE.txt")
    notices.update([*_python(), *_packages(), *_system_packages(libraries)])
    for name in sorted(set(_COMMON_LICENCE.findall("\n".join(notices.values())))):
        if Path(name).is_file():
            notices[name] = _read(Path(name))
    sharing: dict[str, list[str]] = {}
    for title, text in notices.items():
        sharing.setdefault(text, []).append(title)
    rule = "=" * 79
    parts = [f"{rule}\n{', '.join(titles)}\n{rule}\n\n{text}" for text, titles in sharing.items()]
    path.write_text("\n\n".join([_PREFACE, *parts]), encoding="utf-8")


def _python() -> Iterator[tuple[str, str]]:
    folders = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    texts = [_read(file) for folder in folders if (file := folder / "LICENSE.txt").exists()]
    yield f"Python {platform.python_version()}", texts[0] if texts else "Licence: PSF-2.0"


def _packages() -> Iterator[tuple[str, str]]:
    # Of PyInstaller, only its own start-up code is included.
    found = {"pyinstaller": distribution("pyinstaller")}
    wanted = [Requirement(text) for text in requirements([])]
    while wanted:
        need = wanted.pop()
        if need.name in PYTHON_ONLY_MODULES:
            continue
        if need.marker is None or need.marker.evaluate({"extra": ""}):
            package = distribution(need.name)
            if found.setdefault(package.name.lower(), package) is package:
                wanted += map(Requirement, package.requires or [])
    for _, package in sorted(found.items()):
        yield f"{package.name} {package.version}", _licence_of(package)


def _licence_of(package: Distribution) -> str:
    stated = [
        *package.metadata.get_all("License-Expression", []),
        *package.metadata.get_all("License", []),
    ]
    files = [
        Path(str(file.locate()))
        for file in package.files or []
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file))
    ]
    if not stated and not files:
        raise LookupError(f"{package.name} states no licence.")
    return "\n\n".join([*(f"Licence: {text}" for text in stated), *map(_read, files)])


def _system_packages(libraries: Iterable[str]) -> Iterator[tuple[str, str]]:
    patterns = [f"*/{Path(each).name}" for each in libraries if is_system_library(each)]
    if not patterns:
        return
    if not shutil.which("dpkg-query"):
        yield "System libraries, each under its own licence", "\n".join(p[2:] for p in patterns)
        return
    listing = subprocess.run(["dpkg-query", "-S", *patterns], capture_output=True, text=True)
    for name in sorted({line.partition(":")[0] for line in listing.stdout.splitlines()}):
        file = Path("/usr/share/doc", name, "copyright")
        yield name, _read(file) if file.exists() else "See this package in Debian or Ubuntu."


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")
