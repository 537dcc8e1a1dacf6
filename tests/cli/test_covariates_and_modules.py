import json

import pytest

from analysis import CovariateSettings, fit_covariates, read_file
from analysis.project.file import save_project
from analysis.project.project import Project
from cli.app import main
from resources import RESOURCES

EFFORT, COUNTS, METRICS = (
    RESOURCES / "examples" / f"{name}.csv" for name in ("effort", "modules", "module-metrics")
)
ROWS = "".join(EFFORT.read_text().splitlines(keepends=True)[2:])


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main([str(each) for each in arguments]) == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out or "{}")

    return run


def test_without_subsets_each_model_has_all_that_are_named(run):
    chosen = "covariates", EFFORT, "--use", "test hours,meetings", "--hazards", "s,logit", "--json"
    models = run(*chosen)["models"]
    assert [each["covariates"] for each in models] == [["test hours", "meetings"]] * 2
    models = run(*chosen, "--subsets")["models"]
    assert len(models) == 8 and models == sorted(models, key=lambda each: round(each["aic"], 5))
    assert run(*chosen, "--holdout", 4)["models"][0]["holdout_sse"] > 0


def test_planning_options_reach_the_analysis(run, tmp_path):
    path = tmp_path / "ds.csv"
    path.write_text("T,FC,E,F,C\n" + ROWS)
    options = "--use E,F --hazards geometric --plan E=40,F=9 --plan E=99,F=9 --budget 90 --faults 2"
    found = run("covariates", path, *options.split(), "--costs", "F=3", "--caps", "E=30", "--json")
    plan = ({"E": 40, "F": 9}, {"E": 99, "F": 9})
    settings = CovariateSettings(("E", "F"), ("geometric",), False, plan=plan)
    assert found["planned"] == list(fit_covariates(read_file(path).record, settings).planned)
    assert found["allocation"]["efforts"] == {"E": 30, "F": 20}
    assert found["least_cost"]["failures"]["value"] == pytest.approx(2)
    assert "beyond the efforts seen: E = 99" in found["warnings"][0]
    assert "NAME=NUMBER" in run("covariates", path, "--plan", "40,9", status=2)


@pytest.mark.parametrize(
    ("headings", "use"),
    [("", "column 3"), ("T,kVec,e,f,c\n", "e"), ("day,fault,time,f,c\n", "time")],
)
def test_each_row_is_an_interval_whatever_the_headings(run, tmp_path, headings, use):
    (path := tmp_path / "ds.csv").write_text(headings + ROWS)
    found = [
        run("covariates", file, "--use", name, "--hazards", "logit", "--json")["models"][0]["aic"]
        for file, name in ((path, use), (EFFORT, "test hours"))
    ]
    assert found[0] == found[1]


def test_a_projects_choices_serve_the_command_and_the_report(run, tmp_path):
    path, report = tmp_path / "a.failcast", tmp_path / "a.html"
    settings = CovariateSettings(hazards=("logit",), budget=55)
    save_project(Project(read_file(EFFORT).record, models=(), covariates=settings), path)
    found = run("covariates", path, "--json")
    assert (len(found["models"]), found["allocation"]["cost"]) == (8, 55)
    run("report", path, "--sections", "covariates", "--output", report)
    assert "A budget of 55 for the next interval" in report.read_text("utf-8")


def test_modules_from_a_wide_table_whatever_their_names_suggest(run, tmp_path):
    counts, metrics = tmp_path / "counts.csv", tmp_path / "metrics.csv"
    counts.write_text(COUNTS.read_text().replace("search", "errors"))
    metrics.write_text(METRICS.read_text().replace("search", "errors"))
    found = run("modules", counts, "--metrics", metrics, "--use", "LOC", "--json")
    left = [each["remaining_faults"] for each in found["modules"]]
    assert len(left) == 8 and left == sorted(left, reverse=True)
    assert found["effects"]["ln LOC"]["low"] < 0.9 < found["effects"]["ln LOC"]["high"]
    assert found["data"]["failures"] == sum(each["failures"] for each in found["modules"])
    assert 'no row for "errors"' in run("modules", counts, "--metrics", METRICS, status=2)
    assert "no data set" in run(
        "modules", COUNTS, "--metrics", METRICS, "--leave-out", "x", status=2
    )
    assert "--metrics" in run("modules", COUNTS, status=2)


def test_a_bad_cell_stops_all_the_modules(run, tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text(COUNTS.read_text() + "21,0,-4,0,0,0,0,0,0\n")
    assert "negative" in run("modules", path, "--metrics", METRICS, status=2)


@pytest.mark.parametrize("fault", ["no file", "no metric", "no row", "twice", "no number"])
def test_a_fault_in_the_metrics_names_their_file_alone(run, tmp_path, fault):
    text, path = METRICS.read_text(), tmp_path / "sizes.csv"
    row = next(line for line in text.splitlines(keepends=True) if line.startswith("search"))
    spoilt = {
        "no metric": text.replace("LOC", "size"),
        "no row": text.replace(row, ""),
        "twice": text + row,
        "no number": text.replace(row, "search,,1,1\n"),
    }
    if fault in spoilt:
        path.write_text(spoilt[fault])
    message = run("modules", COUNTS, "--metrics", path, "--use", "LOC", status=2)
    assert path.name in message
    assert COUNTS.name not in message
