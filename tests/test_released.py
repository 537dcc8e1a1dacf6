"""Programs written against each release keep working."""

import json
import runpy

import pytest

from cli.app import build_parser
from resources import RESOURCES
from tests.released_surface import surface
from tests.shared_data import ROOT

FIXTURES = ROOT / "tests" / "fixtures"
RELEASES = [json.loads(each.read_text()) for each in sorted(FIXTURES.glob("released_surface*"))]
FLAGS = [
    pytest.param(part.split()[0], flags, id=f"{part}-{number}")
    for number, release in enumerate(RELEASES, 1)
    for part, flags in release.items()
    if part.endswith(" flags")
]


def test_a_released_script_prints_what_it_printed_then(tmp_path, monkeypatch, capsys):
    text = (RESOURCES / "examples" / "ntds.csv").read_text()
    (tmp_path / "ntds.csv").write_text(text, newline="\n")
    monkeypatch.chdir(tmp_path)
    runpy.run_path(FIXTURES / "released_script.py")
    assert capsys.readouterr().out == (FIXTURES / "released_script.txt").read_text()


def test_no_released_name_argument_flag_or_json_key_is_gone():
    now = surface(RESOURCES / "examples" / "singh.csv")
    for release in RELEASES:
        gone = {part: set(promised) - now[part] for part, promised in release.items()}
        assert gone == {part: set() for part in release}


@pytest.mark.parametrize(("command", "released"), FLAGS)
def test_an_abbreviation_means_what_it_meant(command, released, capsys):
    flags = {"--help", *released}
    parser = build_parser(command)

    def outcome(word):
        # A value that few flags take, so that the refusal names the flag.
        try:
            return parser.parse_args([command, "a.csv", f"{word}=?"])
        except SystemExit:
            return capsys.readouterr().err

    for flag in flags:
        prefixes = (flag[:end] for end in range(3, len(flag) + 1))
        rivals = flags - {flag}
        shortest = next((p for p in prefixes if not any(r.startswith(p) for r in rivals)), flag)
        assert outcome(shortest) == outcome(flag), shortest
