import json

import pytest

from analysis.io.reading import read_file
from analysis.project.file import save_project
from analysis.project.project import Project
from cli.app import main


@pytest.fixture
def log(tmp_path):
    (path := tmp_path / "log.csv").write_text(
        "Type,Created\nBug,01/03/2025\nTask,02/03/2025\nBug,04/03/2025\nBug,04/03/2025\n"
    )
    return str(path)


def inspect(capsys, *arguments):
    assert main(["inspect", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_a_question_names_the_file_the_cause_and_the_option(log, capsys):
    assert main(["inspect", log]) == 2
    output = capsys.readouterr()
    assert output.out == ""
    assert all(part in output.err for part in ("log.csv", "01/03/2025", "--date-order dmy"))


def test_inspect_reports_the_data_and_the_trend(log, capsys):
    found = inspect(capsys, log, "--date-order", "dmy")
    assert "Only bugs" in found["data"].pop("warnings")[0]
    assert found["data"] == {
        "kind": "counts",
        "points": 4,
        "failures": 3,
        "duration": 4,
        "unit": "days",
    }
    assert set(found["trend"]) == {"laplace", "verdict"}
    assert main(["inspect", log, "--date-order", "dmy"]) == 0
    assert "3 failures over 4 days" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "counts"),
    [
        (["--all-rows"], [1, 1, 0, 2]),
        (["--where", "type!=Bug"], [1]),
        (["--where", "Type=Bug,Task", "--first", "2", "--last", "3"], [1, 0]),
        (["--end", "2025-03-05"], [1, 0, 0, 2, 0]),
    ],
)
def test_options_for_rows_and_range(log, capsys, options, counts):
    found = inspect(capsys, log, "--date-order", "dmy", "--points", *options)
    assert found["points"]["counts"] == counts


def test_convert(tmp_path, capsys):
    (source := tmp_path / "a.dat").write_text("Hours\n1 1 1\n2 2 1\n3 6 2\n")
    output = tmp_path / "b.csv"
    arguments = ["convert", str(source), "--output", str(output)]
    assert main([*arguments, "--to", "counts", "--interval-length", "3"]) == 0
    assert output.read_text().startswith("interval_length,failures")
    assert read_file(output).record.counts.tolist() == [2, 0, 1]
    assert "time unit (hours)" in capsys.readouterr().err
    assert main([*arguments, "--seed", "1"]) == 2
    assert main(["convert", str(source), "--output", str(source)]) == 2


def test_a_project_can_stand_for_the_file(tmp_path, capsys):
    (source := tmp_path / "a.csv").write_text("TBF\n3\n1\n4\n")
    save_project(Project(read_file(source).record, first=2), path := tmp_path / "a.failcast")
    assert inspect(capsys, str(path))["data"]["duration"] == 5
    assert main(["inspect", str(path), "--sheet", "1"]) == 2


def test_a_name_that_the_system_refuses_is_a_message(log, tmp_path, capsys):
    output = str(tmp_path / f"{'x' * 300}.csv")
    assert main(["convert", log, "--date-order", "dmy", "--output", output]) == 2
    assert "xxx.csv" in capsys.readouterr().err


def test_inspect_and_the_report_account_for_the_rows(log, capsys, tmp_path):
    options = ["--date-order", "dmy"]
    rows = inspect(capsys, log, *options)["rows"]
    assert rows == {"source": 4, "used": 3, "left_out": {"types": 1}}
    assert inspect(capsys, log, *options, "--put-back", "Task")["rows"]["used"] == 4
    account = "The source has 4 rows: 3 used and 1 left out (not bugs)."
    assert main(["inspect", log, *options]) == 0
    assert account in capsys.readouterr().out
    report = tmp_path / "report.html"
    brief = ["--models", "goel-okumoto", "--sections", "none", "--output", str(report)]
    assert main(["report", log, *options, *brief]) == 0
    assert account in report.read_text("utf-8")
