"""Build the standalone application, wrap it for this system, and test what was wrapped."""

import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from analysis.version import VERSION
from installer.environment import ROOT
from installer.notices import NOTICES
from installer.smoke import smoke_test

HERE, DIST, WORK = ROOT / "installer", ROOT / "dist", ROOT / "build"
FOLDER = DIST / "failcast"
LARGEST_ARCHIVE_MB = 120
OLDEST_MACOS = "26.0"
"""What the binaries of the pinned PySide6 declare, though their wheel's name says 14.0."""
IMAGE_PAUSES = (5, 15, 45)
"""Seconds before each further try at a disk image. hdiutil is at times "busy" for no reason."""


def main() -> None:
    recipe = [str(HERE / "failcast.spec"), "--distpath", str(DIST), "--workpath", str(WORK)]
    _run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *recipe)
    shutil.copy(FOLDER / "_internal" / NOTICES, FOLDER)
    wrap = {"win32": _windows, "darwin": _macos}.get(sys.platform, _linux)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        package, programs = wrap(Path(scratch) / "Failcast tried out")
        smoke_test(programs)
    print(f"Built and tested {package} ({package.stat().st_size / 1e6:.0f} MB).")


def package_path(system: str, ending: str) -> Path:
    return DIST / f"failcast-{VERSION}-{system}-{platform.machine().lower()}{ending}"


def _linux(elsewhere: Path) -> tuple[Path, Path]:
    """Each wrapper returns the package, and the folder of the programs as a user gets them."""
    for file in (*(HERE / "linux").iterdir(), ROOT / "resources" / "icon.svg"):
        shutil.copy(file, FOLDER)
    package = package_path("linux", ".tar.gz")
    with tarfile.open(package, "w:gz", compresslevel=6) as archive:
        archive.add(FOLDER, FOLDER.name, filter=_without_owner)
    if package.stat().st_size > LARGEST_ARCHIVE_MB * 1e6:
        sys.exit(f"{package} is larger than {LARGEST_ARCHIVE_MB} MB.")
    elsewhere.mkdir()
    _run("tar", "-xf", str(package), "-C", str(elsewhere))
    return package, elsewhere / FOLDER.name


def _windows(elsewhere: Path) -> tuple[Path, Path]:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Inno Setup 6")
    compiler = shutil.which("iscc") or shutil.which("iscc", path=usual)
    if compiler is None:
        print("Inno Setup 6 is not installed, so the package is a zip file and no installer.")
        stem = str(package_path("windows", ""))
        package = Path(shutil.make_archive(stem, "zip", DIST, FOLDER.name))
    else:
        package = package_path("windows", "-setup.exe")
        script = str(HERE / "windows" / "failcast.iss")
        _run(compiler, "/Q", f"/DVersion={VERSION}", f"/O{DIST}", f"/F{package.stem}", script)
    # Running the installer would change the builder's own Start menu and registry.
    shutil.copytree(FOLDER, elsewhere)
    return package, elsewhere


def _macos(elsewhere: Path) -> tuple[Path, Path]:
    shutil.copytree(DIST / "Failcast.app", elsewhere / "Failcast.app", symlinks=True)
    shutil.copy(FOLDER / NOTICES, elsewhere)
    (elsewhere / "Applications").symlink_to("/Applications")
    package = package_path("macos", ".dmg")
    image = ["-volname", "Failcast", "-format", "UDZO", "-ov", str(package)]
    run_with_retries(IMAGE_PAUSES, "hdiutil", "create", "-srcfolder", str(elsewhere), *image)
    return package, elsewhere / "Failcast.app" / "Contents" / "MacOS"


def _without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


def run_with_retries(pauses: Sequence[float], *command: str) -> None:
    for seconds in pauses:
        if subprocess.run(command).returncode == 0:
            return
        print(f"{command[0]} failed. Trying again in {seconds} s.", flush=True)
        time.sleep(seconds)
    _run(*command)


def _run(*command: str) -> None:
    subprocess.run(command, check=True)


if __name__ == "__main__":
    main()
