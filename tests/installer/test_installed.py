"""Installed from a wheel or a git URL, Failcast runs with no checkout in sight."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.shared_data import ROOT

LOOK_AROUND = """
import json
from analysis.io.examples import EXAMPLES
from gui.app import make_application
from gui.help.manual import Manual
from gui.help.pages import manual_folder
from gui.window.main_window import MainWindow

application = make_application()
window = MainWindow()
manual = Manual(window)
print(json.dumps({
    "points": [example.read().record.points for example in EXAMPLES],
    "icon": not application.windowIcon().isNull(),
    "manual": manual.view.toPlainText(),
    "folder": str(manual_folder()),
}))
window.close()
"""


def python(*arguments, **options):
    return subprocess.check_output([sys.executable, *map(str, arguments)], text=True, **options)


def built_wheel(folder):
    python("-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [built_wheel, git_url])
def test_it_runs_with_its_examples_icon_and_manual(source, tmp_path):
    site = tmp_path / "site"
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-compile", "--quiet")
    python("-m", "pip", "install", *offline, "--target", site, source(tmp_path))
    homes = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(tmp_path))
    elsewhere = {"cwd": tmp_path, "env": {**os.environ, **homes, "PYTHONPATH": str(site)}}

    found = json.loads(python("-c", LOOK_AROUND, **elsewhere))
    assert found["folder"] == str(site / "resources" / "help")
    assert found["icon"] and "Coming from CASRE" in found["manual"]
    assert len(found["points"]) == 3 and all(found["points"])

    data = site / "resources" / "examples" / "singh.csv"
    command = [next((site / "bin").glob("failcast*")), "rank", data, "--models=classic", "--json"]
    assert len(json.loads(subprocess.check_output(command, **elsewhere))["models"]) == 5
