import os
import sys
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # There the offscreen platform does not ask the system for its fonts.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))


@pytest.fixture(scope="session")
def qapp(qapp):
    if sys.platform == "win32":
        from PySide6.QtGui import QFont

        # Left to itself it takes whichever font comes first.
        qapp.setFont(QFont(["Segoe UI", "Arial", "Liberation Sans"], 9))
    return qapp
