# The PyInstaller recipe for Linux, Windows and macOS. `python3 installer/run.py build` runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))

from analysis.version import VERSION
from installer.branding import icon_file, windows_version
from installer.build import OLDEST_MACOS
from installer.notices import NOTICES, write_notices
from installer.trimming import (
    PYTHON_ONLY_MODULES,
    UNUSED_MODULES,
    without_orphans,
    without_unused_qt,
)

WORK = Path(workpath)

found = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources" / "examples"), "resources/examples"),
        (str(ROOT / "resources" / "languages"), "resources/languages"),
        (str(ROOT / "resources" / "icon.*"), "resources"),
        (str(ROOT / "resources" / "tick.png"), "resources"),
        (str(ROOT / "docs"), "resources/help"),
        # keyring finds the system's key store through its own entry points.
        *copy_metadata("keyring"),
    ],
    # These are imported by name.
    hiddenimports=[
        "scipy.special",
        *collect_submodules("analysis.presentation.analyses"),
        *collect_submodules("cli"),
        *collect_submodules("gui.analyses"),
        *collect_submodules("keyring.backends"),
    ],
    excludes=[*UNUSED_MODULES, *PYTHON_ONLY_MODULES],
)
binaries, datas = without_orphans(without_unused_qt(found.binaries)), without_unused_qt(found.datas)
write_notices(WORK / NOTICES, [source for _, source, _ in binaries])
datas.append((NOTICES, str(WORK / NOTICES), "DATA"))

code, icon = PYZ(found.pure), icon_file(WORK)
# A windowed program has no standard streams on Windows, so the commands get their own.
# Stripping breaks NumPy's OpenBLAS.
programs = [
    EXE(
        code,
        found.scripts,
        name=name,
        console=console,
        exclude_binaries=True,
        strip=False,
        upx=False,
        icon=icon,
        version=windows_version(name) if sys.platform == "win32" else None,
    )
    for name, console in (("failcast-cli", True), ("failcast", False))
]
folder = COLLECT(*programs, binaries, datas, name="failcast", strip=False, upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Failcast.app",
        icon=icon,
        version=VERSION,
        bundle_identifier="org.failcast.Failcast",
        info_plist={
            "CFBundleExecutable": "failcast",
            "LSBackgroundOnly": False,
            "LSMinimumSystemVersion": OLDEST_MACOS,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Failcast project",
                    "CFBundleTypeExtensions": ["failcast"],
                    "CFBundleTypeRole": "Editor",
                }
            ],
        },
    )
