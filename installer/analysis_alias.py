"""Failcast under its first name, for scripts that say `import analysis`.

The wheel installs this file as analysis.py. It gives the very modules of `failcast.analysis`, and
not copies, so the classes are the same under both names and earlier pickles still load.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from failcast import *  # noqa: F403


class _Alias(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        is_ours = name.startswith("analysis.") and sys.modules.get("analysis") is _package
        return ModuleSpec(name, self) if is_ours and find_spec(f"failcast.{name}") else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(f"failcast.{module.__name__}")


_package = sys.modules[__name__] = import_module("failcast.analysis")
sys.meta_path.insert(0, _Alias())
