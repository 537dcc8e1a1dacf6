"""Installed, Failcast runs with no checkout in sight, and beside other modules of its names."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.shared_data import ROOT

OWN_NAMES = ("analysis", "cli", "gui", "main", "resources")
SINGH = ROOT / "resources" / "examples" / "singh.csv"
RANK = ("rank", SINGH, "--models=classic", "--json")

LOOK_AROUND = """
import importlib, json, pkgutil, sys
import failcast
from failcast.analysis.io.examples import EXAMPLES
from failcast.gui.app import make_application
from failcast.gui.help.manual import Manual
from failcast.gui.window.main_window import MainWindow

application = make_application()
window = MainWindow()
manual = Manual(window)
assert "pandas" not in sys.modules
for module in pkgutil.walk_packages(failcast.__path__, "failcast."):
    importlib.import_module(module.name)
print(json.dumps({
    "points": [example.read().record.points for example in EXAMPLES],
    "icon": not application.windowIcon().pixmap(16).isNull(),
    "manual": manual.view.toPlainText(),
    "loaded": list(sys.modules),
    "theirs": [importlib.import_module(name).OWNER for name in sys.argv[1:]],
}))
window.close()
"""
BOTH_NAMES = """
import pickle
import analysis, failcast
from analysis import *
from analysis.errors import InputError as internal
assert analysis.__all__ == failcast.__all__
assert all(globals()[name] is getattr(failcast, name) for name in failcast.__all__)
assert internal is failcast.InputError
assert pickle.loads(b"canalysis.data.record\\nFailureRecord\\n.") is failcast.FailureRecord
result = fit(FailureRecord.from_gaps([1, 2, 4, 8, 20]), "goel-okumoto")
print(pickle.loads(pickle.dumps(result)).parameters == result.parameters)
"""


def run(*command, **options):
    return subprocess.check_output(list(map(str, command)), text=True, **options)


def install(site, *source):
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-compile", "--quiet")
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, *source)
    return site


def command_in(site):
    return next((site / "bin").glob("failcast*"))


def in_folder(folder, site):
    homes = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(folder))
    return {"cwd": folder, "env": {**os.environ, **homes, "PYTHONPATH": str(site)}}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return install(tmp_path_factory.mktemp("site"), ROOT)


@pytest.fixture
def crowded(tmp_path):
    """A folder in which each of Failcast's top-level names is a user's own module."""
    for name in OWN_NAMES:
        (tmp_path / f"{name}.py").write_text("OWNER = 'user'")
    return tmp_path


def test_the_wheel_claims_no_other_name_and_is_typed(site):
    installed = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert installed - {"__pycache__"} == {"analysis.py", "bin", "failcast"}
    assert (site / "failcast" / "py.typed").exists()


def test_the_wheel_names_its_own_modules_only_through_failcast(site):
    """This also holds for imports inside functions, and for modules named in strings."""
    modules = {
        ".".join(file.relative_to(site / "failcast").with_suffix("").parts)
        for file in (site / "failcast").rglob("*.py")
    }
    named = set()
    for file in (site / "failcast").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            match node:
                case ast.Import(names):
                    named |= {each.name for each in names}
                case ast.ImportFrom(module, level=0):
                    named.add(module)
                case ast.Constant(str(text)) if "." in text and text in modules:
                    named.add(text)
    assert "failcast.gui.app" in named
    assert not [name for name in named if re.match(r"\w+", name)[0] in OWN_NAMES]


def test_the_window_has_its_examples_icon_and_manual_among_a_users_modules(site, crowded):
    output = run(sys.executable, "-c", LOOK_AROUND, *OWN_NAMES, **in_folder(crowded, site))
    found = json.loads(output)
    assert found["icon"] and "Coming from CASRE" in found["manual"]
    assert found["points"] and all(found["points"])
    assert found["theirs"] == ["user"] * len(OWN_NAMES)
    assert not set(OWN_NAMES) & set(found["loaded"])


def test_worker_processes_start_among_a_users_modules(site, crowded):
    study = ("study", SINGH, "--sequences=2", "--generators=geometric", "--method=ml", "--jobs=2")
    output = run(sys.executable, "-m", "failcast", *study, "--json", **in_folder(crowded, site))
    assert json.loads(output)["failed_jobs"] == 0


def test_released_scripts_get_the_same_classes(site, tmp_path):
    assert run(sys.executable, "-c", BOTH_NAMES, **in_folder(tmp_path, site)) == "True\n"


def test_from_a_git_url_the_command_outlives_another_package_of_the_same_names(crowded):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is not a git checkout")
    site = install(crowded / "site", f"git+{ROOT.as_uri()}")
    for name in OWN_NAMES:
        shutil.copy(crowded / f"{name}.py", site)
    assert len(json.loads(run(command_in(site), *RANK, **in_folder(crowded, site)))["models"]) == 5


def test_an_editable_install_runs_the_checkout(tmp_path):
    site = install(tmp_path / "site", "--editable", ROOT)
    code = (
        f"import site; site.addsitedir({str(site)!r}); import analysis, failcast.__main__; "
        "print(failcast.fit is analysis.fit, analysis.__file__)"
    )
    output = run(sys.executable, "-c", code, **in_folder(tmp_path, site))
    assert output.strip() == f"True {ROOT / 'analysis' / '__init__.py'}"
