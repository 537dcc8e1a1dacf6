"""Programs written against the first release keep working."""

import json
import runpy

from resources import RESOURCES
from tests.released_surface import surface
from tests.shared_data import ROOT

FIXTURES = ROOT / "tests" / "fixtures"


def test_a_released_script_prints_what_it_printed_then(tmp_path, monkeypatch, capsys):
    text = (RESOURCES / "examples" / "ntds.csv").read_text()
    (tmp_path / "ntds.csv").write_text(text, newline="\n")
    monkeypatch.chdir(tmp_path)
    runpy.run_path(FIXTURES / "released_script.py")
    assert capsys.readouterr().out == (FIXTURES / "released_script.txt").read_text()


def test_no_released_name_argument_flag_or_json_key_is_gone():
    released = json.loads((FIXTURES / "released_surface.json").read_text())
    now = surface(RESOURCES / "examples" / "singh.csv")
    gone = {part: set(promised) - now[part] for part, promised in released.items()}
    assert gone == {part: set() for part in released}
