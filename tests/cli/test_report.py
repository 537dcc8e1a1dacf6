import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from analysis.evaluation.settings import RankingSettings
from analysis.project.file import save_project
from analysis.project.project import Project
from analysis.simulation.settings import SimulationSettings, StudySettings
from cli.app import main
from tests.made_up_records import growing_counts, growing_times
from tests.shared_data import ROOT

BRIEF = ["--models", "classic", "--sections", "none"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, qapp):
    shutil.copy(ROOT / "resources" / "examples" / "singh.csv", tmp_path / "data.csv")
    monkeypatch.chdir(tmp_path)


def test_a_pdf_is_made_with_no_display():
    bare = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}
    command = [sys.executable, ROOT / "main.py", "report", "data.csv", "--output", "out.PDF"]
    subprocess.run([*command, *BRIEF, "--target-mtbf", "500"], env=bare, check=True)
    pages = [" ".join(page.extract_text().split()) for page in PdfReader("out.PDF").pages]
    assert all(text in pages[0] for text in ("15 failures", "Laplace", "MTBF of 500", "Geometric"))
    assert hashlib.sha256(Path("data.csv").read_bytes()).hexdigest() in " ".join(pages)


def test_the_workbook_has_the_numbers_of_rank(capsys):
    options = ["data.csv", "--models", "classic", "--method", "ls", "--estimation-end", "9"]
    assert main(["rank", *options, "--json"]) == 0
    ranked = json.loads(capsys.readouterr().out)["models"]
    assert main(["report", *options, "--sections", "none", "--output", "out.xlsx"]) == 0
    columns = load_workbook("out.xlsx")["Ranking in full"].iter_cols(values_only=True)
    column = next(cells for cells in columns if "Bias" in cells and "Rank" not in cells)
    # `rank` fits fewer prefixes in its batch, which moves the optimiser's last digits.
    biases = pytest.approx([model["bias"] for model in ranked], rel=1e-8)
    assert [cell for cell in column if isinstance(cell, float)] == biases


@pytest.mark.parametrize("record", [growing_times(24), growing_counts(12)], ids=["times", "counts"])
def test_a_project_is_reported_with_its_own_settings_and_every_section(record):
    study = StudySettings(generators=("goel-okumoto",), sequences=1)
    project = Project(
        record,
        models=("goel-okumoto", "duane"),
        ranking=RankingSettings(estimation_end=9),
        simulation=SimulationSettings(study=study),
    )
    save_project(project, "work.failcast")
    assert main(["report", "work.failcast", "--sections", "all", "--output", "out.html"]) == 0
    page = Path("out.html").read_text(encoding="utf-8")
    assert f"of 2 models, on {record.points - 9} predictions" in page
    for title in ("Estimates", "Fit", "Prediction quality", "Validation study", "Segment", "Data"):
        assert f'">{title}' in page
    assert "cannot be made" not in page


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--output", "out.docx"], ".pdf, .html or .xlsx"),
        (["--output", "nowhere/out.pdf"], "no folder nowhere"),
        (["--output", "out.pdf", "--sections", "plots"], "'plots' is not one of"),
        (["--output", "out.pdf", "--kind", "release", "--sections", "fit"], "no sections"),
        (["--output", "out.pdf", "--last", "2"], "Too few points"),
    ],
)
def test_refusals_name_the_cause_and_write_nothing(options, cause, capsys, tmp_path):
    assert main(["report", "data.csv", *options]) == 2
    assert cause in capsys.readouterr().err
    assert [each.name for each in tmp_path.iterdir()] == ["data.csv"]


def test_a_short_report_as_a_web_page_and_a_workbook():
    command = ["report", "data.csv", "--models", "duane", "--kind"]
    assert main([*command, "release", "--output", "out.html"]) == 0
    page = Path("out.html").read_text(encoding="utf-8")
    assert "Signature" in page and page.count("<img") == 1 and "Contents" not in page
    assert main([*command, "ranking", "--output", "out.xlsx"]) == 0
    summary, plots = load_workbook("out.xlsx").worksheets
    assert (1, "Duane") in summary.iter_rows(max_col=2, values_only=True) and plots.max_row > 15


def test_a_report_never_replaces_its_data(capsys):
    assert main(["convert", "data.csv", "--output", "data.xlsx"]) == 0
    before = Path("data.xlsx").read_bytes()
    assert main(["report", "data.xlsx", "--output", "./data.xlsx", *BRIEF]) == 2
    assert "holds the data" in capsys.readouterr().err
    assert Path("data.xlsx").read_bytes() == before
