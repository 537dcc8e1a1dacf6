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


@pytest.fixture
def key_store(monkeypatch):
    """In place of the system's, with no token from the environment or from another test."""
    from analysis.io.remote import tokens
    from tests.stand_ins import MemoryKeyring

    monkeypatch.setattr("keyring.core._keyring_backend", store := MemoryKeyring())
    monkeypatch.setattr(tokens, "_this_run", {})
    for name in (tokens.TOKEN, tokens.TOKEN_FOR):
        monkeypatch.delenv(name, raising=False)
    return store


@pytest.fixture
def serve(key_store, monkeypatch):
    """Starts a stand-in for a tracker."""
    from tests.stand_ins import StandIn

    monkeypatch.setattr("analysis.io.remote.client.PAUSES", (0.0, 0.0, 0.0))
    started = []
    yield lambda *args, **more: started.append(StandIn(*args, **more)) or started[-1]
    for each in started:
        each.close()
