"""A project of each released format gives every answer, whichever data set is current."""

import pytest

from analysis.presentation.release.page import verdict_page
from analysis.project.data_sets import switched
from analysis.project.file import load_project
from cli.app import main
from tests.shared_data import ROOT

FILES = sorted((ROOT / "tests" / "fixtures").glob("version*.failcast"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_verdict_the_forecast_and_the_reports_are_made(path, tmp_path):
    project = load_project(path)
    for position in range(len(project.data_sets)):
        assert verdict_page(switched(project, position)).plots
        given = [str(path), "--data-set", str(position + 1)]
        assert main(["forecast", *given, "--models", "auto"]) == 0
        report = ["--kind", "release", "--output", str(tmp_path / f"{position}.html")]
        assert main(["report", *given, *report]) == 0
    assert not project.others or main(["compare", str(path)]) == 0
