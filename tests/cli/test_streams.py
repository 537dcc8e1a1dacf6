import errno
import io
import os
import subprocess
import sys

import pytest

from cli import app
from resources import RESOURCES
from tests.shared_data import ROOT

FIT = ["fit", str(RESOURCES / "examples" / "singh.csv"), "--models", "duane"]


@pytest.mark.parametrize(
    ("encoding", "shown"), [("cp932", "R2"), ("ascii", "R2"), ("cp1252", "R²")]
)
def test_a_letter_that_the_console_lacks_becomes_a_plainer_one(encoding, shown, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", console)
    assert app.main(FIT) == 0
    print("\N{SNOWMAN}", end="", flush=True)
    text = console.buffer.getvalue().decode(encoding)
    assert f" {shown} " in text and text.endswith("?")


@pytest.mark.parametrize(
    ("arguments", "stream"),
    [(FIT, "stdout"), (["--version"], "stdout"), (["inspect", "absent.csv"], "stderr")],
)
def test_a_closed_pipe_ends_the_command_quietly(arguments, stream):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: writing}
    buffered = {**os.environ, "PYTHONUNBUFFERED": ""}
    ended = subprocess.run([sys.executable, ROOT / "main.py", *arguments], env=buffered, **streams)
    os.close(writing)
    assert (ended.returncode, ended.stdout or ended.stderr or b"") == (app.PIPE_CLOSED, b"")


@pytest.mark.parametrize(
    ("platform", "filename", "status"),
    [("win32", None, app.PIPE_CLOSED), ("win32", "a?.csv", 2), ("linux", None, 2)],
)
def test_only_windows_calls_a_closed_pipe_an_invalid_argument(
    platform, filename, status, monkeypatch
):
    def fail(argv):
        raise OSError(errno.EINVAL, "Invalid argument", filename)

    monkeypatch.setattr(app, "_run", fail)
    monkeypatch.setattr(app, "fall_silent", lambda: None)
    monkeypatch.setattr(sys, "platform", platform)
    assert app.main([]) == status
