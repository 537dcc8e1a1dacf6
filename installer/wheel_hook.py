"""Builds the wheel with all of the source inside one package, `failcast`.

Installed under their own names, `main`, `cli`, `gui`, `analysis` and `resources` would collide
with other packages and with users' files. So the wheel's copy of `from gui.app import run` reads
`from failcast.gui.app import run`. Nothing else changes, not even a line's number.
"""

import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NESTED = {
    "installer/package/failcast": "",
    "analysis": "analysis",
    "cli": "cli",
    "gui": "gui",
    "resources": "resources",
    "docs": "resources/help",
}
OWN_IMPORT = re.compile(rb"^( *from )(?=(?:analysis|cli|gui|main|resources)\b[\w.]* import )", re.M)


class NestingHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        # An editable install points at the checkout as it stands.
        if version == "editable":
            return
        root, package = Path(self.root), Path(self._scratch.name)
        for source, place in NESTED.items():
            leftovers = shutil.ignore_patterns("__pycache__", ".*")
            shutil.copytree(root / source, package / place, ignore=leftovers, dirs_exist_ok=True)
        shutil.copy(root / "main.py", package)
        for module in package.rglob("*.py"):
            module.write_bytes(OWN_IMPORT.sub(rb"\1failcast.", module.read_bytes()))
        build_data["force_include"] |= {
            str(package): "failcast",
            str(root / "installer" / "analysis_alias.py"): "analysis.py",
        }

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
