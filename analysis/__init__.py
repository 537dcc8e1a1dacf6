"""Software reliability growth analysis, free of Qt.

The names in `analysis.scripting.__all__` are imported from here or from `failcast`, and keep
working in later releases. Every module is internal.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING


def offer_public_names(package: str) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`. Names load on first use, for a quick start."""

    def public_names() -> list[str]:
        return list(import_module(".scripting", __name__).__all__)

    def find(name: str) -> object:
        if name == "__all__":
            return public_names()
        # `from analysis import errors` asks here first, and must not load everything else.
        if name.startswith("_") or find_spec(f"{package}.{name}") or name not in public_names():
            raise AttributeError(
                f"module '{package}' has no attribute '{name}'", name=name, obj=sys.modules[package]
            )
        return getattr(import_module(".scripting", __name__), name)

    return find, public_names


if TYPE_CHECKING:
    from analysis.scripting import *  # noqa: F403
else:
    __getattr__, __dir__ = offer_public_names(__name__)
