import json
import math

import pytest

from analysis import read_file
from analysis.project.file import save_project
from analysis.project.phase_marks import with_starts
from analysis.project.project import Project
from cli.app import main
from resources import RESOURCES

NTDS = RESOURCES / "examples" / "ntds.csv"


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main([str(each) for each in arguments]) == status
        printed = capsys.readouterr()
        if "--json" in arguments:
            return json.loads(printed.out)
        return " ".join((printed.err if status else printed.out).split())

    return run


@pytest.fixture
def dated(tmp_path):
    days = [2, 3, 3, 5, 8, 12, 19, 20, 20, 21, 21, 22, 24, 27, 31]
    path = tmp_path / "log.csv"
    path.write_text("Date\n" + "".join(f"2025-03-{d:02} {i:02}:00\n" for i, d in enumerate(days)))
    return path, "--start", "2025-03-01"


def test_growth_gives_the_closed_forms(run):
    times = read_file(NTDS).record.ends
    total = sum(math.log(times[-1] / each) for each in times)
    found, narrow = run("growth", NTDS, "--json"), run("growth", NTDS, "--level", 0.6, "--json")
    assert found["beta"] == pytest.approx(34 / total)
    assert found["unbiased_beta"] == pytest.approx(32 / total)
    assert found["mtbf"]["value"] == pytest.approx(times[-1] * total / 34**2)
    assert found["mtbf"]["low"] < narrow["mtbf"]["low"] < narrow["mtbf"]["high"]
    assert narrow["mtbf"]["high"] < found["mtbf"]["high"]
    assert found["projected_mtbf"] is None


def test_modes_without_an_effectiveness_keep_the_figures_and_say_what_is_missing(run, tmp_path):
    path = tmp_path / "modes.csv"
    path.write_text("failure_time,mode\n3,A\n8,BD1\n20,BD2\n41,BD1\n70,A\n95,BD3\n")
    printed = run("growth", path)
    assert "growth rate is" in printed and "Mode BD1 has no effectiveness" in printed
    assert "3 delayed fixes" in run("growth", path, "--effectiveness", 0.7)
    assert "none was found" in run("growth", NTDS, "--effectiveness", 0.7, status=2)
    assert 'no further column "kind"' in run("growth", path, "--mode-column", "kind", status=2)


def test_a_change_that_is_found_can_be_given_back_as_a_start(run):
    found = run("phases", NTDS, "--first", 3, "--json")
    given = run("phases", NTDS, "--first", 3, "--starts", found["change_point"]["time"], "--json")
    assert given["change_point"] is None and given["phases"] == found["phases"]
    assert (found["phases"][0]["first"], found["phases"][1]["last"]) == (3, 34)
    assert given["log_likelihood"] == pytest.approx(found["change_point"]["log_likelihood"])
    assert given["aic"] == pytest.approx(found["aic"] - 2)


def test_the_prediction_is_the_last_phase_s_own(run):
    found = run("phases", NTDS, "--starts", 100, "--horizon", 200, "--json")
    last = found["phases"][-1]
    a, b, age = last["parameters"]["a"], last["parameters"]["b"], found["data"]["duration"] - 100
    expected = a * (math.exp(-b * age) - math.exp(-b * (age + 200)))
    assert found["failures"]["value"] == pytest.approx(expected)


def test_starts_may_be_dates(run, dated):
    phases = run("phases", *dated, "--starts", "2025-03-18", "--json")["phases"]
    assert [(each["first"], each["last"]) for each in phases] == [(1, 6), (7, 15)]
    assert "2025-03-18" in run("phases", *dated, "--starts", "2025-03-18")
    refusal = run("phases", *dated, "--starts", "2025-05-01", status=2)
    assert '"2025-05-01" is not a date between 2025-03-01 and 2025-03-31' in refusal


@pytest.mark.parametrize("start", ["soon", "0", "900", "nan", "2025-03-01"])
def test_a_start_outside_the_data_is_refused(run, start):
    assert "is not a time between 0 and 849" in run("phases", NTDS, "--starts", start, status=2)


def test_a_project_s_marks_serve_the_command_the_ranking_and_the_report(run, tmp_path):
    path = tmp_path / "a.failcast"
    save_project(with_starts(Project(read_file(NTDS).record, models=("duane",)), [250.0]), path)
    assert [each["last"] for each in run("phases", path, "--json")["phases"]] == [26, 34]
    assert "spans 2 marked phases" in run("rank", path) and "--first 27" in run("rank", path)
    assert "marked phases" not in run("rank", path, "--first", 27)
    for options, has_growth in (((), False), (("--sections", "growth,phases"), True)):
        run("report", path, "--output", tmp_path / "a.html", *options)
        written = (tmp_path / "a.html").read_text("utf-8")
        assert "Each phase" in written and ("Unbiased beta" in written) == has_growth
